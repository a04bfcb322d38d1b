//! The things that not every context has.

use super::version::{Api, Release, Version};

/// Something that not every context has. Ask with [`Gpu::supports`](crate::Gpu::supports).
///
/// A desktop context also has a feature if it has the ARB extension for it. A shader then needs its own
/// `#extension` line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// What the crate needs at all: GL 3.3 or ES 3.0.
    Baseline,
    /// GL 4.3 or ES 3.1.
    StorageBuffers,
    /// GL 4.3 or ES 3.1.
    ComputeShaders,
    /// Also the adjacency primitives. GL 3.2 or ES 3.2.
    GeometryShaders,
    /// Also patches. GL 4.0 or ES 3.2.
    TessellationShaders,
    /// Doubles in blocks. GL 4.0.
    Doubles,
    /// Doubles as vertex inputs. GL 4.1.
    DoubleAttributes,
    /// `glVertexAttribFormat` and `glBindVertexBuffer`. GL 4.3 or ES 3.1.
    SeparateAttributeFormat,
    /// Programs that lack a vertex or a fragment shader. GL 4.1 or ES 3.1.
    SeparablePrograms,
    /// `glBufferStorage`. GL 4.4, or ES 3.1 with `GL_EXT_buffer_storage`.
    PersistentMapping,
    /// `glBindFragDataLocation`. GL 3.0; on ES, write `layout(location = N)` in the shader.
    OutputLocations,
    /// `i64` and `u64` in blocks. `GL_ARB_gpu_shader_int64`, `GL_ARB_bindless_texture` or `GL_NV_gpu_shader5`.
    Int64,
    /// `glDrawArraysIndirect` and `glDrawElementsIndirect`. GL 4.0 or ES 3.1.
    IndirectDraws,
}

/// The release of a feature that only extensions provide.
const NO_RELEASE: Release = (u32::MAX, 0);

impl Feature {
    pub(super) const ALL: [Self; 13] = [
        Self::Baseline,
        Self::StorageBuffers,
        Self::ComputeShaders,
        Self::GeometryShaders,
        Self::TessellationShaders,
        Self::Doubles,
        Self::DoubleAttributes,
        Self::SeparateAttributeFormat,
        Self::SeparablePrograms,
        Self::PersistentMapping,
        Self::OutputLocations,
        Self::Int64,
        Self::IndirectDraws,
    ];

    /// The feature's name in messages, and the first releases of GL and ES that have it.
    fn name_and_releases(self) -> (&'static str, Release, Option<Release>) {
        match self {
            Self::Baseline => ("uniform blocks and instanced arrays", (3, 3), Some((3, 0))),
            Self::StorageBuffers => ("storage buffers", (4, 3), Some((3, 1))),
            Self::ComputeShaders => ("compute shaders", (4, 3), Some((3, 1))),
            Self::GeometryShaders => ("geometry shaders and adjacency", (3, 2), Some((3, 2))),
            Self::TessellationShaders => ("tessellation shaders and patches", (4, 0), Some((3, 2))),
            Self::Doubles => ("doubles (`f64`)", (4, 0), None),
            Self::DoubleAttributes => ("doubles (`f64`) in vertices", (4, 1), None),
            Self::SeparateAttributeFormat => ("separate attribute formats", (4, 3), Some((3, 1))),
            Self::SeparablePrograms => ("programs without both a vertex and a fragment shader", (4, 1), Some((3, 1))),
            Self::PersistentMapping => ("persistently mapped buffers", (4, 4), Some((3, 1))),
            Self::OutputLocations => ("output locations bound before linking", (3, 0), None),
            Self::Int64 => ("64-bit integers (`i64`, `u64`)", NO_RELEASE, None),
            Self::IndirectDraws => ("indirect draws", (4, 0), Some((3, 1))),
        }
    }

    /// The extensions that together provide the feature on an older desktop context. Their functions have the core names.
    fn extensions(self) -> &'static [&'static str] {
        // This extension provides `glMemoryBarrier`.
        const BARRIERS: &str = "GL_ARB_shader_image_load_store";
        match self {
            Self::StorageBuffers => {
                &["GL_ARB_shader_storage_buffer_object", "GL_ARB_program_interface_query", BARRIERS]
            }
            Self::ComputeShaders => &["GL_ARB_compute_shader", BARRIERS],
            Self::TessellationShaders => &["GL_ARB_tessellation_shader"],
            Self::Doubles => &["GL_ARB_gpu_shader_fp64"],
            Self::DoubleAttributes => &["GL_ARB_vertex_attrib_64bit"],
            Self::SeparateAttributeFormat => &["GL_ARB_vertex_attrib_binding"],
            Self::SeparablePrograms => &["GL_ARB_separate_shader_objects"],
            Self::PersistentMapping => &["GL_ARB_buffer_storage"],
            Self::Int64 => &["GL_ARB_gpu_shader_int64"],
            Self::IndirectDraws => &["GL_ARB_draw_indirect"],
            Self::Baseline | Self::GeometryShaders | Self::OutputLocations => &[],
        }
    }

    pub(super) fn is_in(self, version: Version, has: impl Fn(&str) -> bool) -> bool {
        let (_, gl, es) = self.name_and_releases();
        let extensions = self.extensions();
        match (self, version.api) {
            (Self::PersistentMapping, Api::Gles) => version.at_least(gl, es) && has("GL_EXT_buffer_storage"),
            (Self::Int64, _) if has("GL_ARB_bindless_texture") || has("GL_NV_gpu_shader5") => true,
            (_, Api::Gles) => version.at_least(gl, es),
            _ => version.at_least(gl, es) || (!extensions.is_empty() && extensions.iter().all(|name| has(name))),
        }
    }

    /// The text for an error, such as `storage buffers need OpenGL 4.3 or OpenGL ES 3.1`.
    pub(crate) fn requirement(self) -> String {
        let (name, gl @ (major, minor), es) = self.name_and_releases();
        let es = es.map(|(major, minor)| format!(" or OpenGL ES {major}.{minor}")).unwrap_or_default();
        let with = if self == Self::PersistentMapping { " with GL_EXT_buffer_storage" } else { "" };
        match self.extensions() {
            [] => format!("{name} need OpenGL {major}.{minor}{es}"),
            [extension, ..] if gl == NO_RELEASE => format!("{name} need {extension}"),
            [extension, ..] => format!("{name} need OpenGL {major}.{minor}{es}{with}, or {extension}"),
        }
    }
}
