//! A block's layout as plain data: the form in which Rust types and shaders are compared.

use super::message::Part::Brackets;
use super::table::Table;
use super::value_type::{GlslType, Majority};
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt;

/// The layout of a uniform or storage block, derived from a Rust type or reported by a driver.
///
/// Displays as a table of each member's name, type, offset, size and the padding after it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// The block's name. Each element of an array of blocks is a block of its own: `B[1]`.
    pub name: String,
    /// The size in bytes. A runtime-sized array counts as one element, as it does in GL.
    pub size: usize,
    /// The members, by offset.
    pub members: Vec<Member>,
}

/// One member of a block or of a struct.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// The name, without the names of the structs around it.
    pub name: String,
    /// Bytes from the start of the block, in the first element of every array around it.
    pub offset: usize,
    /// The array dimensions, outermost first; empty if the member is no array.
    pub dimensions: Vec<Dimension>,
    /// What the member, or each of its elements, holds.
    pub content: Content,
}

/// One dimension of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dimension {
    /// The number of elements; `None` if it is runtime-sized.
    pub len: Option<usize>,
    /// Bytes from one element to the next. `None` where a driver shows no such distance: it lists
    /// only one element, or elements that are not alike.
    pub stride: Option<usize>,
}

/// What a [`Member`] holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// A scalar, vector or matrix.
    #[non_exhaustive]
    Value {
        /// Its type.
        ty: GlslType,
        /// How it is stored, if it is a matrix.
        matrix: Option<MatrixLayout>,
    },
    /// A struct.
    #[non_exhaustive]
    Struct {
        /// The struct type's name, which drivers do not report.
        name: Option<String>,
        /// Its members, by offset.
        members: Vec<Member>,
    },
}

/// How a matrix is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatrixLayout {
    /// Bytes from one column to the next, or from one row to the next if it is row-major.
    pub stride: usize,
    /// Whether columns or rows are contiguous.
    pub majority: Majority,
}

impl Block {
    /// Bytes of [`size`](Self::size) that hold no value.
    pub fn padding(&self) -> usize {
        self.size.saturating_sub(self.members.iter().map(Member::payload).sum())
    }
}

impl Member {
    /// The type as GLSL spells it, with its array lengths: `vec3`, `float[3]`, `Light[]`.
    pub fn type_name(&self) -> String {
        let element = match &self.content {
            Content::Value { ty, .. } => ty.to_string(),
            Content::Struct { name, .. } => name.as_deref().unwrap_or("struct").into(),
        };
        self.lengths().fold(element, |name, len| format!("{name}{}", Brackets(len)))
    }

    /// The plain Rust type that matches it, such as `Array<f32, 3>`. `None` for a struct.
    pub fn rust_type(&self) -> Option<String> {
        let Content::Value { ty, .. } = self.content else { return None };
        ty.rust_type(self.lengths())
    }

    /// Bytes that the member spans. A runtime-sized array counts as one element.
    pub fn size(&self) -> usize {
        self.size_within(0)
    }

    /// The array lengths, outermost first.
    pub(crate) fn lengths(&self) -> impl Iterator<Item = Option<usize>> {
        self.dimensions.iter().map(|dimension| dimension.len)
    }

    /// The prefix of the paths of this struct's members, such as `lights[0].`.
    pub(crate) fn inner_prefix(&self, prefix: &str) -> String {
        format!("{prefix}{}{}.", self.name, "[0]".repeat(self.dimensions.len()))
    }

    pub(crate) fn matrix(&self) -> Option<MatrixLayout> {
        match self.content {
            Content::Value { matrix, .. } => matrix,
            Content::Struct { .. } => None,
        }
    }

    /// The size in bytes of one element after indexing the first `depth` array dimensions.
    fn size_within(&self, depth: usize) -> usize {
        if let Some(dimension) = self.dimensions.get(depth) {
            let stride = dimension.stride.unwrap_or_else(|| self.size_within(depth + 1));
            return stride.saturating_mul(dimension.len.unwrap_or(1));
        }
        match &self.content {
            Content::Value { ty: GlslType::Value(ty), matrix } => match matrix {
                Some(matrix) if matrix.majority.is_row_major() => matrix.stride * ty.rows,
                Some(matrix) => matrix.stride * ty.columns,
                None => ty.scalar.size() * ty.rows,
            },
            Content::Value { .. } => 0,
            Content::Struct { members, .. } => members.last().map_or(0, |last| last.offset + last.size() - self.offset),
        }
    }

    /// The bytes that hold values, which is the size without padding.
    fn payload(&self) -> usize {
        let element = match &self.content {
            Content::Value { ty: GlslType::Value(ty), .. } => ty.scalar.size() * ty.columns * ty.rows,
            Content::Value { .. } => 0,
            Content::Struct { members, .. } => members.iter().map(Self::payload).sum(),
        };
        let lens = self.dimensions.iter().map(|dimension| dimension.len.unwrap_or(1));
        lens.fold(element, usize::saturating_mul)
    }

    /// The array and matrix strides as text, such as `stride 64, column stride 16`.
    pub(crate) fn storage_notes(&self) -> String {
        let strides = self.dimensions.iter().filter_map(|dimension| dimension.stride);
        let mut notes: Vec<String> = strides.map(|stride| format!("stride {stride}")).collect();
        if let Some(matrix) = self.matrix() {
            let vectors = if matrix.majority.is_row_major() { "row_major, row" } else { "column" };
            notes.push(format!("{vectors} stride {}", matrix.stride));
        }
        notes.join(", ")
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::new(["member", "type", "offset", "size", "padding", ""]);
        add_rows(&mut table, "", &self.members, self.size);
        write!(f, "{}: {} bytes, {} wasted on padding{table}", self.name, self.size, self.padding())
    }
}

fn add_rows(table: &mut Table<6>, prefix: &str, members: &[Member], end: usize) {
    for (index, member) in members.iter().enumerate() {
        let next = members.get(index + 1).map_or(end, |next| next.offset);
        table.push([
            format!("{prefix}{}", member.name),
            member.type_name(),
            member.offset.to_string(),
            member.size().to_string(),
            next.saturating_sub(member.offset + member.size()).to_string(),
            member.storage_notes(),
        ]);
        if let Content::Struct { members, .. } = &member.content {
            let stride = member.dimensions.last().and_then(|innermost| innermost.stride);
            let element = stride.unwrap_or_else(|| member.size_within(member.dimensions.len()));
            add_rows(table, &member.inner_prefix(prefix), members, member.offset + element);
        }
    }
}
