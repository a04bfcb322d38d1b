//! What a draw makes of its vertices.

use crate::driver::{Driver, Error, Feature};
use crate::objects::gpu::Gpu;
use glow::HasContext;

/// What a draw makes of its vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Primitive {
    /// `GL_POINTS`
    Points,
    /// `GL_LINES`
    Lines,
    /// `GL_LINE_STRIP`
    LineStrip,
    /// `GL_LINE_LOOP`
    LineLoop,
    /// `GL_TRIANGLES`
    Triangles,
    /// `GL_TRIANGLE_STRIP`
    TriangleStrip,
    /// `GL_TRIANGLE_FAN`
    TriangleFan,
    /// `GL_LINES_ADJACENCY`
    LinesAdjacency,
    /// `GL_LINE_STRIP_ADJACENCY`
    LineStripAdjacency,
    /// `GL_TRIANGLES_ADJACENCY`
    TrianglesAdjacency,
    /// `GL_TRIANGLE_STRIP_ADJACENCY`
    TriangleStripAdjacency,
    /// `GL_PATCHES` of this many vertices, for tessellation. Drawing sets `GL_PATCH_VERTICES`.
    Patches(u32),
}

impl Primitive {
    /// The primitive's `GLenum`, if the context has it.
    #[inline(always)]
    pub(super) fn mode(self, gpu: &Gpu) -> Result<u32, Error> {
        let adjacency = |mode| gpu.require(Feature::GeometryShaders).map(|()| mode);
        match self {
            Self::Points => Ok(glow::POINTS),
            Self::Lines => Ok(glow::LINES),
            Self::LineStrip => Ok(glow::LINE_STRIP),
            Self::LineLoop => Ok(glow::LINE_LOOP),
            Self::Triangles => Ok(glow::TRIANGLES),
            Self::TriangleStrip => Ok(glow::TRIANGLE_STRIP),
            Self::TriangleFan => Ok(glow::TRIANGLE_FAN),
            Self::LinesAdjacency => adjacency(glow::LINES_ADJACENCY),
            Self::LineStripAdjacency => adjacency(glow::LINE_STRIP_ADJACENCY),
            Self::TrianglesAdjacency => adjacency(glow::TRIANGLES_ADJACENCY),
            Self::TriangleStripAdjacency => adjacency(glow::TRIANGLE_STRIP_ADJACENCY),
            Self::Patches(vertices) => require_patches(gpu, vertices).map(|()| glow::PATCHES),
        }
    }

    /// Sets `GL_PATCH_VERTICES`, if this is a patch.
    ///
    /// # Safety
    /// [`mode`](Self::mode) has accepted the primitive.
    #[inline(always)]
    pub(super) unsafe fn set_patch_size(self, driver: Driver<'_>) {
        if let Self::Patches(vertices) = self {
            // SAFETY: the caller's promise.
            unsafe { driver.gl.patch_parameter_i32(glow::PATCH_VERTICES, vertices as i32) };
        }
    }
}

fn require_patches(gpu: &Gpu, vertices: u32) -> Result<(), Error> {
    gpu.require(Feature::TessellationShaders)?;
    if vertices == 0 {
        return Err(Error::Usage("a patch needs at least one vertex".into()));
    }
    gpu.limits().patch_vertices.allow("the number of vertices in a patch", vertices as usize)
}
