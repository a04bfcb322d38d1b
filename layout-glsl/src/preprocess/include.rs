//! Finding and loading included files.

use super::Preprocessor;
use super::lexer::File;
use super::words::{Kind, Token};
use crate::source::decode::NotGlsl;
use crate::source::file::{Unusable, shown};
use crate::{Error, ErrorKind, Source, limits};
use std::path::{Path, PathBuf};

impl Preprocessor<'_> {
    /// Gives the file its number.
    pub(super) fn add(&mut self, source: Source) -> Result<usize, Error> {
        let index = self.output.files.len();
        if let Some(path) = &source.path {
            self.loaded.insert(identity(path), index);
        }
        self.output.files.push(File::new(source, index as u16, &mut self.output.words)?);
        Ok(index)
    }

    pub(super) fn include(&mut self, directive: &Token, operand: &[Token], depth: usize) -> Result<(), Error> {
        let mut expanded = Vec::new();
        self.expand(operand, &mut expanded, 0)?;
        let [name @ Token { kind: Kind::Quoted, .. }] = &expanded[..] else {
            return Err(self.error(directive, "write `#include \"file\"` or `#include <file>`"));
        };
        let file = self.load(directive, &self.find(directive, self.text(name))?)?;
        self.includes += 1;
        if self.includes > limits::INCLUDES {
            return Err(self.error(directive, "the shader is past the limit of 4096 includes"));
        }
        if self.only_once.contains(&file) {
            return Ok(());
        }
        let source = &self.output.files[file].source;
        if depth >= limits::INCLUDE_DEPTH {
            let message = format!(
                "includes are nested past the limit of 32 files; if {} includes itself, give it `#pragma once`",
                source.name
            );
            return Err(self.error(directive, message));
        }
        self.size += source.text.len();
        if self.size > limits::TOTAL_SIZE {
            return Err(self.error(directive, "the shader and its includes are past the limit of 16 MiB"));
        }
        self.file(file, depth + 1)
    }

    /// `"x"` is looked for beside the including file first, and `<x>` last.
    fn find(&self, directive: &Token, quoted: &str) -> Result<PathBuf, Error> {
        let name = quoted[1..quoted.len() - 1].replace('\\', "/");
        let beside = self.output.files[usize::from(directive.file)].source.path.as_deref().and_then(Path::parent);
        let mut folders: Vec<_> = self.options.include.iter().map(PathBuf::as_path).collect();
        if let Some(beside) = beside {
            folders.insert(if quoted.starts_with('"') { 0 } else { folders.len() }, beside);
        }
        // `GL_ARB_shading_language_include` writes a path below a search path as `/x`.
        let below = folders.iter().map(|folder| folder.join(name.trim_start_matches('/')));
        let absolute = Some(PathBuf::from(&name)).filter(|path| beside.is_some() && path.is_absolute());
        below.chain(absolute).find(|path| path.is_file()).ok_or_else(|| {
            let tried: Vec<_> = folders.iter().map(|folder| shown(folder, &self.options.root)).collect();
            let message = match &tried[..] {
                [] => format!("cannot find {quoted}: there is no include path to look in"),
                _ => format!("cannot find {quoted} in {}; add its folder as an include path", tried.join(", ")),
            };
            Error { kind: ErrorKind::File, ..self.error(directive, message) }
        })
    }

    fn load(&mut self, directive: &Token, path: &Path) -> Result<usize, Error> {
        if let Some(&known) = self.loaded.get(&identity(path)) {
            return Ok(known);
        }
        let root = &self.options.root;
        let source = match Source::from_file(path, root) {
            Ok(source) => source,
            Err(Unusable::NotGlsl(NotGlsl::Empty)) => {
                Source { name: shown(path, root).into(), path: Some(path.into()), text: "".into() }
            }
            Err(unusable) => {
                return Err(Error { place: Some(self.output.place(directive)), ..unusable.about(path, root) });
            }
        };
        self.output.includes.push(path.into());
        self.add(source)
    }
}

/// The same for every path to one file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
