//! What is known about each live buffer and program, for the checks at the draw to look up.
//!
//! GL reports only names: the buffer at a binding point, and the program in use. The registry maps those names to
//! plain data. It owns no GL object, and never imports `Gpu`, which owns it.
//!
//! - `buffers` has an entry for each `RawBuffer`, which adds and removes its own.
//! - `blocks` describes a block in such a buffer. The typed buffer owns that description, and the entry refers to it
//!   weakly.
//! - `programs` has an entry for each `ProgramObject`, which adds and removes its own, and for each program of the
//!   user's that was checked. `uniforms` describes the plain uniforms in such an entry.
//! - `uses` is what the user has done with a program that may be reloaded. It passes from each entry to the next.
//!
//! Start reading at `buffers.rs`.

pub(crate) mod blocks;
pub(crate) mod buffers;
pub(crate) mod label;
pub(crate) mod programs;
pub(crate) mod uniforms;
pub(crate) mod uses;

#[derive(Default)]
pub(crate) struct Registry {
    pub buffers: buffers::Buffers,
    pub programs: programs::Programs,
    /// The warnings that were printed, and that concern no program.
    pub printed: programs::PrintedWarnings,
}
