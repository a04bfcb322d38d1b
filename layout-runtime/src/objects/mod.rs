//! Floor 4: the context handle, typed buffers, vertex arrays and programs.
//!
//! Each of these rooms imports only those below it, and by the room's own name. `.ci/floors` checks that.
//!
//! | room | holds |
//! |---|---|
//! | `vertex_array` | vertex arrays and draws |
//! | `buffer` | every kind of buffer and stream |
//! | `program` | building programs, and plain uniforms |
//! | `checks` | the checks at the draw |
//! | `gpu` | the handle, which owns the context, the registry and the scratch memory |
//! | `registry` | plain data about each live buffer and program |
//!
//! The files beside this one stand above all the rooms. They serve GL objects that the user owns. The re-exports below
//! are for the crate's root alone.
//!
//! Every GL call here rests on the promise of `Gpu::new` that the context is current. The `SAFETY`
//! comments give only what a call needs beyond that.

mod bindings;
mod buffer;
mod checks;
pub(crate) mod configure;
mod gpu;
pub(crate) mod program;
mod registry;
mod verification;
mod vertex_array;

pub use buffer::block::stream::{StorageStream, UniformStream};
pub use buffer::block::{reflected::ReflectedBuffer, storage::StorageBuffer};
pub use buffer::block::{uniform::UniformBuffer, uniform_array::UniformArray};
pub use buffer::mesh::bytes::{ByteAttribute, ByteBuffer};
pub use buffer::mesh::stream::{IndexStream, VertexStream};
pub use buffer::mesh::{indices::IndexBuffer, vertices::VertexBuffer};
pub use buffer::raw::{BufferUsage, ring::StreamMode};
pub use buffer::vertex_data::VertexSource;
pub use buffer::{index::Index, shared::SharedBuffer};
pub use checks::list::Check;
#[cfg(feature = "headless")]
pub use gpu::headless::Headless;
pub use gpu::{DrawChecks, Gpu};
pub use program::{Program, ProgramHandle, builder::ProgramBuilder, plain::PlainUniforms};
pub use verification::VertexSet;
pub use vertex_array::{VertexArray, builder::VertexArrayBuilder, input::AttributePath, primitive::Primitive};
