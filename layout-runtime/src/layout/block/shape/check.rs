//! Refuses, in const evaluation, the layouts that GLSL does not allow.
//!
//! A derive checks each member on the user's token. Generic types can only be checked once their
//! parameters are known, so every entry point checks the whole shape as well.

use super::{Kind, Shape, Slot, Struct};
use crate::layout::block::rules::{MAX_SIZE, max, round_up};
use crate::layout::message::{
    Part::{Number, Text},
    fail,
};
use crate::layout::value_type::Majority;

impl Shape {
    /// Checks the type of member `index`.
    #[track_caller]
    pub const fn check_member(&self, index: usize) {
        self.check_member_as(index, Majority::ColumnMajor);
    }

    /// Checks the `offset` of member `index`.
    #[track_caller]
    pub const fn check_offset(&self, index: usize) {
        self.check_offset_as(index, Majority::ColumnMajor);
    }

    /// Checks the `align` of member `index`.
    #[track_caller]
    pub const fn check_align(&self, index: usize) {
        let slot = self.slot(index);
        match slot.explicit_align {
            Some(align) if !align.is_power_of_two() => fail(
                "`align = {}` on `{}` is not a power of two; use 4, 8, 16, 32 and so on",
                &[Number(align), Text(slot.rust_name)],
            ),
            _ => {}
        }
    }

    /// Checks a whole value, and returns its shape.
    #[track_caller]
    pub(crate) const fn checked(&self) -> &Self {
        self.check_within("the value", Majority::ColumnMajor);
        check_size("the value", self.extent(Majority::ColumnMajor).size);
        self
    }

    #[track_caller]
    const fn check_member_as(&self, index: usize, majority: Majority) {
        let slot = self.slot(index);
        let name = slot.rust_name;
        if !slot.has_layout {
            fail(
                "the type of `{}` has no layout in this block\n\
                 help: on a struct or enum of your own, add the `#[derive(Std140)]` or `#[derive(Std430)]` \
                 that the block has\n\
                 help: GLSL's scalars are `f32`, `f64`, `i32`, `u32` and `bool`; convert other numbers to one of them\n\
                 help: `#[layout(skip)]` leaves a field out; glam, mint and nalgebra types need their feature",
                &[Text(name)],
            );
        }
        if slot.accidental_vector {
            fail(
                "a named length makes `{}` a vector or matrix only because it is now 2, 3 or 4; write `Array<T, \
                 N>` for an array, or a literal length for a vector or matrix",
                &[Text(name)],
            );
        }
        if slot.shape.runtime_sized {
            self.check_tail(index, slot);
        }
        slot.shape.check_within(name, slot.majority(majority));
        check_size(name, slot.end(majority));
    }

    #[track_caller]
    const fn check_tail(&self, index: usize, slot: &Slot) {
        if index + 1 < self.slots().len() {
            fail(
                "`{}` is runtime-sized, so it must be the last field; move it to the end, or use `[T; N]`",
                &[Text(slot.rust_name)],
            );
        }
        let transparent = matches!(self.kind, Kind::Struct(Struct { transparent: true, .. }));
        if !transparent && matches!(slot.shape.peeled(Majority::ColumnMajor).0.kind, Kind::Struct(_)) {
            fail(
                "`{}` is a struct that ends in a runtime-sized array, which only a block may do; move the `Vec` \
                 into the outermost struct",
                &[Text(slot.rust_name)],
            );
        }
    }

    #[track_caller]
    const fn check_offset_as(&self, index: usize, majority: Majority) {
        let slot = self.slot(index);
        let Some(offset) = slot.explicit_offset else { return };
        let align = slot.extent(majority).align;
        let free = if index == 0 { 0 } else { self.slot(index - 1).end(majority) };
        let nearest = round_up(max(offset, free), align);
        if offset < free {
            fail(
                "`offset = {}` puts `{}` before the end of `{}` at {}; the first offset that fits is {}",
                &[
                    Number(offset),
                    Text(slot.rust_name),
                    Text(self.slot(index - 1).rust_name),
                    Number(free),
                    Number(nearest),
                ],
            );
        }
        if offset % align != 0 {
            fail(
                "`offset = {}` is not a multiple of {}, the alignment of `{}`; the next offset that fits is {}",
                &[Number(offset), Number(align), Text(slot.rust_name), Number(nearest)],
            );
        }
    }

    #[track_caller]
    const fn check_within(&self, name: &str, majority: Majority) {
        match self.kind {
            Kind::Array { len: Some(0), .. } => fail(
                "`{}` has an array of length 0, which GLSL does not allow; give it an element, or remove it",
                &[Text(name)],
            ),
            Kind::Array { element, .. } if element.runtime_sized => fail(
                "`{}` has runtime-sized elements, but only the outermost length may be open; use `[T; N]` inside",
                &[Text(name)],
            ),
            Kind::Array { element, .. } => element.check_within(name, majority),
            // Any other struct has reported its own mistakes.
            Kind::Struct(Struct { slots, generic, .. }) if generic || majority.is_row_major() => {
                let mut index = 0;
                while index < slots.len() {
                    self.check_align(index);
                    self.check_offset_as(index, majority);
                    self.check_member_as(index, majority);
                    index += 1;
                }
            }
            _ => {}
        }
    }
}

#[track_caller]
const fn check_size(name: &str, end: usize) {
    if end > MAX_SIZE {
        fail(
            "`{}` ends at byte {}, past the limit of {} bytes for a block; split the data",
            &[Text(name), Number(end), Number(MAX_SIZE)],
        );
    }
}
