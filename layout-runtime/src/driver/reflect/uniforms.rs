//! A program's plain uniforms.

use super::types::glsl_type;
use crate::driver::{Error, Linked};
use crate::layout::GlslType;
use glow::HasContext;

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
}

#[derive(Debug)]
pub(crate) struct LocatedUniform {
    pub uniform: Uniform,
    /// Its index among the active uniforms.
    pub index: u32,
    pub location: glow::UniformLocation,
}

/// The length of an array, from its reported name and size. Not every driver puts `[0]` after an array's name.
pub(super) fn array_len(name: &str, size: i32) -> Option<usize> {
    (name.ends_with(']') || size > 1).then_some(size.max(1) as usize)
}

impl Linked<'_> {
    fn active_uniforms(&self) -> impl Iterator<Item = (u32, glow::ActiveUniform)> {
        let gl = self.driver.gl;
        let program = self.raw;
        // SAFETY: each index is below the driver's count.
        unsafe {
            (0..gl.get_active_uniforms(program))
                .filter_map(move |index| Some((index, gl.get_active_uniform(program, index)?)))
        }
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

    /// The active plain uniforms, sorted by name.
    pub(crate) fn uniforms(&self) -> Vec<LocatedUniform> {
        let describe = |(index, active): (u32, glow::ActiveUniform)| {
            // Block members and built-in uniforms have no location.
            let location = self.uniform_location(&active.name)?;
            let name = active.name.strip_suffix("[0]").unwrap_or(&active.name).to_owned();
            let uniform =
                Uniform { name, ty: glsl_type(active.utype), array_len: array_len(&active.name, active.size) };
            Some(LocatedUniform { uniform, index, location })
        };
        let mut uniforms: Vec<_> = self.active_uniforms().filter_map(describe).collect();
        uniforms.sort_by(|left, right| left.uniform.name.cmp(&right.uniform.name));
        uniforms
    }

    /// Refuses a program whose uniforms cannot all be listed.
    pub(crate) fn require_named_uniforms(&self) -> Result<(), Error> {
        if self.active_uniforms().any(|(_, uniform)| uniform.name.is_empty()) {
            return Err(Error::Usage(
                "the program has uniforms with no name, as SPIR-V has, so no field can be matched to them".into(),
            ));
        }
        Ok(())
    }
}
