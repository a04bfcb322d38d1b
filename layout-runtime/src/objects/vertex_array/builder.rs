//! Collects an array's buffers, and verifies them before anything is created.

use super::input::{AttributePath, Rate, VertexInput};
use super::{VertexArray, constant::Constant, mapping};
use crate::driver::{Error, Limit};
use crate::layout::Std430;
use crate::objects::buffer::index::{Index, IndexData};
use crate::objects::buffer::{mesh::indices::IndexBuffer, vertex_data::VertexSource};
use crate::objects::gpu::Gpu;
use crate::objects::program::{ProgramHandle, linked};
use glow::HasContext;
use std::rc::Rc;

/// Collects the buffers of a [`VertexArray`], which has an example. [`VertexArray::builder`] makes one, and any error
/// waits for [`build`](Self::build).
#[derive(Debug)]
#[must_use]
pub struct VertexArrayBuilder {
    gpu: Gpu,
    buffers: Vec<VertexInput>,
    constants: Vec<Result<Constant, Error>>,
    indices: Option<Rc<IndexData>>,
    path: Option<AttributePath>,
}

impl VertexArrayBuilder {
    pub(super) fn new(gpu: &Gpu) -> Self {
        Self { gpu: gpu.clone(), buffers: Vec::new(), constants: Vec::new(), indices: None, path: None }
    }

    /// Adds a buffer with one element for each vertex.
    pub fn vertices(mut self, buffer: &impl VertexSource) -> Self {
        self.buffers.push(VertexInput::new(self.buffers.len(), buffer.data().clone(), Rate::Vertex));
        self
    }

    /// Adds a buffer with one element for every `divisor` instances. With 1, each instance has its own.
    pub fn instances(mut self, buffer: &impl VertexSource, divisor: u32) -> Self {
        let rate = Rate::Instance { divisor: divisor as usize };
        self.buffers.push(VertexInput::new(self.buffers.len(), buffer.data().clone(), rate));
        self
    }

    /// Gives every vertex this value for the input `name`, unless a buffer has a field for it. It is a
    /// scalar, vector or matrix of 32-bit components.
    ///
    /// A constant at location 0 is slow on some drivers, and draws nothing on others. So give that location to an input
    /// that a buffer feeds, in the shader or with [`attribute_location`](crate::ProgramBuilder::attribute_location).
    pub fn constant<T: Std430>(mut self, name: &str, value: &T) -> Self {
        self.constants.retain(|earlier| !earlier.as_ref().is_ok_and(|earlier| earlier.name == name));
        self.constants.push(Constant::new(name, value));
        self
    }

    /// Draws through these indices.
    pub fn indices<I: Index>(self, indices: &IndexBuffer<I>) -> Self {
        Self { indices: Some(indices.data()), ..self }
    }

    /// Forces one set of GL functions. The default is the newer one, where the context has it.
    pub fn path(self, path: AttributePath) -> Self {
        Self { path: Some(path), ..self }
    }

    /// Verifies the fields against the program's inputs, and creates the array.
    ///
    /// A field with a `location` feeds that one. Any other feeds the input of its name, and is left
    /// out if the program has none. An input that the program does not read is fed too, if the shader gives it a
    /// location, so that the array also serves programs that do read it. Leaves GL's bindings as they were.
    ///
    /// # Errors
    /// An input has no field or one of another type, two fields feed one location, a field has the location that the
    /// linker gave to a constant's input, a divisor is 0, a [`ByteAttribute`](crate::ByteAttribute) reaches past its
    /// buffer, a device limit is passed, or an object is another `Gpu`'s.
    pub fn build(self, program: impl ProgramHandle) -> Result<VertexArray, Error> {
        self.check_buffers()?;
        let gpu = self.gpu.clone();
        let constants = self.constants.into_iter().collect::<Result<Vec<_>, _>>()?;
        let program = linked(&gpu, &program)?;
        let map = mapping::map(&program, &self.buffers, &constants, &[])?;
        let path = mapping::path(&program.driver, self.buffers.len(), &map, self.path)?;
        let map = mapping::with_inactive_inputs(&self.gpu, &program, &self.buffers, &constants, path, map);
        // SAFETY: takes no arguments.
        let raw = program.driver.created(unsafe { program.driver.gl.create_vertex_array() })?;
        let buffers = Vec::from_iter(self.buffers.iter().map(|buffer| buffer.mapped(&map)));
        let mut array = VertexArray {
            gpu: self.gpu,
            raw,
            path,
            has_spares: buffers.iter().any(VertexInput::is_spare),
            vertex_use: mapping::note_use(&gpu, &program, &buffers, &constants, &map),
            buffers,
            constants,
            map,
            built_for: program.raw,
            indices: None,
            checked: Default::default(),
        };
        array.edit(|driver| array.buffers.iter().for_each(|buffer| buffer.enable(driver, path)));
        self.indices.map_or(Ok(()), |indices| array.set_indices(indices)).map(|()| array)
    }

    fn check_buffers(&self) -> Result<(), Error> {
        for VertexInput { data, rate, .. } in &self.buffers {
            self.gpu.require_same(&data.range.gpu)?;
            data.require_valid()?;
            match *rate {
                Rate::Instance { divisor: 0 } => {
                    let name = &data.ty.name;
                    return Err(Error::Usage(format!(
                        "the divisor of `{name}` is 0; use 1 or more, or `vertices` for per-vertex data"
                    )));
                }
                Rate::Instance { divisor } => Limit::I32.allow("the divisor", divisor)?,
                Rate::Vertex => {}
            }
        }
        self.indices.iter().try_for_each(|indices| self.gpu.require_same(&indices.range.gpu))
    }
}
