//! A program's plain uniforms.

use super::names::Listed;
use super::types::glsl_type;
use crate::driver::{Backend, Error, Linked, uniforms::Call};
use crate::layout::{GlslType, Scalar, ValueType};
use crate::verify::{leaves::Leaf, names};
use glow::HasContext;
use layout_glsl::Stage;

/// An active uniform outside any block. A struct is listed member by member: `lights[1].color`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uniform {
    /// Its name, without the `[0]` of an array.
    pub name: String,
    /// Its type, or that of each element of an array.
    pub ty: GlslType,
    /// The number of active elements, if it is an array.
    pub array_len: Option<usize>,
}

impl Uniform {
    /// The type as GLSL spells it, with its array length.
    pub fn type_name(&self) -> String {
        self.ty.with_length(self.array_len)
    }

    /// The name of each active element, or the uniform's own if it is no array.
    pub(crate) fn element_names(&self) -> impl Iterator<Item = String> {
        names::subscripts(Vec::from_iter(self.array_len)).map(|brackets| format!("{}{brackets}", self.name))
    }

    pub(crate) fn as_leaf(&self) -> Leaf<'_> {
        Leaf { path: &self.name, ty: self.ty, array_len: self.array_len }
    }

    /// The type with which each element is set. A sampler or an image takes an `int`.
    pub(crate) fn value_type(&self) -> ValueType {
        if let GlslType::Value(ty) = self.ty { ty } else { ValueType::new(Scalar::Int, 1, 1) }
    }

    pub(crate) fn is_matrix(&self) -> bool {
        matches!(self.ty, GlslType::Value(ty) if ty.is_matrix())
    }
}

#[derive(Debug)]
pub(crate) struct LocatedUniform {
    pub uniform: Uniform,
    /// Its index among the active uniforms.
    pub index: u32,
    pub location: glow::UniformLocation,
}

/// An active `atomic_uint`, or an array of them.
#[derive(Debug)]
pub(crate) struct AtomicCounter {
    pub name: String,
    /// Its index among the active uniforms.
    pub index: u32,
    pub binding: u32,
}

/// The length of an array, from its reported name and size. Not every driver puts `[0]` after an array's name.
pub(super) fn array_len(name: &str, size: i32) -> Option<usize> {
    (name.ends_with(']') || size > 1).then_some(size.max(1) as usize)
}

impl Linked<'_> {
    fn active_uniforms(&self) -> impl Iterator<Item = (u32, Listed)> {
        let list = self.uniform_list();
        // SAFETY: the program is linked.
        let count = unsafe { self.driver.gl.get_active_uniforms(self.raw) };
        (0..count).filter_map(move |index| Some((index, list(index)?)))
    }

    /// Whether the active uniform at `index` is a member of a block. Having a location does not rule that out, since
    /// WebKit has given members one.
    fn is_block_member(&self, index: u32, name: &str) -> bool {
        let name = names::first_segment(name).name;
        let is_in_source = || {
            let mut blocks = self.declared_blocks().into_iter().flatten();
            blocks.any(|block| block.name == name || block.global_names().any(|global| global == name))
        };
        let query = self.driver.uniform_query(self);
        query.map_or_else(|_| is_in_source(), |query| query(index, glow::UNIFORM_BLOCK_INDEX) >= 0)
            && self.declared_uniforms().get(name).is_none()
    }

    /// Calls `glGetUniformLocation`. `name` comes from the driver, perhaps with another array index.
    pub(crate) fn uniform_location(&self, name: &str) -> Option<glow::UniformLocation> {
        // SAFETY: such a name has no NUL.
        unsafe { self.driver.gl.get_uniform_location(self.raw, name) }
    }

    /// The unit of a sampler or an image.
    pub(crate) fn unit_at(&self, location: &glow::UniformLocation) -> i32 {
        // There is room for any type, since a relink may have put another uniform at this location.
        let mut value = [0; 16];
        // SAFETY: no uniform has more components.
        unsafe { self.driver.gl.get_uniform_i32(self.raw, location, &mut value) };
        value[0]
    }

    /// The value of each active element of `uniform`, as `glUniform*` takes it. `None` for a type that glow cannot set.
    pub(crate) fn value_of(&self, uniform: &Uniform) -> Option<Vec<u32>> {
        Call::of(uniform.ty)?;
        let ty = uniform.value_type();
        let gl = self.driver.gl;
        let mut words = Vec::new();
        for name in uniform.element_names() {
            let location = self.uniform_location(&name)?;
            let mut element = [0; 16];
            // SAFETY: no uniform that glow can set has more components.
            unsafe {
                match ty.scalar {
                    Scalar::Float => gl.get_uniform_f32(self.raw, &location, bytemuck::cast_slice_mut(&mut element)),
                    Scalar::UInt => gl.get_uniform_u32(self.raw, &location, &mut element),
                    _ => gl.get_uniform_i32(self.raw, &location, bytemuck::cast_slice_mut(&mut element)),
                }
            }
            words.extend(&element[..ty.columns * ty.rows]);
        }
        Some(words)
    }

    /// Whether each element of a scalar, vector or matrix `uniform` is all zeros, as it is after linking.
    pub(crate) fn is_zero(&self, uniform: &Uniform) -> bool {
        let mut locations = uniform.element_names().map(|name| self.uniform_location(&name));
        locations.all(|location| location.is_some_and(|location| self.driver.uniform_is_zero(self, &location)))
    }

    /// Whether the active uniform at `index` is one of `stage`, or of any stage if that is `None`.
    #[inline]
    pub(crate) fn uniform_is_used_by(&self, index: u32, stage: Option<Stage>) -> bool {
        stage.is_none_or(|stage| self.is_used_by(glow::UNIFORM, index, stage))
    }

    /// The active atomic counters whose binding points the driver or the source tells.
    pub(crate) fn atomic_counters(&self) -> Vec<AtomicCounter> {
        let describe = |(index, active): (u32, Listed)| {
            let name = names::first_segment(&active.name).name.to_owned();
            let binding = match self.resources() {
                Ok(resources) => {
                    let buffer = resources.value(glow::UNIFORM, index, glow::ATOMIC_COUNTER_BUFFER_INDEX);
                    resources.value(glow::ATOMIC_COUNTER_BUFFER, u32::try_from(buffer).ok()?, glow::BUFFER_BINDING)
                        as u32
                }
                Err(_) => self.declared_uniforms().get(&name)?.binding?,
            };
            Some(AtomicCounter { name, index, binding })
        };
        let counters = self.active_uniforms().filter(|(_, active)| active.ty == glow::UNSIGNED_INT_ATOMIC_COUNTER);
        counters.filter_map(describe).collect()
    }

    /// The active plain uniforms, sorted by name.
    pub(crate) fn uniforms(&self) -> Vec<LocatedUniform> {
        let describe = |(index, active): (u32, Listed)| {
            let location = self.uniform_location(&active.name)?;
            if active.name.starts_with("gl_") || self.is_block_member(index, &active.name) {
                return None;
            }
            let name = active.name.strip_suffix("[0]").unwrap_or(&active.name).to_owned();
            let uniform = Uniform { name, ty: glsl_type(active.ty), array_len: array_len(&active.name, active.size) };
            Some(LocatedUniform { uniform, index, location })
        };
        let mut uniforms: Vec<_> = self.active_uniforms().filter_map(describe).collect();
        uniforms.sort_by(|left, right| left.uniform.name.cmp(&right.uniform.name));
        uniforms
    }

    /// Refuses a program whose uniforms cannot all be listed.
    pub(crate) fn require_named_uniforms(&self) -> Result<(), Error> {
        if self.active_uniforms().any(|(index, uniform)| uniform.name.is_empty() && !self.is_block_member(index, "")) {
            let or_cut = "; or this driver cuts names short, and the `Gpu` must be made with `Gpu::with_loader`";
            return Err(Error::Usage(format!(
                "the program has uniforms with no name, as SPIR-V has, so no field can be matched to them{}",
                if self.may_cut_names() { or_cut } else { "" }
            )));
        }
        Ok(())
    }
}
