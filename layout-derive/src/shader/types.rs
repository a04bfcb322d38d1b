//! `shader_types!`

use super::load::load;
use super::request::{MACRO_KEYS, Request};
use layout_glsl::rust::{Destination, generate};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Error, Result};

/// Stands for the runtime crate in the generated text, since a path that starts with `$crate` has no spelling.
const RUNTIME: &str = "__runtime";

pub(crate) fn shader_types(input: TokenStream) -> TokenStream {
    expand(&input).unwrap_or_else(|error| error.to_compile_error())
}

fn expand(input: &TokenStream) -> Result<TokenStream> {
    let request = Request::parse(input, MACRO_KEYS)?;
    let files = request.files.iter().map(|file| load(file, &request.options)).collect::<Result<Vec<_>>>()?;
    let shaders: Vec<_> = files.iter().map(|file| file.shader.clone()).collect();
    let generated = generate(&shaders, request.math, Destination::Macro(RUNTIME));
    if generated.source.is_empty() {
        let nothing =
            "these files declare no block, struct, vertex input or plain uniform; check them and their `define`s";
        return Err(Error::new_spanned(
            input,
            generated.missing.first().map_or(nothing.into(), |(_, cause)| cause.to_string()),
        ));
    }
    let items = generated.source.parse().map_err(|error| Error::new_spanned(input, error))?;
    let runtime = request.runtime.map_or_else(|| quote!(::layout_runtime), ToTokens::into_token_stream);
    let mut tokens = with_runtime(items, &runtime);
    tokens.extend(files.iter().map(|file| file.watch()));
    tokens.extend(generated.missing.iter().map(|(name, cause)| unavailable(name, &cause.to_string())));
    Ok(tokens)
}

fn with_runtime(tokens: TokenStream, runtime: &TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(ident) if ident == RUNTIME => runtime.clone(),
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), with_runtime(group.stream(), runtime)).into_token_stream()
        }
        other => other.into(),
    };
    tokens.into_iter().map(replace).collect()
}

/// A name whose use, and nothing else, is an error that gives the cause.
fn unavailable(name: &str, cause: &str) -> TokenStream {
    let module = format_ident!("__{}", name.to_lowercase());
    let name = Ident::new(name, Span::call_site());
    let message = format!("`{name}` could not be made: {}", cause.replace('{', "{{").replace('}', "}}"));
    quote! {
        #[doc(hidden)]
        pub mod #module {
            #[diagnostic::on_unimplemented(message = #message)]
            pub trait Made { type Type; }
        }
        /// The shader has this in a form that cannot be laid out. Using it is an error that says why.
        pub type #name<Never = ()> = <Never as #module::Made>::Type;
    }
}
