//! Reads a shader once for all the types that name it, and tells rustc to watch its files.

use layout_glsl::source::file::Unusable;
use layout_glsl::{AnyCompiler, Header, Piece, ProgramText, Shader, Source, Stage};
use proc_macro2::TokenStream;
use quote::quote;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};
use syn::{Error, LitStr, Result};

/// How long a parsed shader stays in the cache. It is short because an editor keeps the macro loaded for hours, and a
/// new file may shadow an included one without changing any timestamp.
const KEPT_FOR: Duration = Duration::from_secs(2);

/// One parsed shader file, or one `text(..)`.
pub(super) struct Loaded {
    /// Its stages, of which there is at least one.
    pub stages: Vec<Shader>,
    /// What messages call the file.
    pub name: String,
    /// The program's headers and options with only this piece. It is the key in the cache.
    text: ProgramText,
    includes: Vec<Include>,
    read_at: Instant,
}

/// An included file, with its modification time and size when it was read.
struct Include {
    path: PathBuf,
    stamp: Option<Stamp>,
}

#[derive(PartialEq)]
struct Stamp {
    modified: SystemTime,
    len: u64,
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self { modified: metadata.modified().ok()?, len: metadata.len() })
    }
}

impl Include {
    fn new(path: &Path) -> Self {
        Self { path: path.into(), stamp: Stamp::of(path) }
    }

    fn is_unchanged(&self) -> bool {
        self.stamp.is_some() && Stamp::of(&self.path) == self.stamp
    }
}

/// Reads the file whose path is in `literal`. If it does not exist, the error lists the files near it.
pub(super) fn load_file(
    literal: &LitStr,
    root: &Path,
    read: fn(&Path, &Path) -> std::result::Result<Source, Unusable>,
) -> Result<Source> {
    let path = root.join(literal.value());
    read(&path, root).map_err(|unusable| {
        let neighbours = if path.exists() { String::new() } else { neighbours(&path, root) };
        Error::new_spanned(literal, format!("{}{neighbours}", unusable.about(&path, root)))
    })
}

/// Parses one of the pieces of `program`, or takes it from the cache. Errors are shown on `literal`.
pub(super) fn load(program: &ProgramText, piece: &Piece, literal: &LitStr) -> Result<Arc<Loaded>> {
    static RECENT: Mutex<Vec<Arc<Loaded>>> = Mutex::new(Vec::new());
    let text =
        ProgramText { pieces: vec![piece.clone()], headers: program.headers.clone(), options: program.options.clone() };
    let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    recent.retain(|loaded| loaded.read_at.elapsed() < KEPT_FOR);
    let is_current = |loaded: &&Arc<Loaded>| loaded.text == text && loaded.includes.iter().all(Include::is_unchanged);
    if let Some(loaded) = recent.iter().find(is_current) {
        return Ok(loaded.clone());
    }
    let stages = text.read(&AnyCompiler).map_err(|error| Error::new_spanned(literal, error))?;
    let includes = stages.iter().flat_map(|stage| &stage.includes).map(|path| Include::new(path)).collect();
    let loaded =
        Arc::new(Loaded { stages, name: piece.source.name.to_string(), text, includes, read_at: Instant::now() });
    recent.push(loaded.clone());
    Ok(loaded)
}

/// A help line that lists the files in the nearest existing folder on `path`.
fn neighbours(path: &Path, root: &Path) -> String {
    let Some((folder, entries)) = path.ancestors().find_map(|folder| Some((folder, folder.read_dir().ok()?))) else {
        return String::new();
    };
    let mut names: Vec<_> = entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    names.retain(|name| !name.starts_with('.'));
    names.sort();
    let folder = match folder.strip_prefix(root).unwrap_or(folder) {
        own if own.as_os_str().is_empty() => "that folder".into(),
        below => below.display().to_string(),
    };
    format!("\nhelp: paths start beside `Cargo.toml`; {folder} has {}", listed(names.iter().map(String::as_str)))
}

/// Lists names for a message, cut off after the first twelve.
pub(super) fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    const MAX_LISTED: usize = 12;
    let names: Vec<_> = names.collect();
    match names.len() {
        0 => "none".into(),
        1..=MAX_LISTED => format!("`{}`", names.join("`, `")),
        all => format!("`{}` and {} more", names[..MAX_LISTED].join("`, `"), all - MAX_LISTED),
    }
}

impl Loaded {
    /// The vertex shader, or else the first stage.
    pub(super) fn vertex_stage(&self) -> &Shader {
        self.stages.iter().find(|shader| shader.stage == Some(Stage::Vertex)).unwrap_or(&self.stages[0])
    }

    /// The parser's notes on what it may have missed, as lines for the end of an error. A macro has no way to warn.
    pub(super) fn notes(&self) -> String {
        self.stages.iter().flat_map(|stage| &stage.notes).take(3).map(|note| format!("\nnote: {note}")).collect()
    }

    pub(super) fn track_files(&self) -> TokenStream {
        let headers = self.text.headers.iter().filter_map(|header| match header {
            Header::File(file) => Some(file),
            Header::Text(_) => None,
        });
        let own =
            headers.chain(self.text.pieces.iter().map(|piece| &piece.source)).filter_map(|file| file.path.as_deref());
        track_files(own.chain(self.includes.iter().map(|file| file.path.as_path())))
    }
}

/// Emits an `include_bytes!` for each file, which makes cargo rebuild the crate when the file changes.
pub(super) fn track_files<'a>(files: impl Iterator<Item = &'a Path>) -> TokenStream {
    let paths = files.filter_map(|path| Some(std::path::absolute(path).ok()?.to_str()?.to_owned()));
    quote!(#(const _: () = { let _ = ::core::include_bytes!(#paths); };)*)
}
