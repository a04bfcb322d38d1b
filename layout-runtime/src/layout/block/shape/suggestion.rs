//! The compile error for a type that a block cannot hold. `types::unsupported` lists those types.

use crate::layout::message::{OnError, Part::Text};

/// The advice for a field whose type is, or contains, an unsupported type.
#[derive(Clone, Copy, Debug)]
pub struct TypeSuggestion {
    pub(crate) found: &'static str,
    pub(crate) wanted: &'static str,
    /// The field's type converts `Into` the `wanted` type, so the error can also suggest `as`.
    pub(crate) converts: bool,
}

impl TypeSuggestion {
    #[track_caller]
    pub(super) const fn refuse(&self, field: &str, can_add_as: bool, on_error: OnError) -> bool {
        let template = if self.converts && can_add_as {
            "`{}` is a `{}`, which a block cannot hold; change it to `{}`, or add `#[layout(as = {})]`"
        } else {
            "`{}` has a `{}`, which a block cannot hold; change that to `{}`"
        };
        on_error.refuse(template, &[Text(field), Text(self.found), Text(self.wanted), Text(self.wanted)])
    }
}
