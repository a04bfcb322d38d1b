//! Compares a Rust type with the layout of a uniform or storage block, member by member.

use super::rules::advice::Fix;
use super::rules::wrapper::Wrapper;
use super::{BlockKind, Report, names};
use crate::layout::block::rules::Standard;
use crate::layout::block::shape::Shape;
use crate::layout::block::shape::to_description::{describe, is_not_struct};
use crate::layout::spelling::RustType;
use crate::layout::{Block, Content, GlslType, Layout, Member, Rules};
use layout_glsl::Packing;
use std::collections::{BTreeSet, HashMap};

/// The Rust side of a comparison: the kind of block, the standard and the type's shape.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expected {
    pub kind: BlockKind,
    pub standard: Standard,
    pub shape: &'static Shape,
}

impl Expected {
    pub(crate) fn of<T: Layout<R> + ?Sized, R: Rules>(kind: BlockKind) -> Self {
        Self { kind, standard: R::STANDARD, shape: const { T::SHAPE.checked() } }
    }
}

/// What is known about why a block's offsets may differ from the Rust type's. It selects the advice.
#[derive(Clone, Copy)]
pub(crate) enum Cause {
    /// The shader's source is not available.
    Unknown,
    /// The source is not available, and the driver is known to misreport row-major matrices in structs.
    Misreported,
    /// The source declares the block with this packing, such as `std140` or `shared`.
    Declared(Packing),
    /// The source matches the Rust type, but leaves the layout to the driver, which has chosen another.
    Open(Packing),
    /// The source matches the Rust type, but the driver reports something else.
    Driver,
    /// No block can be as the driver reports this one, and the source does not settle it.
    Impossible,
}

impl Cause {
    /// Whether a change to the Rust type's fields may be the fix.
    fn may_be_in_rust(self) -> bool {
        !matches!(self, Self::Open(_) | Self::Driver | Self::Impossible)
    }
}

/// The advice for [`Cause::Impossible`].
pub(crate) const IMPOSSIBLE_REPORT: &str = "this driver's report of the block is impossible, so the Rust type may well be \
    right. Give the block a standard layout such as `layout(std140)`, and build the program with `Program::builder`, or \
    leave its shaders attached and use `Gpu::with_loader`, so that the source is checked instead";

/// Describes a Rust type for comparison. A type that is not a struct becomes a single member, which takes the name
/// `first` of the block's first member.
pub(crate) fn rust_side(shape: &Shape, first: Option<&str>) -> Block {
    let mut rust = describe(shape);
    if let (true, [only]) = (is_not_struct(shape), &mut rust.members[..]) {
        rust.name = only.type_name();
        only.name = first.map_or(only.name.clone(), String::from);
    }
    rust
}

/// Compares `expected` with the block `shader`. Their sizes are not compared: if every member is in its place, the rest
/// is padding.
pub(crate) fn verify(expected: Expected, shader: &Block, cause: Cause) -> Result<(), Report> {
    let rust = rust_side(expected.shape, shader.members.first().map(|first| first.name.as_str()));
    let headline = format!("{} `{}` does not match the Rust type `{}`", expected.kind, shader.name, rust.name);
    let mut comparison = Comparison { report: Report::new(headline), cause, misplaced: false, explained: false };
    comparison.members("", &rust.members, unwrapped(expected.shape, &shader.members).unwrap_or(&shader.members));
    if !cause.may_be_in_rust() || (comparison.misplaced && !comparison.explained) {
        comparison.report.advise(layout_help(expected, cause));
    }
    comparison.report.into_result()
}

/// If the block's only member is a struct and `rust` describes that struct, returns the struct's members. See
/// `Wrapper`.
pub(crate) fn unwrapped<'a>(rust: &Shape, block: &'a [Member]) -> Option<&'a [Member]> {
    fn inside(member: &Member) -> Option<&[Member]> {
        match &member.content {
            Content::Struct { members, .. } if member.dimensions.is_empty() => Some(members),
            _ => None,
        }
    }
    let [only] = block else { return None };
    let inner = inside(only)?;
    let same_name_path = std::iter::successors(Some(only), |outer| {
        inside(outer)?.iter().find(|member| names::alike(&member.name, &only.name))
    });
    let holds_struct = inner.iter().any(|member| inside(member).is_some());
    Wrapper { member: &only.name, depth: same_name_path.count(), holds_struct }.is_unwrapped_by(rust).then_some(inner)
}

fn layout_help(expected: Expected, cause: Cause) -> String {
    let standard = expected.standard.name();
    let other_buffer = match (expected.kind, expected.standard) {
        (BlockKind::Uniform, _) => "; a `ReflectedBuffer` fills a `shared` or `packed` block as it is",
        (BlockKind::Storage, Standard::Std430) => "; for a std140 block use `StorageBuffer::new_std140`",
        (BlockKind::Storage, Standard::Std140) => "; for a std430 block use `StorageBuffer::new`",
    };
    let cause = match cause {
        Cause::Unknown => format!(
            "if the block has no such qualifier, add `layout({standard})`, since `shared` (the default) and `packed` \
             leave the layout to the driver, and {}{other_buffer}",
            Fix::SameOffsets
        ),
        Cause::Misreported => "this driver misreports structs with row-major matrices, though its shaders read them \
             correctly. Build the program with `Program::builder`, or leave its shaders attached, so that the source is \
             checked instead; or use `bind`, which checks nothing"
            .into(),
        Cause::Declared(packing) | Cause::Open(packing) if packing.is_open() => format!(
            "the block is `{packing}`, which leaves the layout to the driver; add `layout({standard})` to it{other_buffer}"
        ),
        Cause::Declared(packing) if packing.to_string() == standard => Fix::SameOffsets.to_string(),
        Cause::Declared(packing) | Cause::Open(packing) => format!("the block is `{packing}`; change that to `{standard}`{other_buffer}"),
        Cause::Driver => "the Rust type matches the shader's text, and this driver departs from the specification. Remove \
             any `align` that is below its member's own; a `ReflectedBuffer` follows the driver for a uniform block"
            .into(),
        Cause::Impossible => return IMPOSSIBLE_REPORT.into(),
    };
    format!("the members agree but lie elsewhere: {cause}")
}

const MAY_BE_OMITTED: &str = "if the shader has it, the driver has left it out: build the program with \
    `Program::builder`, or leave its shaders attached and use `Gpu::with_loader`, so that the source is checked. A \
    `packed` block also needs `layout(std140)` or `layout(std430)`, or a `ReflectedBuffer`";

struct Comparison {
    report: Report,
    cause: Cause,
    /// A member has the right type, and the wrong offset or stride.
    misplaced: bool,
    /// Another difference has been reported, which would account for members that have moved.
    explained: bool,
}

impl Comparison {
    fn explain(&mut self, help: String) {
        self.explained = true;
        if self.cause.may_be_in_rust() {
            self.report.advise(help);
        }
    }

    fn members(&mut self, prefix: &str, rust: &[Member], shader: &[Member]) {
        fn names_of(members: &[Member]) -> Vec<&str> {
            members.iter().map(|member| member.name.as_str()).collect()
        }
        let partners = names::pair(&names_of(rust), &names_of(shader));
        let mut unpaired: BTreeSet<_> = (0..shader.len()).collect();
        for partner in partners.iter().flatten() {
            unpaired.remove(partner);
        }
        // An unpaired member with the same type and offset as an unpaired field is probably that field, renamed.
        let mut by_summary: HashMap<_, _> = unpaired.iter().map(|&index| (summary(&shader[index]), index)).collect();
        for (ours, partner) in rust.iter().zip(&partners) {
            if let Some(index) = *partner {
                self.member(prefix, ours, &shader[index]);
                continue;
            }
            let path = format!("{prefix}{}", ours.name);
            self.report.add(path.clone(), Some(summary(ours)), None);
            match by_summary.remove(&summary(ours)) {
                Some(renamed) => {
                    unpaired.remove(&renamed);
                    let theirs = &shader[renamed];
                    self.report.add(format!("{prefix}{}", theirs.name), None, Some(summary(theirs)));
                    self.explain(Fix::Rename { field: &path, member: &theirs.name }.to_string());
                }
                None if matches!(self.cause, Cause::Declared(packing) if packing != Packing::Packed) => {
                    self.explain(Fix::AddMember { field: &path }.to_string());
                }
                None => self.explain(format!("{}; {MAY_BE_OMITTED}", Fix::AddMember { field: &path })),
            }
        }
        for theirs in unpaired.into_iter().map(|index| &shader[index]) {
            let path = format!("{prefix}{}", theirs.name);
            self.explain(Fix::AddField { member: &path, rust: theirs.rust_type().as_deref() }.to_string());
            self.report.add(path, None, Some(summary(theirs)));
        }
        if !partners.iter().flatten().is_sorted() {
            let order = names_of(shader).join("`, `");
            self.explain(format!("{}: `{order}`", Fix::Reorder));
        }
    }

    fn member(&mut self, prefix: &str, rust: &Member, shader: &Member) {
        let path = format!("{prefix}{}", rust.name);
        let same_content = match (&rust.content, &shader.content) {
            (Content::Value { ty: GlslType::Value(ours), .. }, Content::Value { ty: theirs, .. }) => {
                theirs.takes_in_block(*ours)
            }
            (Content::Struct { .. }, Content::Struct { .. }) => true,
            _ => false,
        };
        let majority = |member: &Member| member.matrix().map(|matrix| matrix.majority);
        let differs = if !same_content || !rust.lengths().eq(shader.lengths()) {
            self.explain(type_help(&path, rust, shader));
            true
        } else if majority(rust) != majority(shader) {
            self.explain(format!("`{path}` is row-major on one side only; {}", Fix::SameMajority));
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

/// A member's cell in the report, such as `float[3] at 96, stride 16`.
fn summary(member: &Member) -> String {
    let notes = member.storage_notes();
    format!("{} at {}{}{notes}", member.type_name(), member.offset, if notes.is_empty() { "" } else { ", " })
}

pub(super) fn type_help(path: &str, rust: &Member, shader: &Member) -> String {
    // Drivers do not report the names of structs, so the advice uses the name of the field's struct.
    let of_own_struct = || match (&rust.content, &shader.content) {
        (Content::Struct { name: Some(name), .. }, Content::Struct { .. }) => {
            Some(RustType::Struct(name).within(&Vec::from_iter(shader.lengths())).text().to_owned())
        }
        _ => None,
    };
    match (rust.rust_type(), shader.rust_type().or_else(of_own_struct)) {
        (Some(ours), Some(theirs))
            if ours.starts_with('[') && theirs.starts_with("Array") && rust.dimensions.is_empty() =>
        {
            format!("`{ours}` is a {}; write `{theirs}` for an array", rust.type_name())
        }
        (_, theirs) => {
            let fix = Fix::ChangeType { rust: theirs.as_deref() };
            format!("`{path}` is `{}` in the shader; {fix}", shader.type_name())
        }
    }
}
