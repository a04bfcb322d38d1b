//! Structs that match a program's blocks and inputs, ready to paste.

use super::names::{Scope, letters};
use super::rules::Standard;
use crate::failure::Failure;
use layout_runtime::{Block, BlockKind, Content, Input, Majority, Member, Reflection};
use std::collections::BTreeSet;

/// A struct to print.
struct Item {
    name: String,
    comment: Option<String>,
    derives: BTreeSet<String>,
    body: String,
}

struct Field<'a> {
    glsl_name: &'a str,
    ty: String,
    keys: Vec<String>,
}

#[derive(Default)]
struct Writer {
    items: Vec<Item>,
    types: Scope,
}

pub(super) fn source(reflection: &Reflection) -> Result<String, Failure> {
    let mut writer = Writer::default();
    let uniform = reflection.uniform_blocks.iter().map(|block| (BlockKind::Uniform, block));
    let storage = reflection.storage_blocks.iter().flatten().map(|block| (BlockKind::Storage, block));
    let mut blocks: Vec<_> = uniform.chain(storage).collect();
    // The elements of an array of blocks are all alike.
    blocks.dedup_by_key(|(kind, block)| (*kind, base_name(block)));
    // Blocks get first pick of the names, since drivers do not report those of structs.
    let names: Vec<_> = blocks.iter().map(|(_, block)| writer.types.type_name(base_name(block))).collect();
    for ((kind, block), name) in blocks.into_iter().zip(names) {
        writer.block(kind, block, name)?;
    }
    if !reflection.attributes.is_empty() {
        writer.vertex(&reflection.attributes)?;
    }
    Ok(writer.finish())
}

fn base_name(block: &Block) -> &str {
    block.name.split('[').next().unwrap_or_default()
}

impl Writer {
    fn block(&mut self, kind: BlockKind, block: &Block, name: String) -> Result<(), Failure> {
        let standards: &[_] =
            if kind == BlockKind::Storage { &[Standard::Std430, Standard::Std140] } else { &[Standard::Std140] };
        let fits =
            standards.iter().filter_map(|&standard| Some((standard, standard.explicit_offsets(&block.members)?)));
        let Some((standard, offsets)) = fits.min_by_key(|(_, offsets)| offsets.iter().flatten().count()) else {
            return Err(Failure::Refused(format!(
                "{kind} `{}` has a layout of the driver's own choice, or a type that Rust has none for; \
                 declare it `layout(std140)`",
                block.name
            )));
        };
        let mut fields = self.fields(&block.members, standard)?;
        for ((field, member), offset) in fields.iter_mut().zip(&block.members).zip(offsets) {
            field.keys.extend(is_row_major(member).then(|| "row_major".into()));
            field.keys.extend(offset.map(|offset| format!("offset = {offset}")));
        }
        let comment = Some(format!("The {kind} `{}`.", base_name(block)));
        self.items.push(Item { name, comment, derives: [format!("{standard:?}")].into(), body: body(fields) });
        Ok(())
    }

    fn fields<'a>(&mut self, members: &'a [Member], standard: Standard) -> Result<Vec<Field<'a>>, Failure> {
        let field = |member: &'a Member| {
            let ty = match &member.content {
                Content::Struct { members, .. } => {
                    let lens = member.dimensions.iter().rev().map(|dimension| dimension.len);
                    let wrap = |inner, len: Option<usize>| {
                        len.map_or(format!("Vec<{inner}>"), |len| format!("[{inner}; {len}]"))
                    };
                    lens.fold(self.structure(member, members, standard)?, wrap)
                }
                _ => member.rust_type().ok_or_else(|| no_rust_type(&member.name, &member.type_name()))?,
            };
            Ok(Field { glsl_name: &member.name, ty, keys: Vec::new() })
        };
        members.iter().map(field).collect()
    }

    /// The name of the struct with these members, which is added unless it is there already.
    fn structure(&mut self, member: &Member, members: &[Member], standard: Standard) -> Result<String, Failure> {
        let body = body(self.fields(members, standard)?);
        let index =
            self.items.iter().position(|item| item.comment.is_none() && item.body == body).unwrap_or_else(|| {
                let singular =
                    member.name.strip_suffix('s').filter(|stem| !member.dimensions.is_empty() && !stem.ends_with('s'));
                let name = self.types.type_name(singular.unwrap_or(&member.name));
                self.items.push(Item { name, comment: None, derives: BTreeSet::new(), body });
                self.items.len() - 1
            });
        self.items[index].derives.insert(format!("{standard:?}"));
        Ok(self.items[index].name.clone())
    }

    fn vertex<'a>(&mut self, inputs: &'a [Input]) -> Result<(), Failure> {
        let field = |input: &'a Input| {
            let ty = input.rust_type().ok_or_else(|| no_rust_type(&input.name, &input.type_name()))?;
            Ok(Field { glsl_name: &input.name, ty, keys: Vec::new() })
        };
        let body = body(inputs.iter().map(field).collect::<Result<_, Failure>>()?);
        let comment = Some("The vertex shader's active inputs, matched by name.".into());
        self.items.push(Item {
            name: self.types.type_name("VertexInput"),
            comment,
            derives: ["Vertex".into()].into(),
            body,
        });
        Ok(())
    }

    fn finish(self) -> String {
        if self.items.is_empty() {
            return "// The program has no active blocks or attributes.".into();
        }
        let mut imports: BTreeSet<&str> =
            self.items.iter().flat_map(|item| &item.derives).map(String::as_str).collect();
        imports.extend(self.items.iter().any(|item| item.body.contains("Array<")).then_some("Array"));
        let imports = Vec::from_iter(imports).join(", ");
        let mut text = if imports.contains(',') {
            format!("use layout_runtime::{{{imports}}};")
        } else {
            format!("use layout_runtime::{imports};")
        };
        for Item { name, comment, derives, body } in &self.items {
            let comment = comment.as_ref().map(|comment| format!("/// {comment}\n")).unwrap_or_default();
            let derives = derives.iter().map(String::as_str).collect::<Vec<_>>().join(", ");
            text += &format!("\n\n{comment}#[derive(Clone, Debug, {derives})]\npub struct {name} {{\n{body}}}");
        }
        text
    }
}

fn no_rust_type(name: &str, ty: &str) -> Failure {
    Failure::Refused(format!("`{name}` is a {ty}, which no Rust type can feed"))
}

/// GLSL sets the majority for a whole member of the block, so any matrix inside tells.
fn is_row_major(member: &Member) -> bool {
    match &member.content {
        Content::Value { matrix: Some(matrix), .. } => matrix.majority == Majority::RowMajor,
        Content::Struct { members, .. } => members.iter().any(is_row_major),
        _ => false,
    }
}

fn body(fields: Vec<Field<'_>>) -> String {
    let all: Vec<_> = fields.iter().map(|field| letters(field.glsl_name)).collect();
    let (mut scope, mut text) = (Scope::default(), String::new());
    for Field { glsl_name, ty, mut keys } in fields {
        let name = scope.field_name(glsl_name);
        let has_twin = all.iter().filter(|other| **other == letters(glsl_name)).count() > 1;
        if name.trim_start_matches("r#") != glsl_name && (has_twin || letters(&name) != letters(glsl_name)) {
            keys.insert(0, format!("name = {glsl_name:?}"));
        }
        if !keys.is_empty() {
            text += &format!("    #[layout({})]\n", keys.join(", "));
        }
        text += &format!("    pub {name}: {ty},\n");
    }
    text
}
