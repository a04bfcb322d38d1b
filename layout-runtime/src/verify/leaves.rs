//! Finds the Rust field for each variable that a driver lists, by name alone. That is how plain uniforms, which have no
//! offsets, and `shared` blocks, whose offsets the driver chooses, are filled.

use super::block::type_help;
use super::report::MOST_LINES;
use super::rules::advice::Fix;
use super::scope::Scope;
use super::{Report, names};
use crate::layout::{Content, Dimension, GlslType, MatrixLayout, Member, Scalar, ValueType};
use layout_glsl::rust::{Holder, type_of};
use std::collections::{BTreeMap, HashSet};

/// One active variable as a driver lists it: a scalar, vector, matrix, sampler or image, or an array of them.
#[derive(Clone, Copy)]
pub(crate) struct Leaf<'a> {
    /// The full name, such as `lights[1].weights`, without the final `[0]` of an array.
    pub path: &'a str,
    pub ty: GlslType,
    /// The number of active elements, if it is an array.
    pub array_len: Option<usize>,
}

/// Where a leaf's values are in the packed Rust value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldLocation {
    pub offset: usize,
    pub ty: ValueType,
    pub matrix: Option<MatrixLayout>,
    /// The array stride in bytes, or 0 if the leaf is not an array.
    pub stride: usize,
}

/// Whether the leaves are plain uniforms or the members of a block.
#[derive(Clone, Copy)]
pub(crate) enum LeafKind<'a> {
    /// Plain uniforms, with the names of those that other code sets. `None` if the caller takes no such list.
    Uniforms(Option<&'a [&'a str]>),
    Block,
}

/// The result of pairing fields with leaves.
pub(crate) struct Matches {
    /// For each leaf, its field if it has one.
    pub found: Vec<Option<FieldLocation>>,
    pub unmatched: Vec<UnmatchedField>,
    /// The indices of the leaves that have no field and need none, and that the user has not left to other code. They
    /// are samplers, images and uniforms with an initialiser.
    pub unset: Vec<usize>,
}

/// A field that matches no active variable, and no declaration that is known.
pub(crate) struct UnmatchedField {
    pub name: String,
    pub type_name: String,
    pub is_top_level: bool,
    /// The shader's source is available and does not declare it, so it was not merely optimised out.
    pub is_undeclared: bool,
    /// The field is or contains an `int` or `uint`, so it may be meant as a sampler's texture unit.
    pub could_be_unit: bool,
}

/// Finds the field of `rust` for each leaf. A field with no leaf is not an error in itself, since the driver may have
/// optimised its variable out.
pub(crate) fn find(
    headline: String,
    rust: &[Member],
    leaves: &[Leaf<'_>],
    declared: &Scope<'_>,
    kind: LeafKind<'_>,
) -> Result<Matches, Report> {
    let matches = Matches { found: vec![None; leaves.len()], unmatched: Vec::new(), unset: Vec::new() };
    let mut search = Search { leaves, declared, kind, matches, depth: 0, report: Report::new(headline) };
    search.level(rust, 0, leaves.iter().map(|leaf| leaf.path).enumerate().collect(), declared);
    search.report.into_result().map(|()| search.matches)
}

struct Search<'a> {
    leaves: &'a [Leaf<'a>],
    declared: &'a Scope<'a>,
    kind: LeafKind<'a>,
    matches: Matches,
    /// How many structs the search is inside.
    depth: usize,
    report: Report,
}

/// Leaves by index, each with the part of its path that is still to be matched.
type Group<'a> = Vec<(usize, &'a str)>;

impl<'a> Search<'a> {
    /// Matches `group` with the members `rust` of one struct. `shift` is the byte offset that the indices of the
    /// enclosing arrays add.
    fn level(&mut self, rust: &[Member], shift: usize, group: Group<'a>, declared: &Scope<'_>) {
        let mut by_name = BTreeMap::<_, BTreeMap<_, Group<'a>>>::new();
        for (leaf, path) in group {
            let names::Segment { name, brackets, rest } = names::first_segment(path);
            by_name.entry(name).or_default().entry(names::indices(brackets)).or_default().push((leaf, rest));
        }
        let theirs: Vec<_> = by_name.keys().copied().collect();
        let ours: Vec<_> = rust.iter().map(|member| member.name.as_str()).collect();
        let partners = names::pair(&theirs, &ours);
        self.note_unmatched(rust, &partners, declared);
        for ((name, elements), partner) in by_name.into_iter().zip(partners) {
            let Some(member) = partner.map(|index| &rust[index]).filter(|member| declared.allows(&member.name, name))
            else {
                elements.into_values().flatten().for_each(|(leaf, _)| self.missing(leaf, name));
                continue;
            };
            if let Some(variable) =
                declared.get(name).filter(|variable| variable.problem().is_none() && !has_lengths_of(member, variable))
            {
                self.report.add(name.into(), Some(member.type_name()), Some(variable.type_name()));
                let holder = if matches!(self.kind, LeafKind::Block) { Holder::Block } else { Holder::Uniform };
                let rust = type_of(variable, holder);
                let fix = Fix::ChangeType { rust: Some(&rust) };
                self.report.advise(format!("`{name}` is `{}` in the shader; {fix}", variable.type_name()));
                continue;
            }
            let inside = declared.inside(name);
            elements.into_iter().for_each(|(indices, group)| self.element(member, shift, &indices, group, &inside));
        }
        if let (LeafKind::Block, Scope::Variables(variables), 0) = (self.kind, declared, shift) {
            let partners = names::pair(&ours, &Vec::from_iter(variables.keys().copied()));
            for (member, _) in rust.iter().zip(partners).filter(|(_, partner)| partner.is_none()) {
                self.report.add(member.name.clone(), Some(member.type_name()), None);
                self.report.advise(Fix::AddMember { field: &member.name }.to_string());
            }
        }
    }

    fn note_unmatched(&mut self, rust: &[Member], partners: &[Option<usize>], declared: &Scope<'_>) {
        let paired: HashSet<_> = partners.iter().flatten().collect();
        for (_, member) in rust.iter().enumerate().filter(|(index, _)| !paired.contains(index)) {
            let is_declared = declared.has(&member.name);
            // Every element of an array of structs passes through here, so a field may have been noted already.
            let is_noted = self.depth > 0 && self.matches.unmatched.iter().any(|field| field.name == member.name);
            if is_declared != Some(true) && !is_noted {
                self.matches.unmatched.push(UnmatchedField {
                    name: member.name.clone(),
                    type_name: member.type_name(),
                    is_top_level: self.depth == 0,
                    is_undeclared: is_declared.is_some(),
                    could_be_unit: could_be_unit(member),
                });
            }
        }
    }

    /// Matches the leaves in `group`, whose paths all continue from the element `indices` of `member`.
    fn element(&mut self, member: &Member, shift: usize, indices: &[usize], group: Group<'a>, declared: &Scope<'_>) {
        let (first, rest) = group[0];
        let holds = |dimension: &Dimension, len: usize| dimension.len.is_some_and(|ours| len <= ours);
        let in_range = indices.len() <= member.dimensions.len()
            && indices.iter().zip(&member.dimensions).all(|(index, dimension)| holds(dimension, index + 1));
        if !in_range {
            return self.differs(member, first);
        }
        let steps =
            indices.iter().zip(&member.dimensions).map(|(index, dimension)| index * dimension.stride.unwrap_or(0));
        let shift = shift + steps.sum::<usize>();
        let Leaf { ty: theirs, array_len, .. } = self.leaves[first];
        let (&Content::Value { ty: GlslType::Value(ty), matrix }, "") = (&member.content, rest) else {
            return match &member.content {
                Content::Struct { members, .. } if !rest.is_empty() && indices.len() == member.dimensions.len() => {
                    self.depth += 1;
                    self.level(members, shift, group, declared);
                    self.depth -= 1;
                }
                _ => self.differs(member, first),
            };
        };
        let stride = match (&member.dimensions[indices.len()..], array_len) {
            ([], None) => 0,
            ([dimension], Some(len)) if holds(dimension, len) => dimension.stride.unwrap_or(0),
            _ => return self.differs(member, first),
        };
        match self.kind {
            LeafKind::Uniforms(_) if theirs.takes_as_uniform(ty) => {}
            LeafKind::Block if theirs.takes_in_block(ty) => {}
            _ => return self.differs(member, first),
        }
        self.matches.found[first] = Some(FieldLocation { offset: member.offset + shift, ty, matrix, stride });
    }

    fn as_member(&self, leaf: usize) -> Member {
        let Leaf { path, ty, array_len } = self.leaves[leaf];
        let dimensions = array_len.map(|len| Dimension { len: Some(len), stride: None }).into_iter().collect();
        Member { name: path.into(), offset: 0, dimensions, content: Content::Value { ty, matrix: None } }
    }

    fn differs(&mut self, member: &Member, leaf: usize) {
        let theirs = self.as_member(leaf);
        self.report.add(theirs.name.clone(), Some(member.type_name()), Some(theirs.type_name()));
        self.report.advise(match (self.leaves[leaf].ty, self.kind) {
            (GlslType::Sampler(_) | GlslType::Image(_), LeafKind::Uniforms(_)) => {
                format!("`{}` takes its unit, as an `i32` or a `u32`", theirs.name)
            }
            _ => type_help(&theirs.name, member, &theirs),
        });
    }

    /// Reports a leaf that has no field. `member` is the part of its path that the current struct lacks.
    fn missing(&mut self, leaf: usize, member: &str) {
        let Leaf { path, ty, .. } = self.leaves[leaf];
        let mut partial_hint = "";
        if let LeafKind::Uniforms(others) = self.kind {
            if names::stems(path).any(|stem| others.into_iter().flatten().any(|other| names::alike(other, stem))) {
                return;
            }
            let has_initialiser = self.declared.root(path).is_some_and(|variable| variable.initial.is_some());
            if has_initialiser || !matches!(ty, GlslType::Value(_)) {
                return self.matches.unset.push(leaf);
            }
            if others.is_some() {
                partial_hint = "; if other code sets it, name it in `PlainUniforms::partial`";
            }
        }
        let theirs = self.as_member(leaf);
        let rust = theirs.rust_type();
        self.report.add(path.into(), None, Some(theirs.type_name()));
        // A missing struct needs one field, whatever the number of its leaves.
        let is_struct = names::last_name(path) != member;
        let add = match is_struct {
            true => Fix::AddField { member, rust: None },
            false => Fix::AddField { member: path, rust: rust.as_deref() },
        };
        let add = format!("{add}{partial_hint}");
        // Only the rows that a report shows get a search for a similar name, which keeps a long report quick.
        let unmatched = if self.report.faults().len() <= MOST_LINES { &self.matches.unmatched[..] } else { &[] };
        let nesting = unmatched.iter().find_map(|field| field.nesting_advice(path));
        let members = self.declared.inside(member);
        let has_every_field = || unmatched.iter().all(|field| members.has(&field.name) != Some(false));
        if let Some(help) = nesting.filter(|_| self.depth == 0 && has_every_field()) {
            return self.report.advise(help);
        }
        let siblings = unmatched.iter().filter(|field| field.is_top_level == (self.depth == 0));
        self.report.advise(match names::nearest(member, siblings.map(|field| field.name.as_str())) {
            Some(field) => format!("{}; if not, {add}", Fix::Rename { field, member }),
            None => add,
        });
    }
}

impl UnmatchedField {
    /// The advice for a top-level field that is named like a member of the struct that `path` starts with.
    pub(crate) fn nesting_advice(&self, path: &str) -> Option<String> {
        let names::Segment { name: outer, rest, .. } = names::first_segment(path);
        let is_member =
            self.is_top_level && !rest.is_empty() && names::alike(&self.name, names::first_segment(rest).name);
        is_member.then(|| {
            format!(
                "if the struct is the type of the uniform `{outer}`, derive `Std430` for it and call \
                 `set_uniform(\"{outer}\", ..)`; for `PlainUniforms`, the members of `{outer}` go into a struct of their own, \
                 in a field of that name"
            )
        })
    }
}

fn could_be_unit(member: &Member) -> bool {
    match &member.content {
        // Any vector counts too, since `[i32; 2]` for two samplers is described as an `ivec2`.
        Content::Value { ty: GlslType::Value(ty), .. } => matches!(ty.scalar, Scalar::Int | Scalar::UInt),
        Content::Value { .. } => false,
        Content::Struct { members, .. } => members.iter().any(could_be_unit),
    }
}

/// Whether the field's array lengths are the declared ones. An unsized declaration matches any length, since an array
/// of samplers may get its length from its use.
pub(crate) fn has_lengths_of(member: &Member, variable: &layout_glsl::Variable) -> bool {
    let agree = |(ours, theirs): (&Dimension, &Option<u32>)| theirs.is_none_or(|len| ours.len == Some(len as usize));
    member.dimensions.len() == variable.lengths.len() && member.dimensions.iter().zip(&variable.lengths).all(agree)
}
