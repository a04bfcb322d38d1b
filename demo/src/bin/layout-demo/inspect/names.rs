//! Rust names for GLSL names.

use heck::{ToSnakeCase, ToUpperCamelCase};

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
    type typeof unsafe unsized use virtual where while yield";

/// Keywords that cannot be raw identifiers.
const PATH_KEYWORDS: [&str; 3] = ["crate", "self", "super"];

/// What the printed code uses, or what would break the code around it.
const TYPES_IN_USE: [&str; 11] =
    ["Array", "Box", "Option", "Result", "Self", "Std140", "Std430", "String", "Vec", "Vertex", "Default"];

/// Hands out names, none twice.
#[derive(Default)]
pub(super) struct Scope(Vec<String>);

impl Scope {
    fn claim(&mut self, wanted: String, fallback: &str) -> String {
        let stem = if wanted.starts_with(char::is_alphabetic) { wanted } else { format!("{fallback}{wanted}") };
        let (mut name, mut number) = (stem.clone(), 1);
        while self.0.contains(&name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        self.0.push(name.clone());
        name
    }

    pub(super) fn type_name(&mut self, glsl: &str) -> String {
        let name = glsl.to_upper_camel_case();
        let suffix = if TYPES_IN_USE.contains(&name.as_str()) { "Data" } else { "" };
        self.claim(name + suffix, "Type")
    }

    pub(super) fn field_name(&mut self, glsl: &str) -> String {
        match self.claim(glsl.to_snake_case(), "field") {
            name if PATH_KEYWORDS.contains(&name.as_str()) => name + "_",
            name if KEYWORDS.split(' ').any(|keyword| keyword == name) => format!("r#{name}"),
            name => name,
        }
    }
}

/// What the verifier compares of a name.
pub(super) fn letters(name: &str) -> String {
    name.trim_start_matches("r#").replace('_', "").to_ascii_lowercase()
}
