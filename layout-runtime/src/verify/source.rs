//! The Rust side of a vertex shader's inputs: what one buffer gives, whether it was derived or described at run time.

use crate::layout::vertex::stored::Tail;
use crate::layout::vertex::{attribute::attribute, checked, pointer::Pointer, stride};
use crate::layout::{Attribute, Format, Vertex};
use std::borrow::Cow;

/// Where a description came from, which decides what advice can change about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A struct's fields.
    Derived,
    /// `ByteBuffer::attribute`
    Bytes,
}

/// A vertex type, with its generic parameter erased.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct VertexType {
    /// Of the struct, or of the one attribute.
    pub name: Cow<'static, str>,
    pub origin: Origin,
    pub stride: usize,
    pub fields: Vec<Field>,
    /// For an element of a storage buffer, the fields that GL cannot read as attributes.
    pub unreadable: Option<Vec<&'static str>>,
}

/// An `Attribute` whose name need not be known at compile time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Field {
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

    pub(crate) fn stored(tail: Tail) -> Self {
        let (attributes, unreadable) = tail.attributes();
        Self { unreadable: Some(unreadable), ..Self::derived(tail.element.name, tail.stride, &attributes) }
    }

    pub(crate) fn single(name: &str, format: Format, location: Option<u32>, stride: usize) -> Self {
        let name = Cow::<str>::Owned(name.into());
        let origin = Origin::Bytes;
        let field = Field { name: name.clone(), origin, location, offset: 0, format };
        Self { name, origin, stride, fields: vec![field], unreadable: None }
    }

    fn derived(name: &'static str, stride: usize, attributes: &[Attribute]) -> Self {
        let origin = Origin::Derived;
        let field = |&Attribute { name, location, offset, format }| Field {
            name: name.into(),
            origin,
            location,
            offset,
            format,
        };
        Self { name: name.into(), origin, stride, fields: attributes.iter().map(field).collect(), unreadable: None }
    }

    /// What messages call one of its fields.
    pub(crate) fn path(&self, field: &Field) -> String {
        match self.origin {
            Origin::Derived => format!("{}.{}", self.name, field.name),
            Origin::Bytes => field.name.to_string(),
        }
    }

    /// Whether a buffer of `other` can take the place of one of these.
    pub(crate) fn is_replaced_by(&self, other: &Self) -> bool {
        self == other || (self.origin == Origin::Bytes && self.fields == other.fields)
    }
}

impl Field {
    /// For the rules that const evaluation shares.
    pub(crate) fn as_attribute(&self) -> Attribute {
        attribute("", self.location, self.offset, self.format)
    }

    /// The pointer for its `index`th location.
    pub(crate) fn pointer(&self, index: usize, stride: usize) -> Pointer {
        self.as_attribute().pointer(index, stride)
    }
}
