//! The names of GLSL's own types.

use crate::{Scalar, Value};

pub(super) enum Builtin {
    Value(Value),
    Opaque,
    /// 8 or 16 bits wide.
    Narrow,
}

pub(super) fn builtin(name: &str) -> Option<Builtin> {
    let scalar = |scalar| Some(Builtin::Value(Value { scalar, columns: 1, rows: 1 }));
    match name {
        "float" | "float32_t" => scalar(Scalar::Float),
        "double" | "float64_t" => scalar(Scalar::Double),
        "int" | "int32_t" => scalar(Scalar::Int),
        "uint" | "uint32_t" => scalar(Scalar::UInt),
        "bool" => scalar(Scalar::Bool),
        "int64_t" => scalar(Scalar::Int64),
        "uint64_t" => scalar(Scalar::UInt64),
        "float16_t" | "int16_t" | "uint16_t" | "int8_t" | "uint8_t" => Some(Builtin::Narrow),
        _ if is_opaque(name) => Some(Builtin::Opaque),
        _ => composite(name),
    }
}

/// Splits `name` around `kind`, if at most three characters come before that, as in `i64vec3`. The parser asks about most
/// of its tokens, and this is much faster than a search of the whole name.
fn around<'a>(name: &'a str, kind: &str) -> Option<(&'a str, &'a str)> {
    let start = name.as_bytes().windows(kind.len()).take(4).position(|window| window == kind.as_bytes())?;
    Some((&name[..start], &name[start + kind.len()..]))
}

fn composite(name: &str) -> Option<Builtin> {
    let (prefix, columns, rows) = match (around(name, "vec"), around(name, "mat")) {
        (Some((prefix, size)), _) => match *size.as_bytes() {
            [rows @ b'2'..=b'4'] => (prefix, b'1', rows),
            _ => return None,
        },
        (_, Some((prefix @ ("" | "d" | "f16" | "f32" | "f64"), size))) => match *size.as_bytes() {
            [side @ b'2'..=b'4'] => (prefix, side, side),
            [columns @ b'2'..=b'4', b'x', rows @ b'2'..=b'4'] => (prefix, columns, rows),
            _ => return None,
        },
        _ => return None,
    };
    let scalar = match prefix {
        "" | "f32" => Scalar::Float,
        "d" | "f64" => Scalar::Double,
        "i" | "i32" => Scalar::Int,
        "u" | "u32" => Scalar::UInt,
        "b" => Scalar::Bool,
        "i64" => Scalar::Int64,
        "u64" => Scalar::UInt64,
        "f16" | "i16" | "u16" | "i8" | "u8" => return Some(Builtin::Narrow),
        _ => return None,
    };
    Some(Builtin::Value(Value { scalar, columns: columns - b'0', rows: rows - b'0' }))
}

fn is_opaque(name: &str) -> bool {
    const SHAPES: [&str; 6] = ["1D", "2D", "3D", "Cube", "Buffer", "External"];
    let has_shape = |kind: &str| {
        around(name, kind).is_some_and(|(prefix, shape)| {
            matches!(prefix, "" | "i" | "u" | "i64" | "u64" | "f16" | "__")
                && SHAPES.iter().any(|start| shape.starts_with(start))
        })
    };
    name == "atomic_uint" || is_vulkan_only(name) || ["sampler", "image", "texture"].into_iter().any(has_shape)
}

pub(super) fn is_vulkan_only(name: &str) -> bool {
    matches!(name, "sampler" | "samplerShadow" | "accelerationStructureEXT" | "accelerationStructureNV")
        || name.trim_start_matches(['i', 'u']).starts_with("subpassInput")
}
