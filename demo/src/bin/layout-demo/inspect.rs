//! The `inspect` command.

use crate::failure::Failure;
use layout_glsl::{Piece, ProgramText, Source};
use layout_inspect::Inspection;
use layout_runtime::{Gpu, Program, ProgramBuilder};
use std::path::PathBuf;

pub(crate) fn run(gpu: &Gpu, shaders: &[PathBuf], as_rust: bool) -> Result<(), Failure> {
    let program = shaders.iter().fold(Program::builder(gpu), ProgramBuilder::file).build()?;
    if !as_rust {
        return say!("{}", gpu.reflect(&program)?);
    }
    let compiler = layout_runtime::__private::compiler(gpu);
    let pieces = shaders.iter().map(|path| Source::load(path, "".as_ref()).map(Piece::new)).collect::<Result<_, _>>();
    let read = pieces.and_then(|pieces| ProgramText { pieces, ..ProgramText::default() }.read(&compiler));
    let read = read.map_err(|error| Failure::Refused(error.to_string()))?;
    let generated = Inspection::new(read).rust();
    match (generated.source.trim_end(), generated.missing.first()) {
        ("", None) => say!("// The program has no blocks, inputs or uniforms."),
        (source, None) => say!("{source}"),
        (source, Some((name, cause))) => say!("{source}").and(Err(Failure::Refused(format!("`{name}`: {cause}")))),
    }
}
