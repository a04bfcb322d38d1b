//! Places a struct's members. The derives call this; they do no arithmetic themselves.

use super::readability::Readability;
use super::suggestion::TypeSuggestion;
use super::{FieldShape, Kind, Shape, Struct};
use crate::layout::block::rules::{Cursor, Explicit, Extent, Standard, max};
use crate::layout::{Conversion, Majority, ValueType};

impl FieldShape {
    /// A field with no attributes. `shape` is `None` if its type has no layout.
    pub const fn new(
        name: &'static str,
        shape: Option<&'static Shape>,
        suggestion: Option<&'static TypeSuggestion>,
    ) -> Self {
        Self {
            rust_name: name,
            name,
            shape: if let Some(shape) = shape { shape } else { &Shape::REPORTED },
            lacks_layout: if shape.is_some() { None } else { Some("") },
            suggestion,
            row_major: false,
            explicit: Explicit::NONE,
            converted: None,
            location: None,
            conversion: Conversion::Exact,
            accidental_vector: false,
            offsets: [0; 2],
        }
    }

    /// Sets the GLSL name, from `name = ".."` or from a `prefix` on the struct.
    pub const fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// Sets the advice that comes first if the field's type has no layout.
    pub const fn advice(self, advice: &'static str) -> Self {
        if self.lacks_layout.is_some() { Self { lacks_layout: Some(advice), ..self } } else { self }
    }

    /// Applies `#[layout(row_major)]`.
    pub const fn row_major(self) -> Self {
        Self { row_major: true, ..self }
    }

    /// Applies `#[layout(offset = N)]`.
    pub const fn offset(self, offset: usize) -> Self {
        Self { explicit: Explicit { offset: Some(offset), ..self.explicit }, ..self }
    }

    /// Applies `#[layout(align = N)]`.
    pub const fn align(self, align: usize) -> Self {
        Self { explicit: Explicit { align: Some(align), ..self.explicit }, ..self }
    }

    /// Applies `#[layout(as = Type)]`. The shape given to `new` is that of `Type`.
    pub const fn converted(self, reversible: bool) -> Self {
        Self { converted: Some(reversible), ..self }
    }

    /// Applies `#[layout(location = N)]`.
    pub const fn location(self, location: u32) -> Self {
        Self { location: Some(location), ..self }
    }

    /// Applies `#[layout(normalized)]` or `#[layout(cast)]`.
    pub const fn conversion(self, conversion: Conversion) -> Self {
        Self { conversion, ..self }
    }

    /// Notes that the field's type mentions `array`, a `[T; LEN]` whose length is a named const. Sets
    /// `accidental_vector` if the field stores that array as a vector, a matrix or a matrix's column. An array inside a
    /// newtype does not count.
    pub const fn named_length(self, array: Option<&Shape>) -> Self {
        let Some(Shape { kind: Kind::Value(named), .. }) = array else { return self };
        let mut element = self.shape;
        while let Kind::Array { element: inner, .. } = element.kind {
            element = inner;
        }
        let Some(stored) = element.value_type() else { return self };
        let column = ValueType { columns: 1, ..stored };
        Self { accidental_vector: self.accidental_vector || named.same_as(stored) || named.same_as(column), ..self }
    }

    /// The field's majority, inside a struct whose majority is `outer`.
    pub(crate) const fn majority(&self, outer: Majority) -> Majority {
        outer.of_member(self.row_major)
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

    /// Gives the field its offset. It never fails or overlaps, even with a bad `offset` or `align`: `check` reports
    /// those.
    const fn place(&mut self, cursor: &mut Cursor, outer: Majority) {
        self.offsets[outer as usize] = cursor.place(self.extent(outer), self.explicit);
    }
}

/// Gives each field its column-major and its row-major offset.
pub const fn place<const N: usize>(mut fields: [FieldShape; N]) -> [FieldShape; N] {
    let mut by_column = Cursor::START;
    let mut by_row = Cursor::START;
    let mut index = 0;
    while index < N {
        fields[index].place(&mut by_column, Majority::ColumnMajor);
        fields[index].place(&mut by_row, Majority::RowMajor);
        index += 1;
    }
    fields
}

impl Struct {
    /// The struct's shape under `standard`.
    ///
    /// `rust_size` is its `size_of`, or `None` to rule out packing with one `memcpy`. `rust_offsets` has the
    /// `offset_of!` of each field but the last. If those and the size match the block, the last field must match too.
    pub const fn shape(self, standard: Standard, rust_size: Option<usize>, rust_offsets: &[usize]) -> Shape {
        let extents = [self.extent(standard, Majority::ColumnMajor), self.extent(standard, Majority::RowMajor)];
        let runtime_sized = self.is_runtime_sized();
        let mut same_bytes = !runtime_sized && matches!(rust_size, Some(size) if size == extents[0].size);
        let mut has_enum = false;
        let mut reported = false;
        let mut readability = Readability::Always;
        let mut end = 0;
        let mut index = 0;
        while index < self.fields.len() {
            let field = &self.fields[index];
            has_enum |= field.shape.has_enum;
            reported |= field.shape.reported;
            if !matches!((&field.converted, &field.shape.readability), (None, Readability::Always)) {
                readability = readability.and(field.readability());
            }
            if same_bytes {
                same_bytes = field.shape.same_bytes && !field.row_major && field.converted.is_none();
                same_bytes &= field.offsets[0] == end && (index == rust_offsets.len() || rust_offsets[index] == end);
                end = field.end(Majority::ColumnMajor);
            }
            index += 1;
        }
        same_bytes &= end == extents[0].size;
        Shape {
            kind: Kind::Struct(self),
            extents,
            same_bytes,
            runtime_sized,
            has_enum,
            primitive: false,
            readability,
            reported,
        }
    }

    const fn is_runtime_sized(&self) -> bool {
        matches!(self.fields, [.., last] if last.shape.runtime_sized)
    }

    const fn extent(&self, standard: Standard, majority: Majority) -> Extent {
        let mut align = 0;
        let [.., last] = self.fields else { return standard.structure(Cursor::START, false) };
        if self.transparent {
            return last.extent(majority);
        }
        let mut index = 0;
        while index < self.fields.len() {
            align = max(align, self.fields[index].extent(majority).align);
            index += 1;
        }
        standard.structure(Cursor { free: last.end(majority), align }, self.is_runtime_sized())
    }
}

/// Where a struct's member lies, in 4-byte words from the start of the struct.
#[derive(Clone, Copy)]
pub(crate) struct WordRange {
    pub start: usize,
    pub end: usize,
    /// The start of the next member, or the end of the struct. From `end` to here is padding.
    pub next: usize,
}

impl WordRange {
    pub(crate) const fn padding(self) -> usize {
        self.next - self.end
    }
}

impl Shape {
    /// Member `index` of a struct.
    pub(crate) const fn field(&self, index: usize) -> &'static FieldShape {
        &self.fields()[index]
    }

    pub(crate) const fn fields(&self) -> &'static [FieldShape] {
        match self.kind {
            Kind::Struct(Struct { fields, .. }) => fields,
            _ => &[],
        }
    }

    pub(crate) const fn word_range(&self, index: usize, majority: Majority) -> WordRange {
        let fields = self.fields();
        let size = self.extent(majority).size;
        let next = if index + 1 < fields.len() { fields[index + 1].start(majority) } else { size };
        WordRange { start: fields[index].start(majority) / 4, end: fields[index].end(majority) / 4, next: next / 4 }
    }
}
