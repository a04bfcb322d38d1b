//! What a shader declares.

use crate::link::ImplicitArray;
use crate::{Error, Place, Stage};
use std::{collections::HashMap, fmt, path::PathBuf, sync::Arc};

/// The declarations of one shader, in their order.
#[derive(Clone, Debug, Default)]
pub struct Shader {
    /// From the option, the file's name or the text.
    pub stage: Option<Stage>,
    /// It was read by Vulkan's rules.
    pub vulkan: bool,
    /// The files that it includes, directly or not.
    pub includes: Vec<PathBuf>,
    /// Structs outside functions.
    pub structs: Vec<Arc<Struct>>,
    /// Uniform, storage and push constant blocks.
    pub blocks: Vec<Block>,
    /// Empty unless it is a vertex shader.
    pub inputs: Vec<Variable>,
    /// Uniforms outside blocks.
    pub uniforms: Vec<Variable>,
    /// Those of `uniforms` that are arrays with no length, by name.
    pub(crate) implicit_arrays: HashMap<String, ImplicitArray>,
    /// Empty unless `Options::constants` asks for them.
    pub constants: Vec<NamedConstant>,
    /// It has a `#version` line.
    pub has_version: bool,
    /// What may not have been read, each with the option that helps.
    pub notes: Vec<Error>,
}

impl Shader {
    /// The number of its inputs, uniforms and members, with a struct's counted wherever it is used.
    pub fn member_count(&self) -> usize {
        let in_structs = self.structs.iter().flat_map(|inner| &inner.members);
        let in_blocks = self.blocks.iter().flat_map(|block| &block.members);
        let all = in_structs.chain(in_blocks).chain(&self.inputs).chain(&self.uniforms);
        all.map(Variable::weight).fold(0, usize::saturating_add)
    }
}

/// An object-like macro or a global `const` to which a basic expression gives a scalar value.
#[derive(Clone, Debug)]
pub struct NamedConstant {
    /// As the shader spells it.
    pub name: String,
    /// What it comes to.
    pub value: Literal,
    /// It has a part in the length of an array.
    pub is_length: bool,
    /// The comment above it or behind it.
    pub comment: String,
}

/// A scalar. A float is finite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each holds the type of its name")]
pub enum Literal {
    Float(f32),
    Double(f64),
    Int(i32),
    UInt(u32),
    Bool(bool),
}

/// What follows a plain uniform's `=`.
#[derive(Clone, Debug)]
pub enum Initial {
    /// Its scalars, member by member, element by element and column by column.
    Known(Arc<[Literal]>),
    /// It cannot be worked out.
    Unknown,
}

impl Initial {
    /// The limit on the scalars in all of a shader's initial values, since one name can stand for a long array.
    pub(crate) const MOST_SCALARS: usize = 100_000;
}

/// A block, or an array of blocks.
#[derive(Clone, Debug)]
pub struct Block {
    /// The block's name, not its instance's.
    pub name: String,
    /// Without one, the members are global names.
    pub instance: Option<String>,
    /// What backs it.
    pub interface: Interface,
    /// Its own, or the default where it stands.
    pub packing: Packing,
    /// Each with the `row_major` and `align` that it inherits.
    pub members: Vec<Variable>,
    /// The lengths of an array of blocks.
    pub lengths: Vec<Option<u32>>,
    /// `binding = N`
    pub binding: Option<u32>,
    /// Code that may run names its instance or a member. If this is false, the shader certainly does not read it.
    pub is_used: bool,
    /// Where its name stands.
    pub place: Place,
    /// The comment above it.
    pub comment: String,
    /// Why it has no layout that can be known.
    pub problem: Option<Error>,
}

/// What backs a block. Displays as `uniform block` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// `uniform`
    Uniform,
    /// `buffer`
    Storage,
    /// `layout(push_constant) uniform`
    PushConstant,
}

/// A block's layout qualifier. Displays as GLSL spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the qualifier of its name")]
pub enum Packing {
    Std140,
    Std430,
    Shared,
    Packed,
    Scalar,
}

/// A struct type.
#[derive(Debug)]
pub struct Struct {
    /// Empty if it has none.
    pub name: String,
    /// In order.
    pub members: Vec<Variable>,
    /// Where its name stands.
    pub place: Place,
    /// The comment above it.
    pub comment: String,
    /// Why it has no layout that can be known.
    pub problem: Option<Error>,
    /// Its members, with those of the structs inside it.
    pub(crate) weight: usize,
    /// Levels of structs and arrays.
    pub(crate) depth: usize,
}

/// A member, an input or a plain uniform.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Without brackets.
    pub name: String,
    /// Its type, or that of each element.
    pub ty: Type,
    /// Outermost first. `None` is a length that is left open.
    pub lengths: Vec<Option<u32>>,
    /// The matrices inside it are stored by rows.
    pub row_major: bool,
    /// `offset = N`
    pub offset: Option<u32>,
    /// `align = N`
    pub align: Option<u32>,
    /// `location = N`
    pub location: Option<u32>,
    /// `component = N`, or 0.
    pub component: u32,
    /// `binding = N`
    pub binding: Option<u32>,
    /// Only a plain uniform has one. For a sampler, it is the `binding` that another stage gives.
    pub initial: Option<Initial>,
    /// Where its name stands.
    pub place: Place,
    /// The comment above it or behind it.
    pub comment: String,
}

/// Displays as GLSL spells it.
#[derive(Clone, Debug)]
pub enum Type {
    /// A scalar, vector or matrix.
    Value(Value),
    /// A struct.
    Struct(Arc<Struct>),
    /// A sampler, an image or another handle, by name.
    Opaque(Arc<str>),
    /// One that cannot be known or laid out, and why.
    Unknown(Error),
}

/// A scalar, vector or matrix type. Displays as GLSL spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    /// The type of each component.
    pub scalar: Scalar,
    /// 1 unless it is a matrix.
    pub columns: u8,
    /// 1 for a scalar.
    pub rows: u8,
}

/// The type of a component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the type of its name")]
pub enum Scalar {
    Float,
    Double,
    Int,
    UInt,
    Bool,
    Int64,
    UInt64,
}

impl Value {
    /// How a block holds a sampler or an image, with bindless textures.
    pub const HANDLE: Self = Self { scalar: Scalar::UInt64, columns: 1, rows: 1 };

    pub(crate) fn component(self) -> Self {
        Self { columns: 1, rows: 1, ..self }
    }
}

impl Shader {
    /// Whether it has no block, vertex input or plain uniform.
    pub fn declares_nothing(&self) -> bool {
        self.blocks.is_empty() && self.inputs.is_empty() && self.uniforms.is_empty()
    }
}

impl Block {
    /// The names that it gives the whole program: its instance's, or else its members'.
    pub fn global_names(&self) -> impl Iterator<Item = &str> {
        let members = self.members.iter().filter(|_| self.instance.is_none()).map(|member| member.name.as_str());
        self.instance.as_deref().into_iter().chain(members)
    }
}

impl Packing {
    /// Whether the driver chooses the offsets.
    pub fn is_open(self) -> bool {
        matches!(self, Self::Shared | Self::Packed)
    }
}

impl Variable {
    /// The type with its array lengths: `float[3]`, `Light[]`.
    pub fn type_name(&self) -> String {
        let bracket = |len: &Option<u32>| len.map_or("[]".into(), |len| format!("[{len}]"));
        self.ty.to_string() + &self.lengths.iter().map(bracket).collect::<String>()
    }

    /// Why its type cannot be known.
    pub fn problem(&self) -> Option<&Error> {
        match &self.ty {
            Type::Unknown(problem) => Some(problem),
            Type::Struct(inner) => inner.problem.as_ref(),
            Type::Value(_) | Type::Opaque(_) => None,
        }
    }

    /// Whether it is or holds a matrix.
    pub fn has_matrix(&self) -> bool {
        match &self.ty {
            Type::Value(value) => value.columns > 1,
            Type::Struct(inner) => inner.members.iter().any(Self::has_matrix),
            Type::Opaque(_) | Type::Unknown(_) => false,
        }
    }

    pub(crate) fn weight(&self) -> usize {
        if let Type::Struct(inner) = &self.ty { inner.weight.saturating_add(1) } else { 1 }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::Struct(inner) if inner.name.is_empty() => f.write_str("struct"),
            Self::Struct(inner) => f.write_str(&inner.name),
            Self::Opaque(name) => f.write_str(name),
            Self::Unknown(_) => f.write_str("unknown"),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, prefix) = match self.scalar {
            Scalar::Float => ("float", ""),
            Scalar::Double => ("double", "d"),
            Scalar::Int => ("int", "i"),
            Scalar::UInt => ("uint", "u"),
            Scalar::Bool => ("bool", "b"),
            Scalar::Int64 => ("int64_t", "i64"),
            Scalar::UInt64 => ("uint64_t", "u64"),
        };
        match (self.columns, self.rows) {
            (1, 1) => f.write_str(name),
            (1, rows) => write!(f, "{prefix}vec{rows}"),
            (columns, rows) if columns == rows => write!(f, "{prefix}mat{columns}"),
            (columns, rows) => write!(f, "{prefix}mat{columns}x{rows}"),
        }
    }
}

impl fmt::Display for Interface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Uniform => "uniform block",
            Self::Storage => "storage block",
            Self::PushConstant => "push constant block",
        })
    }
}

impl fmt::Display for Packing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}
