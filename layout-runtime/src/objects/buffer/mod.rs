//! Buffers, in three levels. Each module imports only those that come before it.
//!
//! 1. `raw` has `RawBuffer`, which owns one GL buffer object and knows no Rust type, and the ring that streams use.
//! 2. `attribute_range`, `vertex_data` and `index` have what a buffer shares with the vertex arrays that draw from it.
//! 3. `mesh` and `block` have the public, typed buffers: vertices, indices and bytes in one, uniform and storage
//!    blocks in the other. `shared` hands out both kinds from a single GL buffer.
//!
//! A typed buffer holds its `RawBuffer` in an `Rc`. So does a vertex array, which therefore keeps the GL buffer alive
//! after the user has dropped the typed one. A binding point does not: GL unbinds a buffer when its last
//! `Rc` is dropped.
//!
//! Every upload goes through `GL_COPY_WRITE_BUFFER`, which no draw reads and no vertex array holds.
//!
//! Start reading at `block/uniform.rs` or `mesh/vertices.rs`.

mod attribute_range;
pub(crate) mod block;
pub(crate) mod index;
pub(crate) mod mesh;
pub(crate) mod raw;
pub(crate) mod shared;
pub(crate) mod vertex_data;
