//! A random block as GLSL, written from the model alone.

use crate::derived::Numbered;
use crate::model::{Field, RUNTIME_LEN, Scalar, Struct, Type, VARIANTS};
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    Std140,
    Std430,
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Std140 { "std140" } else { "std430" })
    }
}

pub(crate) fn is_uniform(block: &Struct, layout: Layout) -> bool {
    layout == Layout::Std140 && !block.fields.iter().any(|field| matches!(field.ty, Type::RuntimeArray(_)))
}

pub(crate) fn declaration(block: &Struct, layout: Layout, instance: bool) -> String {
    let mut structs = String::new();
    let members = members(block, &mut structs);
    let keyword = if is_uniform(block, layout) { "uniform" } else { "buffer" };
    format!(
        "{structs}layout({layout}) {keyword} {} {{\n{members}}} {};",
        block.name,
        if instance { "block" } else { "" }
    )
}

fn members(structure: &Struct, structs: &mut String) -> String {
    let member = |field: &Field| {
        let row_major = if field.row_major { "layout(row_major) " } else { "" };
        let offset = field.offset.map(|offset| format!("layout(offset = {offset}) ")).unwrap_or_default();
        let align = field.align.map(|align| format!("layout(align = {align}) ")).unwrap_or_default();
        format!(
            "  {row_major}{offset}{align}{} {}{};\n",
            type_name(&field.ty, structs),
            field.name,
            brackets(&field.ty)
        )
    };
    structure.fields.iter().map(member).collect()
}

fn brackets(ty: &Type) -> String {
    match ty {
        Type::Array(element, len) => format!("[{len}]{}", brackets(element)),
        Type::RuntimeArray(element) => format!("[]{}", brackets(element)),
        Type::Wrapped(_, inner) => brackets(inner),
        _ => String::new(),
    }
}

fn type_name(ty: &Type, structs: &mut String) -> String {
    match ty {
        Type::Array(..) | Type::RuntimeArray(_) | Type::Wrapped(..) => type_name(ty.core(), structs),
        Type::Enum { signed } => if *signed { "int" } else { "uint" }.into(),
        Type::Struct(inner) => {
            let members = members(inner, structs);
            *structs += &format!("struct {} {{\n{members}}};\n", inner.name);
            inner.name.clone()
        }
        Type::Value { scalar, columns, rows, .. } => {
            let name = format!("{scalar:?}").to_lowercase();
            let prefix = if *scalar == Scalar::Float { "" } else { &name[..1] };
            match (columns, rows) {
                (1, 1) => name,
                (1, _) => format!("{prefix}vec{rows}"),
                _ => format!("{prefix}mat{columns}x{rows}"),
            }
        }
    }
}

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
    let (mut out, prefix) = (Vec::new(), if instance { "block." } else { "" });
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
