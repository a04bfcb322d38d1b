//! Compares a type with a shader's text, in const evaluation. The derive reads the text, and hands it
//! over as [`Declared`]s.

mod by_name;
mod finding;
mod in_order;
mod inputs;

pub use finding::{Coverage, Finding};

use crate::layout::block::shape::Slot;
use crate::layout::message::same_bytes;
use crate::layout::{GlslType, Scalar, ValueType};

/// A member, an input or a plain uniform, as the shader has it.
#[derive(Clone, Copy, Debug)]
pub struct Declared {
    name: &'static str,
    /// `file:line`
    place: &'static str,
    /// Its type in GLSL, and the Rust type that matches that.
    spellings: [&'static str; 2],
    element: Element,
    lengths: &'static [Option<usize>],
    row_major: bool,
    offset: Option<usize>,
    align: Option<usize>,
    location: Option<usize>,
    component: usize,
    /// Another name beside it has the same letters.
    has_namesake: bool,
}

#[derive(Clone, Copy, Debug)]
enum Element {
    Glsl(GlslType),
    /// The members, and a fingerprint of their names and types.
    Struct(&'static [Declared], u64),
}

/// The name, the place, the type in GLSL and the type in Rust.
type Texts = [&'static str; 4];

impl Declared {
    const fn new(texts: Texts, element: Element) -> Self {
        Self {
            name: texts[0],
            place: texts[1],
            spellings: [texts[2], texts[3]],
            element,
            lengths: &[],
            row_major: false,
            offset: None,
            align: None,
            location: None,
            component: 0,
            has_namesake: false,
        }
    }

    /// A scalar, vector or matrix.
    pub const fn value(texts: Texts, scalar: Scalar, columns: usize, rows: usize) -> Self {
        Self::new(texts, Element::Glsl(GlslType::Value(ValueType { scalar, columns, rows })))
    }

    /// A sampler or an image.
    pub const fn handle(texts: Texts) -> Self {
        Self::new(texts, Element::Glsl(GlslType::Sampler("")))
    }

    /// A struct, with a fingerprint of its members.
    pub const fn structure(texts: Texts, members: &'static [Self], fingerprint: u64) -> Self {
        Self::new(texts, Element::Struct(members, fingerprint))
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
        Self { offset: Some(offset), ..self }
    }

    /// `align = N`
    pub const fn align(self, align: usize) -> Self {
        Self { align: Some(align), ..self }
    }

    /// `location = N, component = N`
    pub const fn location(self, location: usize, component: usize) -> Self {
        Self { location: Some(location), component, ..self }
    }

    /// Another name beside it differs only in case and underscores.
    pub const fn has_namesake(self) -> Self {
        Self { has_namesake: true, ..self }
    }

    /// Whether the field called `name` is this one's, among these `siblings`.
    const fn answers_to(&self, name: &str, siblings: &[Self]) -> bool {
        if !self.has_namesake {
            return alike(self.name, name);
        }
        let mut index = 0;
        while index < siblings.len() {
            if same_bytes(siblings[index].name.as_bytes(), name.as_bytes()) {
                return same_bytes(self.name.as_bytes(), name.as_bytes());
            }
            index += 1;
        }
        alike(self.name, name)
    }

    /// Whether it holds anything but handles.
    const fn has_values(&self) -> bool {
        let Element::Struct(mut members, _) = self.element else {
            return matches!(self.element, Element::Glsl(GlslType::Value(_)));
        };
        while let [first, rest @ ..] = members {
            if first.has_values() {
                return true;
            }
            members = rest;
        }
        false
    }
}

/// The one of `all` that a field called `name` stands for.
const fn find(all: &'static [Declared], name: &str) -> Option<&'static Declared> {
    let mut index = 0;
    while index < all.len() {
        if all[index].answers_to(name, all) {
            return Some(&all[index]);
        }
        index += 1;
    }
    None
}

/// Whether both sides have the same name at `index`.
const fn stand_together(slots: &[Slot], members: &[Declared], index: usize) -> bool {
    index < slots.len() && index < members.len() && members[index].answers_to(slots[index].name, members)
}

/// Equal but for case and underscores.
const fn alike(left: &str, right: &str) -> bool {
    let mut left = left.as_bytes();
    let mut right = right.as_bytes();
    loop {
        (left, right) = match (left, right) {
            ([], []) => return true,
            // A name has only letters, digits and `_`, and this bit tells none of them apart but by case.
            ([ours, left @ ..], [theirs, right @ ..]) if *ours | 0x20 == *theirs | 0x20 => (left, right),
            ([b'_', left @ ..], _) => (left, right),
            (_, [b'_', right @ ..]) => (left, right),
            _ => return false,
        };
    }
}

const fn same_len(left: Option<usize>, right: Option<usize>) -> bool {
    match (left, right) {
        (Some(left), Some(right)) => left == right,
        (left, right) => left.is_none() && right.is_none(),
    }
}
