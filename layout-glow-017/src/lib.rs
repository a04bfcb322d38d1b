//! glow 0.17, for the `glow-017` feature of [`layout-runtime`](https://docs.rs/layout-runtime).
//!
//! That crate also depends on a range of glow's releases, which a lockfile may resolve to 0.17. Cargo
//! refuses one package under two names, so the fixed release comes through a crate of its own.

#[doc(no_inline)]
pub use glow::*;
