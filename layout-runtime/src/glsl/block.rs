//! Writes the GLSL declaration of a block, preceded by the structs that it uses.

use super::GlslError;
use super::names::{self, Globals};
use crate::layout::block::rules::Standard;
use crate::layout::block::shape::to_description::{ROOT_BLOCK, ROOT_MEMBER};
use crate::layout::block::shape::{FieldShape, Kind, Shape, Struct};
use crate::layout::message::Part::Brackets;
use crate::layout::value_type::{Majority, ValueType};
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

/// How [`std140::glsl_with`](crate::std140::glsl_with) and
/// [`std430::glsl_with`](crate::std430::glsl_with) declare a block.
///
/// ```
/// use layout_runtime::{GlslOptions, Std140, std140};
///
/// #[derive(Std140)]
/// struct Camera { view: [[f32; 4]; 4] }
///
/// let text = std140::glsl_with::<Camera>(&GlslOptions::new().binding(2).instance("camera"))?;
/// assert_eq!(text, "layout(std140, binding = 2) uniform Camera {\n    mat4 view;\n} camera;\n");
/// # Ok::<(), layout_runtime::GlslError>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct GlslOptions<'a> {
    name: Option<&'a str>,
    instance: Option<&'a str>,
    binding: Option<u32>,
    storage: bool,
}

impl<'a> GlslOptions<'a> {
    /// The struct's own name, no instance name and no binding.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the block. A type that is no struct is otherwise `Block`, with one member, `data`.
    pub fn name(self, name: &'a str) -> Self {
        Self { name: Some(name), ..self }
    }

    /// Gives the block an instance name.
    pub fn instance(self, instance: &'a str) -> Self {
        Self { instance: Some(instance), ..self }
    }

    /// Adds `binding = N`, which needs GLSL 4.20 or GLSL ES 3.10.
    pub fn binding(self, binding: u32) -> Self {
        Self { binding: Some(binding), ..self }
    }

    /// Declares a `buffer` block even where a `uniform` block is possible.
    pub fn storage(self) -> Self {
        Self { storage: true, ..self }
    }
}

pub(crate) fn declare(
    root: &'static Shape,
    standard: Standard,
    options: &GlslOptions<'_>,
) -> Result<String, GlslError> {
    let (shape, majority) = root.without_newtypes(Majority::ColumnMajor);
    let bare = [FieldShape::new(ROOT_MEMBER, Some(root), None)];
    let (own_name, fields) = match shape.kind {
        Kind::Struct(Struct { name, fields, .. }) => (name, fields),
        _ => (ROOT_BLOCK, &bare[..]),
    };
    let name = options.name.unwrap_or(own_name);

    let mut writer = Writer { globals: Globals::new(), structs: Vec::new() };
    writer.globals.declare(name, "the block")?;
    let mut body = String::new();
    for field in fields {
        body += &format!("    {}{}", qualifiers(name, field, majority)?, writer.member(field)?);
        if options.instance.is_none() {
            writer.globals.declare(field.name, "a member of the block")?;
        }
    }
    if let Some(instance) = options.instance {
        writer.globals.declare(instance, "the block's instance")?;
    }

    let structs: String =
        writer.structs.iter().map(|(name, body)| format!("struct {name} {{\n{body}}};\n\n")).collect();
    let binding = options.binding.map(|binding| format!(", binding = {binding}")).unwrap_or_default();
    let is_storage = options.storage || standard == Standard::Std430 || shape.runtime_sized;
    let keyword = if is_storage { "buffer" } else { "uniform" };
    let instance = options.instance.map(|instance| format!(" {instance}")).unwrap_or_default();
    Ok(format!("{structs}layout({}{binding}) {keyword} {name} {{\n{body}}}{instance};\n", standard.name()))
}

struct Writer<'a> {
    globals: Globals<'a>,
    /// The name and body of each struct to declare. A struct comes after those that it uses.
    structs: Vec<(&'static str, String)>,
}

impl Writer<'_> {
    /// The declaration `type name[lengths];` of a member. Also collects the structs that it uses.
    fn member(&mut self, field: &FieldShape) -> Result<String, GlslError> {
        names::check(field.name)?;
        let mut shape = field.shape;
        let mut brackets = String::new();
        let ty = loop {
            match shape.innermost().kind {
                Kind::Array { element, len } => {
                    brackets += &Brackets(len).to_string();
                    shape = element;
                }
                Kind::Value(ty) => break ty.to_string(),
                Kind::Enum { scalar, .. } => break ValueType::new(scalar, 1, 1).to_string(),
                Kind::Struct(structure) => break self.structure(&structure)?.into(),
            }
        };
        Ok(format!("{ty} {}{brackets};\n", field.name))
    }

    fn structure(&mut self, structure: &Struct) -> Result<&'static str, GlslError> {
        let mut body = String::new();
        for field in structure.fields {
            if field.explicit.offset.is_some() || field.explicit.align.is_some() {
                return Err(GlslError::Inexpressible {
                    member: format!("{}.{}", structure.name, field.name),
                    reason: "GLSL allows `offset` and `align` only on a block's own members, not inside a struct; \
                             move the field into the block, or pad with fields",
                });
            }
            body += &format!("    {}", self.member(field)?);
        }
        let declaration = (structure.name, body);
        if !self.structs.contains(&declaration) {
            let again = self.structs.iter().any(|(name, _)| *name == structure.name);
            self.globals.declare(structure.name, if again { "a struct with other members" } else { "a struct" })?;
            self.structs.push(declaration);
        }
        Ok(structure.name)
    }
}

/// The `layout(..) ` qualifiers of a block's member, or an empty string if it needs none.
fn qualifiers(block: &str, field: &FieldShape, outer: Majority) -> Result<String, GlslError> {
    let mut found = Vec::new();
    matrices(field.shape, field.majority(outer), &format!("{block}.{}", field.name), &mut found);
    let row_major = found.iter().find(|(_, majority)| majority.is_row_major());
    let mut qualifiers = Vec::new();
    if let Some((path, _)) = row_major {
        if found.iter().any(|(_, majority)| !majority.is_row_major()) {
            return Err(GlslError::Inexpressible {
                member: path.clone(),
                reason: "GLSL allows `row_major` only on a block's own members, where it reaches every matrix inside; \
                         make all the matrices of this struct row-major, or move this one into the block",
            });
        }
        qualifiers.push("row_major".into());
    }
    qualifiers.extend(field.explicit.offset.map(|offset| format!("offset = {offset}")));
    // An `align` below the member's base alignment changes nothing, and Mesa 22.3 can refuse it.
    let align = field.explicit.align.filter(|&align| align >= field.extent(outer).align);
    qualifiers.extend(align.map(|align| format!("align = {align}")));
    Ok(if qualifiers.is_empty() { String::new() } else { format!("layout({}) ", qualifiers.join(", ")) })
}

/// Collects the path and majority of every matrix in a shape.
fn matrices(shape: &Shape, majority: Majority, path: &str, found: &mut Vec<(String, Majority)>) {
    let (shape, majority) = shape.without_newtypes(majority);
    match shape.kind {
        Kind::Value(ty) if ty.is_matrix() => found.push((path.into(), majority)),
        Kind::Array { element, .. } => matrices(element, majority, path, found),
        _ => {
            for field in shape.fields() {
                matrices(field.shape, field.majority(majority), &format!("{path}.{}", field.name), found);
            }
        }
    }
}
