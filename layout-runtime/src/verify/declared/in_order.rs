//! A std140 or std430 block: the same members, in the same order, at the same offsets.

use super::finding::{Finding, Path};
use super::{Declared, Element, find, same_len, stand_together};
use crate::layout::block::rules::{Extent, Standard, max, member_start};
use crate::layout::block::shape::{Kind, Shape, Slot};
use crate::layout::message::Message;
use crate::layout::message::Part::{Number, Text};
use crate::layout::{GlslType, Majority};

/// What holds for all of one comparison.
#[derive(Clone, Copy)]
struct Standards {
    ours: Standard,
    theirs: Standard,
}

/// The Rust side and the shader's.
type Majorities = [Majority; 2];

impl Finding {
    /// Compares with the block or struct `subject`. The standards are the type's and the shader's. A struct
    /// that the shader stores in a `row_major` member may get that from outside on our side too.
    pub const fn in_order(
        &mut self,
        shape: &Shape,
        subject: &str,
        members: &'static [Declared],
        [ours, theirs]: [Standard; 2],
        around: Majority,
    ) {
        if !self.exists() && !shape.reported {
            self.members(Standards { ours, theirs }, None, shape.slots(), subject, members, [around; 2]);
        }
    }

    /// The shader's extent, or `None` after a difference.
    const fn members(
        &mut self,
        standards: Standards,
        outer: Option<&Path<'_>>,
        slots: &[Slot],
        subject: &str,
        members: &'static [Declared],
        [ours, theirs]: Majorities,
    ) -> Option<Extent> {
        let mut end = 0;
        let mut align = 0;
        let mut index = 0;
        while index < slots.len() || index < members.len() {
            if !stand_together(slots, members, index) {
                self.unpaired(outer, slots, subject, members, index);
                return None;
            }
            let slot = &slots[index];
            let member = &members[index];
            let path = Path { outer, name: slot.rust_name, index, reports_itself: false };
            let majorities = [slot.majority(ours), if member.row_major { Majority::RowMajor } else { theirs }];
            let Some(extent) = self.element(standards, &path, [slot.shape; 2], member, member.lengths, majorities)
            else {
                return None;
            };
            let start = member_start(end, extent.align, member.offset, member.align);
            if start != slot.start(ours) {
                self.misplaced(standards, &path, "starts at byte", [slot.start(ours), start], member);
                return None;
            }
            (end, align, index) = (start.saturating_add(extent.size), max(align, extent.align), index + 1);
        }
        Some(standards.theirs.structure(end, align, false))
    }

    /// `shapes` are the whole field's, and what is left of it inside the arrays before `lengths`.
    const fn element(
        &mut self,
        standards: Standards,
        path: &Path<'_>,
        shapes: [&Shape; 2],
        member: &Declared,
        lengths: &[Option<usize>],
        majorities: Majorities,
    ) -> Option<Extent> {
        let (shape, ours) = shapes[1].peeled(majorities[0]);
        let theirs = majorities[1];
        let (extent, has_stride) = match (&shape.kind, &member.element, lengths) {
            (Kind::Array { element, len }, _, [first, rest @ ..]) if same_len(*len, *first) => {
                let Some(inner) = self.element(standards, path, [shapes[0], element], member, rest, [ours, theirs])
                else {
                    return None;
                };
                (standards.theirs.array(inner, if let Some(len) = len { *len } else { 0 }), !matches!(len, Some(1)))
            }
            (Kind::Struct(inner), Element::Struct(members, fingerprint), []) => {
                let path = Path { reports_itself: shape.compared_with == *fingerprint, ..*path };
                return self.members(
                    standards,
                    Some(&path),
                    inner.slots,
                    "the shader's struct",
                    members,
                    [ours, theirs],
                );
            }
            (_, Element::Glsl(glsl), []) if matches!(shape.value_type(), Some(ty) if glsl.takes_in_block(ty)) => {
                let GlslType::Value(ty) = *glsl else { return Some(shape.extent(ours)) };
                if ty.is_matrix() && ours as u8 != theirs as u8 {
                    self.other_majority(path, member, theirs);
                    return None;
                }
                (standards.theirs.value(ty, theirs), ty.is_matrix())
            }
            _ => {
                self.other_type(path, shapes[0], member);
                return None;
            }
        };
        if has_stride && extent.stride != shape.extent(ours).stride {
            self.misplaced(standards, path, "has a stride of", [shape.extent(ours).stride, extent.stride], member);
            return None;
        }
        Some(extent)
    }

    /// The two sides part ways at `index`.
    const fn unpaired(
        &mut self,
        outer: Option<&Path<'_>>,
        slots: &[Slot],
        subject: &str,
        members: &'static [Declared],
        index: usize,
    ) {
        let mut partner = 0;
        while index < members.len() && partner < slots.len() && !members[index].answers_to(slots[partner].name, members)
        {
            partner += 1;
        }
        let lacks_field = index < members.len() && partner == slots.len();
        if index >= slots.len() {
            return self.no_field(&Path::new(outer, members[index].name, index), &members[index], " at the end");
        }
        let path = Path::new(outer, slots[index].rust_name, index);
        match (find(members, slots[index].name), lacks_field) {
            (None, true) => self.other_name(&path, &members[index]),
            (Some(_), true) => {
                let mut before = Message::EMPTY;
                before.push(" before `{}`", &[Text(path.name)]);
                self.no_field(&Path::new(outer, members[index].name, index), &members[index], before.text());
            }
            (Some(_), false) if index < members.len() => self.on_declaration(
                &path,
                "comes after `{}` in {}; declare the fields in the shader's order",
                &[Text(members[index].name), Text(members[index].place)],
            ),
            _ => self.no_member(&path, subject),
        }
    }

    const fn other_majority(&mut self, path: &Path<'_>, member: &Declared, theirs: Majority) {
        let template = if theirs.is_row_major() {
            "is row-major in {}, but column-major here; add `#[layout(row_major)]`"
        } else {
            "is column-major in {}, but row-major here; put `row_major` on both sides or on neither"
        };
        self.on_member(path, template, &[Text(member.place)]);
    }

    const fn misplaced(
        &mut self,
        standards: Standards,
        path: &Path<'_>,
        what: &str,
        bytes: [usize; 2],
        member: &Declared,
    ) {
        let fix = match (standards.ours, standards.theirs) {
            (Standard::Std140, Standard::Std430) => "the block is `std430`, so derive `Std430`",
            (Standard::Std430, Standard::Std140) => "the block is `std140`, so derive `Std140`",
            _ => "give both sides the same `offset` and `align`",
        };
        let parts = [Text(what), Number(bytes[1]), Text(member.place), Number(bytes[0]), Text(fix)];
        self.on_member(path, "{} {} in {}, but {} here; {}", &parts);
    }
}
