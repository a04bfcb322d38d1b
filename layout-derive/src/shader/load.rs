//! Reads a shader once for all the types that name it, and tells rustc to watch its files.

use super::request::File;
use layout_glsl::{Options, Shader};
use proc_macro2::TokenStream;
use quote::quote;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};
use syn::{Error, Result};

/// An editor keeps the macro loaded for hours, and a new file may come to hide an included one.
const KEPT_FOR: Duration = Duration::from_secs(2);

pub(super) struct Loaded {
    pub shader: Shader,
    /// What messages call the file.
    pub name: String,
    options: Options,
    /// The file, and then those that it includes.
    files: Vec<Watched>,
    read_at: Instant,
}

/// A file, as it was when it was read.
struct Watched {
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

impl Watched {
    fn new(path: &Path) -> Self {
        Self { path: path.into(), stamp: Stamp::of(path) }
    }

    fn is_unchanged(&self) -> bool {
        self.stamp.is_some() && Stamp::of(&self.path) == self.stamp
    }
}

pub(super) fn load(file: &File, options: &Options) -> Result<Arc<Loaded>> {
    static RECENT: Mutex<Vec<Arc<Loaded>>> = Mutex::new(Vec::new());
    let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    recent.retain(|loaded| loaded.read_at.elapsed() < KEPT_FOR);
    let is_current = |loaded: &&Arc<Loaded>| {
        loaded.files[0].path == file.path
            && loaded.options == *options
            && loaded.files.iter().all(Watched::is_unchanged)
    };
    if let Some(loaded) = recent.iter().find(is_current) {
        return Ok(loaded.clone());
    }
    let own = Watched::new(&file.path);
    let shader = layout_glsl::read_file(&file.path, options).map_err(|error| {
        let neighbours = if file.path.exists() { String::new() } else { neighbours(&file.path, &options.root) };
        Error::new_spanned(&file.literal, format!("{error}{neighbours}"))
    })?;
    let files = [own].into_iter().chain(shader.includes.iter().map(|path| Watched::new(path))).collect();
    let name = layout_glsl::source::file::shown(&file.path, &options.root);
    let loaded = Arc::new(Loaded { shader, name, options: options.clone(), files, read_at: Instant::now() });
    recent.push(loaded.clone());
    Ok(loaded)
}

/// What is in the nearest folder that exists.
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

/// The first few names.
pub(super) fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    const MOST: usize = 12;
    let names: Vec<_> = names.collect();
    match names.len() {
        0 => "none".into(),
        1..=MOST => format!("`{}`", names.join("`, `")),
        all => format!("`{}` and {} more", names[..MOST].join("`, `"), all - MOST),
    }
}

impl Loaded {
    /// Items that make an edit of any of its files build the crate again.
    pub(super) fn watch(&self) -> TokenStream {
        let paths =
            self.files.iter().filter_map(|file| Some(std::path::absolute(&file.path).ok()?.to_str()?.to_owned()));
        quote!(#(const _: () = { let _ = ::core::include_bytes!(#paths); };)*)
    }
}
