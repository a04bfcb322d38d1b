//! Floor 4: the context handle, typed buffers, vertex arrays and programs.
//!
//! Every GL call here rests on the promise of `Gpu::new` that the context is current. The `SAFETY`
//! comments give only what a call needs beyond that.

pub(crate) mod buffer;
pub(crate) mod error;
pub(crate) mod gpu;
#[cfg(feature = "headless")]
pub(crate) mod headless;
pub(crate) mod program;
mod scratch;
pub(crate) mod verification;
pub(crate) mod vertex_array;
