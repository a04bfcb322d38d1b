//! What a shader's own text does not say.

use crate::source::library::Library;
use crate::{Front, Stage};
use std::{fmt, path::PathBuf, str::FromStr, sync::Arc};

/// How to read a shader.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Where `#include` looks, in order.
    pub include: Vec<PathBuf>,
    /// Macros that are defined before the first line.
    pub defines: Vec<Define>,
    /// Overrides the stage that the file's name gives.
    pub stage: Option<Stage>,
    /// Vulkan's rules apply even if the text has none of its syntax.
    pub vulkan: bool,

    /// Messages give the paths below this folder without it.
    pub root: PathBuf,
    /// Where `#include` looks before any folder.
    pub library: Arc<Library>,
    /// Whose options messages name.
    pub front: Front,
    /// The text was cut out of a file with several stages.
    pub is_section: bool,
    /// Work out `Shader::constants`.
    pub constants: bool,
}

/// A macro from outside the file, which is one line of GLSL. Parses from `NAME` or `NAME=VALUE`, and
/// displays as a directive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Define {
    name: String,
    value: String,
}

impl Define {
    /// # Errors
    /// `name` is no identifier, or `value` would reach past its line.
    pub fn new(name: &str, value: &str) -> Result<Self, String> {
        let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !is_word || name.bytes().next().is_none_or(|first| first.is_ascii_digit()) {
            return Err(format!(
                "`{}` cannot name a macro; use ASCII letters, digits and `_`, with no digit first",
                name.escape_debug()
            ));
        }
        let is_plain = |byte: u8| (byte.is_ascii_graphic() || byte == b' ') && byte != b'\\';
        if !value.bytes().all(is_plain) || value.contains("/*") {
            return Err(format!("the value of the macro `{name}` must be one line of ASCII, with no `\\` or `/*`"));
        }
        Ok(Self { name: name.into(), value: value.into() })
    }

    /// The same for a Rust value. A float keeps its decimal point, which `Display` leaves out of a whole number.
    ///
    /// # Errors
    /// As for `new`, or `value` is a float that is not finite.
    pub fn of(name: &str, value: impl fmt::Display) -> Result<Self, String> {
        if let Some((own, value)) = name.split_once(['=', ' ']).filter(|(own, _)| Self::new(own, "").is_ok()) {
            return Err(format!(
                "`{}` cannot name a macro; where the form is NAME=VALUE, give the two apart, as in `define(\"{own}\", {:?})`",
                name.escape_debug(),
                value.trim_start_matches(['=', ' '])
            ));
        }
        let text = value.to_string();
        // A precision adds a decimal to a float, cuts a string short, and does nothing to an integer.
        let rounded = format!("{value:.1}");
        let is_whole = text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        match text.as_str() {
            "NaN" | "inf" | "-inf" if rounded == text => Err(format!(
                "the value of the macro `{}` is {text}, for which GLSL has no literal",
                name.escape_debug()
            )),
            _ if is_whole && rounded.ends_with(".0") => Self::new(name, &format!("{text}.0")),
            _ => Self::new(name, &text),
        }
    }

    /// An identifier.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it stands for.
    pub fn value(&self) -> &str {
        &self.value
    }
}

impl FromStr for Define {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) = text.split_once('=').unwrap_or((text, "1"));
        if name.trim().contains(' ') {
            return Err(format!("`{}` cannot name a macro; the form is NAME or NAME=VALUE", name.escape_debug()));
        }
        Self::new(name.trim(), value.trim())
    }
}

impl fmt::Display for Define {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#define {} {}", self.name, self.value)
    }
}
