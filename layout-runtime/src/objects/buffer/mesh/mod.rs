//! The public buffers of vertices, indices and bytes. Each is a typed handle to a `VertexData` or an `IndexData`,
//! which it shares with vertex arrays.

pub(crate) mod bytes;
pub(crate) mod indices;
pub(crate) mod stream;
pub(crate) mod vertices;
