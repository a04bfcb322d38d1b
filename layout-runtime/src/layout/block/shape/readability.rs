//! Whether bytes can be read back as a type. Writing never needs that.
//!
//! It is a const and not a trait, since code that is generic over `T: Std140` may call `read`.

use super::{FieldShape, Shape};
use crate::layout::message::{Part::Text, fail};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Readability {
    Always,
    /// `read_into` works, but `read` cannot make a new value.
    IntoExisting(Unreadable),
    /// The type can only be written.
    Never(Unreadable),
}

/// Why a type cannot be read, for the compile error.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unreadable {
    member: Option<&'static str>,
    cause: &'static str,
}

impl Readability {
    pub(crate) const SHARED: Self = Self::Never(Unreadable {
        member: None,
        cause: "is borrowed or shared (`&T`, `Rc`, `Arc` or `Cow`), which bytes cannot make; read into a type that \
                owns its data, with `T`, `Box<T>` or `Vec<T>` there",
    });

    /// The readability where even `read_into` must make new values, as for the elements of a `Vec`.
    pub(super) const fn of_new_values(self) -> Self {
        if let Self::IntoExisting(unreadable) = self { Self::Never(unreadable) } else { self }
    }

    /// The stricter of the two.
    pub(super) const fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Always, _) | (Self::IntoExisting(_), Self::Never(_)) => other,
            _ => self,
        }
    }

    /// Fails to compile unless the type can be read: as a new value if `new_value`, or else into an existing one.
    #[track_caller]
    pub(crate) const fn require(self, new_value: bool) {
        if let Self::Never(Unreadable { member, cause }) = if new_value { self.of_new_values() } else { self } {
            match member {
                Some(member) => fail("this type can be written but not read: `{}` {}", &[Text(member), Text(cause)]),
                None => fail("this type can be written but not read: it {}", &[Text(cause)]),
            }
        }
    }
}

impl FieldShape {
    pub(super) const fn readability(&self) -> Readability {
        let member = Some(self.rust_name);
        match (self.converted, self.shape.readability) {
            (Some(false), _) => Readability::Never(Unreadable {
                member,
                cause: "has no way back from its `as` type; give the field that type itself, or a type with `From` \
                        for it; a type parameter needs the bound on the struct, as in `T: From<[f32; 3]>`",
            }),
            (_, Readability::Never(Unreadable { member: None, cause })) => {
                Readability::Never(Unreadable { member, cause })
            }
            (Some(true), stored) => stored.of_new_values(),
            (None, own) => own,
        }
    }
}

impl Shape {
    /// Adds the `skip` field `name`. If its type has no `Default`, `read` cannot make the struct.
    pub const fn skipping(self, name: &'static str, has_default: bool) -> Self {
        let cause = "is skipped and has no `Default` to start from; implement that, wrap it in an `Option`, or \
                     use `read_into` on a value that has it";
        let own = Readability::IntoExisting(Unreadable { member: Some(name), cause });
        if has_default { self } else { Self { readability: self.readability.and(own), ..self } }
    }
}
