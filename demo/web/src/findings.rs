//! The findings about a pasted shader, and the summary above them.

use crate::html::{Parent, Tone};
use layout_glsl::Error;
use wasm_bindgen::JsValue;
use web_sys::Element;

/// What messages call the text in the shader's box.
pub(crate) const SHADER_NAME: &str = "shader";

pub(crate) struct Findings<'a> {
    pub out: &'a Element,
    /// The text in the shader's box, from which errors quote their lines.
    shader: &'a str,
    problems: usize,
    /// Short sentences that say what was checked and what was not.
    summary: Vec<String>,
}

impl<'a> Findings<'a> {
    /// Empties `out`.
    pub(crate) fn new(out: &'a Element, shader: &'a str) -> Self {
        out.set_text_content(None);
        Self { out, shader, problems: 0, summary: Vec::new() }
    }

    /// Adds a paragraph.
    pub(crate) fn say(&mut self, tone: Tone, text: &str) -> Result<(), JsValue> {
        self.problems += usize::from(tone == Tone::Bad);
        self.out.add_toned("p", text, tone).map(drop)
    }

    /// Adds the reader's message, with the line that it is about.
    pub(crate) fn quote(&mut self, tone: Tone, error: &Error) -> Result<(), JsValue> {
        let Some(place) = error.place.as_ref().filter(|place| *place.file == *SHADER_NAME) else {
            return self.say(tone, &error.to_string());
        };
        self.say(tone, &format!("Line {}: {}", place.line, error.message))?;
        let line = self.shader.lines().nth((place.line as usize).saturating_sub(1)).unwrap_or_default();
        self.out.add_code(&format!("{} | {}", place.line, String::from_iter(line.chars().take(300)))).map(drop)
    }

    /// Adds a sentence to the summary.
    pub(crate) fn summarize(&mut self, sentence: impl Into<String>) {
        self.summary.push(sentence.into());
    }

    pub(crate) fn into_summary(mut self) -> String {
        if self.summary.is_empty() {
            self.summarize("Nothing was compiled or checked.");
        }
        let checks = self.summary.join(" ");
        match self.problems {
            0 => checks,
            1 => format!("1 problem below. {checks}"),
            count => format!("{count} problems below. {checks}"),
        }
    }
}
