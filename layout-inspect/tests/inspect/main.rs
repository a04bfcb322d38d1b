//! The tool, run as a user runs it. Expected offsets are worked out by hand from section 7.6.2.2 of the
//! OpenGL 4.6 specification.
#![cfg(feature = "command")]

mod command;
mod fuzz;
mod joined;
mod linked;
mod reorder;

use layout_glsl::{AnyCompiler, Error, Header, Options, Piece, ProgramText, Source};
use layout_inspect::Inspection;

fn inspect(text: &str) -> Option<Result<Inspection, Error>> {
    let (header, text) = text.split_once(fuzz::END_OF_HEADER).unwrap_or(("", text));
    let program = ProgramText {
        pieces: vec![Piece::new(Source {
            path: Some("test.vert".into()),
            ..Source::from_text("test.vert", text).ok()?
        })],
        headers: vec![Header::Text(header.into())],
        options: Options { constants: true, ..Options::default() },
    };
    let _only_a_panic_matters =
        program.units().map(|units| units.iter().for_each(|unit| drop(unit.assemble(&AnyCompiler))));
    let shaders = program.read(&AnyCompiler).inspect(|shaders| drop(layout_glsl::rust::constants(shaders, &[])));
    Some(shaders.map(Inspection::new))
}
