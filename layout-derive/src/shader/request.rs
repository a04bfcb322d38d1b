//! Parses the pieces and options that `shader(..)` and `shader_types!` take.

use super::load::load_file;
use crate::values::{crate_path, flag, string, unknown_key, value_after};
use layout_glsl::rust::Math;
use layout_glsl::{Define, Header, Piece, ProgramText, Source, Stage};
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, LitStr, Path, Result, Token, parenthesized, token};

const TEXT_KEYS: &[&str] = &["file", "text", "header", "header_file", "include", "define", "stage", "vulkan"];
pub(super) const MACRO_KEYS: &[&str] = &["math", "derive", "constants", "program", "crate"];
const PIECE_KEYS: &[&str] = &["stage", "define"];

const STAGES: &str = "`stage` is one of vertex, tess_control, tess_evaluation, geometry, fragment and compute";

/// The parsed arguments of one `shader(..)` or `shader_types!`. A flag keeps its token, for the span of errors.
#[derive(Default)]
pub(super) struct Request {
    pub text: ProgramText,
    /// The path or the GLSL of each piece, on which its errors are shown.
    pub literals: Vec<LitStr>,
    pub uniforms: Option<Ident>,
    pub partial: Option<Ident>,
    pub reflected: Option<Ident>,
    pub math: Math,
    pub derives: Vec<Path>,
    pub program: Option<Ident>,
    pub runtime: Option<Path>,
}

impl Request {
    /// Parses `arguments`. `own_keys` are the keys that the caller accepts in addition to `TEXT_KEYS`.
    pub(super) fn parse(arguments: &TokenStream, own_keys: &[&str]) -> Result<Self> {
        let mut request = Self::default();
        request.text.options.root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into();
        let keys = [TEXT_KEYS, own_keys].concat();
        let entries = |input: ParseStream<'_>| {
            while !input.is_empty() {
                request.entry(input, &keys)?;
                comma(input)?;
            }
            Ok(())
        };
        entries.parse2(arguments.clone())?;
        if request.literals.is_empty() {
            let message = "name a file, such as \"shaders/mesh.vert\"; its path starts at `Cargo.toml`";
            return Err(Error::new_spanned(arguments, message));
        }
        Ok(request)
    }

    fn entry(&mut self, input: ParseStream<'_>, keys: &[&str]) -> Result<()> {
        if input.peek(LitStr) {
            let literal = input.parse()?;
            self.text.pieces.push(Piece::new(load_file(&literal, &self.text.options.root, Source::from_file)?));
            self.literals.push(literal);
            return Ok(());
        }
        if !input.peek(Ident::peek_any) {
            return Err(input.error("expected a file's path in quotes, or `key = value`"));
        }
        let key = key(input, keys)?;
        let quoted = |usage| value_after(&key, input, usage, |value| string(value).cloned());
        let ProgramText { headers, options, .. } = &mut self.text;
        match key.unraw().to_string().as_str() {
            "file" | "text" => self.piece(&key, input)?,
            "header" => headers.push(Header::Text(quoted("write `header = \"#version 330 core\"`")?.value())),
            "header_file" => {
                let path = quoted("write `header_file = \"shaders/common.glsl\"`")?;
                headers.push(Header::File(load_file(&path, &options.root, Source::from_header_file)?));
            }
            "include" => options.include.push(options.root.join(quoted("write `include = \"shaders/lib\"`")?.value())),
            "define" => options.defines.push(define(&key, input)?),
            "stage" => options.stage = Some(stage(&key, input)?),
            "math" => {
                let usage = "write `math = glam`, or leave it out for plain arrays";
                self.math = value_after(&key, input, usage, |value| (bare(value) == "glam").then_some(Math::Glam))?;
            }
            "derive" => {
                let inside = arguments(&key, input, "write `derive(serde::Serialize)`")?;
                self.derives.extend(inside.parse_terminated(Path::parse_mod_style, Token![,])?);
            }
            "crate" => {
                self.runtime =
                    Some(value_after(&key, input, "write `crate = \"path::to::layout_runtime\"`", crate_path)?);
            }
            other => {
                flag(&key, input)?;
                match other {
                    "vulkan" => options.vulkan = true,
                    "constants" => options.constants = true,
                    "program" => self.program = Some(key),
                    "uniforms" => self.uniforms = Some(key),
                    "partial" => self.partial = Some(key),
                    _ => self.reflected = Some(key),
                }
            }
        }
        Ok(())
    }

    /// Parses the parentheses after `file` or `text`.
    fn piece(&mut self, kind: &Ident, input: ParseStream<'_>) -> Result<()> {
        let usage = if kind == "file" {
            "write `file(\"shaders/both.glsl\", stage = fragment)`"
        } else {
            "write `text(\"..\", stage = vertex)`, with the GLSL as a string literal; a macro cannot see a const's value"
        };
        let inside = &arguments(kind, input, usage)?;
        let literal: LitStr = inside.parse().map_err(|error| Error::new(error.span(), usage))?;
        let mut piece = Piece::new(if kind == "file" {
            load_file(&literal, &self.text.options.root, Source::from_file)?
        } else {
            let earlier = self.text.pieces.iter().filter(|piece| piece.source.path.is_none()).count();
            let name = if earlier == 0 { "<text>".into() } else { format!("<text {}>", earlier + 1) };
            Source::from_text(&name, &literal.value())
                .map_err(|problem| Error::new_spanned(&literal, problem.about(&name)))?
        });
        comma(inside)?;
        while !inside.is_empty() {
            match key(inside, PIECE_KEYS)? {
                key if key == "stage" => piece.stage = Some(stage(&key, inside)?),
                key => piece.defines.push(define(&key, inside)?),
            }
            comma(inside)?;
        }
        self.text.pieces.push(piece);
        self.literals.push(literal);
        Ok(())
    }
}

fn comma(input: ParseStream<'_>) -> Result<()> {
    if input.is_empty() { Ok(()) } else { input.parse::<Token![,]>().map(drop) }
}

fn key(input: ParseStream<'_>, keys: &[&str]) -> Result<Ident> {
    let key = Ident::parse_any(input)?;
    let word = key.unraw().to_string();
    if keys.contains(&word.as_str()) { Ok(key) } else { Err(Error::new_spanned(key, unknown_key(&word, keys))) }
}

/// The tokens in the parentheses after `key`.
fn arguments<'a>(key: &Ident, input: ParseStream<'a>, usage: &str) -> Result<syn::parse::ParseBuffer<'a>> {
    if !input.peek(token::Paren) {
        return Err(Error::new_spanned(key, usage));
    }
    let inside;
    parenthesized!(inside in input);
    Ok(inside)
}

fn define(key: &Ident, input: ParseStream<'_>) -> Result<Define> {
    let usage = "write `define = \"NAME\"` or `define = \"NAME=VALUE\"`; to share a number with Rust, define it in \
                 the shader and use `shader_types!(.., constants)`";
    let text = value_after(key, input, usage, |value| string(value).cloned())?;
    text.value().parse().map_err(|message| Error::new_spanned(&text, message))
}

fn stage(key: &Ident, input: ParseStream<'_>) -> Result<Stage> {
    value_after(key, input, STAGES, |value| Stage::named(&bare(value)))
}

/// The text of a value that may be written with or without quotes.
fn bare(value: &Expr) -> String {
    string(value).map_or_else(|| value.to_token_stream().to_string().replace(' ', ""), LitStr::value)
}
