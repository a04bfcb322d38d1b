//! Collects an array's buffers, and verifies them before anything is created.

use super::feed::{Rate, Stream};
use crate::driver::Limit;
use crate::driver::{Error, Feature};
use crate::objects::buffer::{index::IndexData, vertex_data::VertexData};
use crate::objects::program::linked;
use crate::objects::{AttributePath, Gpu, Index, IndexBuffer, ProgramHandle, VertexArray, VertexSource};
use crate::verify::vertex::Feed;
use glow::HasContext;
use std::rc::Rc;

/// The buffers of a [`VertexArray`] to be.
#[derive(Debug)]
#[must_use]
pub struct VertexArrayBuilder {
    gpu: Gpu,
    sources: Vec<(Rc<VertexData>, Rate)>,
    indices: Option<Rc<IndexData>>,
    path: Option<AttributePath>,
}

impl VertexArrayBuilder {
    pub(super) fn new(gpu: &Gpu) -> Self {
        Self { gpu: gpu.clone(), sources: Vec::new(), indices: None, path: None }
    }

    /// Adds a buffer with one element for each vertex.
    pub fn vertices(mut self, buffer: &impl VertexSource) -> Self {
        self.sources.push((buffer.data().clone(), Rate::Vertex));
        self
    }

    /// Adds a buffer with one element for every `divisor` instances.
    pub fn instances(mut self, buffer: &impl VertexSource, divisor: u32) -> Self {
        self.sources.push((buffer.data().clone(), Rate::Instance { divisor: divisor as usize }));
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
    /// out if the program has none. Leaves GL's bindings as they were.
    ///
    /// # Errors
    /// An input has no field or one of another type, two fields feed one location, a divisor is 0, a
    /// device limit is passed, or an object is another `Gpu`'s.
    pub fn build(self, program: impl ProgramHandle) -> Result<VertexArray, Error> {
        self.check_buffers()?;
        let types: Vec<_> = self.sources.iter().map(|(data, _)| data.ty).collect();
        let feeds = self.gpu.verified_feeds(linked(&self.gpu, &program)?, &types)?;
        let path = match self.path {
            Some(AttributePath::SeparateFormat) => {
                self.check_separate_format(&feeds).map(|()| AttributePath::SeparateFormat)?
            }
            None if self.check_separate_format(&feeds).is_ok() => AttributePath::SeparateFormat,
            _ => AttributePath::Pointer,
        };
        let streams = self.sources.into_iter().enumerate().map(|(index, (data, rate))| {
            Stream::new(index as u32, data, rate, feeds.iter().copied().filter(|feed| feed.source == index).collect())
        });
        // SAFETY: takes no arguments.
        let raw = unsafe { self.gpu.gl().create_vertex_array() }.map_err(Error::Driver)?;
        let mut array = VertexArray { gpu: self.gpu, raw, path, streams: streams.collect(), indices: None };
        array.edit(|gl| array.streams.iter().for_each(|stream| stream.enable(gl, path)));
        self.indices.map_or(Ok(()), |indices| array.set_indices(indices)).map(|()| array)
    }

    fn check_buffers(&self) -> Result<(), Error> {
        for (data, rate) in &self.sources {
            self.gpu.require_same(&data.gpu)?;
            match *rate {
                Rate::Instance { divisor: 0 } => {
                    let name = data.ty.name;
                    return Err(Error::Usage(format!(
                        "the divisor of `{name}` is 0; use 1 or more, or `vertices` for per-vertex data"
                    )));
                }
                Rate::Instance { divisor } => Limit::I32.allow("the divisor", divisor)?,
                Rate::Vertex => {}
            }
        }
        self.indices.iter().try_for_each(|indices| self.gpu.require_same(indices.gpu()))
    }

    fn check_separate_format(&self, feeds: &[Feed]) -> Result<(), Error> {
        self.gpu.require(Feature::SeparateAttributeFormat)?;
        let limits = self.gpu.limits();
        limits.attribute_bindings.allow("the number of buffers", self.sources.len())?;
        feeds.iter().try_for_each(|Feed { attribute, count, .. }| {
            limits
                .attribute_offset
                .allow(format_args!("the offset of `{}`", attribute.name), attribute.offset_at(count - 1))
        })
    }
}
