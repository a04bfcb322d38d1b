//! Places a struct's members. The derives call this; they do no arithmetic themselves.

use super::{Kind, Shape, Slot, Struct};
use crate::layout::block::rules::{Extent, Standard, max, round_up};
use crate::layout::{Majority, Scalar};

impl Slot {
    /// A field with no attributes. `shape` is `None` if its type has no layout.
    pub const fn new(name: &'static str, rust_offset: usize, shape: Option<&'static Shape>) -> Self {
        const STAND_IN: &Shape = &Shape::scalar(Standard::Std430, Scalar::Bool);
        let (shape, has_layout) = match shape {
            Some(shape) => (shape, true),
            None => (STAND_IN, false),
        };
        Self {
            rust_name: name,
            name,
            rust_offset,
            shape,
            has_layout,
            row_major: false,
            explicit_offset: None,
            explicit_align: None,
            accidental_vector: false,
            offsets: [0; 2],
        }
    }

    /// `name = ".."`, or a `prefix` on the struct.
    pub const fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// `row_major`
    pub const fn row_major(self) -> Self {
        Self { row_major: true, ..self }
    }

    /// `offset = N`
    pub const fn offset(self, offset: usize) -> Self {
        Self { explicit_offset: Some(offset), ..self }
    }

    /// `align = N`
    pub const fn align(self, align: usize) -> Self {
        Self { explicit_align: Some(align), ..self }
    }

    /// The field's type holds an array whose length is a name.
    pub const fn named_length(self, is_vector: bool) -> Self {
        Self { accidental_vector: self.accidental_vector || is_vector, ..self }
    }

    /// This member's majority, in a struct whose own is `outer`.
    pub(crate) const fn majority(&self, outer: Majority) -> Majority {
        if self.row_major { Majority::RowMajor } else { outer }
    }

    pub(crate) const fn extent(&self, outer: Majority) -> Extent {
        self.shape.extent(self.majority(outer))
    }

    pub(crate) const fn start(&self, outer: Majority) -> usize {
        self.offsets[outer as usize]
    }

    pub(crate) const fn end(&self, outer: Majority) -> usize {
        self.start(outer).saturating_add(self.extent(outer).size)
    }

    /// Never fails or overlaps, whatever the attributes say: `check` reports bad ones.
    const fn place_after(&mut self, previous_end: usize, outer: Majority) -> usize {
        let (mut start, mut align) = (previous_end, self.extent(outer).align);
        if let Some(offset) = self.explicit_offset {
            start = max(start, offset);
        }
        if let Some(explicit) = self.explicit_align {
            align = max(align, explicit);
        }
        self.offsets[outer as usize] = round_up(start, align);
        self.end(outer)
    }
}

/// The Rust offsets of one run of a long struct's fields.
///
/// # Safety
/// They come from `offset_of!`.
pub unsafe trait RustOffsets<R, const RUN: usize> {
    /// In the order of declaration.
    const AT: &'static [usize];
}

/// Gives each slot its offset.
pub const fn place<const N: usize>(mut slots: [Slot; N]) -> [Slot; N] {
    let (mut column_major_end, mut row_major_end, mut index) = (0, 0, 0);
    while index < N {
        column_major_end = slots[index].place_after(column_major_end, Majority::ColumnMajor);
        row_major_end = slots[index].place_after(row_major_end, Majority::RowMajor);
        index += 1;
    }
    slots
}

impl Struct {
    /// The struct's layout under `standard`.
    pub const fn shape(self, standard: Standard) -> Shape {
        let extents = [self.extent(standard, Majority::ColumnMajor), self.extent(standard, Majority::RowMajor)];
        let runtime_sized = self.is_runtime_sized();
        let mut same_bytes = !runtime_sized && !self.skips && extents[0].size == self.rust_size;
        let (mut has_enum, mut end, mut index) = (false, 0, 0);
        while index < self.slots.len() {
            let slot = &self.slots[index];
            has_enum |= slot.shape.has_enum;
            if same_bytes {
                same_bytes = slot.shape.same_bytes && !slot.row_major;
                same_bytes &= slot.offsets[0] == end && slot.rust_offset == end;
                end = slot.end(Majority::ColumnMajor);
            }
            index += 1;
        }
        same_bytes &= end == self.rust_size;
        Shape { kind: Kind::Struct(self), extents, same_bytes, runtime_sized, has_enum, primitive: false }
    }

    const fn is_runtime_sized(&self) -> bool {
        matches!(self.slots, [.., last] if last.shape.runtime_sized)
    }

    const fn extent(&self, standard: Standard, majority: Majority) -> Extent {
        let mut align = standard.aggregate_align(4);
        let [.., last] = self.slots else { return Extent { size: 0, align, stride: 0 } };
        if self.transparent {
            return last.extent(majority);
        }
        let mut index = 0;
        while index < self.slots.len() {
            align = max(align, self.slots[index].extent(majority).align);
            index += 1;
        }
        let end = last.end(majority);
        Extent { size: if self.is_runtime_sized() { end } else { round_up(end, align) }, align, stride: 0 }
    }
}

/// Where member `index` of a struct lies, in words from the struct's start.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub start: usize,
    pub end: usize,
    /// Where the padding behind it ends.
    pub next: usize,
}

impl Placement {
    pub(crate) const fn gap(self) -> usize {
        self.next - self.end
    }
}

impl Shape {
    /// Member `index` of a struct.
    pub(crate) const fn slot(&self, index: usize) -> &'static Slot {
        &self.slots()[index]
    }

    pub(crate) const fn slots(&self) -> &'static [Slot] {
        match self.kind {
            Kind::Struct(Struct { slots, .. }) => slots,
            _ => &[],
        }
    }

    pub(crate) const fn placement(&self, index: usize, majority: Majority) -> Placement {
        let (slots, size) = (self.slots(), self.extent(majority).size);
        let next = if index + 1 < slots.len() { slots[index + 1].start(majority) } else { size };
        Placement { start: slots[index].start(majority) / 4, end: slots[index].end(majority) / 4, next: next / 4 }
    }
}
