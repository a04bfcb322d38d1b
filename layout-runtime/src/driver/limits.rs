//! How much of each thing a context has.

use super::{Capabilities, Error, Feature};
use glow::HasContext;
use std::fmt;

/// A maximum, with the name that an error gives it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub name: &'static str,
    pub max: usize,
}

impl Limit {
    /// glow passes sizes, offsets and counts as `i32`.
    pub(crate) const I32: Self = Self { name: "the range of a 32-bit GL size", max: i32::MAX as usize };

    /// Older contexts have a limit too, but cannot be asked for it.
    const UNSTATED_STRIDE: Self = Self { name: "the least GL_MAX_VERTEX_ATTRIB_STRIDE of any device", max: 2048 };
}

/// The limits of one kind of block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BlockLimits {
    pub size: Limit,
    pub bindings: Limit,
    pub offset_alignment: usize,
}

#[derive(Debug)]
pub(crate) struct Limits {
    pub uniform: BlockLimits,
    pub storage: BlockLimits,
    pub attributes: Limit,
    pub attribute_bindings: Limit,
    pub attribute_offset: Limit,
    pub stride: Limit,
    pub index: Limit,
    pub patch_vertices: Limit,
    pub draw_buffers: Limit,
    pub texture_units: Limit,
    pub image_units: Limit,
    pub work_groups: [Limit; 3],
}

impl Limits {
    /// # Safety
    /// The context is current.
    pub(super) unsafe fn query(gl: &glow::Context, capabilities: &Capabilities) -> Self {
        let clamp = |value: i64| value.clamp(0, i32::MAX.into()) as usize;
        // A limit that the context does not define is never asked for, and so restricts nothing.
        macro_rules! limit {
            ($name:ident if $defined:expr) => {
                if $defined {
                    // SAFETY: the context defines this parameter, which is one integer.
                    let max = clamp(unsafe { gl.get_parameter_i64(glow::$name) });
                    Limit { name: concat!("GL_", stringify!($name)), max }
                } else {
                    Limit::I32
                }
            };
        }
        let storage = capabilities.supports(Feature::StorageBuffers);
        let separate = capabilities.supports(Feature::SeparateAttributeFormat);
        let work_groups = |axis| {
            // SAFETY: the parameter has three indices wherever there are compute shaders.
            let query = || unsafe { gl.get_parameter_indexed_i32(glow::MAX_COMPUTE_WORK_GROUP_COUNT, axis) };
            let max = capabilities.supports(Feature::ComputeShaders).then(query).unwrap_or(0);
            Limit { name: "GL_MAX_COMPUTE_WORK_GROUP_COUNT", max: clamp(max.into()) }
        };
        Self {
            uniform: BlockLimits {
                size: limit!(MAX_UNIFORM_BLOCK_SIZE if true),
                bindings: limit!(MAX_UNIFORM_BUFFER_BINDINGS if true),
                offset_alignment: limit!(UNIFORM_BUFFER_OFFSET_ALIGNMENT if true).max.max(4),
            },
            storage: BlockLimits {
                size: limit!(MAX_SHADER_STORAGE_BLOCK_SIZE if storage),
                bindings: limit!(MAX_SHADER_STORAGE_BUFFER_BINDINGS if storage),
                offset_alignment: limit!(SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT if storage).max.max(4),
            },
            attributes: limit!(MAX_VERTEX_ATTRIBS if true),
            attribute_bindings: limit!(MAX_VERTEX_ATTRIB_BINDINGS if separate),
            attribute_offset: limit!(MAX_VERTEX_ATTRIB_RELATIVE_OFFSET if separate),
            stride: if capabilities.version.at_least((4, 4), Some((3, 1))) {
                limit!(MAX_VERTEX_ATTRIB_STRIDE if true)
            } else {
                Limit::UNSTATED_STRIDE
            },
            index: limit!(MAX_ELEMENT_INDEX if capabilities.version.at_least((4, 3), Some((3, 0)))),
            patch_vertices: limit!(MAX_PATCH_VERTICES if capabilities.supports(Feature::TessellationShaders)),
            draw_buffers: limit!(MAX_DRAW_BUFFERS if true),
            texture_units: limit!(MAX_COMBINED_TEXTURE_IMAGE_UNITS if true),
            image_units: limit!(MAX_IMAGE_UNITS if capabilities.version.at_least((4, 2), Some((3, 1)))),
            work_groups: [0, 1, 2].map(work_groups),
        }
    }
}

impl Limit {
    /// `value` may be as large as the limit.
    #[inline]
    pub(crate) fn allow(self, what: impl fmt::Display, value: usize) -> Result<(), Error> {
        if value <= self.max { Ok(()) } else { Err(self.refuse(&what, value, self.max)) }
    }

    /// `index` picks one of as many things as the limit counts.
    #[inline]
    pub(crate) fn allow_index(self, what: impl fmt::Display, index: usize) -> Result<(), Error> {
        if index < self.max { Ok(()) } else { Err(self.refuse(&what, index, self.max.saturating_sub(1))) }
    }

    #[cold]
    fn refuse(self, what: &dyn fmt::Display, value: usize, max: usize) -> Error {
        Error::Limit { what: what.to_string(), value, limit: self.name, max }
    }
}
