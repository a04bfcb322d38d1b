//! Shader files to text, and text to declarations, for [`layout-runtime`](https://docs.rs/layout-runtime).
//! Depend on that crate: this one is pinned to it, and may change in any release.
//!
//! It knows syntax only. It works out no offset, and calls no GL.
#![forbid(unsafe_code)]

mod compiler;
mod constant;
mod declarations;
mod error;
mod front;
pub mod limits;
mod link;
mod lookup;
mod options;
mod parse;
mod preprocess;
mod program;
pub mod rust;
pub mod source;
mod stage;

pub use compiler::{AnyCompiler, Compiler, Question, Topic};
pub use declarations::{
    Block, Initial, Interface, Literal, NamedConstant, Packing, Scalar, Shader, Struct, Type, Value, Variable,
};
pub use error::{Error, ErrorKind, Place};
pub use front::Front;
pub use link::link;
pub use lookup::{Named, Use};
pub use options::{Define, Options};
pub use program::{Header, Piece, ProgramText, Unit};
pub use source::file::Source;
pub use stage::{Stage, UNKNOWN_EXTENSION};

/// Reads the declarations of one text, with no driver in mind. [`ProgramText`] puts several together.
///
/// # Errors
/// As for [`Unit::read`].
pub fn read(source: &Source, options: &Options) -> Result<Shader, Error> {
    let mut shader = Unit::of(source, options).read(&AnyCompiler)?;
    link(std::slice::from_mut(&mut shader));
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
