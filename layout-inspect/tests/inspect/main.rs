//! The tool, run as a user runs it. Expected offsets are worked out by hand from section 7.6.2.2 of the
//! OpenGL 4.6 specification.
#![cfg(feature = "command")]

mod command;
mod fuzz;
mod reorder;

use layout_glsl::{Error, Options, Source, Stage};
use layout_inspect::Inspection;

fn inspect(text: &str) -> Option<Result<Inspection, Error>> {
    let options = Options { stage: Some(Stage::Vertex), ..Options::default() };
    Some(
        layout_glsl::read(&Source::from_text("test.vert", text).ok()?, &options)
            .map(|shader| Inspection::new(vec![shader])),
    )
}
