//! A context's limits, such as `GL_MAX_UNIFORM_BLOCK_SIZE`.

use super::{Backend, Capabilities, Driver, Error, Feature};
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

    const WEB_STRIDE: Self = Self { name: "WebGL", max: 255 };

    /// Contexts before GL 4.4 and ES 3.1 also limit the stride, but cannot be asked for that limit.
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
        let baseline = capabilities.supports(Feature::Baseline);
        let quirks = &capabilities.quirks;
        let answered = |value: i64| {
            if value <= 0 {
                // SAFETY: takes no arguments. A driver that does not know a parameter raises an error.
                unsafe { gl.get_error() };
            }
            (value > 0).then(|| value.min(i32::MAX.into()) as usize)
        };
        // SAFETY: each parameter is one integer, and the wider query exists from the baseline on.
        let ask = |parameter| unsafe {
            let wide = baseline.then(|| answered(gl.get_parameter_i64(parameter))).flatten();
            wide.or_else(|| answered(gl.get_parameter_i32(parameter).into()))
        };
        // A limit that the context does not define restricts nothing. If the driver does not answer the query, the
        // value after `or` is used: the specification's minimum where exceeding the limit is a GL error, else `ANY`.
        macro_rules! limit {
            ($name:ident if $defined:expr, or $unanswered:expr) => {
                match $defined.then(|| ask(glow::$name)) {
                    Some(Some(max)) => Limit { name: concat!("GL_", stringify!($name)), max },
                    Some(None) => {
                        Limit { name: concat!("the least GL_", stringify!($name), " of any device"), max: $unanswered }
                    }
                    None => Limit::I32,
                }
            };
        }
        const ANY: usize = Limit::I32.max;
        let storage = capabilities.supports(Feature::StorageBuffers);
        let separate = capabilities.supports(Feature::SeparateAttributeFormat);
        let work_groups = |axis| {
            // SAFETY: the parameter has three indices wherever there are compute shaders.
            let query = || unsafe { gl.get_parameter_indexed_i32(glow::MAX_COMPUTE_WORK_GROUP_COUNT, axis) };
            let max = capabilities.supports(Feature::ComputeShaders).then(query).and_then(|max| answered(max.into()));
            Limit { name: "GL_MAX_COMPUTE_WORK_GROUP_COUNT", max: max.unwrap_or(65_535) }
        };
        Self {
            uniform: BlockLimits {
                size: limit!(MAX_UNIFORM_BLOCK_SIZE if baseline, or ANY),
                bindings: limit!(MAX_UNIFORM_BUFFER_BINDINGS if baseline, or 24),
                offset_alignment: limit!(UNIFORM_BUFFER_OFFSET_ALIGNMENT if baseline, or 256).max.max(4),
            },
            storage: BlockLimits {
                size: limit!(MAX_SHADER_STORAGE_BLOCK_SIZE if storage, or ANY),
                bindings: limit!(MAX_SHADER_STORAGE_BUFFER_BINDINGS if storage, or if quirks.fixed_storage_bindings { 4 } else { 8 }),
                offset_alignment: limit!(SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT if storage, or 256).max.max(4),
            },
            attributes: limit!(MAX_VERTEX_ATTRIBS if true, or if baseline { 16 } else { 8 }),
            attribute_bindings: limit!(MAX_VERTEX_ATTRIB_BINDINGS if separate, or 16),
            attribute_offset: limit!(MAX_VERTEX_ATTRIB_RELATIVE_OFFSET if separate, or 2047),
            stride: if Driver::IS_WEB {
                Limit::WEB_STRIDE
            } else if capabilities.version.at_least((4, 4), Some((3, 1))) {
                limit!(MAX_VERTEX_ATTRIB_STRIDE if true, or Limit::UNSTATED_STRIDE.max)
            } else {
                Limit::UNSTATED_STRIDE
            },
            index: limit!(MAX_ELEMENT_INDEX if capabilities.version.at_least((4, 3), Some((3, 0))), or ANY),
            patch_vertices: limit!(MAX_PATCH_VERTICES if capabilities.supports(Feature::TessellationShaders), or 32),
            draw_buffers: limit!(MAX_DRAW_BUFFERS if baseline, or 8),
            texture_units: limit!(MAX_COMBINED_TEXTURE_IMAGE_UNITS if true, or 32),
            image_units: limit!(MAX_IMAGE_UNITS if quirks.image_units, or 8),
            work_groups: [0, 1, 2].map(work_groups),
        }
    }
}

impl Limit {
    /// Refuses a value above the limit.
    #[inline]
    pub(crate) fn allow(self, what: impl fmt::Display, value: usize) -> Result<(), Error> {
        if value <= self.max { Ok(()) } else { Err(self.refuse(&what, value, self.max)) }
    }

    /// Refuses an index that is not below the limit.
    #[inline]
    pub(crate) fn allow_index(self, what: impl fmt::Display, index: usize) -> Result<(), Error> {
        if index < self.max { Ok(()) } else { Err(self.refuse(&what, index, self.max.saturating_sub(1))) }
    }

    #[cold]
    fn refuse(self, what: &dyn fmt::Display, value: usize, max: usize) -> Error {
        Error::Limit { what: what.to_string(), value, limit: self.name, max }
    }
}
