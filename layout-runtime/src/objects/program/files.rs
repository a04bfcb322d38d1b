//! What a program was built from, kept so that a reload can read its files again.

use super::shader;
use crate::driver::{Error, sources::BoundLocation};
use layout_glsl::source::file::Unusable;
use layout_glsl::{Header, ProgramText, Source};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

/// All that a `ProgramBuilder` was told.
#[derive(Clone, Debug)]
pub(super) struct BuildOptions {
    pub text: ProgramText,
    pub attributes: Vec<BoundLocation>,
    pub outputs: Vec<BoundLocation>,
}

/// Where the text that `shader_types!` has embedded lay when it was compiled.
#[derive(Debug)]
pub(super) struct EmbeddedPaths {
    pub root: PathBuf,
    pub include: Vec<PathBuf>,
    /// The path of each file, by the name that its `Source` has.
    pub by_name: BTreeMap<&'static str, PathBuf>,
}

#[derive(Debug)]
pub(super) struct ProgramFiles {
    /// Each path in these is absolute, so that a reload does not depend on the working directory.
    options: BuildOptions,
    is_embedded: bool,
    /// The files that the running program was built from, and after them those that only failed reloads have read.
    list: Vec<PathBuf>,
}

impl ProgramFiles {
    /// Returns `None` if the build, which read `includes`, had only strings.
    pub(super) fn of(mut options: BuildOptions, embedded: Option<EmbeddedPaths>, includes: &[PathBuf]) -> Option<Self> {
        let text = &mut options.text;
        let mut includes = Vec::from_iter(includes.iter().map(|path| absolute(path)));
        for source in sources(text) {
            let embedded_path = || embedded.as_ref()?.by_name.get(&*source.name).cloned();
            source.path = source.path.as_deref().map(absolute).or_else(embedded_path);
        }
        text.options.include.iter_mut().for_each(|folder| *folder = absolute(folder));
        text.options.root = std::env::current_dir().unwrap_or_default();
        let is_embedded = embedded.is_some();
        if let Some(EmbeddedPaths { root, include, by_name }) = embedded {
            text.options.root = root;
            text.options.include.splice(..0, include);
            text.options.library = Default::default();
            includes.extend(by_name.into_values());
        }
        let mut files = Self { options, is_embedded, list: Vec::new() };
        files.note_success(includes);
        (!files.list.is_empty()).then_some(files)
    }

    pub(super) fn list(&self) -> &[PathBuf] {
        &self.list
    }

    /// The options of the build, with the text that the files have now.
    pub(super) fn read(&self) -> Result<BuildOptions, Error> {
        let mut options = self.options.clone();
        for piece in &mut options.text.pieces {
            self.read_into(&mut piece.source, Source::from_file)?;
        }
        for header in &mut options.text.headers {
            if let Header::File(source) = header {
                self.read_into(source, Source::from_header_file)?;
            }
        }
        Ok(options)
    }

    fn read_into(&self, source: &mut Source, read: fn(&Path, &Path) -> Result<Source, Unusable>) -> Result<(), Error> {
        let Some(path) = &source.path else { return Ok(()) };
        let explain = |error| match error {
            Error::Io { path, cause } if self.is_embedded => {
                let message = format!(
                    "{cause}; a program from `shader_types!` reloads from the files that it was compiled from, which a \
                     browser or another machine does not have"
                );
                Error::Io { path, cause: io::Error::new(cause.kind(), message) }
            }
            other => other,
        };
        source.text = shader::load(path, read).map_err(explain)?.text;
        Ok(())
    }

    /// Records that the program now has text which read `includes`.
    pub(super) fn note_success(&mut self, includes: Vec<PathBuf>) {
        let own = Vec::from_iter(sources(&mut self.options.text).filter_map(|source| source.path.clone()));
        self.list.clear();
        self.add(own.into_iter().chain(includes));
    }

    pub(super) fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            if !self.list.contains(&path) {
                self.list.push(path);
            }
        }
    }
}

/// The shaders and the headers that may be files.
fn sources(text: &mut ProgramText) -> impl Iterator<Item = &mut Source> {
    let headers = text.headers.iter_mut().filter_map(|header| match header {
        Header::File(source) => Some(source),
        Header::Text(_) => None,
    });
    text.pieces.iter_mut().map(|piece| &mut piece.source).chain(headers)
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into())
}
