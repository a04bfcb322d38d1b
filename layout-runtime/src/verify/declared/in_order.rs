//! Compares with a std140 or std430 block, which must have the same members in the same order, at the same offsets.

use super::Declarations;
use super::mismatch::{FirstMismatch, Path};
use super::variable::{Container, Declared, Element};
use crate::layout::Majority;
use crate::layout::block::rules::{Cursor, Extent, Standard, same_len};
use crate::layout::block::shape::{FieldShape, Kind, Shape};
use crate::layout::message::Part::{Number, Text};
use crate::verify::rules::advice::Fix;

/// A type's shape under each standard that it derives.
#[derive(Clone, Copy, Debug)]
pub struct Shapes {
    /// From `#[derive(Std140)]`.
    pub std140: Option<&'static Shape>,
    /// From `#[derive(Std430)]`.
    pub std430: Option<&'static Shape>,
}

/// How a shader's blocks of one standard use a struct.
#[derive(Clone, Copy, Debug)]
pub struct StructUse {
    /// The standard of those blocks.
    pub standard: Standard,
    /// The majority that the struct inherits from the block member that holds it.
    pub majority: Majority,
    /// The struct is the element of an array, so its size is a stride and must match too.
    pub is_element: bool,
}

/// A value on the Rust side (`ours`) and on the shader's side (`theirs`).
#[derive(Clone, Copy)]
struct Both<T> {
    ours: T,
    theirs: T,
}

/// The rules by which both sides lay out the part that is being compared.
#[derive(Clone, Copy)]
struct LayoutRules {
    standard: Both<Standard>,
    majority: Both<Majority>,
}

/// A Rust field, and the shader's member that it is compared with.
#[derive(Clone, Copy)]
struct Pair<'a> {
    path: &'a Path<'a>,
    field: &'a Shape,
    member: &'a Declared,
}

impl Shapes {
    const fn under(self, standard: Standard) -> Option<&'static Shape> {
        match standard {
            Standard::Std140 => self.std140,
            Standard::Std430 => self.std430,
        }
    }

    /// `wanted` if the type derives it, or else the other one.
    const fn nearest(self, wanted: Standard) -> Standard {
        match wanted {
            _ if self.under(wanted).is_some() => wanted,
            Standard::Std140 => Standard::Std430,
            Standard::Std430 => Standard::Std140,
        }
    }

    /// For a comparison that does not depend on the standard.
    pub(super) const fn either(self) -> Option<&'static Shape> {
        self.under(self.nearest(Standard::Std140))
    }
}

impl FirstMismatch {
    /// Compares the type with a block whose standard is `theirs`.
    pub const fn block(&mut self, shapes: Shapes, block: &Declarations, theirs: Standard) {
        let standard = Both { ours: shapes.nearest(theirs), theirs };
        let Some(shape) = self.comparable(shapes.under(standard.ours)) else { return };
        let mut majority = Both { ours: Majority::ColumnMajor, theirs: Majority::ColumnMajor };
        let mut cursor = Cursor::START;
        let mut shader = *block;
        if let Some(inner) = block.unwrapped(shape) {
            let wrapper = &block.members[0];
            majority.theirs = majority.theirs.of_member(wrapper.row_major);
            cursor.place(Extent { size: 0, align: 4, stride: 0 }, wrapper.explicit);
            shader = inner;
        }
        self.members(LayoutRules { standard, majority }, None, shape.fields(), &shader, cursor);
    }

    /// Compares the type with a GLSL struct, once for each of `uses` whose standard the type derives. If it derives
    /// none of them, the first is used.
    pub const fn structure(&mut self, shapes: Shapes, shader: &Declarations, uses: &[StructUse]) {
        let mut has_compared = false;
        let mut rest = uses;
        while let [usage, later @ ..] = rest {
            if shapes.under(usage.standard).is_some() {
                self.structure_as_used(shapes, shader, usage);
                has_compared = true;
            }
            rest = later;
        }
        if let (false, [first, ..]) = (has_compared, uses) {
            self.structure_as_used(shapes, shader, first);
        }
    }

    const fn structure_as_used(&mut self, shapes: Shapes, shader: &Declarations, usage: &StructUse) {
        let standard = Both { ours: shapes.nearest(usage.standard), theirs: usage.standard };
        let Some(shape) = self.comparable(shapes.under(standard.ours)) else { return };
        // Assume that the Rust struct around this one has the same `row_major` as the block's member.
        let rules = LayoutRules { standard, majority: Both { ours: usage.majority, theirs: usage.majority } };
        let Some(extent) = self.members(rules, None, shape.fields(), shader, Cursor::START) else { return };
        let ours = shape.extent(usage.majority).size;
        if usage.is_element && ours != extent.size {
            self.on_field(
                shape.fields().len(),
                "an array of {} has a stride of {}, but {} here",
                &[Text(shader.title), Number(extent.size), Number(ours)],
            );
            self.advise_placement(standard);
        }
    }

    /// Compares `fields` with the shader's members in order. Returns the extent of the shader's struct, or `None` after
    /// a mismatch.
    const fn members(
        &mut self,
        inherited: LayoutRules,
        outer: Option<&Path<'_>>,
        fields: &[FieldShape],
        shader: &Declarations,
        mut cursor: Cursor,
    ) -> Option<Extent> {
        let members = shader.members;
        let mut index = 0;
        while index < fields.len() || index < members.len() {
            if index == fields.len() || index == members.len() || !shader.name_matches(index, fields[index].name) {
                self.unpaired(outer, fields, shader, index);
                return None;
            }
            let field = &fields[index];
            let member = &members[index];
            let pair = Pair { path: &Path { outer, name: field.rust_name, index }, field: field.shape, member };
            let majority = Both {
                ours: field.majority(inherited.majority.ours),
                theirs: inherited.majority.theirs.of_member(member.row_major),
            };
            let rules = LayoutRules { majority, ..inherited };
            let Some(extent) = self.element(rules, pair, field.shape, member.lengths) else { return None };
            let start =
                Both { ours: field.start(inherited.majority.ours), theirs: cursor.place(extent, member.explicit) };
            if start.ours != start.theirs {
                self.misplaced(inherited.standard, pair, "starts at byte", start);
                return None;
            }
            index += 1;
        }
        Some(inherited.standard.theirs.structure(cursor, false))
    }

    /// Compares the types and strides of a pair, one array dimension at a time. `shape` and `lengths` are what remains
    /// inside the dimensions compared so far. Returns the shader's extent, or `None` after a mismatch.
    const fn element(
        &mut self,
        mut rules: LayoutRules,
        pair: Pair<'_>,
        shape: &Shape,
        lengths: &[Option<usize>],
    ) -> Option<Extent> {
        let (shape, our_majority) = shape.without_newtypes(rules.majority.ours);
        rules.majority.ours = our_majority;
        let LayoutRules { standard, majority } = rules;
        let ours = shape.extent(majority.ours);
        let theirs = match (&shape.kind, &pair.member.element, lengths) {
            (Kind::Array { element, len }, _, [first, rest @ ..]) if same_len(*len, *first) => {
                let Some(inner) = self.element(rules, pair, element, rest) else { return None };
                match *len {
                    // The stride of an array with one element does not matter.
                    Some(1) => return Some(standard.theirs.array(inner, 1)),
                    Some(len) => standard.theirs.array(inner, len),
                    None => standard.theirs.array(inner, 0),
                }
            }
            (Kind::Struct(structure), Element::Struct(inner), []) => {
                let shader = Declarations::inside(inner);
                return self.members(rules, Some(pair.path), structure.fields, &shader, Cursor::START);
            }
            (_, element, []) if matches!(shape.value_type(), Some(ty) if pair.member.takes(ty, Container::Block)) => {
                let Element::Value(ty) = *element else { return Some(ours) };
                if ty.is_matrix() && majority.ours as u8 != majority.theirs as u8 {
                    self.majority_differs(pair, majority.theirs);
                    return None;
                }
                standard.theirs.value(ty, majority.theirs)
            }
            _ => {
                self.type_differs(pair.path, pair.field, pair.member, Container::Block);
                return None;
            }
        };
        if ours.stride != theirs.stride {
            self.misplaced(standard, pair, "has a stride of", Both { ours: ours.stride, theirs: theirs.stride });
            return None;
        }
        Some(theirs)
    }

    /// Records why the field and the member at `index` do not pair: one is missing, misspelt or out of order.
    const fn unpaired(&mut self, outer: Option<&Path<'_>>, fields: &[FieldShape], shader: &Declarations, index: usize) {
        if index == shader.members.len() {
            return self.missing_member(&Path::new(outer, fields[index].rust_name, index), shader);
        }
        let member = &shader.members[index];
        let missing = Path::new(outer, member.name, index);
        if index == fields.len() {
            self.missing_field(&missing, member, Container::Block);
            return self.message.push(" at the end", &[]);
        }
        let path = Path::new(outer, fields[index].rust_name, index);
        let mut partner = 0;
        while partner < fields.len() && !shader.name_matches(index, fields[partner].name) {
            partner += 1;
        }
        let field_has_member = shader.has(fields[index].name);
        let member_has_field = partner < fields.len();
        match (field_has_member, member_has_field) {
            (false, false) => self.name_differs(&path, member),
            (false, true) => self.missing_member(&path, shader),
            (true, false) => {
                self.missing_field(&missing, member, Container::Block);
                self.message.push(" before `{}`", &[Text(path.name)]);
            }
            (true, true) => {
                self.on_member(&path, "comes after `{}` in {}", &[Text(member.name), Text(member.place)]);
                self.advise(Fix::Reorder);
            }
        }
    }

    const fn majority_differs(&mut self, pair: Pair<'_>, theirs: Majority) {
        let place = Text(pair.member.place);
        if theirs.is_row_major() {
            let template = "is row-major in {}, but column-major here; add `#[layout(row_major)]`";
            self.on_member(pair.path, template, &[place]);
        } else {
            self.on_member(pair.path, "is column-major in {}, but row-major here", &[place]);
            self.advise(Fix::SameMajority);
        }
    }

    const fn misplaced(&mut self, standard: Both<Standard>, pair: Pair<'_>, what: &str, bytes: Both<usize>) {
        let parts = [Text(what), Number(bytes.theirs), Text(pair.member.place), Number(bytes.ours)];
        self.on_member(pair.path, "{} {} in {}, but {} here", &parts);
        self.advise_placement(standard);
    }

    const fn advise_placement(&mut self, standard: Both<Standard>) {
        let advice = match (standard.ours, standard.theirs) {
            (Standard::Std140, Standard::Std430) => "; the block is `std430`, so derive `Std430`",
            (Standard::Std430, Standard::Std140) => "; the block is `std140`, so derive `Std140`",
            _ => return self.advise(Fix::SameOffsets),
        };
        self.message.push(advice, &[]);
    }
}
