//! Typed buffers. All of them upload through `GL_COPY_WRITE_BUFFER`, which no draw reads and no
//! vertex array holds.

pub(crate) mod binding;
mod block;
pub(crate) mod bytes;
pub(crate) mod index;
pub(crate) mod index_stream;
pub(crate) mod label;
pub(crate) mod reflected;
pub(crate) mod ring;
pub(crate) mod shared;
pub(crate) mod storage;
pub(crate) mod store;
pub(crate) mod stream;
pub(crate) mod tenants;
pub(crate) mod uniform;
pub(crate) mod uniform_array;
pub(crate) mod vertex;
pub(crate) mod vertex_data;
mod window;
