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
        let operand = if matches!(expanded[..], [Token { kind: Kind::Quoted, .. }, ..]) { &expanded } else { operand };
        let names = self.included_names(operand);
        let names = names.ok_or_else(|| self.error(directive, "write `#include \"file\"` or `#include <file>`"))?;
        for name in names {
            let file = self.link(directive, name)?;
            // Loaders that take bare names give each file once, so such files have no guards.
            let is_imported_again = operand[0].kind != Kind::Quoted && !self.imported.insert(file);
            self.insert(directive, Some(file).filter(|_| !is_imported_again), depth)?;
        }
        Ok(())
    }

    /// `None` only counts toward the limit.
    fn insert(&mut self, directive: &Token, file: Option<usize>, depth: usize) -> Result<(), Error> {
        self.includes += 1;
        if self.includes > limits::INCLUDES {
            return Err(self.error(directive, "the shader is past the limit of 4096 includes"));
        }
        let Some(file) = file.filter(|file| !self.only_once.contains(file)) else { return Ok(()) };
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
                for written in is_include.then(|| self.included_names(operand)).into_iter().flatten().flatten() {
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
    }

    /// `"x"` or `<x>`; or bare names between commas, which are given quotes.
    fn included_names(&self, tokens: &[Token]) -> Option<Vec<String>> {
        let tokens = tokens.split_last().filter(|(last, _)| self.text(last) == ";").map_or(tokens, |(_, rest)| rest);
        let bare = |name: &[Token]| match name {
            [first, rest @ ..] if !"\"<".contains(self.text(first)) && rest.iter().all(|token| !token.spaced) => {
                let is_plain = name.iter().all(|token| token.kind != Kind::Quoted);
                is_plain.then(|| format!("\"{}\"", self.output.words.spell(name)))
            }
            _ => None,
        };
        match tokens {
            [only] if only.kind == Kind::Quoted => Some(vec![self.text(only).into()]),
            _ => tokens.split(|token| self.text(token) == ",").map(bare).collect(),
        }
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
        let given = Vec::from_iter(self.options.include.iter().map(PathBuf::as_path));
        let mut folders = given.clone();
        if let Some(beside) = beside {
            folders.insert(if quoted.starts_with('"') { 0 } else { folders.len() }, beside);
        }
        let prefixed = after_prefix(&name);
        let found = locate(&name, &folders, own).or_else(|| locate(prefixed?, &given, own));
        if let Some(path) = found {
            return self.load(directive, &path);
        }
        let mut tried = Vec::from_iter(folders.iter().map(|folder| shown(folder, &self.options.root)));
        tried.dedup();
        let message = match prefixed {
            Some(rest) => format!(
                "cannot find {quoted}, whose start only your own loader knows; give the folder that has `{}` as an \
                 include path",
                rest.trim_start_matches('/')
            ),
            None if tried.is_empty() => format!("cannot find {quoted}: there is no include path to look in"),
            None => format!("cannot find {quoted} in {}; add its folder as an include path", tried.join(", ")),
        };
        Err(Error { kind: ErrorKind::File, ..self.error(directive, message) })
    }

    fn load(&mut self, directive: &Token, path: &Path) -> Result<usize, Error> {
        if let Some(&known) = self.known.by_path.get(&identity(path)) {
            return Ok(known);
        }
        self.output.includes.push(path.into());
        let root = &self.options.root;
        let source = Source::from_header_file(path, root)
            .map_err(|unusable| Error { place: Some(self.output.place(directive)), ..unusable.about(path, root) })?;
        self.add(source)
    }
}

/// The file of this name in one of `folders`. `includer` has the `#include`, if it is a file.
fn locate(name: &str, folders: &[&Path], includer: Option<&Path>) -> Option<PathBuf> {
    let extensions = EXTENSIONS.into_iter().chain(includer.and_then(|path| path.extension()?.to_str()));
    let mut names = [name.into()].into_iter().chain(extensions.map(|extension| format!("{name}.{extension}")));
    names.find_map(|name| {
        // `GL_ARB_shading_language_include` writes a path below a search path as `/x`.
        let below = folders.iter().map(|folder| folder.join(name.trim_start_matches('/')));
        let absolute = Some(PathBuf::from(&name)).filter(|path| includer.is_some() && path.is_absolute());
        below.chain(absolute).find(|path| path.is_file())
    })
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
