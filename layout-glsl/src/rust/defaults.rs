//! `Default`, where the derive cannot give it: for a long array, and for a uniform with an initial value.

use super::items::Item;
use super::types::glam_name;
use super::{Destination, Math, Writer, literal};
use crate::{Initial, Literal, Type, Value, Variable};

/// The longest array that has a `Default`.
const LONGEST: u32 = 32;

/// A field's name, and its member.
pub(super) struct Field<'a> {
    pub name: String,
    pub member: &'a Variable,
}

fn is_long(lengths: &[Option<u32>]) -> bool {
    lengths.first().is_some_and(Option::is_some) && lengths.iter().flatten().any(|&len| len > LONGEST)
}

pub(super) fn can_be_derived(item: &Item<'_>) -> bool {
    item.members.iter().all(|member| !is_long(&member.lengths) && !matches!(member.initial, Some(Initial::Known(_))))
}

impl Writer<'_> {
    pub(super) fn default_impl(&self, name: &str, fields: &[Field<'_>]) -> String {
        let default =
            if matches!(self.destination, Destination::Pasted) { "Default" } else { "::core::default::Default" };
        let line = |Field { name, member }: &Field<'_>| {
            let value = match &member.initial {
                Some(Initial::Known(scalars)) => self.value(member, &member.lengths, &mut scalars.iter().copied()),
                _ => repeated(&format!("{default}::default()"), &member.lengths),
            };
            format!("            {name}: {value},\n")
        };
        let lines: String = fields.iter().map(line).collect();
        format!(
            "\n#[allow(clippy::approx_constant)]\nimpl {default} for {name} {{\n    fn default() -> Self {{\n        \
             Self {{\n{lines}        }}\n    }}\n}}\n"
        )
    }

    /// An expression for what `member` has inside `lengths`, from the next of `scalars`.
    fn value(&self, member: &Variable, lengths: &[Option<u32>], scalars: &mut dyn Iterator<Item = Literal>) -> String {
        match (lengths, &member.ty, self.items.struct_of(member)) {
            ([len, inner @ ..], ..) => {
                let len = len.unwrap_or(0);
                let list = list((0..len).map(|_| self.value(member, inner, scalars)));
                let is_wrapped = inner.is_empty() && (2..=4).contains(&len) && self.element(member, false).would_merge;
                if is_wrapped { format!("{}([{list}])", self.path("Array")) } else { format!("[{list}]") }
            }
            ([], Type::Value(value), _) => self.vector_or_matrix(*value, scalars),
            ([], Type::Opaque(_), _) => list(scalars.take(1).map(literal)),
            ([], _, inner) => {
                let Some(inner) = inner else { return String::new() };
                let fields = super::fields(&self.items.all[inner]);
                let field =
                    |Field { name, member }| format!("{name}: {}", self.value(member, &member.lengths, scalars));
                format!("{} {{ {} }}", self.names[inner], list(fields.into_iter().map(field)))
            }
        }
    }

    fn vector_or_matrix(&self, value: Value, scalars: &mut dyn Iterator<Item = Literal>) -> String {
        let mut column = || list(scalars.take(value.rows.into()).map(literal));
        let glam = glam_name(value).filter(|_| self.math == Math::Glam).map(|name| format!("{}::{name}", self.glam()));
        match (value.columns, value.rows, glam) {
            (1, 1, _) => column(),
            (1, _, Some(ty)) => format!("{ty}::new({})", column()),
            (1, _, None) => format!("[{}]", column()),
            (columns, _, ty) => {
                let columns = list((0..columns).map(|_| format!("[{}]", column())));
                ty.map_or_else(|| format!("[{columns}]"), |ty| format!("{ty}::from_cols_array_2d(&[{columns}])"))
            }
        }
    }
}

fn list(parts: impl Iterator<Item = String>) -> String {
    Vec::from_iter(parts).join(", ")
}

/// Every element is `Copy`.
fn repeated(default: &str, lengths: &[Option<u32>]) -> String {
    match lengths {
        [Some(len), inner @ ..] if is_long(lengths) => format!("[{}; {len}]", repeated(default, inner)),
        _ => default.into(),
    }
}
