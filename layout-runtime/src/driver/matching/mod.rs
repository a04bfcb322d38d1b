//! Matches Rust types and names with a linked program. This code asks the driver through `reflect`, and has `verify`
//! compare the answers. It needs no buffer and no `Gpu`.

pub(crate) mod block_names;
pub(crate) mod blocks;
mod declared_layout;
pub(crate) mod find_block;
mod inputs;
pub(crate) mod relink_guard;
pub(crate) mod uniforms;
pub(crate) mod word_offsets;
