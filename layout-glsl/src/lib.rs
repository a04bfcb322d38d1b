//! Shader files to text, and text to declarations, for [`layout-runtime`](https://docs.rs/layout-runtime).
//! Depend on that crate: this one is pinned to it, and may change in any release.
//!
//! It knows syntax only. It works out no offset, and calls no GL.
#![forbid(unsafe_code)]

mod compiler;
mod constant;
mod declarations;
mod error;
pub mod limits;
mod lookup;
mod options;
mod parse;
mod preprocess;
pub mod rust;
pub mod source;
mod stage;

pub use compiler::{AnyCompiler, Compiler, Question};
pub use declarations::{Block, Interface, Packing, Scalar, Shader, Struct, Type, Value, Variable};
pub use error::{Error, ErrorKind, Place};
pub use lookup::{Named, Use};
pub use options::{Define, Options};
pub use source::file::Source;
pub use stage::{Stage, UNKNOWN_EXTENSION};

/// Reads the declarations of a shader or of a header.
///
/// # Errors
/// The text cannot be preprocessed or split into declarations. What spoils only one block or
/// variable is recorded there instead.
pub fn read(source: &Source, options: &Options) -> Result<Shader, Error> {
    read_for(source, options, &AnyCompiler)
}

/// Reads the lines that `compiler` would.
///
/// # Errors
/// As for [`read`].
pub fn read_for(source: &Source, options: &Options, compiler: &dyn Compiler) -> Result<Shader, Error> {
    let output = preprocess::run(&[source], options, compiler)?;
    let shader = parse::shader(output, options.stage.or(source.stage()), options.vulkan)?;
    if shader.vulkan && !options.vulkan {
        // Its syntax gave it away, and `VULKAN` may choose other lines.
        return read_for(source, &Options { vulkan: true, ..options.clone() }, compiler);
    }
    Ok(shader)
}

/// Loads the file at `path`, and reads it.
///
/// # Errors
/// The file cannot be loaded, or as for [`read`].
pub fn read_file(path: &std::path::Path, options: &Options) -> Result<Shader, Error> {
    read(&Source::load(path, &options.root)?, options)
}

/// The tokens that are left after preprocessing.
///
/// # Errors
/// The text cannot be preprocessed.
pub fn tokens(source: &Source, options: &Options) -> Result<Vec<String>, Error> {
    let output = preprocess::run(&[source], options, &AnyCompiler)?;
    Ok(output.tokens.iter().map(|token| output.words.text(token.word).into()).collect())
}
