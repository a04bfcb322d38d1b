//! What comes before a type.

use super::Parser;
use super::cursor::Cursor;
use crate::preprocess::words::Token;
use crate::{Error, Packing};

/// Qualifiers that change nothing about where data lies.
const OTHERS: &[&str] = &[
    "highp",
    "mediump",
    "lowp",
    "precise",
    "invariant",
    "flat",
    "smooth",
    "noperspective",
    "centroid",
    "sample",
    "patch",
    "coherent",
    "volatile",
    "restrict",
    "readonly",
    "writeonly",
    "devicecoherent",
    "queuefamilycoherent",
    "workgroupcoherent",
    "subgroupcoherent",
    "shadercallcoherent",
    "nonprivate",
    "nonuniformEXT",
];

pub(super) fn is_auxiliary(word: &str) -> bool {
    OTHERS.contains(&word)
}

#[derive(Clone, Copy, PartialEq, Default)]
pub(super) enum Storage {
    #[default]
    None,
    Const,
    Uniform,
    Buffer,
    In,
    Attribute,
    /// Nothing that Rust feeds.
    Other,
}

#[derive(Clone, Default)]
pub(super) struct Qualifiers {
    pub storage: Storage,
    pub packing: Option<Packing>,
    pub row_major: Option<bool>,
    pub offset: Option<u32>,
    pub align: Option<u32>,
    pub location: Option<u32>,
    pub component: Option<u32>,
    pub binding: Option<u32>,
    pub push_constant: bool,
    pub buffer_reference: bool,
    pub specialization: bool,
    /// A number that matters cannot be worked out.
    pub problem: Option<Error>,
    /// The first word in `layout(..)` that means nothing to the reader.
    pub unknown: Option<Token>,
}

impl Parser<'_> {
    pub(super) fn qualifiers(&mut self, cursor: &mut Cursor<'_>) -> Result<Qualifiers, Error> {
        let mut found = Qualifiers::default();
        loop {
            match cursor.peek() {
                "const" => found.storage = Storage::Const,
                "uniform" if found.storage != Storage::Other => found.storage = Storage::Uniform,
                // A name in older GLSL.
                "buffer" if !self.types.contains_key("buffer") => found.storage = Storage::Buffer,
                "in" => found.storage = Storage::In,
                "attribute" => found.storage = Storage::Attribute,
                "out" | "inout" | "varying" | "shared" | "subroutine" | "uniform" => found.storage = Storage::Other,
                "layout" => {
                    cursor.take();
                    let mut list = cursor.group("(")?.ok_or_else(|| cursor.expected("`(` after `layout`"))?;
                    while !list.rest.is_empty() {
                        self.layout(list.until(","), &mut found)?;
                    }
                    continue;
                }
                // An attribute: `[[..]]`.
                "[" => {
                    cursor.group("[")?;
                    continue;
                }
                word if !self.is_type(word) && is_auxiliary(word) => {}
                _ => return Ok(found),
            }
            cursor.take();
        }
    }

    /// One entry of `layout(..)`. A later one overrides an earlier one.
    fn layout(&mut self, mut entry: Cursor<'_>, found: &mut Qualifiers) -> Result<(), Error> {
        let token = *entry.token();
        let name = entry.name("a layout qualifier")?.to_ascii_lowercase();
        entry.takes("=");
        let mut number = || match self.count(entry, &format!("`{name}`")) {
            Ok(number) => Some(number),
            Err(problem) => found.problem.replace(problem).and(None),
        };
        match name.as_str() {
            "std140" => found.packing = Some(Packing::Std140),
            "std430" => found.packing = Some(Packing::Std430),
            "shared" => found.packing = Some(Packing::Shared),
            "packed" => found.packing = Some(Packing::Packed),
            "scalar" => found.packing = Some(Packing::Scalar),
            "row_major" | "column_major" => found.row_major = Some(name == "row_major"),
            "offset" => found.offset = number(),
            "align" => found.align = number(),
            "location" => found.location = number(),
            "component" => found.component = number(),
            "binding" => {
                found.binding = self.count(entry, "`binding`").map_err(|problem| self.shader.notes.push(problem)).ok()
            }
            "push_constant" => found.push_constant = true,
            "buffer_reference" => found.buffer_reference = true,
            "constant_id" => found.specialization = true,
            "shaderrecordext" | "shaderrecordnv" => found.packing = found.packing.or(Some(Packing::Std430)),
            "set" | "input_attachment_index" | "buffer_reference_align" => {}
            _ => {
                found.unknown.get_or_insert(token);
                self.work_group_size(&name, entry);
            }
        }
        self.shader.vulkan |= matches!(
            name.as_str(),
            "set" | "push_constant" | "input_attachment_index" | "constant_id" | "buffer_reference"
        );
        Ok(())
    }
}
