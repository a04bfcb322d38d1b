//! Shader text for [`layout-runtime`](https://docs.rs/layout-runtime). Depend on that crate: this one
//! is pinned to it, and may change in any release.

pub mod source;
mod stage;

pub use stage::{Stage, UNKNOWN_EXTENSION};
