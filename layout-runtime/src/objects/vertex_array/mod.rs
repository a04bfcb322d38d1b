//! Vertex array objects.

pub(crate) mod builder;
mod draw;
pub(crate) mod feed;
pub(crate) mod primitive;

use super::buffer::index::IndexData;
use super::program::linked;
use crate::driver::Error;
use crate::driver::reflect::variables;
use crate::objects::{AttributePath, Gpu, Index, IndexBuffer, ProgramHandle, VertexArrayBuilder, VertexSource};
use crate::verify::vertex::replan;
use feed::Stream;
use glow::HasContext;
use std::rc::Rc;

/// Buffers, connected to a program's inputs and verified against them.
///
/// It keeps its buffers alive and follows their changes, so it never needs rebuilding. Every draw is
/// checked against what they hold at that moment.
///
/// ```
/// use layout_runtime::{Gpu, IndexBuffer, Program, Vertex, VertexArray, VertexBuffer};
///
/// #[derive(Vertex)]
/// struct Corner { corner: [f32; 2] }
/// #[derive(Vertex)]
/// struct Sprite { center: [f32; 2] }
///
/// # let gpu = Gpu::headless()?;
/// let shader = "#version 330
///     in vec2 corner; in vec2 center;
///     void main() { gl_Position = vec4(center + corner, 0, 1); }";
/// let program = Program::builder(&gpu).vertex(shader).build()?;
///
/// let corners = VertexBuffer::new(&gpu, &[[0.0, 0.0], [0.1, 0.0], [0.0, 0.1]].map(|corner| Corner { corner }))?;
/// let sprites = VertexBuffer::new(&gpu, &[Sprite { center: [0.5, 0.5] }])?;
/// let indices = IndexBuffer::new(&gpu, &[0_u8, 1, 3])?;
/// let array = VertexArray::builder(&gpu).vertices(&corners).instances(&sprites, 1).indices(&indices).build(&program)?;
///
/// let refusal = array.draw(layout_runtime::Primitive::Triangles).unwrap_err();
/// assert_eq!(refusal.to_string(), "indexed vertices of `Corner` 0..4 are needed, but the buffer holds 3");
/// # Ok::<(), layout_runtime::Error>(())
/// ```
#[derive(Debug)]
pub struct VertexArray {
    gpu: Gpu,
    raw: glow::VertexArray,
    path: AttributePath,
    streams: Vec<Stream>,
    indices: Option<Rc<IndexData>>,
}

impl VertexArray {
    /// Starts an array. One with no buffers is fine, for a shader that uses `gl_VertexID`.
    pub fn builder(gpu: &Gpu) -> VertexArrayBuilder {
        VertexArrayBuilder::new(gpu)
    }

    /// Swaps in `buffer` for the array's vertex or instance buffer of the same type.
    ///
    /// Leaves GL's bindings as they were.
    ///
    /// # Errors
    /// The array has no buffer of that type, or `buffer` is another `Gpu`'s.
    pub fn replace(&mut self, buffer: &impl VertexSource) -> Result<(), Error> {
        let data = buffer.data();
        self.gpu.require_same(&data.gpu)?;
        let Some(stream) = self.streams.iter_mut().find(|stream| stream.data.ty == data.ty) else {
            let name = data.ty.name;
            return Err(Error::Usage(format!(
                "the array has no buffer of `{name}` to replace; build a new array with it"
            )));
        };
        stream.replace(data.clone());
        self.edit(|gl| self.streams.iter().for_each(|stream| stream.point(gl, self.path, 0)));
        Ok(())
    }

    /// Swaps in other indices, of any type, or adds some.
    ///
    /// Leaves GL's bindings as they were.
    ///
    /// # Errors
    /// `indices` is another `Gpu`'s.
    pub fn replace_indices<I: Index>(&mut self, indices: &IndexBuffer<I>) -> Result<(), Error> {
        self.set_indices(indices.data())
    }

    /// Checks that the array is also right for another program.
    ///
    /// # Errors
    /// An input of that program has no field, one of another type, or another location.
    pub fn verify(&self, program: impl ProgramHandle) -> Result<(), Error> {
        let program = linked(&self.gpu, &program)?;
        let types: Vec<_> = self.streams.iter().map(|stream| stream.data.ty).collect();
        let feeds: Vec<_> = self.streams.iter().flat_map(|stream| stream.feeds.iter().copied()).collect();
        // SAFETY: the program is linked.
        Ok(replan(&types, &feeds, &unsafe { variables::inputs(self.gpu.gl(), program) })?)
    }

    /// The GL functions with which it was set up.
    pub fn path(&self) -> AttributePath {
        self.path
    }

    /// The GL vertex array. It catches up with a buffer that has moved, such as a stream, only in this
    /// type's own draws.
    pub fn raw(&self) -> glow::VertexArray {
        self.raw
    }

    fn set_indices(&mut self, indices: Rc<IndexData>) -> Result<(), Error> {
        self.gpu.require_same(indices.gpu())?;
        // SAFETY: the buffer is alive, and this array is bound.
        self.edit(|gl| unsafe { gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(indices.raw())) });
        self.indices = Some(indices);
        Ok(())
    }

    /// Runs `work` with this array bound, then restores the caller's array and `GL_ARRAY_BUFFER`.
    fn edit(&self, work: impl FnOnce(&glow::Context)) {
        let driver = self.gpu.driver();
        driver.keeping_vertex_bindings(|| {
            // SAFETY: the array is alive.
            unsafe { driver.gl.bind_vertex_array(Some(self.raw)) };
            work(driver.gl);
        });
    }
}

impl Drop for VertexArray {
    fn drop(&mut self) {
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gpu.gl().delete_vertex_array(self.raw) }
    }
}
