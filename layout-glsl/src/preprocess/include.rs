//! Finding and loading included files.

use super::Preprocessor;
use super::lexer::{self, File};
use super::words::{Kind, Token};
use crate::source::file::shown;
use crate::source::library::Link;
use crate::{Error, ErrorKind, Source, limits};
use std::path::{Path, PathBuf};
use std::{collections::HashMap, sync::Arc};

/// Tried in turn after a name that is no file, and then the extension of the file that includes it.
const EXTENSIONS: [&str; 5] = ["glsl", "glsli", "glslh", "inc", "h"];

/// The number of each file that has been loaded.
#[derive(Default)]
pub(super) struct Known {
    by_path: HashMap<PathBuf, usize>,
    /// Those that are built in have only a name.
    by_name: HashMap<Arc<str>, usize>,
}

impl Preprocessor<'_> {
    /// Gives the file its number.
    pub(super) fn add(&mut self, source: Source) -> Result<usize, Error> {
        let index = self.output.files.len();
        match &source.path {
            Some(path) => self.known.by_path.insert(identity(path), index),
            None => self.known.by_name.insert(source.name.clone(), index),
        };
        self.output.files.push(File::new(source, index as u16, &mut self.output.words)?);
        Ok(index)
    }

    pub(super) fn include(&mut self, directive: &Token, operand: &[Token], depth: usize) -> Result<(), Error> {
        let mut expanded = Vec::new();
        self.expand(operand, &mut expanded, 0)?;
        let written = self.operand(&expanded).filter(|_| expanded[0].kind == Kind::Quoted).or(self.operand(operand));
        let written = written.ok_or_else(|| self.error(directive, "write `#include \"file\"` or `#include <file>`"))?;
        let file = self.link(directive, written)?;
        self.includes += 1;
        if self.includes > limits::INCLUDES {
            return Err(self.error(directive, "the shader is past the limit of 4096 includes"));
        }
        // A header has been read already, and may be the only way to the file.
        if self.only_once.contains(&file) || (file < self.body && self.is_beyond_folders(operand)) {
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

    /// Loads what each `#include` of each file names, where that exists and is within the limits.
    pub(super) fn link_skipped_includes(&mut self) {
        let mut size = self.output.files.iter().map(|file| file.source.text.len()).sum::<usize>();
        let mut tried = 0;
        let mut next = 0;
        while let Some(tokens) = self.output.files.get(next).map(|file| file.tokens.clone()) {
            next += 1;
            for line in lexer::lines(&tokens) {
                let [hash, name, operand @ ..] = line.tokens else { continue };
                let is_include = self.text(hash) == "#" && self.text(name) == "include";
                let Some(written) = is_include.then(|| self.operand(operand)).flatten() else { continue };
                tried += 1;
                if tried > limits::INCLUDES || size > limits::TOTAL_SIZE {
                    return;
                }
                let known = self.output.files.len();
                let _it_may_never_be_needed = self.link(name, written);
                size += self.output.files[known..].iter().map(|file| file.source.text.len()).sum::<usize>();
            }
        }
    }

    /// `"x"`, `<x>`, or a bare `x`, which is as good as the first.
    fn operand(&self, tokens: &[Token]) -> Option<String> {
        let tokens = tokens.split_last().filter(|(last, _)| self.text(last) == ";").map_or(tokens, |(_, rest)| rest);
        match tokens {
            [only] if only.kind == Kind::Quoted => Some(self.text(only).into()),
            [first, rest @ ..] if !"\"<".contains(self.text(first)) && rest.iter().all(|token| !token.spaced) => {
                let is_plain = tokens.iter().all(|token| token.kind != Kind::Quoted);
                is_plain.then(|| format!("\"{}\"", self.output.words.spell(tokens)))
            }
            _ => None,
        }
    }

    fn is_beyond_folders(&self, operand: &[Token]) -> bool {
        self.operand(operand).is_some_and(|quoted| after_prefix(&quoted[1..quoted.len() - 1]).is_some())
    }

    /// The number of the file that `operand` stands for.
    fn link(&mut self, directive: &Token, operand: String) -> Result<usize, Error> {
        let link = Link { from: self.output.place(directive).file, operand };
        let file = match self.options.library.links.get(&link) {
            Some(source) => match self.known.by_name.get(&source.name) {
                Some(&known) => known,
                None => self.add(source.clone())?,
            },
            None => self.find(directive, &link.operand)?,
        };
        self.output.links.insert(link, self.output.files[file].source.clone());
        Ok(file)
    }

    /// `"x"` is looked for beside the including file first, and `<x>` last.
    fn find(&mut self, directive: &Token, quoted: &str) -> Result<usize, Error> {
        let name = quoted[1..quoted.len() - 1].replace('\\', "/");
        let own = self.output.files[usize::from(directive.file)].source.path.as_deref();
        let beside = own.and_then(Path::parent);
        let mut folders: Vec<_> = self.options.include.iter().map(PathBuf::as_path).collect();
        if let Some(beside) = beside {
            folders.insert(if quoted.starts_with('"') { 0 } else { folders.len() }, beside);
        }
        let extensions = EXTENSIONS.into_iter().chain(own.and_then(|own| own.extension()?.to_str()));
        let names = [name.clone()].into_iter().chain(extensions.map(|extension| format!("{name}.{extension}")));
        let mut candidates = names.flat_map(|name| {
            // `GL_ARB_shading_language_include` writes a path below a search path as `/x`.
            let below = Vec::from_iter(folders.iter().map(|folder| folder.join(name.trim_start_matches('/'))));
            below.into_iter().chain(Some(PathBuf::from(name)).filter(|path| beside.is_some() && path.is_absolute()))
        });
        let found = candidates.find(|path| path.is_file());
        drop(candidates);
        if let Some(path) = found {
            return self.load(directive, &path);
        }
        let message = match (after_prefix(&name), &folders[..]) {
            (Some(rest), _) => match self.header_named(rest) {
                Some(header) => return Ok(header),
                None => format!(
                    "{quoted} is a name that only your own loader knows, so no include path can find it; give its file with {}",
                    self.options.front.header_file()
                ),
            },
            (None, []) => format!("cannot find {quoted}: there is no include path to look in"),
            (None, _) => {
                let tried = Vec::from_iter(folders.iter().map(|folder| shown(folder, &self.options.root)));
                format!("cannot find {quoted} in {}; add its folder as an include path", tried.join(", "))
            }
        };
        Err(Error { kind: ErrorKind::File, ..self.error(directive, message) })
    }

    /// The header whose file has the name at the end of `path`.
    fn header_named(&self, path: &str) -> Option<usize> {
        let wanted = Path::new(path).file_name()?;
        self.output.files[..self.body].iter().position(|header| {
            let name = Path::new(&*header.source.name);
            name.file_name() == Some(wanted) || name.file_stem() == Some(wanted)
        })
    }

    fn load(&mut self, directive: &Token, path: &Path) -> Result<usize, Error> {
        if let Some(&known) = self.known.by_path.get(&identity(path)) {
            return Ok(known);
        }
        let root = &self.options.root;
        let source = Source::from_header_file(path, root)
            .map_err(|unusable| Error { place: Some(self.output.place(directive)), ..unusable.about(path, root) })?;
        self.output.includes.push(path.into());
        self.add(source)
    }
}

/// What follows the namespace, scheme or variable of a name such as `mod:fog.glsl`, `res://fog.glsl`, `a::fog` or
/// `$LIB/fog.glsl`. `None` for a path, which may start with a drive's letter.
fn after_prefix(name: &str) -> Option<&str> {
    match name.rsplit_once(':') {
        Some((prefix, rest)) if prefix.len() > 1 => Some(rest),
        _ => name.strip_prefix(['$', '@', '%', '{']).map(|rest| rest.split_once('/').map_or(rest, |(_, rest)| rest)),
    }
}

/// The same for every path to one file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
