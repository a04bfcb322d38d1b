//! How many bytes a type takes.

use super::Shape;
use crate::layout::Majority;
use crate::layout::block::rules::Standard;
#[cfg(feature = "gl")]
use crate::layout::block::rules::{max, round_up};
use crate::layout::message::{Message, Part::Text, fail};

/// The size of a type in bytes. Fails to compile if the type ends in a runtime-sized array.
#[track_caller]
pub(crate) const fn fixed_size(shape: &Shape, standard: Standard) -> usize {
    if shape.runtime_sized {
        let array = match shape.innermost().fields() {
            [.., last] => Message::of("`{}`", &[Text(last.rust_name)]),
            [] => Message::of("this type", &[]),
        };
        let advice = match standard {
            Standard::Std140 => {
                "a uniform cannot grow; write `[T; MAX]` beside a field for the count; a `UniformBuffer` then uploads the \
                 part in use with `set_at`\n\
                 help: a `buffer` block can, from GL 4.3 or ES 3.1 on; make it one in the shader, derive `Std430`, and use \
                 `StorageBuffer::new`"
            }
            Standard::Std430 => "give it a buffer of its own with `StorageBuffer::new`, or write `[T; MAX]`",
        };
        fail(
            "{} is a runtime-sized array, but a fixed size is needed here\n\
             help: {}\n\
             help: `size_of_val` gives the size of one value",
            &[Text(array.text()), Text(advice)],
        );
    }
    shape.checked().extent(Majority::ColumnMajor).size
}

/// How a type's size depends on the length of its runtime-sized array.
#[derive(Clone, Copy)]
pub(crate) struct Sizing {
    /// The size with an empty runtime-sized array.
    pub head: usize,
    pub tail_stride: Option<usize>,
}

impl Sizing {
    pub(crate) const fn of(shape: &Shape, majority: Majority) -> Self {
        Self { head: shape.checked().extent(majority).size, tail_stride: shape.tail_stride(majority) }
    }

    #[inline]
    pub(crate) const fn with_tail(self, len: usize) -> usize {
        match self.tail_stride {
            Some(stride) => self.head.saturating_add(stride.saturating_mul(len)),
            None => self.head,
        }
    }
}

/// The buffer size to allocate for a block of fixed size. It is rounded up to 16 bytes or to the largest `align`, since
/// drivers round a block's size up, each in its own way.
#[cfg(feature = "gl")]
pub(crate) const fn allocated_size(shape: &Shape) -> usize {
    let fields = shape.fields();
    let mut align = 16;
    let mut index = 0;
    while index < fields.len() {
        if let Some(explicit) = fields[index].explicit.align {
            align = max(align, explicit);
        }
        index += 1;
    }
    round_up(shape.checked().least_size(), align)
}

#[cfg(feature = "gl")]
impl Shape {
    /// The packed size of a value whose runtime-sized array, if it has one, is empty.
    pub(crate) const fn least_size(&self) -> usize {
        self.extent(Majority::ColumnMajor).size
    }
}
