//! One declaration in a shader's text.

use crate::layout::block::rules::Explicit;
use crate::layout::message::Message;
use crate::layout::message::Part::{Brackets, Text, Type};
use crate::layout::spelling::RustType;
use crate::layout::{GlslType, Scalar, ValueType};

/// A member, an input or a plain uniform, as the shader has it.
#[derive(Clone, Copy, Debug)]
pub struct Declared {
    pub(super) name: &'static str,
    /// `file:line`
    pub(super) place: &'static str,
    pub(super) element: Element,
    pub(super) lengths: &'static [Option<usize>],
    pub(super) row_major: bool,
    pub(super) explicit: Explicit,
    pub(super) location: Option<usize>,
    pub(super) component: usize,
    /// Another name beside it has the same letters.
    pub(super) has_similar_name: bool,
}

/// A struct type, as the shader has it.
#[derive(Clone, Copy, Debug)]
pub struct DeclaredStruct {
    /// In GLSL.
    pub name: &'static str,
    /// What a Rust struct for it would be called.
    pub rust_name: &'static str,
    /// In the order that the comparison asks for.
    pub members: &'static [Declared],
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Element {
    Value(ValueType),
    /// A sampler or an image, by its type's name.
    Handle(&'static str),
    Struct(&'static DeclaredStruct),
}

/// Whether a type feeds all of a shader's inputs or uniforms.
#[derive(Clone, Copy, Debug)]
pub enum Coverage {
    /// It does.
    Whole,
    /// `partial`
    Partial,
}

/// What a declaration is part of, which decides what stands for a sampler or an image.
#[derive(Clone, Copy)]
pub(super) enum Container {
    Block,
    Uniforms(Coverage),
    Inputs,
}

impl Declared {
    const fn new(name: &'static str, place: &'static str, element: Element) -> Self {
        Self {
            name,
            place,
            element,
            lengths: &[],
            row_major: false,
            explicit: Explicit::NONE,
            location: None,
            component: 0,
            has_similar_name: false,
        }
    }

    /// A scalar, vector or matrix.
    pub const fn value(name: &'static str, place: &'static str, scalar: Scalar, columns: usize, rows: usize) -> Self {
        Self::new(name, place, Element::Value(ValueType { scalar, columns, rows }))
    }

    /// A sampler or an image.
    pub const fn handle(name: &'static str, place: &'static str, type_name: &'static str) -> Self {
        Self::new(name, place, Element::Handle(type_name))
    }

    /// A struct.
    pub const fn structure(name: &'static str, place: &'static str, ty: &'static DeclaredStruct) -> Self {
        Self::new(name, place, Element::Struct(ty))
    }

    /// Outermost first.
    pub const fn lengths(self, lengths: &'static [Option<usize>]) -> Self {
        Self { lengths, ..self }
    }

    /// `row_major`
    pub const fn row_major(self) -> Self {
        Self { row_major: true, ..self }
    }

    /// `offset = N`
    pub const fn offset(self, offset: usize) -> Self {
        Self { explicit: Explicit { offset: Some(offset), ..self.explicit }, ..self }
    }

    /// `align = N`
    pub const fn align(self, align: usize) -> Self {
        Self { explicit: Explicit { align: Some(align), ..self.explicit }, ..self }
    }

    /// `location = N, component = N`
    pub const fn location(self, location: usize, component: usize) -> Self {
        Self { location: Some(location), component, ..self }
    }

    /// Another name beside it differs only in case and underscores.
    pub const fn has_similar_name(self) -> Self {
        Self { has_similar_name: true, ..self }
    }

    /// Whether each of its elements takes a value of type `rust`.
    pub(super) const fn takes(&self, rust: ValueType, container: Container) -> bool {
        let ty = match self.element {
            Element::Value(ty) => GlslType::Value(ty),
            Element::Handle(name) => GlslType::Sampler(name),
            Element::Struct(_) => return false,
        };
        match container {
            Container::Block => ty.takes_in_block(rust),
            Container::Uniforms(_) | Container::Inputs => ty.takes_as_uniform(rust),
        }
    }

    /// Its type, if it is a struct and no array.
    pub(super) const fn single_struct(&self) -> Option<&'static DeclaredStruct> {
        if let (Element::Struct(inner), []) = (self.element, self.lengths) { Some(inner) } else { None }
    }

    /// Whether it holds anything but handles.
    pub(super) const fn has_values(&self) -> bool {
        let Element::Struct(inner) = self.element else { return matches!(self.element, Element::Value(_)) };
        let mut members = inner.members;
        while let [first, rest @ ..] = members {
            if first.has_values() {
                return true;
            }
            members = rest;
        }
        false
    }

    /// The type as GLSL spells it.
    pub(super) const fn type_name(&self) -> Message {
        let mut out = Message::EMPTY;
        out.push_part(match self.element {
            Element::Value(ty) => Type(ty),
            Element::Handle(name) => Text(name),
            Element::Struct(inner) => Text(inner.name),
        });
        let mut lengths = self.lengths;
        while let [len, rest @ ..] = lengths {
            out.push_part(Brackets(*len));
            lengths = rest;
        }
        out
    }

    /// The Rust type that matches it.
    pub(super) const fn rust_type(&self, container: Container) -> Message {
        let element = match (self.element, container) {
            (Element::Value(ty), _) => RustType::Value(ty),
            (Element::Handle(_), Container::Block) => RustType::Value(ValueType::new(Scalar::UInt64, 1, 1)),
            (Element::Handle(_), _) => RustType::Value(ValueType::new(Scalar::Int, 1, 1)),
            (Element::Struct(inner), _) => RustType::Struct(inner.rust_name),
        };
        element.within(self.lengths)
    }
}
