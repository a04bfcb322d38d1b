//! The `inspect` command.

mod names;
mod rules;
mod rust;

use crate::failure::Failure;
use layout_runtime::{Gpu, Program, ProgramBuilder};
use std::path::PathBuf;

pub(crate) fn run(gpu: &Gpu, shaders: &[PathBuf], as_rust: bool) -> Result<(), Failure> {
    let program = shaders.iter().fold(Program::builder(gpu), ProgramBuilder::file).build()?;
    let reflection = gpu.reflect(&program)?;
    if as_rust { say!("{}", rust::source(&reflection)?) } else { say!("{reflection}") }
}
