//! `shader_types!`

use super::load::load;
use super::program;
use super::request::{MACRO_KEYS, Request};
use layout_glsl::rust::{Destination, STANDARD_TRAITS, constants, generate};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashMap;
use syn::{Error, Path, Result};

/// The placeholder for the runtime crate's path in the generated text. A path that starts with `$crate` cannot be
/// written as text.
const RUNTIME: &str = "__runtime";

pub(crate) fn shader_types(input: TokenStream) -> TokenStream {
    expand(&input).unwrap_or_else(|error| error.to_compile_error())
}

fn expand(input: &TokenStream) -> Result<TokenStream> {
    let request = Request::parse(input, MACRO_KEYS)?;
    let pieces = request.text.pieces.iter().zip(&request.literals);
    let files = pieces.map(|(piece, literal)| load(&request.text, piece, literal)).collect::<Result<Vec<_>>>()?;
    let mut shaders = Vec::from_iter(files.iter().flat_map(|file| file.stages.clone()));
    layout_glsl::link(&mut shaders);
    let runtime = request.runtime.as_ref().map_or_else(|| quote!(::layout_runtime), ToTokens::into_token_stream);

    let is_new =
        |path: &&Path| !path.segments.last().is_some_and(|last| STANDARD_TRAITS.iter().any(|own| last.ident == own));
    // Some structs have our `Std430` anyway, and must not get it twice.
    let is_std430 =
        |path: &Path| path.segments.iter().map(|segment| &segment.ident).eq(["layout_runtime", "Std430"].iter());
    let all_std430 = request.derives.iter().any(is_std430);
    let mut paths = HashMap::from([(RUNTIME.to_owned(), runtime.clone())]);
    let mut derives = Vec::new();
    for path in request.derives.iter().filter(is_new).filter(|path| !is_std430(path)) {
        let placeholder = format!("__derive{}", derives.len());
        paths.insert(placeholder.clone(), path.to_token_stream());
        derives.push(placeholder);
    }
    let generated =
        generate(&shaders, request.math, Destination::Macro { runtime: RUNTIME, derives: &derives, all_std430 });
    let source = generated.source + &constants(&shaders, if request.program.is_some() { &["program"] } else { &[] });
    if source.is_empty() && request.program.is_none() {
        let notes: String = files.iter().map(|file| file.notes()).collect();
        let nothing =
            "these files declare no block, struct, vertex input or plain uniform; check them and their `define`s";
        let message = generated.missing.first().map_or(format!("{nothing}{notes}"), |(_, cause)| cause.to_string());
        return Err(Error::new_spanned(input, message));
    }
    let mut tokens = with_paths(source.parse().map_err(|error| Error::new_spanned(input, error))?, &paths);
    tokens.extend(request.program.as_ref().map(|key| program::function(&request, key, &runtime)).transpose()?);
    tokens.extend(files.iter().map(|file| file.track_files()));
    tokens.extend(generated.missing.iter().map(|(name, cause)| unavailable(name, &cause.to_string())));
    Ok(tokens)
}

/// Replaces each placeholder in `tokens` with the user's own path from `paths`.
fn with_paths(tokens: TokenStream, paths: &HashMap<String, TokenStream>) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(ident) => paths.get(&ident.to_string()).cloned().unwrap_or_else(|| ident.into_token_stream()),
        TokenTree::Group(group) => Group::new(group.delimiter(), with_paths(group.stream(), paths)).into_token_stream(),
        other => other.into(),
    };
    tokens.into_iter().map(replace).collect()
}

/// A type alias for a struct that could not be generated. Declaring it is harmless, and using it is a compile error
/// that gives `cause`.
fn unavailable(name: &str, cause: &str) -> TokenStream {
    let module = format_ident!("__{}", name.to_lowercase());
    let name = Ident::new(name, Span::call_site());
    let message = format!("`{name}` could not be made: {}", cause.replace('{', "{{").replace('}', "}}"));
    quote! {
        #[doc(hidden)]
        pub mod #module {
            #[diagnostic::on_unimplemented(message = #message)]
            pub trait Generated { type Type; }
        }
        /// The shader has this in a form that cannot be laid out. Using it is an error that says why.
        pub type #name<Never = ()> = <Never as #module::Generated>::Type;
    }
}
