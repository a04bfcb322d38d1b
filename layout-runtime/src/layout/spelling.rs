//! How GLSL spells a type, and which Rust type to suggest for it.
//!
//! `layout-glsl` has the same two tables, since neither crate can always depend on the other. The test `layout::tables`
//! checks that they agree.

use super::message::Message;
use super::message::Part::{Number, Text};
use super::{Scalar, ValueType};

struct ScalarNames {
    glsl: &'static str,
    /// The prefix of `vec` and `mat`, such as the `d` of `dvec3`.
    prefix: &'static str,
    rust: &'static str,
}

const fn names(scalar: Scalar) -> ScalarNames {
    match scalar {
        Scalar::Float => ScalarNames { glsl: "float", prefix: "", rust: "f32" },
        Scalar::Double => ScalarNames { glsl: "double", prefix: "d", rust: "f64" },
        Scalar::Int => ScalarNames { glsl: "int", prefix: "i", rust: "i32" },
        Scalar::UInt => ScalarNames { glsl: "uint", prefix: "u", rust: "u32" },
        Scalar::Bool => ScalarNames { glsl: "bool", prefix: "b", rust: "bool" },
        Scalar::Int64 => ScalarNames { glsl: "int64_t", prefix: "i64", rust: "i64" },
        Scalar::UInt64 => ScalarNames { glsl: "uint64_t", prefix: "u64", rust: "u64" },
    }
}

impl ValueType {
    /// Appends the type's GLSL name to `out`.
    pub(super) const fn spell(self, out: &mut Message) {
        let ScalarNames { glsl, prefix, .. } = names(self.scalar);
        match (self.columns, self.rows) {
            (1, 1) => out.push(glsl, &[]),
            (1, rows) => out.push("{}vec{}", &[Text(prefix), Number(rows)]),
            (columns, rows) if columns == rows => out.push("{}mat{}", &[Text(prefix), Number(rows)]),
            (columns, rows) => out.push("{}mat{}x{}", &[Text(prefix), Number(columns), Number(rows)]),
        }
    }
}

/// The Rust type to suggest for a GLSL value or struct, without any array around it.
#[derive(Clone, Copy)]
pub(crate) enum RustType<'a> {
    Value(ValueType),
    #[cfg_attr(not(any(feature = "gl", feature = "shaders")), expect(dead_code, reason = "only the checks name one"))]
    Struct(&'a str),
}

impl RustType<'_> {
    /// Spells the Rust type for arrays of this type with these lengths, outermost first.
    pub(crate) const fn within(self, lengths: &[Option<usize>]) -> Message {
        let mut out = Message::EMPTY;
        self.spell(lengths, &mut out);
        out
    }

    const fn spell(self, lengths: &[Option<usize>], out: &mut Message) {
        let [outer, inner @ ..] = lengths else { return self.spell_element(out) };
        match *outer {
            None => {
                out.push("Vec<", &[]);
                self.spell(inner, out);
                out.push(">", &[]);
            }
            Some(len @ 2..=4) if inner.is_empty() && self.forms_vector_or_matrix() => {
                out.push("Array<", &[]);
                self.spell(inner, out);
                out.push(", {}>", &[Number(len)]);
            }
            Some(len) => {
                out.push("[", &[]);
                self.spell(inner, out);
                out.push("; {}]", &[Number(len)]);
            }
        }
    }

    const fn spell_element(self, out: &mut Message) {
        let ty = match self {
            Self::Struct(name) => return out.push(name, &[]),
            Self::Value(ty) => ty,
        };
        let component = Text(names(ty.scalar).rust);
        match (ty.columns, ty.rows) {
            (1, 1) => out.push_part(component),
            (1, rows) => out.push("[{}; {}]", &[component, Number(rows)]),
            (columns, rows) => out.push("[[{}; {}]; {}]", &[component, Number(rows), Number(columns)]),
        }
    }

    /// Whether `[Self; 2..=4]` would be a vector or a matrix.
    const fn forms_vector_or_matrix(self) -> bool {
        matches!(self, Self::Value(ty) if !ty.is_matrix() && (ty.rows == 1 || ty.scalar.is_float()))
    }
}
