//! Matches a struct, or an array of structs, with the uniform that `set_uniform` is to set from it.

use super::calls::UniformCalls;
use crate::driver::{Error, Linked, matching::uniforms::DeclaredPath, reflect::uniforms::LocatedUniform};
use crate::layout::block::shape::{Shape, to_description::member};
use crate::layout::{Majority, Member};
use crate::objects::gpu::Gpu;
use crate::verify::leaves::{self, Leaf, LeafKind};
use crate::verify::{names, scope::Scope};
use layout_glsl::{Type, Variable};

/// A uniform that is a struct or an array of structs, with the calls that set it from one Rust type.
#[derive(Debug)]
pub(super) struct StructUniform {
    pub shape: &'static Shape,
    pub calls: UniformCalls,
    /// The most elements that a slice may have.
    pub capacity: usize,
}

impl StructUniform {
    /// Verifies the Rust type `shape` against the uniform `name`, whose members are among `active`.
    pub(super) fn new(
        gpu: &Gpu,
        program: &Linked<'_>,
        active: &[LocatedUniform],
        name: &str,
        shape: &'static Shape,
    ) -> Result<Self, Error> {
        let declared = program.declared_uniforms();
        let Some(path) = DeclaredPath::find(&declared, name) else {
            return Err(match declared {
                Scope::Variables(_) => program.no_such_uniform(active, name),
                _ => Error::Usage(format!(
                    "the shader's declarations cannot be read, so the type of `{}` is not known; set each member by its own \
                     name, or use `PlainUniforms`",
                    name.escape_debug()
                )),
            });
        };
        let mut rust = member(&path.variable.name, shape, 0, Majority::ColumnMajor);
        let rust_name = rust.type_name();
        let target = Target::of(&declared, path, &rust);
        // A slice is matched as the longest array that fits.
        if let Some(outermost) = rust.dimensions.first_mut() {
            outermost.len.get_or_insert(target.len);
        }
        require_same_kind(name, &rust, &rust_name, &target.variable)?;
        let (members, paths): (Vec<_>, Vec<_>) =
            active.iter().filter_map(|located| Some((located, target.own_path(&located.uniform.name)?))).unzip();
        let leaves = Vec::from_iter(
            members.iter().zip(&paths).map(|(located, path)| Leaf { path, ..located.uniform.as_leaf() }),
        );
        let headline = format!("uniform `{name}` does not match the Rust type `{rust_name}`");
        let matches =
            leaves::find(headline, &[rust], &leaves, &Scope::of([&target.variable]), LeafKind::Uniforms(None))?;
        Ok(Self { shape, calls: UniformCalls::new(gpu, program, &rust_name, members, &matches)?, capacity: target.len })
    }
}

/// What a name such as `scene.lights[2]` stands for, described as if it were a uniform of its own.
struct Target {
    variable: Variable,
    /// What the driver's names for its members start with.
    prefix: String,
    /// The index of its first element, if it is the end or a part of an array.
    first: Option<usize>,
    /// The number of its elements, or 1 if it is no array.
    len: usize,
}

impl Target {
    fn of(declared: &Scope<'_>, path: DeclaredPath<'_>, rust: &Member) -> Self {
        let DeclaredPath { stem, variable, mut indices, lengths } = path;
        // An array for a name such as `lights[2]` sets the elements from there on.
        let is_part = indices.len() + rust.dimensions.len() == lengths.len() + 1;
        let first = if is_part { indices.pop() } else { None };
        let mut lengths = lengths[indices.len()..].to_vec();
        if let Some(first) = first {
            let given = rust.dimensions.first().and_then(|outermost| outermost.len);
            lengths[0] = (lengths[0] - first).min(given.unwrap_or(usize::MAX));
        }
        let variable = Variable {
            lengths: lengths.iter().map(|&len| Some(len as u32)).collect(),
            initial: declared.root(&stem).and_then(|root| root.initial.clone()),
            ..variable.clone()
        };
        Self { variable, prefix: stem + &names::brackets(&indices), first, len: lengths.first().copied().unwrap_or(1) }
    }

    /// The path from `variable` to the active uniform `name`, or `None` if that lies elsewhere.
    fn own_path(&self, name: &str) -> Option<String> {
        let inside = name.strip_prefix(&self.prefix).filter(|inside| inside.starts_with(['.', '[']))?;
        let Some(first) = self.first else { return Some(format!("{}{inside}", self.variable.name)) };
        let (index, rest) = inside[1..].split_once(']')?;
        let index = index.parse::<usize>().ok()?.checked_sub(first).filter(|&index| index < self.len)?;
        Some(format!("{}[{index}]{rest}", self.variable.name))
    }
}

/// Refuses a `target` that is no struct, or has other array lengths than `rust`.
fn require_same_kind(name: &str, rust: &Member, rust_name: &str, target: &Variable) -> Result<(), Error> {
    let help = match target.ty {
        Type::Struct(_) if leaves::has_lengths_of(rust, target) => return Ok(()),
        Type::Struct(_) if target.lengths.is_empty() => "give one struct",
        Type::Struct(_) => "give an array of that length, or a slice",
        _ => "change the shader, or give a value of that type",
    };
    Err(Error::UniformType { name: name.into(), rust: rust_name.into(), shader: target.type_name(), help: help.into() })
}
