//! Refuses, in const evaluation, the layouts that GLSL does not allow.
//!
//! A derive emits one check for each member, with the span of the user's token, so that the error is shown there.
//! Generic types can only be checked once their parameters are known, so every entry point also calls `checked`.

use super::{FieldShape, Kind, Shape, Struct};
use crate::layout::Majority;
use crate::layout::block::rules::{BadOffset, MAX_SIZE, max, round_up};
use crate::layout::message::OnError;
use crate::layout::message::Part::{Number, Text};

/// Whether a struct's members pass all checks. `None`, for a type that lacks the derive, also passes.
pub const fn is_sound(shape: Option<&Shape>) -> bool {
    match shape {
        Some(shape) => shape.members_pass(Majority::ColumnMajor, OnError::ReturnFalse),
        None => true,
    }
}

impl Shape {
    /// Checks the type of member `index`.
    #[track_caller]
    pub const fn check_member(&self, index: usize) {
        self.type_passes(index, Majority::ColumnMajor, OnError::Panic);
    }

    /// Checks the `offset` of member `index`.
    #[track_caller]
    pub const fn check_offset(&self, index: usize) {
        self.offset_passes(index, Majority::ColumnMajor, OnError::Panic);
    }

    /// Checks the `align` of member `index`.
    #[track_caller]
    pub const fn check_align(&self, index: usize) {
        self.align_passes(index, OnError::Panic);
    }

    /// Checks a type that is used as a whole block, and returns its shape.
    #[track_caller]
    pub(crate) const fn checked(&self) -> &Self {
        self.inside_passes("the value", Majority::ColumnMajor, OnError::Panic);
        size_passes("the value", self.extent(Majority::ColumnMajor).size, OnError::Panic);
        self
    }

    #[track_caller]
    const fn members_pass(&self, majority: Majority, on_error: OnError) -> bool {
        let count = self.fields().len();
        let mut index = 0;
        while index < count
            && self.align_passes(index, on_error)
            && self.offset_passes(index, majority, on_error)
            && self.type_passes(index, majority, on_error)
        {
            index += 1;
        }
        index == count
    }

    #[track_caller]
    const fn align_passes(&self, index: usize, on_error: OnError) -> bool {
        let field = self.field(index);
        match field.explicit.bad_align() {
            Some(align) => on_error.refuse(
                "`align = {}` on `{}` is not a power of two; use 4, 8, 16, 32 and so on",
                &[Number(align), Text(field.rust_name)],
            ),
            None => true,
        }
    }

    #[track_caller]
    const fn type_passes(&self, index: usize, majority: Majority, on_error: OnError) -> bool {
        let field = self.field(index);
        let name = field.rust_name;
        if let Some(suggestion) = field.suggestion {
            return suggestion.refuse(name, field.converted.is_none(), on_error);
        }
        if let Some(advice) = field.lacks_layout {
            let template = if advice.is_empty() {
                "the type of `{}` has no layout in this block\n\
                 help: on a struct or enum of your own, add the `#[derive(Std140)]` or `#[derive(Std430)]` \
                 that the block has\n\
                 help: `#[layout(skip)]` leaves a field out; \
                 `#[layout(as = [f32; 3])]` stores one that has `Clone` and `Into<[f32; 3]>`\n\
                 help: for `bitflags!`, derive on `#[layout(transparent)] struct Flags(u32);` and then write \
                 `bitflags! { impl Flags: u32 { .. } }`\n\
                 help: the types of glam 0.32 to 0.34, mint and nalgebra 0.35 each need a feature of layout-runtime"
            } else {
                "the type of `{}` has no layout in this block\n\
                 help: {}\n\
                 help: if it is a type of your own, add the `#[derive(Std140)]` or `#[derive(Std430)]` that the block has"
            };
            return on_error.refuse(template, &[Text(name), Text(advice)]);
        }
        if field.accidental_vector {
            return on_error.refuse(
                "a named length makes `{}` a vector or matrix only because it is now 2, 3 or 4; write `Array<T, \
                 N>` for an array, or a literal length for a vector or matrix",
                &[Text(name)],
            );
        }
        (!field.shape.runtime_sized || self.tail_passes(index, field, on_error))
            && field.shape.inside_passes(name, field.majority(majority), on_error)
            && size_passes(name, field.end(majority), on_error)
    }

    /// Checks that a runtime-sized field is the last one, and is an array and not a struct that ends in one.
    #[track_caller]
    const fn tail_passes(&self, index: usize, field: &FieldShape, on_error: OnError) -> bool {
        if index + 1 < self.fields().len() {
            return on_error.refuse(
                "`{}` is runtime-sized, so it must be the last field, and only a `buffer` block can have one; move it to \
                 the end on both sides, or use `[T; N]` with a count, and upload the part in use with `set_at`",
                &[Text(field.rust_name)],
            );
        }
        matches!(self.kind, Kind::Struct(Struct { transparent: true, .. }))
            || !matches!(field.shape.innermost().kind, Kind::Struct(_))
            || on_error.refuse(
                "`{}` is a struct that ends in a runtime-sized array, which only a block may do; move the `Vec` \
                 into the outermost struct",
                &[Text(field.rust_name)],
            )
    }

    #[track_caller]
    const fn offset_passes(&self, index: usize, majority: Majority, on_error: OnError) -> bool {
        let field = self.field(index);
        let Some(offset) = field.explicit.offset else { return true };
        if self.reported {
            return true;
        }
        let align = field.extent(majority).align;
        let free = if index == 0 { 0 } else { self.field(index - 1).end(majority) };
        let nearest = round_up(max(offset, free), align);
        match field.explicit.bad_offset(align, free) {
            Some(BadOffset::Overlaps) => on_error.refuse(
                "`offset = {}` puts `{}` before the end of `{}` at {}; the first offset that fits is {}",
                &[
                    Number(offset),
                    Text(field.rust_name),
                    Text(self.field(index - 1).rust_name),
                    Number(free),
                    Number(nearest),
                ],
            ),
            Some(BadOffset::Misaligned) => on_error.refuse(
                "`offset = {}` is not a multiple of {}, the alignment of `{}`; the next offset that fits is {}",
                &[Number(offset), Number(align), Text(field.rust_name), Number(nearest)],
            ),
            None => true,
        }
    }

    /// Checks the elements of an array, or the members of a struct. `name` is what the error calls the value.
    #[track_caller]
    const fn inside_passes(&self, name: &str, majority: Majority, on_error: OnError) -> bool {
        match self.kind {
            Kind::Array { len: Some(0), .. } => on_error.refuse(
                "`{}` has an array of length 0, which GLSL does not allow; give it an element, or remove it",
                &[Text(name)],
            ),
            Kind::Array { element, .. } if element.runtime_sized => on_error.refuse(
                "`{}` has runtime-sized elements, but only the outermost length may be open; use `[T; N]` inside",
                &[Text(name)],
            ),
            Kind::Array { element, .. } => element.inside_passes(name, majority, on_error),
            // The derive of a struct that is not generic has already checked it, but only as column-major.
            Kind::Struct(Struct { generic, .. }) if generic || majority.is_row_major() => {
                self.members_pass(majority, on_error)
            }
            _ => true,
        }
    }
}

#[track_caller]
const fn size_passes(name: &str, end: usize, on_error: OnError) -> bool {
    end <= MAX_SIZE
        || on_error.refuse(
            "`{}` ends at byte {}, past the limit of {} bytes for a block; split the data",
            &[Text(name), Number(end), Number(MAX_SIZE)],
        )
}
