//! Advice for mismatched vertex inputs. It speaks of fields and `#[layout]` for a derived struct, and of attributes and
//! `Format`s for a `ByteBuffer`.

use super::rules::advice::Fix;
use super::rules::fit::{InputType, MessageParts, Misfit};
use super::vertex_type::{NamedAttribute, Origin, VertexType};
use super::{Input, names};
use crate::layout::message::Message;
use crate::layout::{Attribute, Conversion, Scalar, ValueType};

impl Origin {
    /// The wording for several buffers: `Bytes` only if none of them has a derived struct.
    pub(super) fn of(types: &[VertexType]) -> Self {
        if !types.is_empty() && types.iter().all(|ty| ty.origin == Self::Bytes) { Self::Bytes } else { Self::Derived }
    }

    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Derived => "field",
            Self::Bytes => "attribute",
        }
    }

    /// How the user sets a location. `location` is a number, or the placeholder `N`.
    pub(super) fn location(self, location: impl std::fmt::Display) -> String {
        match self {
            Self::Derived => format!("`#[layout(location = {location})]`"),
            Self::Bytes => format!("`.location({location})`"),
        }
    }

    pub(super) fn name(self, name: &str) -> String {
        match self {
            Self::Derived => format!("`#[layout(name = \"{name}\")]`"),
            Self::Bytes => format!("the name `{name}`"),
        }
    }

    pub(super) fn one_per_location(self) -> String {
        match self {
            Self::Derived => Fix::OneFieldPerLocation.to_string(),
            Self::Bytes => "leave one out, or give it another name or location".into(),
        }
    }
}

pub(super) fn rename(field: &NamedAttribute, input: &Input) -> String {
    match field.origin {
        Origin::Derived => Fix::Rename { field: &field.name, member: &input.name }.to_string(),
        Origin::Bytes => format!("if `{}` is the shader's `{}`, give the attribute that name", field.name, input.name),
    }
}

/// The advice for an input that no field feeds. `unmatched` has the fields for which the shader has no input.
pub(super) fn missing_field(types: &[VertexType], unmatched: &[&NamedAttribute], input: &Input) -> String {
    let Input { name, location, .. } = input;
    let origin = Origin::of(types);
    let typed = input.rust_type().map(|ty| format!(" of type `{ty}`")).unwrap_or_default();
    let mut fields = types.iter().flat_map(|ty| &ty.fields);
    let mut unreadable = types.iter().flat_map(|ty| ty.unreadable.iter().flatten());
    let similar_field = fields.find(|field| names::alike(&field.name, name));
    let nearest = names::nearest(name, unmatched.iter().map(|field| &*field.name));
    let rename = unmatched.iter().find(|field| Some(&*field.name) == nearest).map(|field| rename(field, input));
    let if_not = rename.map(|rename| rename + "; if not, ").unwrap_or_default();
    // The struct may have a `prefix`, which a field that is named like the input would get a second time.
    let add_field = match super::rules::names::split_prefix(name) {
        Some(_) => format!("add a field{typed} with {}", Origin::Derived.name(name)),
        None => format!("add a field `{name}`{typed}"),
    };
    match (similar_field.and_then(|field| Some((field.origin.noun(), field.location?))), origin) {
        (Some((noun, other)), _) => {
            format!(
                "the {noun} `{name}` says `location = {other}`, but the shader has it at {location}; {}",
                Fix::SameLocation
            )
        }
        (None, _) if *name == Input::placeholder(*location) => {
            let source = if origin == Origin::Bytes { "an attribute".into() } else { format!("a field{typed}") };
            format!("the inputs of a SPIR-V shader have no names; give {source} {}", origin.location(location))
        }
        (None, _) if unreadable.any(|field| names::alike(field, name)) => {
            format!("GL cannot read `{name}` as an attribute: it is a struct, a row-major matrix or a 64-bit integer")
        }
        (None, Origin::Derived) if nearest.is_some() => format!("{if_not}{add_field}"),
        (None, Origin::Derived) => {
            let has_attributes = types.iter().any(|ty| ty.origin == Origin::Bytes);
            let attribute = if has_attributes { ", or an attribute that name" } else { "" };
            format!(
                "{add_field}, or give a field {}{attribute}; if another struct has that field, pass that struct or its buffer too",
                origin.name(name)
            )
        }
        (None, Origin::Bytes) if input.array_len.is_some() => {
            format!("give each element of `{name}` an attribute with a `.location(N)`, from {location} on")
        }
        (None, Origin::Bytes) => {
            let wanted = input.wanted().map(|wanted| wanted.ty);
            let format = wanted.map(|ty| format!(", such as one of {}", format_for(ty))).unwrap_or_default();
            let takes_constant = wanted.is_some_and(|ty| ty.scalar != Scalar::Double && !ty.is_matrix());
            let constant = if takes_constant { ", or give it a `constant`" } else { "" };
            format!("{if_not}add an attribute named `{name}`{format}{constant}")
        }
    }
}

pub(super) fn misfit(misfit: Misfit, field: &NamedAttribute, input: &Input) -> String {
    let (Some(wanted), Some(rust)) = (input.wanted(), input.rust_type()) else {
        return format!("no Rust type can feed a {}", input.ty);
    };
    let declared = format!("`{}` in the shader", input.type_name());
    if field.origin == Origin::Derived {
        let mut help = Message::EMPTY;
        let message_parts = MessageParts { field: &field.name, name: &input.name, declared: &declared, rust: &rust };
        misfit.explain(&mut help, &field.format, wanted, message_parts);
        return help.text().into();
    }
    let fix = match misfit {
        Misfit::Integers => "use `Conversion::Normalized` or `Conversion::Cast` in its format".into(),
        Misfit::Doubles => "use `Conversion::Cast` in its format, to round".into(),
        Misfit::Converted if fits_unconverted(field, wanted) => "use `Conversion::Exact` in its format".into(),
        Misfit::Component => "it starts at a later `component`, so give it a location of its own in the shader".into(),
        Misfit::Shape if input.array_len.is_some() => "give each element an attribute with a `.location(N)`".into(),
        Misfit::Shape | Misfit::Converted | Misfit::MissingDoubles | Misfit::MissingRows => {
            format!("change the shader, or convert the bytes themselves to a format such as {}", format_for(wanted.ty))
        }
    };
    format!(
        "the attribute `{}` gives a `{}`, and `{}` is {declared}; {fix}",
        field.name,
        field.format.value_type(),
        input.name
    )
}

fn fits_unconverted(field: &NamedAttribute, wanted: InputType) -> bool {
    let format = field.format.__converted(Conversion::Exact);
    !format.component().is_packed() && wanted.misfit(&Attribute { format, ..field.as_attribute() }, true).is_none()
}

fn format_for(ValueType { scalar, columns, rows, .. }: ValueType) -> String {
    let component = match scalar {
        Scalar::Float => "F32",
        Scalar::Double => "F64",
        Scalar::Int => "I32",
        _ => "U32",
    };
    match columns {
        1 => format!("`Format::vector(Component::{component}, {rows}, Conversion::Exact)`"),
        _ => format!("`Format::matrix(Component::{component}, {columns}, {rows}, Conversion::Exact)`"),
    }
}
