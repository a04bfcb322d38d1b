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
        let Some(DeclaredPath { stem, variable, mut indices, lengths }) = DeclaredPath::find(&declared, name) else {
            return Err(match declared {
                Scope::Variables(_) => program.no_such_uniform(active, name),
                _ => Error::Usage(format!(
                    "the shader's declarations cannot be read, so the type of `{}` is not known; set each member by its own \
                     name, or use `PlainUniforms`",
                    name.escape_debug()
                )),
            });
        };
        let mut rust = member(&variable.name, shape, 0, Majority::ColumnMajor);
        let rust_name = rust.type_name();
        // An array for a name such as `lights[2]` sets the elements from there on.
        let is_partial = indices.len() + rust.dimensions.len() == lengths.len() + 1;
        let first = if is_partial { indices.pop() } else { None };
        let mut open = lengths[indices.len()..].to_vec();
        if let (Some(len), Some(ours)) = (open.first_mut(), rust.dimensions.first_mut()) {
            *len -= first.unwrap_or(0);
            let ours = *ours.len.get_or_insert(*len);
            if first.is_some() {
                *len = ours.min(*len);
            }
        }
        let initial = declared.root(&stem).and_then(|root| root.initial.clone());
        let target =
            Variable { lengths: open.iter().map(|&len| Some(len as u32)).collect(), initial, ..variable.clone() };
        require_same_kind(name, &rust, &rust_name, &target)?;

        // The members are renamed as if `target` were a uniform of its own, whose elements count from `first`.
        let prefix = stem + &names::brackets(&indices);
        let capacity = open.first().copied().unwrap_or(1);
        let rename = |located: &LocatedUniform| {
            let inside = located.uniform.name.strip_prefix(&prefix).filter(|inside| inside.starts_with(['.', '[']))?;
            let Some(first) = first else { return Some(format!("{}{inside}", target.name)) };
            let (index, rest) = inside[1..].split_once(']')?;
            let index = index.parse::<usize>().ok()?.checked_sub(first).filter(|&index| index < capacity)?;
            Some(format!("{}[{index}]{rest}", target.name))
        };
        let (members, paths): (Vec<_>, Vec<_>) =
            active.iter().filter_map(|located| Some((located, rename(located)?))).unzip();
        let leaves = Vec::from_iter(
            members.iter().zip(&paths).map(|(located, path)| Leaf { path, ..located.uniform.as_leaf() }),
        );
        let headline = format!("uniform `{name}` does not match the Rust type `{rust_name}`");
        let matches = leaves::find(headline, &[rust], &leaves, &Scope::of([&target]), LeafKind::Uniforms(None))?;
        Ok(Self { shape, calls: UniformCalls::new(gpu, program, &rust_name, members, &matches)?, capacity })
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
