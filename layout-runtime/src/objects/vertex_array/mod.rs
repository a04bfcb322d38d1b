//! Vertex arrays and draws.
//!
//! A `VertexArray` owns one GL vertex array object. It has a `VertexInput` for each buffer, which keeps that buffer
//! alive, and before each draw it points its attributes at any buffer that has moved. It does not keep a program alive:
//! it only remembers which field feeds which location.
//!
//! - `builder` collects the buffers, `mapping` matches them with a program, and `input` makes the GL calls.
//! - `draw` has the draws, `bounds` keeps them within the buffers, and `check` is the array's part of the checks at the
//!   draw. `indirect` has the draw whose ranges lie in a buffer.
//!
//! Start reading at `VertexArrayBuilder::build`, then at `checked_draw`.

mod bounds;
pub(crate) mod builder;
mod check;
mod constant;
mod draw;
mod indirect;
pub(crate) mod input;
mod mapping;
pub(crate) mod primitive;

use crate::driver::{Backend, Driver, Error, Linked, hash::QuickMap, reflect::inputs::DrawParameter};
use crate::objects::buffer::index::{Index, IndexData};
use crate::objects::buffer::{mesh::indices::IndexBuffer, vertex_data::VertexSource};
use crate::objects::program::{ProgramHandle, linked};
use crate::objects::{checks::finding::Finding, gpu::Gpu, registry::programs::ProgramInfo, registry::uses::VertexUse};
use crate::verify::{Input, attribute_map, vertex::AttributeMap};
use builder::VertexArrayBuilder;
use constant::Constant;
use glow::HasContext;
use input::{AttributePath, VertexInput};
use std::cell::RefCell;
use std::rc::{Rc, Weak};

/// A mesh that is ready to draw: buffers, connected to a program's inputs and verified against them.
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
/// // Index 3 names a fourth corner, so this draw is refused.
/// let refusal = array.draw(layout_runtime::Primitive::Triangles).unwrap_err();
/// assert_eq!(refusal.to_string(), "indexed vertices of `Corner` 0..4 are needed, but the buffer holds 3");
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// - [`draw`](Self::draw) draws all of it. [`draw_range`](Self::draw_range), [`draw_instances`](Self::draw_instances),
///   [`draw_base_vertex`](Self::draw_base_vertex) and [`draw_base_vertex_instances`](Self::draw_base_vertex_instances)
///   draw a part, and [`draw_indirect`](Self::draw_indirect) what a shader has chosen. Put the program in use first.
/// - It keeps its buffers alive and follows their changes. Every draw is checked against what they hold at that moment.
/// - It is built for one program's inputs. It goes on working after a [`reload`](crate::Program::reload), unless the
///   edit reads a new input or moves one. Then, or for another program, call [`relink`](Self::relink).
#[derive(Debug)]
pub struct VertexArray {
    gpu: Gpu,
    raw: glow::VertexArray,
    path: AttributePath,
    buffers: Vec<VertexInput>,
    /// Whether any of `buffers` is spare, so that most draws need not look.
    has_spares: bool,
    constants: Vec<Constant>,
    map: AttributeMap,
    /// The program that `map` was made for.
    built_for: glow::Program,
    /// If that program may be reloaded, this is the entry by which a reload knows the array.
    vertex_use: Option<Rc<VertexUse>>,
    indices: Option<Rc<IndexData>>,
    /// This is boxed so that `VertexArray` keeps the auto trait `Freeze`, which is part of its public API.
    checked: Box<RefCell<QuickMap<glow::Program, CheckedProgram>>>,
}

/// The result of verifying an array against a program that it was drawn with.
#[derive(Debug)]
struct CheckedProgram {
    /// The program's entry in the registry, which a relink replaces.
    info: Weak<ProgramInfo>,
    findings: Vec<Finding>,
    /// The program's inputs, or none if they cannot be listed.
    inputs: Vec<Input>,
    draw_parameters: Vec<DrawParameter>,
    /// The array was built neither for this program, nor for one that a reload has replaced with it.
    is_other_program: bool,
}

impl VertexArray {
    /// Starts an array. One with no buffers is fine, for a shader that uses `gl_VertexID`.
    pub fn builder(gpu: &Gpu) -> VertexArrayBuilder {
        VertexArrayBuilder::new(gpu)
    }

    /// Swaps in `buffer` for the array's vertex or instance buffer of the same type, or for its attribute of the same
    /// name, format and location.
    ///
    /// Leaves GL's bindings as they were.
    ///
    /// # Errors
    /// The array has no buffer of that type, or `buffer` is another `Gpu`'s.
    pub fn replace(&mut self, buffer: &impl VertexSource) -> Result<(), Error> {
        let data = buffer.data();
        self.gpu.require_same(&data.range.gpu)?;
        data.require_valid()?;
        let has_same_name = self.buffers.iter().any(|own| own.data.ty.name == data.ty.name);
        let Some(index) = self.buffers.iter().position(|own| own.data.ty.is_replaced_by(&data.ty)) else {
            let name = &data.ty.name;
            let detail = if has_same_name { " that has the same format and location" } else { "" };
            return Err(Error::Usage(format!(
                "the array has no buffer of `{name}` to replace{detail}; build a new array with it"
            )));
        };
        let _deleted_after_the_edit = self.buffers[index].replace(data.clone());
        self.edit(|driver| self.buffers[index].point(driver, self.path, 0));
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

    /// Checks that the array is also right for another program, as a draw does while [checks](Gpu::check_draws) are on.
    ///
    /// # Errors
    /// An input of that program has no field, one of another type, or another location.
    pub fn verify(&self, program: impl ProgramHandle) -> Result<(), Error> {
        self.map_for(&linked(&self.gpu, &program)?).map(drop)
    }

    /// Connects the same buffers to another program, or to a reloaded one that has other inputs.
    ///
    /// Leaves GL's bindings as they were.
    ///
    /// # Errors
    /// As for [`VertexArrayBuilder::build`]. The array is then as it was.
    pub fn relink(&mut self, program: impl ProgramHandle) -> Result<(), Error> {
        let program = linked(&self.gpu, &program)?;
        let map = mapping::map(&program, &self.buffers, &self.constants, &[])?;
        mapping::path(&program.driver, self.buffers.len(), &map, Some(self.path))?;
        let map = mapping::with_inactive_inputs(&self.gpu, &program, &self.buffers, &self.constants, self.path, map);
        let buffers = Vec::from_iter(self.buffers.iter().map(|own| own.mapped(&map)));
        self.edit(|driver| {
            // Every location is disabled, since raw calls may have enabled any.
            // SAFETY: the device has each location.
            (0..driver.limits.attributes.max as u32)
                .for_each(|location| unsafe { driver.gl.disable_vertex_attrib_array(location) });
            buffers.iter().for_each(|own| own.enable(driver, self.path));
        });
        self.has_spares = buffers.iter().any(VertexInput::is_spare);
        self.vertex_use = mapping::note_use(&self.gpu, &program, &buffers, &self.constants, &map);
        self.buffers = buffers;
        self.map = map;
        self.built_for = program.raw;
        self.checked.get_mut().clear();
        Ok(())
    }

    /// The map that `program` needs, if the array as it is set up provides all of it.
    fn map_for(&self, program: &Linked<'_>) -> Result<AttributeMap, Error> {
        let needed = mapping::map(program, &self.buffers, &self.constants, &[])?;
        attribute_map::covers(&mapping::types(&self.buffers), &self.map, &needed, &program.inputs()?)?;
        Ok(needed)
    }

    /// The GL functions with which it was set up.
    pub fn path(&self) -> AttributePath {
        self.path
    }

    /// The GL vertex array. It catches up with a buffer that has moved, such as a stream, only in
    /// [`bind`](Self::bind) and in this type's own draws.
    pub fn raw(&self) -> glow::VertexArray {
        self.raw
    }

    fn set_indices(&mut self, indices: Rc<IndexData>) -> Result<(), Error> {
        self.gpu.require_same(&indices.range.gpu)?;
        // SAFETY: the buffer is alive, and this array is bound.
        self.edit(|driver| unsafe {
            driver.gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(indices.range.buffer().raw()))
        });
        self.indices = Some(indices);
        Ok(())
    }

    /// Runs `work` with this array bound, then restores the caller's array and `GL_ARRAY_BUFFER`.
    ///
    /// `work` must not delete a buffer, since that may be the one to restore. So it may call `point` only on a new
    /// `VertexInput`, since an old one would drop its previous buffer.
    fn edit(&self, work: impl FnOnce(Driver<'_>)) {
        let driver = self.gpu.driver();
        driver.keeping_vertex_bindings(|| {
            // SAFETY: the array is alive.
            unsafe { driver.gl.bind_vertex_array(Some(self.raw)) };
            work(driver);
        });
    }
}

impl Drop for VertexArray {
    fn drop(&mut self) {
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gpu.gl().delete_vertex_array(self.raw) }
    }
}
