//! The public buffers of uniform and storage blocks. Each holds a `BlockRange`, which registers the block and does its
//! `attach` and `bind`, and packs its values with the functions in `upload`. `commands` has the part of a storage
//! buffer that an indirect draw or dispatch reads.

pub(crate) mod commands;
pub(super) mod range;
pub(crate) mod reflected;
pub(crate) mod storage;
pub(crate) mod stream;
pub(crate) mod uniform;
pub(crate) mod uniform_array;
pub(super) mod upload;
