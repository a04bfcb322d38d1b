//! The name under which a frame debugger shows a buffer.

/// The longest label that every device takes: the minimum of `GL_MAX_LABEL_LENGTH`, less the NUL.
const LONGEST: usize = 255;

/// The name of the Rust type that owns a buffer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label(&'static str);

impl Label {
    pub(crate) fn of<T: ?Sized>() -> Self {
        Self(std::any::type_name::<T>())
    }

    /// The name without its module paths, such as `UniformBuffer<Camera>`.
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
