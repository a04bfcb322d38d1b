//! Shader files at compile time: `#[layout(shader = ..)]` and `shader_types!`.

mod compare;
mod declared;
mod load;
mod program;
mod request;
mod target;
mod types;

pub(crate) use compare::{block, check_field_count, vertex};
pub(crate) use types::shader_types;
