//! A random block as a user would write it, with a value whose scalars are numbered in order.

use super::model::{Field, Library, PREFIX, RUNTIME_LEN, Scalar, Struct, Type, VARIANTS, Wrapper};

const DERIVES: &str = "#[derive(PartialEq, layout_runtime::Std140, layout_runtime::Std430)]";

pub(crate) fn source(blocks: &[Struct], shaders: &[Option<std::path::PathBuf>]) -> String {
    let mut out = format!("{DERIVES} #[layout(transparent)] pub(crate) struct Newtype<T>(T);\n");
    for ([a, b, c], (name, repr)) in VARIANTS.iter().zip([("Unsigned", "u32"), ("Signed", "i32")]) {
        out += &format!(
            "{DERIVES} #[derive(Clone, Copy)] #[repr({repr})] pub(crate) enum {name} {{ A = {a}, B = {b}, C = {c} }}
            impl crate::Numbered for {name} {{ fn numbered(n: u32) -> Self {{ [Self::A, Self::B, Self::C][n as usize % 3] }} }}\n"
        );
    }
    let mut cases = String::new();
    for (index, block) in blocks.iter().enumerate() {
        let mut items = String::new();
        let (ty, value) = structure(block, &mut items);
        if let Some(path) = &shaders[index] {
            items.insert_str(items.rfind("pub(super) struct").unwrap(), &format!("#[layout(shader = {path:?})]\n"));
        }
        out += &format!(
            "mod block{index} {{\n{items}pub(super) fn value(n: &mut crate::Counter) -> {ty} {{ {value} }}\n}}\n"
        );
        cases += &format!("crate::Derived::both(block{index}::value),\n");
    }
    out + &format!("pub(crate) fn derived() -> Vec<[crate::Derived; 2]> {{ vec![\n{cases}] }}\n")
}

/// The type's spelling and an expression of it. Its structs are added to `items`.
fn spell(ty: &Type, items: &mut String) -> (String, String) {
    match ty {
        &Type::Value { scalar, columns, rows, library } => value(scalar, columns, rows, library),
        Type::Enum { signed } => (format!("super::{}", if *signed { "Signed" } else { "Unsigned" }), "n.next()".into()),
        Type::Struct(inner) => structure(inner, items),
        Type::Array(element, len) => {
            let (name, value) = spell(element, items);
            if needs_array_type(element, *len) {
                (
                    format!("layout_runtime::Array<{name}, {len}>"),
                    format!("layout_runtime::Array(core::array::from_fn(|_| {value}))"),
                )
            } else {
                (format!("[{name}; {len}]"), format!("core::array::from_fn(|_| {value})"))
            }
        }
        Type::RuntimeArray(element) => {
            let (name, value) = spell(element, items);
            (format!("Vec<{name}>"), format!("(0..{RUNTIME_LEN}).map(|_| {value}).collect()"))
        }
        Type::Wrapped(wrapper, inner) => {
            let (name, value) = spell(inner, items);
            match wrapper {
                Wrapper::Box => (format!("Box<{name}>"), format!("Box::new({value})")),
                Wrapper::Newtype => (format!("super::Newtype<{name}>"), format!("super::Newtype({value})")),
            }
        }
    }
}

/// Whether `[T; len]` would be a vector or a matrix.
fn needs_array_type(element: &Type, len: usize) -> bool {
    let Type::Value { scalar, columns: 1, rows, library: Library::Plain } = element else { return false };
    (2..=4).contains(&len) && (*rows == 1 || matches!(scalar, Scalar::Float | Scalar::Double))
}

fn value(scalar: Scalar, columns: usize, rows: usize, library: Library) -> (String, String) {
    let (component, glam) = match scalar {
        Scalar::Float => ("f32", ""),
        Scalar::Double => ("f64", "D"),
        Scalar::Int => ("i32", "I"),
        Scalar::UInt => ("u32", "U"),
        Scalar::Bool => ("bool", "B"),
    };
    let lengths = [rows, columns].into_iter().filter(|&len| len > 1);
    let plain = lengths.fold(component.to_owned(), |inner, len| format!("[{inner}; {len}]"));
    let numbers = format!(
        "n.{}::<{component}{}>()",
        ["next", "vector", "matrix"][usize::from(rows > 1) + usize::from(columns > 1)],
        { [rows, columns].iter().filter(|&&len| len > 1).map(|len| format!(", {len}")).collect::<String>() }
    );
    let size = if columns == rows { rows.to_string() } else { format!("{rows}x{columns}") };
    let aligned = if library == Library::GlamAligned { "A" } else { "" };
    let name = match library {
        Library::Plain => return (plain, numbers),
        Library::Glam | Library::GlamAligned if columns > 1 => {
            let name = format!("glam::{glam}Mat{rows}{aligned}");
            return (name.clone(), format!("{name}::from_cols_array_2d(&{numbers})"));
        }
        Library::MintByRow => {
            return (
                format!("mint::RowMatrix{size}<{component}>"),
                format!("mint::ColumnMatrix{size}::from({numbers}).into()"),
            );
        }
        Library::Glam | Library::GlamAligned => format!("glam::{glam}Vec{rows}{aligned}"),
        Library::Mint if columns > 1 => format!("mint::ColumnMatrix{size}<{component}>"),
        Library::Mint => format!("mint::Vector{rows}<{component}>"),
        Library::Nalgebra => format!("nalgebra::SMatrix<{component}, {rows}, {columns}>"),
    };
    (name, format!("{numbers}.into()"))
}

fn structure(structure: &Struct, items: &mut String) -> (String, String) {
    let mut fields = String::new();
    let mut values = String::new();
    let mut parameters = "";
    let mut arguments = String::new();
    for (index, field) in structure.fields.iter().enumerate() {
        let (mut ty, value) = spell(&field.ty, items);
        if structure.generic && index == 0 {
            (parameters, arguments, ty) = parameterize(&ty);
        }
        let plain_name = field.name.trim_start_matches(PREFIX);
        let name = if field.renamed { format!("other_{plain_name}") } else { plain_name.into() };
        fields += &format!("    #[layout({})] {name}: {ty},\n", keys(field).join(", "));
        values += &format!("{name}: {value}, ");
        if structure.has_skipped_field && index == 0 {
            fields += "    #[layout(skip)] note: String,\n";
            values += "note: String::new(), ";
        }
    }
    let name = if structure.renamed { format!("Other{}", structure.name) } else { structure.name.clone() };
    let renamed = structure.renamed.then(|| format!("name = \"{}\"", structure.name));
    let keys: Vec<_> =
        renamed.into_iter().chain(structure.prefixed.then(|| format!("prefix = \"{PREFIX}\""))).collect();
    *items +=
        &format!("{DERIVES}\n#[layout({})]\npub(super) struct {name}{parameters} {{\n{fields}}}\n", keys.join(", "));
    (format!("{name}{arguments}"), format!("{name} {{ {values}}}"))
}

/// The parameters, the arguments and the field's type that together spell `ty`.
fn parameterize(ty: &str) -> (&'static str, String, String) {
    match ty.strip_prefix("layout_runtime::Array") {
        Some(arguments) => {
            ("<T, const N: usize> where T: PartialEq", arguments.into(), "layout_runtime::Array<T, N>".into())
        }
        None => ("<T> where T: PartialEq", format!("<{ty}>"), "T".into()),
    }
}

fn keys(field: &Field) -> Vec<String> {
    let keys = [
        field.renamed.then(|| format!("name = \"{}\"", field.name)),
        field.row_major.then(|| "row_major".into()),
        field.offset.map(|offset| format!("offset = {offset}")),
        field.align.map(|align| format!("align = {align}")),
    ];
    keys.into_iter().flatten().collect()
}
