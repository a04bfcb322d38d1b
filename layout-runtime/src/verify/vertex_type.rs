//! Describes the attributes in one vertex buffer, whether they come from a derive or from `ByteBuffer::attribute`.

use crate::layout::vertex::stored::StoredVertices;
use crate::layout::vertex::{attribute::attribute, checked, pointer::Pointer, stride};
use crate::layout::{Attribute, Format, Vertex};
use std::borrow::Cow;

/// How the user described the attributes, which decides how advice is worded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// As the fields of a derived struct.
    Derived,
    /// With `ByteBuffer::attribute`.
    Bytes,
}

/// A vertex type, with its generic parameter erased.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct VertexType {
    /// The name of the struct, or of the single attribute of a `ByteBuffer`.
    pub name: Cow<'static, str>,
    pub origin: Origin,
    pub stride: usize,
    pub fields: Vec<NamedAttribute>,
    /// For an element of a storage buffer, the fields that GL cannot read as attributes.
    pub unreadable: Option<Vec<&'static str>>,
}

/// An `Attribute` whose name need not be known at compile time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamedAttribute {
    pub name: Cow<'static, str>,
    pub origin: Origin,
    pub location: Option<u32>,
    pub offset: usize,
    pub format: Format,
}

impl VertexType {
    pub(crate) fn of<V: Vertex>() -> Self {
        Self::derived(V::NAME, stride::<V>(), checked::<V>())
    }

    pub(crate) fn stored(tail: StoredVertices) -> Self {
        let (attributes, unreadable) = tail.attributes();
        Self { unreadable: Some(unreadable), ..Self::derived(tail.element.name, tail.stride, &attributes) }
    }

    pub(crate) fn single(name: &str, format: Format, location: Option<u32>, stride: usize) -> Self {
        let name = Cow::<str>::Owned(name.into());
        let origin = Origin::Bytes;
        let field = NamedAttribute { name: name.clone(), origin, location, offset: 0, format };
        Self { name, origin, stride, fields: vec![field], unreadable: None }
    }

    fn derived(name: &'static str, stride: usize, attributes: &[Attribute]) -> Self {
        let origin = Origin::Derived;
        let field = |&Attribute { name, location, offset, format }| NamedAttribute {
            name: name.into(),
            origin,
            location,
            offset,
            format,
        };
        Self { name: name.into(), origin, stride, fields: attributes.iter().map(field).collect(), unreadable: None }
    }

    /// The name of one of its fields in messages, such as `Point.color`.
    pub(crate) fn path(&self, field: &NamedAttribute) -> String {
        match self.origin {
            Origin::Derived => format!("{}.{}", self.name, field.name),
            Origin::Bytes => field.name.to_string(),
        }
    }

    /// Whether a buffer of `other` can replace a buffer of this type in a vertex array.
    pub(crate) fn is_replaced_by(&self, other: &Self) -> bool {
        self == other || (self.origin == Origin::Bytes && self.fields == other.fields)
    }
}

impl NamedAttribute {
    /// The field as an `Attribute` with an empty name, which is what the `const fn` rules take.
    pub(crate) fn as_attribute(&self) -> Attribute {
        attribute("", self.location, self.offset, self.format)
    }

    /// The `glVertexAttribPointer` arguments for the field's `index`th location.
    pub(crate) fn pointer(&self, index: usize, stride: usize) -> Pointer {
        self.as_attribute().pointer(index, stride)
    }
}
