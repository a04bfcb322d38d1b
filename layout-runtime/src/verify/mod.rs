//! Floor 2: compares what Rust will upload with what a shader expects.
#![cfg_attr(not(feature = "gl"), expect(dead_code, reason = "only a driver can describe the shader's side"))]

pub(crate) mod block;
pub(crate) mod names;
pub(crate) mod report;
pub(crate) mod vertex;

pub use block::BlockKind;
pub use report::{Fault, Report};
pub use vertex::Input;
