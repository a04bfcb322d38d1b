//! The things that not every context has.

use super::version::Release;

/// Something that not every context has. Ask with [`Gpu::supports`](crate::Gpu::supports).
///
/// The version decides. An extension on an older version does not count, except where said.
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
}

impl Feature {
    pub(super) const ALL: [Self; 11] = [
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
    ];

    /// Its name, and the first releases of GL and ES that have it.
    pub(super) fn facts(self) -> (&'static str, Release, Option<Release>) {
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
        }
    }

    /// `storage buffers need OpenGL 4.3 or OpenGL ES 3.1`
    pub(crate) fn requirement(self) -> String {
        let (name, (major, minor), es) = self.facts();
        let es = es.map(|(major, minor)| format!(" or OpenGL ES {major}.{minor}")).unwrap_or_default();
        let extension = if self == Self::PersistentMapping { " with GL_EXT_buffer_storage" } else { "" };
        format!("{name} need OpenGL {major}.{minor}{es}{extension}")
    }
}
