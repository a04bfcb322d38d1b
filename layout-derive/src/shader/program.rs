//! `shader_types!(.., program)`: generates `fn program`, which embeds the shader text that the types were made from.

use super::load::track_files;
use super::request::Request;
use layout_glsl::{Define, Header, Piece, Source};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::{collections::HashMap, path::Path};
use syn::{Error, LitStr, Result};

/// The files to embed. Each is embedded once, however often it is used.
#[derive(Default)]
struct Files<'a> {
    all: Vec<&'a Source>,
    by_name: HashMap<&'a str, usize>,
}

impl<'a> Files<'a> {
    fn index(&mut self, file: &'a Source) -> usize {
        *self.by_name.entry(&file.name).or_insert_with(|| {
            self.all.push(file);
            self.all.len() - 1
        })
    }
}

pub(super) fn function(request: &Request, key: &Ident, runtime: &TokenStream) -> Result<TokenStream> {
    let text = &request.text;
    let library = text.library().map_err(|error| Error::new_spanned(key, error))?;
    let mut files = Files::default();
    let mut pieces = Vec::new();
    for (piece, literal) in text.pieces.iter().zip(&request.literals) {
        let stage = stage(request, piece, literal, runtime)?;
        let file = files.index(&piece.source);
        let defines = defines(&piece.defines);
        pieces.push(quote!(__layout::EmbeddedPiece { file: #file, stage: #stage, defines: #defines }));
    }
    let headers = Vec::from_iter(text.headers.iter().map(|header| match header {
        Header::Text(text) => quote!(__layout::EmbeddedHeader::Text(#text)),
        Header::File(file) => {
            let file = files.index(file);
            quote!(__layout::EmbeddedHeader::File(#file))
        }
    }));
    let links = Vec::from_iter(library.links.iter().map(|(link, file)| {
        let from = &*link.from;
        let operand = &link.operand;
        let file = files.index(file);
        quote!(__layout::EmbeddedLink { from: #from, operand: #operand, file: #file })
    }));
    let defines = defines(&text.options.defines);
    let tracked_files = track_files(files.all.iter().filter_map(|file| file.path.as_deref()));
    let files = files.all.iter().map(|file| {
        let name = &*file.name;
        let text = &*file.text;
        let path = file.path.as_deref().map(absolute).map_or(quote!(None), |path| quote!(Some(#path)));
        quote!(__layout::EmbeddedFile { name: #name, text: #text, path: __layout::#path })
    });
    let root = absolute(&text.options.root);
    let include = text.options.include.iter().map(|folder| absolute(folder));
    Ok(quote! {
        #tracked_files

        /// A builder that holds the text which these types were made from. It reads no file until `reload` is called.
        pub fn program(__gpu: &#runtime::Gpu) -> #runtime::ProgramBuilder {
            use #runtime::__private as __layout;
            const __TEXT: __layout::Embedded = __layout::Embedded {
                files: &[#(#files),*],
                pieces: &[#(#pieces),*],
                headers: &[#(#headers),*],
                defines: #defines,
                links: &[#(#links),*],
                root: #root,
                include: &[#(#include),*],
            };
            __layout::Embedded::builder(&__TEXT, __gpu)
        }
    })
}

/// The piece's `Option<Stage>` as an expression, which is `None` if the text marks several stages. It is decided here,
/// since embedded text has no file name to infer it from.
fn stage(request: &Request, piece: &Piece, literal: &LitStr, runtime: &TokenStream) -> Result<TokenStream> {
    let units = request.text.units_of(piece).map_err(|error| Error::new_spanned(literal, error))?;
    let [only] = &units[..] else { return Ok(quote!(__layout::None)) };
    let Some(stage) = only.stage() else {
        let message = format!(
            "`program` needs a stage for {}; give it `stage = ..` inside `file(..)` or `text(..)`, or, if each stage \
             starts with it, write `header_file = ..`",
            piece.source.name
        );
        return Err(Error::new_spanned(literal, message));
    };
    let stage = format_ident!("{}", format!("{stage:?}"));
    Ok(quote!(__layout::Some(#runtime::Stage::#stage)))
}

/// The path by which the running program finds a file, wherever it was started.
fn absolute(path: &Path) -> String {
    std::path::absolute(path).as_deref().unwrap_or(path).to_string_lossy().into_owned()
}

fn defines(defines: &[Define]) -> TokenStream {
    let all = defines.iter().map(|define| format!("{}={}", define.name(), define.value()));
    quote!(&[#(#all),*])
}
