//! The name under which a frame debugger shows a buffer.

/// The least `GL_MAX_LABEL_LENGTH`, less the NUL.
const LONGEST: usize = 255;

/// A Rust type's name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label(&'static str);

impl Label {
    pub(crate) fn of<T: ?Sized>() -> Self {
        Self(std::any::type_name::<T>())
    }

    /// Without the modules: `UniformBuffer<Camera>`.
    pub(super) fn text(self) -> String {
        let is_in_name = |character: char| character.is_alphanumeric() || "_{}".contains(character);
        let mut text = String::new();
        for piece in self.0.split("::") {
            text.truncate(text.trim_end_matches(is_in_name).len());
            text.push_str(piece);
        }
        while text.len() > LONGEST {
            text.pop();
        }
        text
    }
}
