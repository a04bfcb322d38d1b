//! Parses the files and options that `shader(..)` and `shader_types!` take.

use crate::attributes::{crate_path, unknown_key};
use crate::error::{Error, Result};
use crate::syntax::tokens::{Grammar, is_mark, list, separated, stream, string, ungrouped, unraw};
use layout_glsl::rust::Math;
use layout_glsl::{Options, Stage};
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::path::PathBuf;

pub(super) const ATTRIBUTE_KEYS: &[&str] =
    &["include", "define", "stage", "vulkan", "uniforms", "partial", "reflected"];
pub(super) const MACRO_KEYS: &[&str] = &["include", "define", "stage", "vulkan", "math", "crate"];

const STAGES: &str = "`stage` is one of vertex, tess_control, tess_evaluation, geometry, fragment and compute";

pub(super) struct File {
    pub path: PathBuf,
    pub literal: TokenStream,
}

#[derive(Default)]
pub(super) struct Request {
    pub files: Vec<File>,
    pub options: Options,
    pub uniforms: Option<Ident>,
    pub partial: Option<Ident>,
    pub reflected: Option<Ident>,
    pub math: Math,
    pub runtime: Option<TokenStream>,
}

impl Request {
    pub(super) fn parse(arguments: &TokenStream, keys: &[&str]) -> Result<Self> {
        let mut request = Self::default();
        request.options.root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into();
        for entry in separated(&list(arguments.clone()), |_| Grammar::Expression) {
            match (string(entry), &ungrouped(entry)[..]) {
                (Some(path), _) => {
                    request.files.push(File { path: request.options.root.join(path), literal: stream(entry) })
                }
                (_, [TokenTree::Ident(word)]) => request.set(word, None, keys)?,
                (_, [TokenTree::Ident(word), equals, value @ ..]) if is_mark(equals, '=') && !value.is_empty() => {
                    request.set(word, Some(value), keys)?;
                }
                _ => return Err(Error::new(&stream(entry), "expected a file's path in quotes, or `key = value`")),
            }
        }
        if request.files.is_empty() {
            return Err(Error::new(
                arguments,
                "name a file, such as \"shaders/mesh.vert\"; its path starts at `Cargo.toml`",
            ));
        }
        Ok(request)
    }

    fn set(&mut self, ident: &Ident, value: Option<&[TokenTree]>, keys: &[&str]) -> Result<()> {
        let word = unraw(ident);
        if !keys.contains(&word.as_str()) {
            return Err(Error::new(ident, unknown_key(&word, keys)));
        }
        let refuse =
            |message: &str| Error::new(&value.map_or_else(|| stream(&[ident.clone().into()]), stream), message);
        let text = value.and_then(string);
        // A word may be quoted or not.
        let name = text.clone().or_else(|| value.map(|value| stream(&ungrouped(value)).to_string()));
        match (word.as_str(), value) {
            ("include", _) => {
                let folder = text.ok_or_else(|| refuse("write `include = \"shaders/lib\"`"))?;
                self.options.include.push(self.options.root.join(folder));
            }
            ("define", _) => {
                let text = text.ok_or_else(|| refuse("write `define = \"NAME\"` or `define = \"NAME=VALUE\"`"))?;
                self.options.defines.push(text.parse().map_err(|message: String| refuse(&message))?);
            }
            ("stage", _) => {
                self.options.stage = Some(name.and_then(|name| Stage::named(&name)).ok_or_else(|| refuse(STAGES))?)
            }
            ("math", _) if name.as_deref() == Some("glam") => self.math = Math::Glam,
            ("math", _) => return Err(refuse("write `math = glam`, or leave it out for plain arrays")),
            ("crate", _) => {
                let path = value.and_then(crate_path);
                self.runtime = Some(path.ok_or_else(|| refuse("write `crate = \"path::to::layout_runtime\"`"))?);
            }
            (_, Some(_)) => return Err(refuse(&format!("`{word}` takes no value; write just `{word}`"))),
            ("vulkan", _) => self.options.vulkan = true,
            ("uniforms", _) => self.uniforms = Some(ident.clone()),
            ("partial", _) => self.partial = Some(ident.clone()),
            _ => self.reflected = Some(ident.clone()),
        }
        Ok(())
    }
}
