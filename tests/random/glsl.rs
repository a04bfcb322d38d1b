//! A random block as GLSL, written from the model alone.

use super::model::{Field, Scalar, Struct, Type};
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

pub(crate) fn members(structure: &Struct, structs: &mut String) -> String {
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
