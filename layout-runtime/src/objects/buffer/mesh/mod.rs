//! The public buffers of vertices, indices and bytes. Each is a typed handle to a `VertexData` or an `IndexData`,
//! which it shares with vertex arrays. A `ByteBuffer` has one `VertexData` for each attribute.

pub(crate) mod bytes;
pub(crate) mod indices;
pub(crate) mod stream;
pub(crate) mod vertices;
