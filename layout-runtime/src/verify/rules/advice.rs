//! The advice for each kind of mismatch, worded once for compile errors and for run-time reports.

use super::names::{Prefixed, alike, split_prefix};
use crate::layout::message::Message;
use crate::layout::message::Part::Text;

#[derive(Clone, Copy)]
pub(crate) enum Fix<'a> {
    /// The types differ. `rust` is the Rust type that matches the shader's, if there is one.
    ChangeType { rust: Option<&'a str> },
    /// The field is a `Vec`, where the shader's array has a length.
    #[cfg(feature = "shaders")]
    GiveLength { rust: &'a str },
    /// The shader has a member that the Rust type lacks.
    AddField { member: &'a str, rust: Option<&'a str> },
    /// The Rust type has a field that the shader lacks.
    AddMember { field: &'a str },
    /// A field and a member both lack a partner, so one name may be misspelt.
    Rename { field: &'a str, member: &'a str },
    /// The fields are in another order than the members.
    Reorder,
    /// A matrix is `row_major` on one side only.
    SameMajority,
    /// The members have the same types, but other offsets or strides.
    SameOffsets,
    /// A field and the input of its name have different `location`s.
    SameLocation,
    /// Two fields feed one location.
    OneFieldPerLocation,
}

impl Fix<'_> {
    pub(crate) const fn message(self) -> Message {
        match self {
            Self::ChangeType { rust: Some(rust) } => {
                Message::of("change it there, or change the field to `{}`", &[Text(rust)])
            }
            Self::ChangeType { rust: None } => Message::of("change it there, or change the field", &[]),
            #[cfg(feature = "shaders")]
            Self::GiveLength { rust } => Message::of(
                "change the field to `{}`, keep the count in a member of its own, and upload the part in use with \
                 `set_at`; only a `buffer` block can end in an array that grows",
                &[Text(rust)],
            ),
            Self::AddField { member, rust: Some(rust) } => {
                Message::of("add a field for `{}` of type `{}`", &[Text(member), Text(rust)])
            }
            Self::AddField { member, rust: None } => Message::of("add a field for `{}`", &[Text(member)]),
            Self::AddMember { field } => {
                Message::of("add `{}` to the shader, remove the field, or mark it `#[layout(skip)]`", &[Text(field)])
            }
            Self::Rename { field, member } => {
                let mut message = Message::of("if `{}` is the shader's `{}`, add ", &[Text(field), Text(member)]);
                match split_prefix(member) {
                    Some(Prefixed { prefix, rest }) if alike(rest, field) => message.push(
                        "`#[layout(prefix = \"{}\")]` to the struct, which puts that before every field's name, or \
                         `#[layout(name = \"{}\")]` to that field alone",
                        &[Text(prefix), Text(member)],
                    ),
                    _ => message.push("`#[layout(name = \"{}\")]`", &[Text(member)]),
                }
                message
            }
            Self::Reorder => Message::of("declare the fields in the shader's order", &[]),
            Self::SameMajority => Message::of("put `row_major` on both sides or on neither", &[]),
            Self::SameOffsets => Message::of("give both sides the same `offset` and `align`", &[]),
            Self::SameLocation => Message::of("make them agree", &[]),
            Self::OneFieldPerLocation => Message::of("rename, move or skip one of them", &[]),
        }
    }
}

impl core::fmt::Display for Fix<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(self.message().text())
    }
}
