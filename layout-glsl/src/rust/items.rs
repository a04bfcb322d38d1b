//! Decides which structs some shaders need.

use crate::{Block, Error, Interface, Packing, Place, Shader, Struct, Type, Variable};
use std::collections::{BTreeSet, HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Derive {
    Std140,
    Std430,
    Vertex,
}

#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    Inputs,
    Uniforms,
    Struct(&'a Struct),
    Block(&'a Block),
}

/// One struct to write.
pub(super) struct Item<'a> {
    pub origin: Origin<'a>,
    /// What its Rust name is made from.
    pub name: &'a str,
    pub members: Vec<&'a Variable>,
    pub derives: BTreeSet<Derive>,
    /// It lies in a block, where a sampler is a 64-bit handle and not a unit.
    pub in_block: bool,
    pub problem: Option<Error>,
}

#[derive(Default)]
pub(super) struct Items<'a> {
    pub all: Vec<Item<'a>>,
    /// The arrays of samplers that have no field only because they have no length.
    pub open_samplers: Vec<&'a Variable>,
    structs: HashMap<*const Struct, usize>,
    by_name: HashMap<(bool, &'a str), usize>,
}

impl<'a> Items<'a> {
    pub(super) fn of(shaders: &'a [Shader]) -> Self {
        let mut items = Self::default();
        for shader in shaders {
            shader.structs.iter().for_each(|inner| {
                items.declare(Origin::Struct(inner), &inner.name, &inner.members, &inner.place, &inner.problem)
            });
        }
        for block in shaders.iter().flat_map(|shader| &shader.blocks) {
            items.declare(Origin::Block(block), &block.name, &block.members, &block.place, &block.problem);
        }
        items.merge(Origin::Inputs, "Inputs", Derive::Vertex, shaders.iter().flat_map(|shader| &shader.inputs));
        let uniforms = shaders.iter().filter(|shader| !shader.vulkan).flat_map(|shader| &shader.uniforms);
        let (open, fields): (Vec<_>, Vec<_>) = uniforms
            .filter(|uniform| is_set_from_rust(uniform))
            .partition(|uniform| matches!(uniform.ty, Type::Opaque(_)) && uniform.lengths.contains(&None));
        let mut seen: HashSet<_> = fields.iter().map(|field| &field.name).collect();
        items.open_samplers = open.into_iter().filter(|sampler| seen.insert(&sampler.name)).collect();
        items.merge(Origin::Uniforms, "Uniforms", Derive::Std140, fields.into_iter());

        // A struct comes before all that use it, so one pass from the end reaches every use.
        for index in (0..items.all.len()).rev() {
            let item = &mut items.all[index];
            if item.derives.is_empty() {
                item.derives.extend([Derive::Std140, Derive::Std430]);
            }
            let members = item.members.clone();
            let derives = item.derives.clone();
            let in_block = item.in_block;
            for member in members {
                let Some(inner) = items.struct_of(member).map(|inner| &mut items.all[inner]) else { continue };
                inner.derives.extend(derives.iter().filter(|derive| **derive != Derive::Vertex));
                inner.in_block |= in_block;
                if inner.name.is_empty() {
                    inner.name = &member.name;
                }
            }
        }
        super::size::refuse_oversized(&mut items);
        items
    }

    /// The index of the item that is the member's type.
    pub(super) fn struct_of(&self, member: &Variable) -> Option<usize> {
        let Type::Struct(inner) = &member.ty else { return None };
        self.structs.get(&std::sync::Arc::as_ptr(inner)).copied()
    }

    /// Adds a struct or a block, unless another file has the same one.
    fn declare(
        &mut self,
        origin: Origin<'a>,
        name: &'a str,
        members: &'a [Variable],
        place: &Place,
        problem: &Option<Error>,
    ) {
        let block = if let Origin::Block(block) = origin { Some(block) } else { None };
        let next = self.all.len();
        let members = block.map_or_else(|| members.iter().collect(), Block::members_by_offset);
        let namesake =
            if name.is_empty() { next } else { *self.by_name.entry((block.is_some(), name)).or_insert(next) };
        let is_same = self.all.get(namesake).is_none_or(|earlier| {
            earlier.members.len() == members.len()
                && earlier.members.iter().zip(&members).all(|(old, new)| alike(old, new))
        });
        // Each stage may declare its own part of the push constants.
        let is_own_part = !is_same && block.is_some_and(|block| block.interface == Interface::PushConstant);
        let index = if is_own_part { next } else { namesake };
        if index == next {
            let derives = BTreeSet::new();
            self.all.push(Item { origin, name, members, derives, in_block: block.is_some(), problem: problem.clone() });
        }
        let item = &mut self.all[index];

        if !is_same && !is_own_part && item.problem.is_none() {
            let message = format!("`{name}` is declared with other members here than before; read the files apart");
            item.problem = Some(Error::at(place, message));
        }
        match origin {
            Origin::Struct(inner) => self.structs.extend([(std::ptr::from_ref(inner), index)]),
            Origin::Block(Block { packing: Packing::Std430, .. }) => item.derives.extend([Derive::Std430]),
            _ => item.derives.extend([Derive::Std140]),
        }
    }

    /// Adds one struct for the variables of all the files.
    fn merge(
        &mut self,
        origin: Origin<'a>,
        name: &'a str,
        derive: Derive,
        variables: impl Iterator<Item = &'a Variable>,
    ) {
        let mut seen = HashMap::new();
        let mut places = HashMap::new();
        let mut members = Vec::new();
        let mut problem = None;
        for variable in variables {
            match seen.insert(&variable.name, variable) {
                None => {
                    places.insert(&variable.name, members.len());
                    members.push(variable);
                }
                // One stage may give a uniform the value that all of them see.
                Some(earlier) if alike(earlier, variable) => {
                    if variable.initial.is_some() {
                        members[places[&variable.name]] = variable;
                    }
                }
                Some(earlier) => {
                    let message =
                        format!("`{}` is declared otherwise in {}; read the files apart", variable.name, earlier.place);
                    problem = problem.or(Some(Error::at(&variable.place, message)));
                }
            }
            problem = problem.or(variable.problem().cloned());
            if derive == Derive::Vertex {
                problem = problem.or(variable.why_unfed());
            }
        }
        if derive == Derive::Vertex {
            problem = problem.or_else(|| aliased_inputs(&members));
        }
        if !members.is_empty() {
            self.all.push(Item { origin, name, members, derives: [derive].into(), in_block: false, problem });
        }
    }
}

impl Variable {
    /// Why no field can be made for this vertex input.
    pub fn why_unfed(&self) -> Option<Error> {
        use crate::Scalar::{Int64, UInt64};
        let cause = match self.ty {
            Type::Unknown(ref problem) => return Some(problem.clone()),
            Type::Value(value) if !matches!(value.scalar, Int64 | UInt64) && self.component == 0 => return None,
            _ if self.component > 0 => "starts at a later `component`; give it a location of its own".into(),
            _ => format!("is a `{}`, for which GL has no vertex format here", self.ty),
        };
        Some(Error::at(&self.place, format!("the input `{}` {cause}", self.name)))
    }
}

/// Desktop GL lets inputs share a location, but the fields of one vertex cannot.
fn aliased_inputs(inputs: &[&Variable]) -> Option<Error> {
    let mut placed = Vec::from_iter(inputs.iter().filter_map(|&input| Some((input.location?, input))));
    placed.sort_by_key(|&(location, _)| location);
    placed.iter().zip(placed.iter().skip(1)).find_map(|(&(start, first), &(location, second))| {
        let columns = if let Type::Value(value) = first.ty { value.columns.into() } else { 1 };
        let count = first.lengths.iter().flatten().fold(columns, |count: u32, &len| count.saturating_mul(len));
        (location - start < count).then(|| {
            let message = format!(
                "the inputs `{}` and `{}` both take location {location}, so one struct cannot feed both; write a vertex \
                 struct for each",
                first.name, second.name
            );
            Error::at(&second.place, message)
        })
    })
}

/// A sampler with a `binding` has its unit, and the other handles cannot be given one everywhere.
fn is_set_from_rust(uniform: &Variable) -> bool {
    match &uniform.ty {
        Type::Opaque(name) => name.contains("sampler") && uniform.binding.is_none(),
        _ => true,
    }
}

fn alike(left: &Variable, right: &Variable) -> bool {
    let facts = |variable: &Variable| {
        (
            variable.type_name(),
            variable.row_major && variable.has_matrix(),
            variable.offset,
            variable.align,
            variable.location,
        )
    };
    left.name == right.name && facts(left) == facts(right)
}
