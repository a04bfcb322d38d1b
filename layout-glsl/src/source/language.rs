//! Tells Rust and RON, in whose strings people keep GLSL, from GLSL itself. It is asked only about a text that gave
//! nothing, so a rough guess does no harm.

use crate::{Error, Front, Place, Source};

/// What to say, if `source` is one of those.
pub(crate) fn foreign(source: &Source, front: Front) -> Option<Error> {
    let extension = source.name.rsplit_once('.').map_or("", |(_, extension)| extension);
    let mut lines = source.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"));
    let language = match extension {
        "rs" => "Rust",
        "ron" => "RON",
        _ if lines.clone().any(is_rust) => "Rust",
        _ if starts_ron(lines.next()?, lines.next().unwrap_or("")) => "RON",
        _ => return None,
    };
    let message =
        format!("this is {language}, not GLSL, and shaders in its strings are not read; {}", front.for_embedded_text());
    Some(Error::at(&Place { file: source.name.clone(), line: 1 }, message))
}

fn is_rust(line: &str) -> bool {
    let line = line.strip_prefix("pub ").or(line.strip_prefix("pub(crate) ")).unwrap_or(line);
    let is_string = ["const ", "static ", "let "].iter().any(|start| line.starts_with(start))
        && ["&str", "&'static str", "= r#\"", "= \""].iter().any(|mark| line.contains(mark));
    is_string || line.starts_with("#[derive(") || (line.starts_with("use ") && line.contains("::"))
}

/// `(` or `Name(`, and then `field:`.
fn starts_ron(first: &str, second: &str) -> bool {
    let is_word = |text: &str| text.trim().chars().all(|character| character.is_alphanumeric() || character == '_');
    let starts_field = |text: &str| text.split_once(':').is_some_and(|(field, _)| is_word(field));
    first.starts_with("#![enable(")
        || first.split_once('(').is_some_and(|(name, rest)| {
            is_word(name) && (starts_field(rest) || (rest.trim().is_empty() && starts_field(second)))
        })
}
