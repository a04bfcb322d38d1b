//! What a context can do, and how much of it.

use glow::HasContext;
use std::fmt;

/// The two families of GL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Api {
    /// Desktop OpenGL.
    Gl,
    /// OpenGL ES.
    Gles,
}

/// A context's version. Displays as `OpenGL 4.5` or `OpenGL ES 3.2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Version {
    /// Desktop or ES.
    pub api: Api,
    /// The number before the dot.
    pub major: u32,
    /// The number after it.
    pub minor: u32,
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if self.api == Api::Gles { "OpenGL ES" } else { "OpenGL" };
        write!(f, "{name} {}.{}", self.major, self.minor)
    }
}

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

type Release = (u32, u32);

impl Feature {
    /// Its name, and the first releases of GL and ES that have it.
    fn facts(self) -> (&'static str, Release, Option<Release>) {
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

#[derive(Clone, Copy, Debug)]
pub(crate) struct Capabilities {
    pub version: Version,
    es_buffer_storage: bool,
}

impl Capabilities {
    pub(crate) fn of(gl: &glow::Context) -> Self {
        let glow::Version { major, minor, is_embedded, .. } = *gl.version();
        let api = if is_embedded { Api::Gles } else { Api::Gl };
        let es_buffer_storage = gl.supported_extensions().contains("GL_EXT_buffer_storage");
        Self { version: Version { api, major, minor }, es_buffer_storage }
    }

    pub(crate) fn at_least(&self, gl: Release, es: Option<Release>) -> bool {
        let needed = if self.version.api == Api::Gles { es } else { Some(gl) };
        needed.is_some_and(|needed| (self.version.major, self.version.minor) >= needed)
    }

    pub(crate) fn supports(&self, feature: Feature) -> bool {
        let (_, gl, es) = feature.facts();
        self.at_least(gl, es.filter(|_| feature != Feature::PersistentMapping || self.es_buffer_storage))
    }
}

impl Limits {
    pub(crate) unsafe fn query(gl: &glow::Context, capabilities: &Capabilities) -> Self {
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
            stride: if capabilities.at_least((4, 4), Some((3, 1))) {
                limit!(MAX_VERTEX_ATTRIB_STRIDE if true)
            } else {
                Limit::UNSTATED_STRIDE
            },
            index: limit!(MAX_ELEMENT_INDEX if capabilities.at_least((4, 3), Some((3, 0)))),
            patch_vertices: limit!(MAX_PATCH_VERTICES if capabilities.supports(Feature::TessellationShaders)),
            draw_buffers: limit!(MAX_DRAW_BUFFERS if true),
            texture_units: limit!(MAX_COMBINED_TEXTURE_IMAGE_UNITS if true),
            image_units: limit!(MAX_IMAGE_UNITS if capabilities.at_least((4, 2), Some((3, 1)))),
            work_groups: [0, 1, 2].map(work_groups),
        }
    }
}
