//! One shader's text, and where it came from.

use super::clean::normalize;
use super::decode::{NotGlsl, decode};
use crate::{Error, ErrorKind, Stage, limits};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{fs::File, sync::Arc};

/// A shader or a header, with every line ending in `\n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// What messages call it.
    pub name: Arc<str>,
    /// `None` if it is no file.
    pub path: Option<PathBuf>,
    /// Decoded.
    pub text: Arc<str>,
}

/// Why a file gave no [`Source`].
#[derive(Debug)]
pub enum Unusable {
    /// It cannot be read.
    Io(io::Error),
    /// It is no shader.
    NotGlsl(NotGlsl),
}

impl Source {
    /// # Errors
    /// The text is empty, too long or binary.
    pub fn from_text(name: &str, text: &str) -> Result<Self, NotGlsl> {
        Ok(Self { name: name.into(), path: None, text: normalize(text)?.into() })
    }

    /// Loads a file in any encoding. Its name is its path, less `root`.
    ///
    /// # Errors
    /// The file cannot be read, or is no shader.
    pub fn from_file(path: &Path, root: &Path) -> Result<Self, Unusable> {
        let mut bytes = Vec::new();
        let read = File::open(path).and_then(|file| file.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes));
        read.map_err(Unusable::Io)?;
        let source = decode(&bytes).and_then(|text| Self::from_text(&shown(path, root), &text));
        Ok(Self { path: Some(path.into()), ..source.map_err(Unusable::NotGlsl)? })
    }

    /// The same for a header or an included file, which may be empty.
    ///
    /// # Errors
    /// As for `from_file`.
    pub fn from_header_file(path: &Path, root: &Path) -> Result<Self, Unusable> {
        match Self::from_file(path, root) {
            Err(Unusable::NotGlsl(NotGlsl::Empty)) => {
                Ok(Self { name: shown(path, root).into(), path: Some(path.into()), text: "".into() })
            }
            loaded => loaded,
        }
    }

    /// [`from_file`](Self::from_file), with an error that names the file.
    ///
    /// # Errors
    /// As for `from_file`.
    pub fn load(path: &Path, root: &Path) -> Result<Self, Error> {
        Self::from_file(path, root).map_err(|unusable| unusable.about(path, root))
    }

    /// The stage that the file's name gives.
    pub fn stage(&self) -> Option<Stage> {
        self.path.as_ref().and_then(Stage::from_path)
    }
}

impl Unusable {
    /// As an error that names the file.
    pub fn about(&self, path: &Path, root: &Path) -> Error {
        let name = shown(path, root);
        match self {
            Self::Io(cause) => {
                Error { kind: ErrorKind::File, place: None, message: format!("cannot read {name}: {cause}").into() }
            }
            Self::NotGlsl(problem) => problem.about(&name),
        }
    }
}

/// What messages call a file.
pub fn shown(path: &Path, root: &Path) -> String {
    let path = path.strip_prefix(root).unwrap_or(path);
    if path.as_os_str().is_empty() { ".".into() } else { path.display().to_string() }
}
