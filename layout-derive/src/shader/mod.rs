//! Shader files at compile time: `#[layout(shader = ..)]` and `shader_types!`.

mod compare;
mod declared;
mod load;
mod request;
mod types;

pub(crate) use compare::{block, fingerprint, vertex};
pub(crate) use types::shader_types;
