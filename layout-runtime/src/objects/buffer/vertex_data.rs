//! What a buffer of vertices shares with the vertex arrays that draw from it.

use super::attribute_range::AttributeRange;
use super::raw::element_range::ElementRange;
use crate::driver::{Error, Limit};
use crate::verify::vertex_type::VertexType;
use std::{cell::Cell, rc::Rc};

/// A [`VertexBuffer`](crate::VertexBuffer), a [`VertexStream`](crate::VertexStream), a
/// [`ByteAttribute`](crate::ByteAttribute), or a [`StorageBuffer`](crate::StorageBuffer) that ends in an array of structs. Sealed.
pub trait VertexSource: sealed::Source {}

impl<T: sealed::Source> VertexSource for T {}

pub(crate) mod sealed {
    pub trait Source {
        fn data(&self) -> &std::rc::Rc<super::VertexData>;
    }
}

#[derive(Debug)]
pub struct VertexData {
    pub(crate) ty: VertexType,
    pub(crate) range: ElementRange,
    /// The numbers that the user gave, if this is an attribute of a `ByteBuffer`.
    attribute: Option<AttributeRange>,
    /// How many of that attribute's elements no longer fit, since the `ByteBuffer` has shrunk.
    lost: Cell<usize>,
}

impl VertexData {
    pub(super) fn new(ty: VertexType, range: ElementRange, attribute: Option<AttributeRange>) -> Rc<Self> {
        Rc::new(Self { ty, range, attribute, lost: Cell::new(0) })
    }

    /// Tells an attribute that its `ByteBuffer` now has this many bytes.
    pub(super) fn fit_into(&self, bytes: usize) {
        let Some(attribute) = self.attribute else { return };
        let len = attribute.fitting(bytes);
        self.range.set_len_and_end(len, bytes);
        self.lost.set(attribute.needed(bytes).saturating_sub(len));
    }

    /// Refuses an attribute of a `ByteBuffer` that reaches past the buffer or past the device's limits. A typed buffer
    /// was checked when it was made. This makes no GL call.
    pub(crate) fn require_valid(&self) -> Result<(), Error> {
        let Some(attribute @ AttributeRange { offset, size, .. }) = self.attribute else { return Ok(()) };
        let name = &self.ty.name;
        let driver = self.range.gpu.driver();
        driver.require_vertex_type(&self.ty)?;
        attribute.require_within(name, self.range.end())?;
        Limit::I32.allow(format_args!("the end of the first `{name}`"), offset.saturating_add(size))?;
        self.ty.fields.iter().try_for_each(|field| driver.require_attribute(&self.ty, field, offset))
    }

    /// The number of elements that a draw of all of them asks for. If some are lost, that draw is refused.
    #[inline]
    pub(crate) fn wanted_len(&self) -> usize {
        self.range.len() + self.lost.get()
    }
}
