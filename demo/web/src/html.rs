//! Builds the page's elements. Text is only ever set as text, so nothing that a user pastes becomes markup.

use wasm_bindgen::JsValue;
use web_sys::Element;

/// What a text means for the user, which decides its colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tone {
    /// A check ran and passed.
    Good,
    /// There is a mistake.
    Bad,
    /// A check could not run, or the user may want to change an input.
    Note,
}

impl Tone {
    /// Its class in `page.css`.
    fn class(self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::Bad => "bad",
            Self::Note => "note",
        }
    }
}

pub(crate) trait Parent {
    /// Adds a last child.
    fn add(&self, tag: &str, text: &str) -> Result<Element, JsValue>;

    fn add_toned(&self, tag: &str, text: &str, tone: Tone) -> Result<Element, JsValue> {
        self.add(tag, text).inspect(|element| element.set_class_name(tone.class()))
    }

    /// It may scroll sideways, so a keyboard can reach it.
    fn add_code(&self, text: &str) -> Result<Element, JsValue> {
        let code = self.add("pre", text)?;
        code.set_attribute("tabindex", "0").map(|()| code)
    }

    /// Returns the table's body.
    fn add_table(&self, caption: &str, headings: &[&str]) -> Result<Element, JsValue> {
        let table = self.add("table", "")?;
        table.add("caption", caption)?;
        let head = table.add("thead", "")?.add("tr", "")?;
        headings.iter().try_for_each(|heading| head.add("th", heading)?.set_attribute("scope", "col"))?;
        table.add("tbody", "")
    }
}

impl Parent for Element {
    fn add(&self, tag: &str, text: &str) -> Result<Element, JsValue> {
        let child = self.owner_document().ok_or("the element is in no document")?.create_element(tag)?;
        child.set_text_content(Some(text));
        self.append_child(&child).map(|_| child)
    }
}
