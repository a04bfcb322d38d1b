//! Replaces `shader/` when the feature `shaders` is off, and refuses the key `shader`.

use crate::expand::Standard;
use crate::model::{Model, Struct};
use proc_macro2::TokenStream;
use syn::{Error, Result};

pub(crate) fn check_field_count(_: &Model<'_>) -> Result<()> {
    Ok(())
}

pub(crate) fn block(model: &Model<'_>, structure: &Struct<'_>, _: Standard) -> Result<TokenStream> {
    vertex(model, structure)
}

pub(crate) fn vertex(model: &Model<'_>, _: &Struct<'_>) -> Result<TokenStream> {
    let message = "`shader` needs a feature; add `features = [\"shaders\"]` to layout-runtime in Cargo.toml";
    model.attributes.shaders().next().map_or(Ok(TokenStream::new()), |first| Err(Error::new_spanned(first, message)))
}
