//! The mistakes that syntax alone shows. Those that need types or numbers are found in const
//! evaluation, by the runtime crate.

use crate::attributes::{Attributes, Key};
use crate::model::{Body, Field, Model, Struct};
use syn::{Error, Member, Result};

pub(crate) fn validate(model: &Model<'_>) -> Result<()> {
    let structure = match &model.body {
        Body::Struct(structure) => structure,
        Body::Enum(_) => return only(&model.attributes, &[Key::Crate], "on an enum, which is a plain integer in GLSL"),
    };
    for field in &structure.skipped {
        only(&field.attributes, &[Key::Skip], "on a skipped field")?;
    }
    for field in &structure.members {
        if let (true, Some(cast)) = (field.attributes.has(Key::Normalized), field.attributes.get(Key::Cast)) {
            return Err(Error::new(cast.word.span(), "`normalized` scales and `cast` does not; keep one of them"));
        }
    }
    if structure.members.is_empty() {
        let message = "GLSL has no empty structs; add a field that is not skipped";
        return Err(Error::new(model.input.ident.span(), message));
    }
    if structure.transparent { newtype(model, structure) } else { names(&structure.members) }
}

fn only(attributes: &Attributes, allowed: &[Key], place: &str) -> Result<()> {
    match attributes.entries().find(|entry| !allowed.contains(&entry.key)) {
        Some(entry) => {
            Err(Error::new(entry.word.span(), format!("`{}` has no effect {place}; remove it", entry.key.spelling())))
        }
        None => Ok(()),
    }
}

fn newtype(model: &Model<'_>, structure: &Struct<'_>) -> Result<()> {
    if let Some(second) = structure.members.get(1) {
        let message =
            "a `transparent` struct stands for one field; mark the others `#[layout(skip)]`, or remove `transparent`";
        return Err(Error::new(second.span(), message));
    }
    let place = "on a `transparent` struct, which has no name or place of its own";
    only(&model.attributes, &[Key::Transparent, Key::Crate], place)?;
    only(&structure.members[0].attributes, &[Key::RowMajor, Key::Normalized, Key::Cast], place)
}

fn names(members: &[Field<'_>]) -> Result<()> {
    for (index, field) in members.iter().enumerate() {
        let explicit = field.attributes.text(Key::Name);
        if explicit.is_none() && matches!(field.member, Member::Unnamed(_)) {
            let message = "GLSL needs a name for this field; add `#[layout(name = \"..\")]`, \
                           or `#[layout(transparent)]` on a newtype";
            return Err(Error::new_spanned(field.ty, message));
        }
        if let Some(earlier) = members[..index].iter().find(|earlier| earlier.glsl_name == field.glsl_name) {
            let (earlier, later, name) = (earlier.rust_name(), field.rust_name(), &field.glsl_name);
            let message = format!("`{earlier}` and `{later}` would both be `{name}` in GLSL; rename one");
            return Err(Error::new(explicit.map_or(field.span(), |name| name.span()), message));
        }
    }
    Ok(())
}
