//! The mistakes that syntax alone shows. Those that need types or numbers are found in const
//! evaluation, by the runtime crate.

use crate::attributes::{Attributes, Key};
use crate::model::{Body, Field, Model, Struct};
use std::collections::HashMap;
use syn::{Error, Ident, Member, Result};

pub(crate) fn validate(model: &Model<'_>) -> Result<()> {
    let structure = match &model.body {
        Body::Struct(structure) => structure,
        Body::Enum(_) => return only(&model.attributes, &[Key::Crate], "on an enum, which is a plain integer in GLSL"),
    };
    for field in &structure.skipped {
        only(&field.attributes, &[Key::Skip], "on a skipped field")?;
    }
    for field in &structure.members {
        if let Some(cast) = field.attributes.get(Key::Cast).filter(|_| field.attributes.has(Key::Normalized)) {
            return Err(Error::new_spanned(&cast.word, "`normalized` scales and `cast` does not; keep one of them"));
        }
    }
    if structure.members.is_empty() {
        let message = "GLSL has no empty structs; add a field that is not skipped";
        return Err(Error::new_spanned(&model.item.ident, message));
    }
    if let Some(key) = model.attributes.get(Key::Mirror) {
        mirror(model, structure, &key.word)?;
    }
    if structure.transparent { newtype(model, structure) } else { names(&structure.members) }
}

/// Refuses any key that is not `allowed`. `place` completes the message.
fn only(attributes: &Attributes, allowed: &[Key], place: &str) -> Result<()> {
    match attributes.entries().find(|entry| !allowed.contains(&entry.key)) {
        Some(entry) => {
            Err(Error::new_spanned(&entry.word, format!("`{}` has no effect {place}; remove it", entry.key.spelling())))
        }
        None => Ok(()),
    }
}

fn newtype(model: &Model<'_>, structure: &Struct<'_>) -> Result<()> {
    if let Some(second) = structure.members.get(1) {
        let message =
            "a `transparent` struct stands for one field; mark the others `#[layout(skip)]`, or remove `transparent`";
        return Err(Error::new_spanned(&second.member, message));
    }
    let place = "on a `transparent` struct, which has no name or place of its own";
    only(&model.attributes, &[Key::Transparent, Key::Crate], place)?;
    only(&structure.members[0].attributes, &[Key::As, Key::RowMajor, Key::Normalized, Key::Cast, Key::Bgra], place)
}

fn mirror(model: &Model<'_>, structure: &Struct<'_>, key: &Ident) -> Result<()> {
    if !model.item.generics.params.is_empty() {
        let message = "a `mirror` cannot have parameters; write one for each type that it mirrors";
        return Err(Error::new_spanned(key, message));
    }
    match structure.fields().find_map(|field| field.attributes.get(Key::Skip).or(field.attributes.get(Key::As))) {
        Some(entry) => {
            let message = format!(
                "a `mirror` is the other type's bytes as they are, so `{}` cannot apply; declare the field as plain numbers",
                entry.key.spelling()
            );
            Err(Error::new_spanned(&entry.word, message))
        }
        None => Ok(()),
    }
}

fn names(members: &[Field<'_>]) -> Result<()> {
    let mut seen = HashMap::new();
    for field in members {
        let explicit = field.attributes.name(Key::Name);
        if explicit.is_none() && matches!(field.member, Member::Unnamed(_)) {
            let message = "GLSL needs a name for this field; add `#[layout(name = \"..\")]`, \
                           or `#[layout(transparent)]` on a newtype";
            return Err(Error::new_spanned(field.ty, message));
        }
        if let Some(earlier) = seen.insert(&field.glsl_name, field) {
            let message = format!(
                "`{}` and `{}` would both be `{}` in GLSL; rename one",
                earlier.rust_name(),
                field.rust_name(),
                field.glsl_name
            );
            return Err(
                explicit.map_or(Error::new_spanned(&field.member, &message), |name| Error::new_spanned(name, &message))
            );
        }
    }
    Ok(())
}
