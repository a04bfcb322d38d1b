//! Writes the const that compares a type with each of its `shader`s.
//!
//! A type can be a block, a vertex or both, and each derive compares its own role. A derive cannot see the type's other
//! derives, so two things are left to const evaluation:
//!
//! - `Std140` compares for both standards. `Std430` compares only if the type does not derive `Std140`.
//! - A file need not have declarations for both roles, but it must for one.

use super::load::load;
use super::request::Request;
use super::target::{Found, ShaderComparison};
use crate::attributes::SHADER_KEYS;
use crate::expand::derives::{Derives, require};
use crate::expand::lints::long_evaluation;
use crate::expand::spans::call_at;
use crate::expand::{Standard, concrete};
use crate::model::{Body, Model, Struct};
use layout_glsl::{Shader, limits};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::{Error, Result};

/// Refuses a struct with `shader` and too many fields. This comes before any expansion, which would take minutes.
pub(crate) fn check_field_count(model: &Model<'_>) -> Result<()> {
    let count = if let Body::Struct(structure) = &model.body { structure.members.len() } else { 0 };
    let Some(key) = model.attributes.shaders().next().filter(|_| count > limits::CHECKED_FIELDS) else { return Ok(()) };
    let message = format!(
        "`shader` checks at most {} fields, and this struct has {count}; put members of one type into an array",
        limits::CHECKED_FIELDS
    );
    Err(Error::new_spanned(key, message))
}

/// Generates the shader checks for `#[derive(Std140)]` or `#[derive(Std430)]`.
pub(crate) fn block(model: &Model<'_>, structure: &Struct<'_>, standard: Standard) -> Result<TokenStream> {
    let Some(derives) = derives(model)? else { return Ok(TokenStream::new()) };
    let Derives { std140, std430, has_std140, .. } = &derives;
    let Checks { tracked_files, allowance, statements } = checks(model, structure, &derives, as_block)?;
    let is_left_to_std140 = if standard == Standard::Std430 { has_std140.clone() } else { quote!(false) };
    Ok(quote! {
        #tracked_files
        #allowance
        const _: () = if !#is_left_to_std140 {
            let __shapes = __layout::Shapes { std140: #std140, std430: #std430 };
            #statements
        };
    })
}

/// Generates the shader checks for `#[derive(Vertex)]`.
pub(crate) fn vertex(model: &Model<'_>, structure: &Struct<'_>) -> Result<TokenStream> {
    let Some(derives) = derives(model)? else { return Ok(TokenStream::new()) };
    let Checks { tracked_files, allowance, statements } = checks(model, structure, &derives, as_vertex)?;
    let ty = concrete(model);
    Ok(quote! {
        #tracked_files
        #allowance
        const _: () = {
            let __attributes = <#ty as __layout::Vertex>::ATTRIBUTES;
            #statements
        };
    })
}

fn as_block(target: &ShaderComparison<'_>, derives: &Derives) -> Result<TokenStream> {
    let Derives { has_std140, is_vertex, .. } = derives;
    if target.request.uniforms.is_some() {
        let needs_std140 = require(target.literal, has_std140, "`uniforms` needs `#[derive(Std140)]`");
        let comparison = target.uniforms()?;
        return Ok(quote!(#needs_std140 #comparison));
    }
    match target.block()? {
        Found::Nothing(cause) if target.file.vertex_stage().inputs.is_empty() => Err(target.refuse(cause)),
        Found::Nothing(cause) => Ok(require(target.literal, is_vertex, &cause)),
        Found::Comparison(comparison) if target.request.partial.is_some() => {
            let message = "`partial` is for a vertex or for `uniforms`; a block needs all of its members";
            let needs_vertex = require(target.literal, is_vertex, message);
            Ok(quote!(#needs_vertex #comparison))
        }
        Found::Comparison(comparison) => Ok(comparison),
    }
}

fn as_vertex(target: &ShaderComparison<'_>, derives: &Derives) -> Result<TokenStream> {
    let Derives { has_std140, is_block, .. } = derives;
    let needs_std140 = |has| Ok(require(target.literal, has, "`uniforms` and `reflected` need `#[derive(Std140)]`"));
    if target.request.uniforms.is_some() {
        // If the type derives only `Std430`, that derive reports the missing `Std140`.
        return needs_std140(is_block);
    }
    if target.request.reflected.is_some() {
        return needs_std140(has_std140);
    }
    Ok(match target.inputs()? {
        Found::Nothing(cause) => require(target.literal, is_block, &cause),
        Found::Comparison(comparison) if target.is_only_stored() => quote!(if !#is_block { #comparison }),
        Found::Comparison(comparison) => comparison,
    })
}

/// The expressions that tell which derives the type has. `None` if it has no `shader` key.
fn derives(model: &Model<'_>) -> Result<Option<Derives>> {
    let Some(first) = model.attributes.shaders().next() else { return Ok(None) };
    let message = "a type with parameters has no one layout to compare; put `shader` on a struct that holds it";
    let ty = concrete(model).ok_or_else(|| Error::new_spanned(first, message))?;
    Ok(Some(Derives::of(&ty)))
}

struct Checks {
    /// Items that make cargo rebuild the crate when a shader file changes.
    tracked_files: TokenStream,
    /// The attribute that a long comparison needs.
    allowance: Option<TokenStream>,
    /// Each file's comparison, and then the report of the first difference.
    statements: TokenStream,
}

fn checks(
    model: &Model<'_>,
    structure: &Struct<'_>,
    derives: &Derives,
    compare: fn(&ShaderComparison<'_>, &Derives) -> Result<TokenStream>,
) -> Result<Checks> {
    let name = &model.glsl_name();
    let mut tracked_files = TokenStream::new();
    let mut comparisons = TokenStream::new();
    let mut member_count = structure.members.len();
    for arguments in model.attributes.shaders() {
        let request = &Request::parse(arguments, SHADER_KEYS)?;
        for (piece, literal) in request.text.pieces.iter().zip(&request.literals) {
            let file = &load(&request.text, piece, literal)?;
            member_count += file.stages.iter().map(Shader::member_count).sum::<usize>();
            tracked_files.extend(file.track_files());
            comparisons.extend(compare(&ShaderComparison { name, structure, request, literal, file }, derives)?);
        }
    }
    let are_sound = &derives.are_sound;
    let reports = reports(model, structure);
    let statements = quote! {
        let __mismatch = &mut { __layout::FirstMismatch::NONE };
        #comparisons
        if __layout::FirstMismatch::exists(__mismatch) && #are_sound { #reports }
    };
    let allowance = long_evaluation(member_count);
    Ok(Checks { tracked_files, allowance, statements })
}

/// A call of `FirstMismatch::report` with the span of each field and of the type's name, so that the error is shown on
/// the one that differs.
fn reports(model: &Model<'_>, structure: &Struct<'_>) -> TokenStream {
    let fields = structure.members.iter().map(|field| {
        let mut tokens = field.member.to_token_stream();
        field.ty.to_tokens(&mut tokens);
        tokens
    });
    let places = fields.chain([model.item.ident.to_token_stream()]);
    let report = |(index, place)| {
        let index = Literal::usize_unsuffixed(index);
        call_at(&place, quote!(__layout::FirstMismatch::report), quote!(__mismatch, #index))
    };
    places.enumerate().map(report).collect()
}
