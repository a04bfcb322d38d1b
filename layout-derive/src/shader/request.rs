//! Parses the files and options that `shader(..)` and `shader_types!` take.

use crate::values::{crate_path, flag, string, unknown_key, value_after};
use layout_glsl::rust::Math;
use layout_glsl::{Options, Stage};
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use std::path::PathBuf;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, LitStr, Path, Result, Token};

pub(super) const ATTRIBUTE_KEYS: &[&str] =
    &["include", "define", "stage", "vulkan", "uniforms", "partial", "reflected"];
pub(super) const MACRO_KEYS: &[&str] = &["include", "define", "stage", "vulkan", "math", "crate"];

const STAGES: &str = "`stage` is one of vertex, tess_control, tess_evaluation, geometry, fragment and compute";

pub(super) struct File {
    pub path: PathBuf,
    pub literal: LitStr,
}

#[derive(Default)]
pub(super) struct Request {
    pub files: Vec<File>,
    pub options: Options,
    pub uniforms: Option<Ident>,
    pub partial: Option<Ident>,
    pub reflected: Option<Ident>,
    pub math: Math,
    pub runtime: Option<Path>,
}

impl Request {
    pub(super) fn parse(arguments: &TokenStream, keys: &[&str]) -> Result<Self> {
        let mut request = Self::default();
        request.options.root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into();
        let entries = |input: ParseStream<'_>| {
            while !input.is_empty() {
                request.entry(input, keys)?;
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(())
        };
        entries.parse2(arguments.clone())?;
        if request.files.is_empty() {
            let message = "name a file, such as \"shaders/mesh.vert\"; its path starts at `Cargo.toml`";
            return Err(Error::new_spanned(arguments, message));
        }
        Ok(request)
    }

    fn entry(&mut self, input: ParseStream<'_>, keys: &[&str]) -> Result<()> {
        if input.peek(LitStr) {
            let literal: LitStr = input.parse()?;
            self.files.push(File { path: self.options.root.join(literal.value()), literal });
            return Ok(());
        }
        if !input.peek(Ident::peek_any) {
            return Err(input.error("expected a file's path in quotes, or `key = value`"));
        }
        let key = Ident::parse_any(input)?;
        let word = key.unraw().to_string();
        if !keys.contains(&word.as_str()) {
            return Err(Error::new_spanned(key, unknown_key(&word, keys)));
        }
        let quoted = |usage| value_after(&key, input, usage, |value| string(value).cloned());
        match word.as_str() {
            "include" => {
                let folder = quoted("write `include = \"shaders/lib\"`")?;
                self.options.include.push(self.options.root.join(folder.value()));
            }
            "define" => {
                let text = quoted("write `define = \"NAME\"` or `define = \"NAME=VALUE\"`")?;
                let define = text.value().parse().map_err(|message| Error::new_spanned(&text, message))?;
                self.options.defines.push(define);
            }
            "stage" => self.options.stage = Some(value_after(&key, input, STAGES, |value| Stage::named(&bare(value)))?),
            "math" => {
                let usage = "write `math = glam`, or leave it out for plain arrays";
                self.math = value_after(&key, input, usage, |value| (bare(value) == "glam").then_some(Math::Glam))?;
            }
            "crate" => {
                self.runtime =
                    Some(value_after(&key, input, "write `crate = \"path::to::layout_runtime\"`", crate_path)?);
            }
            other => {
                flag(&key, input)?;
                match other {
                    "vulkan" => self.options.vulkan = true,
                    "uniforms" => self.uniforms = Some(key),
                    "partial" => self.partial = Some(key),
                    _ => self.reflected = Some(key),
                }
            }
        }
        Ok(())
    }
}

/// A word, which may be quoted or not.
fn bare(value: &Expr) -> String {
    string(value).map_or_else(|| value.to_token_stream().to_string().replace(' ', ""), LitStr::value)
}
