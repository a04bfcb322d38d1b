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
    /// Where it is declared, as `file:line`.
    pub(super) place: &'static str,
    pub(super) element: Element,
    pub(super) lengths: &'static [Option<usize>],
    pub(super) row_major: bool,
    pub(super) explicit: Explicit,
    pub(super) location: Option<usize>,
    pub(super) component: usize,
    pub(super) has_initialiser: bool,
    /// Another name in the same list differs from this one only in case and underscores.
    pub(super) has_similar_name: bool,
}

/// A struct type, as the shader has it.
#[derive(Clone, Copy, Debug)]
pub struct DeclaredStruct {
    /// The struct's name in GLSL.
    pub name: &'static str,
    /// The name to suggest for a Rust struct that matches it.
    pub rust_name: &'static str,
    /// Its members: in the order of declaration, or sorted by name for a comparison by name.
    pub members: &'static [Declared],
}

/// The type of a declaration, without its array dimensions.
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
    /// Every input or uniform needs a field.
    Whole,
    /// `shader(.., partial)`: other structs or other code provide the rest.
    Partial,
}

/// Where a variable is declared. That decides the Rust type of a sampler or an image: a bindless handle in a block, and
/// a texture unit otherwise.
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
            has_initialiser: false,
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

    /// Sets the array lengths, outermost first.
    pub const fn lengths(self, lengths: &'static [Option<usize>]) -> Self {
        Self { lengths, ..self }
    }

    /// Applies `layout(row_major)`.
    pub const fn row_major(self) -> Self {
        Self { row_major: true, ..self }
    }

    /// Applies `layout(offset = N)`.
    pub const fn offset(self, offset: usize) -> Self {
        Self { explicit: Explicit { offset: Some(offset), ..self.explicit }, ..self }
    }

    /// Applies `layout(align = N)`.
    pub const fn align(self, align: usize) -> Self {
        Self { explicit: Explicit { align: Some(align), ..self.explicit }, ..self }
    }

    /// Applies `layout(location = N, component = N)`.
    pub const fn location(self, location: usize, component: usize) -> Self {
        Self { location: Some(location), component, ..self }
    }

    /// Notes that a plain uniform has an initialiser, and so needs no field.
    pub const fn has_initialiser(self) -> Self {
        Self { has_initialiser: true, ..self }
    }

    /// Notes that another name in the same list differs from this one only in case and underscores.
    pub const fn has_similar_name(self) -> Self {
        Self { has_similar_name: true, ..self }
    }

    /// Whether the variable, or each element if it is an array, takes a value of type `rust`.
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

    /// The variable's type, if it is a struct and not an array.
    pub(super) const fn single_struct(&self) -> Option<&'static DeclaredStruct> {
        if let (Element::Struct(inner), []) = (self.element, self.lengths) { Some(inner) } else { None }
    }

    /// Whether the variable contains anything other than samplers and images.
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
