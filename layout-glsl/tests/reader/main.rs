//! The reader on small cases. Expected values come from the GLSL 4.60 specification, or from glslang.

mod assembly;
mod constants;
mod declarations;
mod files;
mod glslang;
mod limits;
mod preprocessor;
mod semicolons;

use layout_glsl::{Error, Options, Shader, Source, Stage, Variable};

fn source(text: &str) -> Source {
    Source::from_text("test.glsl", text).unwrap()
}

fn try_read(text: &str) -> Result<Shader, Error> {
    layout_glsl::read(&source(text), &Options { stage: Some(Stage::Vertex), ..Options::default() })
}

#[track_caller]
fn read(text: &str) -> Shader {
    try_read(text).unwrap()
}

/// As `vec3 a; float[2] b`.
fn spelled(variables: &[Variable]) -> String {
    Vec::from_iter(variables.iter().map(|variable| format!("{} {}", variable.type_name(), variable.name))).join("; ")
}

#[track_caller]
fn assert_says(error: &Error, parts: &[&str]) {
    for part in parts {
        assert!(error.to_string().contains(part), "no {part:?} in: {error}");
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}
