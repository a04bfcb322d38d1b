//! Compares a block member by member.

use super::names;
use super::report::Report;
use crate::layout::block::rules::Standard;
use crate::layout::block::shape::Shape;
use crate::layout::block::shape::size::allocated_size;
use crate::layout::block::shape::to_description::{describe, is_bare};
use crate::layout::{Block, Content, Member};
use alloc::{format, string::String, vec::Vec};
use core::fmt;

/// The two kinds of block that a buffer can back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlockKind {
    /// `uniform Name { .. }`
    Uniform,
    /// `buffer Name { .. }`
    Storage,
}

impl fmt::Display for BlockKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Uniform => "uniform block",
            Self::Storage => "storage block",
        })
    }
}

/// The Rust side of a comparison.
#[derive(Clone, Copy)]
pub(crate) struct Expected {
    pub kind: BlockKind,
    pub standard: Standard,
    pub shape: &'static Shape,
}

pub(crate) fn verify(expected: Expected, shader: &Block) -> Result<(), Report> {
    let mut rust = describe(expected.shape);
    if let (true, [only]) = (is_bare(expected.shape), &mut rust.members[..]) {
        // The value has no name of its own, so it stands for whatever the block has first.
        rust.name = only.type_name();
        only.name = shader.members.first().map_or(only.name.clone(), |first| first.name.clone());
    }
    let direct = compare(expected, &rust, shader, &shader.members);
    match &shader.members[..] {
        // `uniform B { Light light; }` has the same bytes as a block with the members of `Light`.
        [Member { dimensions, content: Content::Struct { members, .. }, .. }] if dimensions.is_empty() => {
            direct.or_else(|report| compare(expected, &rust, shader, members).map_err(|_| report))
        }
        _ => direct,
    }
}

fn compare(expected: Expected, rust: &Block, shader: &Block, shader_members: &[Member]) -> Result<(), Report> {
    let headline = format!("{} `{}` does not match the Rust type `{}`", expected.kind, shader.name, rust.name);
    let mut comparison = Comparison { report: Report::new(headline), misplaced: false, explained: false };
    comparison.members("", &rust.members, shader_members);
    let Comparison { mut report, misplaced, explained } = comparison;
    if misplaced && !explained {
        report.advise(layout_help(expected));
    }
    let too_large = !expected.shape.runtime_sized && shader.size > allocated_size(expected.shape);
    if too_large && report.faults().is_empty() {
        report.add("(size)".into(), Some(format!("{} bytes", rust.size)), Some(format!("{} bytes", shader.size)));
        report.advise(layout_help(expected));
    }
    report.into_result()
}

fn layout_help(expected: Expected) -> String {
    let standard = expected.standard.name();
    let other_buffer = match (expected.kind, expected.standard) {
        (BlockKind::Uniform, _) => "",
        (BlockKind::Storage, Standard::Std430) => "; for a std140 block use `StorageBuffer::new_std140`",
        (BlockKind::Storage, Standard::Std140) => "; for a std430 block use `StorageBuffer::new`",
    };
    format!(
        "the members agree but lie elsewhere: add `layout({standard})` to the block, since `shared` (the default) and \
         `packed` leave the layout to the driver, and give both sides the same `offset` and `align`{other_buffer}"
    )
}

struct Comparison {
    report: Report,
    /// A member has the right type, and the wrong offset or stride.
    misplaced: bool,
    /// Some other fault would move members.
    explained: bool,
}

impl Comparison {
    fn explain(&mut self, help: String) {
        self.explained = true;
        self.report.advise(help);
    }

    fn members(&mut self, prefix: &str, rust: &[Member], shader: &[Member]) {
        fn names_of(members: &[Member]) -> Vec<&str> {
            members.iter().map(|member| member.name.as_str()).collect()
        }
        let partners = names::pair(&names_of(rust), &names_of(shader));
        let mut unpaired: Vec<_> = (0..shader.len()).filter(|&index| !partners.contains(&Some(index))).collect();
        for (ours, partner) in rust.iter().zip(&partners) {
            if let Some(index) = *partner {
                self.member(prefix, ours, &shader[index]);
                continue;
            }
            let path = format!("{prefix}{}", ours.name);
            self.report.add(path.clone(), Some(summary(ours)), None);
            match unpaired.iter().position(|&index| summary(&shader[index]) == summary(ours)) {
                Some(twin) => {
                    let theirs = &shader[unpaired.remove(twin)];
                    self.report.add(format!("{prefix}{}", theirs.name), None, Some(summary(theirs)));
                    self.explain(format!(
                        "if `{path}` is the shader's `{0}`, add `#[layout(name = \"{0}\")]`",
                        theirs.name
                    ));
                }
                None => self.explain(format!(
                    "add `{path}` to the shader, or mark the field `#[layout(skip)]`; \
                     if the shader has it, the block is `packed` and needs `layout(std140)` or `layout(std430)`"
                )),
            }
        }
        for theirs in unpaired.into_iter().map(|index| &shader[index]) {
            let path = format!("{prefix}{}", theirs.name);
            self.explain(format!("add a field for `{path}`{}", suggestion(theirs, " of type ")));
            self.report.add(path, None, Some(summary(theirs)));
        }
        if !partners.iter().flatten().is_sorted() {
            let order = names_of(shader).join("`, `");
            self.explain(format!("declare the fields in the shader's order: `{order}`"));
        }
    }

    fn member(&mut self, prefix: &str, rust: &Member, shader: &Member) {
        let path = format!("{prefix}{}", rust.name);
        let same_content = match (&rust.content, &shader.content) {
            (Content::Value { ty: ours, .. }, Content::Value { ty: theirs, .. }) => ours == theirs,
            (Content::Struct { .. }, Content::Struct { .. }) => true,
            _ => false,
        };
        let majority = |member: &Member| member.matrix().map(|matrix| matrix.majority);
        let differs = if !same_content || rust.brackets() != shader.brackets() {
            self.explain(type_help(&path, rust, shader));
            true
        } else if majority(rust) != majority(shader) {
            self.explain(format!(
                "`{path}` is row-major on one side only; put `row_major` on both sides or on neither"
            ));
            true
        } else {
            let misplaced = !same_place(rust, shader);
            self.misplaced |= misplaced;
            misplaced
        };
        if differs {
            self.report.add(path, Some(summary(rust)), Some(summary(shader)));
        }
        if let (Content::Struct { members: ours, .. }, Content::Struct { members: theirs, .. }) =
            (&rust.content, &shader.content)
        {
            self.members(&rust.inner_prefix(prefix), ours, theirs);
        }
    }
}

fn same_place(rust: &Member, shader: &Member) -> bool {
    // Drivers give no offset for a struct; its members show where it is.
    let same_offset = rust.offset == shader.offset || matches!(rust.content, Content::Struct { .. });
    let mut dimensions = rust.dimensions.iter().zip(&shader.dimensions);
    let same_strides = dimensions.all(|(ours, theirs)| ours.stride == theirs.stride || ours.len == Some(1));
    same_offset && same_strides && rust.matrix() == shader.matrix()
}

/// `float[3] at 96, stride 16`
fn summary(member: &Member) -> String {
    let notes = member.storage_notes();
    format!("{} at {}{}{notes}", member.type_name(), member.offset, if notes.is_empty() { "" } else { ", " })
}

fn type_help(path: &str, rust: &Member, shader: &Member) -> String {
    match (rust.rust_type(), shader.rust_type()) {
        (Some(ours), Some(theirs))
            if ours.starts_with('[') && theirs.starts_with("Array") && rust.dimensions.is_empty() =>
        {
            format!("`{ours}` is a {}; write `{theirs}` for an array", rust.type_name())
        }
        _ => format!(
            "`{path}` is `{}` in the shader; change it there, or change the field{}",
            shader.type_name(),
            suggestion(shader, " to ")
        ),
    }
}

fn suggestion(member: &Member, lead: &str) -> String {
    member.rust_type().map(|ty| format!("{lead}`{ty}`")).unwrap_or_default()
}
