//! The GLSL that reads each scalar of a random block.

pub(crate) use crate::declare::{Layout, declaration, is_uniform, members};
use crate::derived::Numbered;
use crate::model::{RUNTIME_LEN, Scalar, Struct, Type, VARIANTS};

/// An expression for each scalar, in the order that Rust lists them, and the type that holds it.
pub(crate) fn scalars(block: &Struct, instance: bool) -> Vec<(String, &Type)> {
    fn visit<'a>(path: String, ty: &'a Type, out: &mut Vec<(String, &'a Type)>) {
        let index = |len: usize, at: usize| if len > 1 { format!("[{at}]") } else { String::new() };
        match ty {
            &Type::Value { columns, rows, .. } => {
                out.extend(
                    (0..columns * rows)
                        .map(|at| (format!("{path}{}{}", index(columns, at / rows), index(rows, at % rows)), ty)),
                );
            }
            Type::Enum { .. } => out.push((path, ty)),
            Type::Array(element, len) => (0..*len).for_each(|at| visit(format!("{path}[{at}]"), element, out)),
            Type::RuntimeArray(element) => (0..RUNTIME_LEN).for_each(|at| visit(format!("{path}[{at}]"), element, out)),
            Type::Wrapped(_, inner) => visit(path, inner, out),
            Type::Struct(inner) => {
                inner.fields.iter().for_each(|field| visit(format!("{path}.{}", field.name), &field.ty, out))
            }
        }
    }
    let mut out = Vec::new();
    let prefix = if instance { "block." } else { "" };
    block.fields.iter().for_each(|field| visit(format!("{prefix}{}", field.name), &field.ty, &mut out));
    out
}

/// A `uint` expression for the bits of every scalar, and the word that each should give.
pub(crate) fn words(block: &Struct, instance: bool) -> Vec<(String, u32)> {
    let mut words = Vec::new();
    for (n, (path, ty)) in (1..).zip(scalars(block, instance)) {
        let uint = format!("uint({path})");
        match ty {
            Type::Enum { signed } => words.push((uint, VARIANTS[usize::from(*signed)][n as usize % 3] as u32)),
            Type::Value { scalar: Scalar::Float, .. } => {
                words.push((format!("floatBitsToUint({path})"), f32::numbered(n).to_bits()))
            }
            Type::Value { scalar: Scalar::Int, .. } => words.push((uint, i32::numbered(n) as u32)),
            Type::Value { scalar: Scalar::UInt, .. } => words.push((uint, u32::numbered(n))),
            Type::Value { scalar: Scalar::Bool, .. } => words.push((uint, bool::numbered(n).into())),
            _ => {
                let bits = f64::numbered(n).to_bits();
                words.push((format!("unpackDouble2x32({path}).x"), bits as u32));
                words.push((format!("unpackDouble2x32({path}).y"), (bits >> 32) as u32));
            }
        }
    }
    words
}
