//! The `inspect` command.

use crate::failure::Failure;
use layout_glsl::Options;
use layout_inspect::Inspection;
use layout_runtime::{Gpu, Program, ProgramBuilder};
use std::path::PathBuf;

pub(crate) fn run(gpu: &Gpu, shaders: &[PathBuf], as_rust: bool) -> Result<(), Failure> {
    let program = shaders.iter().fold(Program::builder(gpu), ProgramBuilder::file).build()?;
    if !as_rust {
        return say!("{}", gpu.reflect(&program)?);
    }
    let compiler = layout_runtime::__private::compiler(gpu);
    let read = shaders.iter().map(|path| {
        layout_glsl::read_for(&layout_glsl::Source::load(path, "".as_ref())?, &Options::default(), &compiler)
    });
    let read = read.collect::<Result<_, _>>().map_err(|error| Failure::Refused(error.to_string()))?;
    let generated = Inspection::new(read).rust();
    match (generated.source.trim_end(), generated.missing.first()) {
        ("", None) => say!("// The program has no blocks, inputs or uniforms."),
        (source, None) => say!("{source}"),
        (source, Some((name, cause))) => say!("{source}").and(Err(Failure::Refused(format!("`{name}`: {cause}")))),
    }
}
