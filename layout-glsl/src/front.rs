//! Messages name the option that helps, and each way into the reader spells its options in its own way.

/// Who has asked for a text to be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Front {
    /// `shader(..)` and `shader_types!`
    #[default]
    Macro,
    /// `ProgramBuilder`
    Builder,
    /// `layout-inspect`
    Tool,
    /// The web page.
    Page,
}

impl Front {
    /// `definition` is `NAME` or `NAME=VALUE`.
    pub(crate) fn define(self, definition: &str) -> String {
        match self {
            Self::Macro => format!("`define = \"{definition}\"`"),
            Self::Builder => "`.define(..)`".into(),
            Self::Tool => format!("`-D {definition}`"),
            Self::Page => format!("`{definition}` under Macros"),
        }
    }

    /// The option that puts `text` first.
    pub fn header(self, text: &str) -> String {
        match self {
            Self::Macro => format!("`header = \"{text}\"`"),
            Self::Builder => format!("`.header(\"{text}\")`"),
            Self::Tool => format!("`--header '{text}'`"),
            Self::Page => format!("`{text}` under Header"),
        }
    }

    pub(crate) fn header_file(self) -> &'static str {
        match self {
            Self::Macro => "`header_file = \"..\"`",
            Self::Builder => "`.header_file(..)`",
            Self::Tool => "`--header-file FILE`",
            Self::Page => "the Header box",
        }
    }

    pub(crate) fn vertex_stage(self) -> &'static str {
        match self {
            Self::Macro => "`stage = vertex`",
            Self::Builder => "`.file_as(Stage::Vertex, ..)`",
            Self::Tool => "`--stage vertex`",
            Self::Page => "the stage `vertex`",
        }
    }

    /// What to do about GLSL that is inside a string of another language.
    pub(crate) fn for_embedded_text(self) -> &'static str {
        match self {
            Self::Macro => "give the GLSL itself, as `text(\"..\", stage = vertex)` or in a file of its own",
            Self::Builder => "give the GLSL itself, to `.source(..)`",
            Self::Tool => "save the GLSL as a file of its own, or check it where it is with `shader(text(\"..\"))`",
            Self::Page => "paste only the GLSL",
        }
    }

    /// What to do about a name that nothing defines.
    pub(crate) fn for_undefined(self, definition: &str) -> String {
        format!("if the program supplies it, give {}, or its file with {}", self.define(definition), self.header_file())
    }
}
