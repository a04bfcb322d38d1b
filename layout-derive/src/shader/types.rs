//! `shader_types!`

use super::load::load;
use super::request::{MACRO_KEYS, Request};
use crate::error::{Error, Result};
use layout_glsl::rust::{Destination, generate};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

pub(crate) fn shader_types(input: TokenStream) -> TokenStream {
    expand(&input).unwrap_or_else(|error| error.to_tokens())
}

fn expand(input: &TokenStream) -> Result<TokenStream> {
    let request = Request::parse(input, MACRO_KEYS)?;
    let files = request.files.iter().map(|file| load(file, &request.options)).collect::<Result<Vec<_>>>()?;
    let shaders: Vec<_> = files.iter().map(|file| file.shader.clone()).collect();
    let runtime = request.runtime.unwrap_or_else(|| quote!(::layout_runtime));
    let generated = generate(&shaders, request.math, Destination::Macro(&runtime.to_string().replace(' ', "")));
    if generated.source.is_empty() {
        let nothing =
            "these files declare no block, struct, vertex input or plain uniform; check them and their `define`s";
        return Err(Error::new(
            input,
            generated.missing.first().map_or(nothing.into(), |(_, cause)| cause.to_string()),
        ));
    }
    let mut tokens: TokenStream = generated.source.parse().map_err(|error| Error::new(input, format!("{error}")))?;
    tokens.extend(files.iter().map(|file| file.watch()));
    tokens.extend(generated.missing.iter().map(|(name, cause)| unavailable(name, &cause.to_string())));
    Ok(tokens)
}

/// A name whose use, and nothing else, is an error that gives the cause.
fn unavailable(name: &str, cause: &str) -> TokenStream {
    let (module, name) = (format_ident!("__{}", name.to_lowercase()), Ident::new(name, Span::call_site()));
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
