//! Describes the runtime-sized array of a storage block as vertices, so that the buffer can be drawn.

use crate::layout::block::shape::{Kind, Shape, Struct};
use crate::layout::message::fail;
use crate::layout::{Attribute, Component, Conversion, Format, Majority, Scalar};
use alloc::vec::Vec;

/// The runtime-sized array of structs at the end of a storage block.
#[derive(Clone, Copy)]
pub(crate) struct StoredVertices {
    pub element: Struct,
    majority: Majority,
    pub stride: usize,
}

impl StoredVertices {
    #[track_caller]
    pub(crate) const fn of(block: &Shape, majority: Majority) -> Self {
        let (shape, majority) = block.without_newtypes(majority);
        match shape.kind {
            Kind::Struct(Struct { fields: [.., last], .. }) => return Self::of(last.shape, last.majority(majority)),
            Kind::Array { element, len: None } => {
                if let (Shape { kind: Kind::Struct(element), .. }, inner) = element.without_newtypes(majority) {
                    return Self { element: *element, majority: inner, stride: shape.extent(majority).stride };
                }
            }
            _ => {}
        }
        fail(
            "a storage buffer is drawn as vertices only if it is, or ends in, a `Vec` or a slice of structs, whose fields name the inputs",
            &[],
        )
    }

    /// An attribute for each field that GL can read as one, and the names of the other fields.
    pub(crate) fn attributes(self) -> (Vec<Attribute>, Vec<&'static str>) {
        let mut attributes = Vec::new();
        let mut others = Vec::new();
        for field in self.element.fields {
            match format(field.shape, field.majority(self.majority), field.conversion) {
                Some(format) => attributes.push(Attribute {
                    name: field.name,
                    location: field.location,
                    offset: field.start(self.majority),
                    format,
                }),
                None => others.push(field.name),
            }
        }
        (attributes, others)
    }
}

/// The vertex format of a block's member. `None` for a struct, a row-major matrix or a 64-bit integer.
fn format(shape: &Shape, majority: Majority, conversion: Conversion) -> Option<Format> {
    let stride = shape.extent(majority).stride;
    match shape.kind {
        Kind::Struct(Struct { transparent: true, fields: [inner], .. }) => format(
            inner.shape,
            inner.majority(majority),
            if conversion == Conversion::Exact { inner.conversion } else { conversion },
        ),
        Kind::Array { element, len } => {
            let mut inner = format(element, majority, conversion)?;
            inner.step = stride / inner.locations();
            Some(inner.array(len?))
        }
        _ => {
            let ty = shape.value_type().filter(|ty| !(ty.is_matrix() && majority.is_row_major()))?;
            let component = match ty.scalar {
                Scalar::Float => Component::F32,
                Scalar::Double => Component::F64,
                Scalar::Int => Component::I32,
                Scalar::UInt | Scalar::Bool => Component::U32,
                Scalar::Int64 | Scalar::UInt64 => return None,
            };
            Some(Format::new(component, ty.columns, ty.rows, shape.extent(majority).size).__converted(conversion))
        }
    }
}
