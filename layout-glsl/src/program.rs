//! A program's text, described once. The macros, `ProgramBuilder`, the tool and the page only fill it in, so the
//! text that is checked is the text that runs.

use crate::source::assemble::Assembled;
use crate::source::library::{Library, Link};
use crate::source::{language, sections, version::LeadingVersion};
use crate::{Compiler, Define, Error, Options, Shader, Source, Stage, limits, parse, preprocess};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// What messages call a header that is no file.
const HEADER: &str = "<header>";

/// All that goes into a program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProgramText {
    /// Each gives one stage, or several.
    pub pieces: Vec<Piece>,
    /// They come before each stage, in this order.
    pub headers: Vec<Header>,
    /// For all the pieces.
    pub options: Options,
}

/// A file or a string, with the options that are for it alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// Its text.
    pub source: Source,
    /// The stage that it is, or the one to take from it.
    pub stage: Option<Stage>,
    /// They replace the program's macros of the same names.
    pub defines: Vec<Define>,
}

/// Text that comes before each stage's own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Header {
    /// Those that follow one another count as one, so an `#if` may span them.
    Text(String),
    /// A file that was loaded.
    File(Source),
}

/// What one compiler run gets: a stage, or a file of declarations that has none.
#[derive(Clone, Debug)]
pub struct Unit {
    headers: Vec<Source>,
    source: Source,
    options: Options,
}

impl Piece {
    /// With no options of its own.
    pub fn new(source: Source) -> Self {
        Self { source, stage: None, defines: Vec::new() }
    }
}

impl ProgramText {
    /// Those of all the pieces, in order.
    ///
    /// # Errors
    /// As for [`units_of`](Self::units_of).
    pub fn units(&self) -> Result<Vec<Unit>, Error> {
        let headers = self.header_sources()?;
        let units = self.pieces.iter().map(|piece| self.split(piece, &headers));
        Ok(units.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// The stages of one piece.
    ///
    /// # Errors
    /// A header is no text or too long, a stage's mark is wrong, or the piece lacks the stage that is asked for.
    pub fn units_of(&self, piece: &Piece) -> Result<Vec<Unit>, Error> {
        self.split(piece, &self.header_sources()?)
    }

    /// Reads every stage, and [links](crate::link) them.
    ///
    /// # Errors
    /// As for [`units_of`](Self::units_of) and [`Unit::read`].
    pub fn read(&self, compiler: &dyn Compiler) -> Result<Vec<Shader>, Error> {
        let mut shaders = self.units()?.iter().map(|unit| unit.read(compiler)).collect::<Result<Vec<_>, _>>()?;
        crate::link(&mut shaders);
        Ok(shaders)
    }

    /// Every file that the pieces may include, whichever way their `#if`s go.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn library(&self) -> Result<Library, Error> {
        let mut library = Library::default();
        // Two stages may reach one file by two paths, and the library knows a file only by its name.
        let mut first_seen = HashMap::new();
        let mut renamed = |file: &Source| match &file.path {
            Some(path) => first_seen.entry(in_real_folder(path)).or_insert_with(|| file.clone()).clone(),
            None => file.clone(),
        };
        for unit in self.units()? {
            let output = preprocess::reachable(&unit.roots(), &unit.options)?;
            let files: HashMap<_, _> =
                output.files.iter().map(|file| (&file.source.name, renamed(&file.source))).collect();
            for (link, file) in output.links {
                let file = &files[&file.name];
                library.links.insert(Link { from: files[&link.from].name.clone(), ..link.clone() }, file.clone());
                // A piece or a header keeps its own name.
                library.links.insert(link, file.clone());
            }
        }
        Ok(library)
    }

    fn split(&self, piece: &Piece, headers: &[Source]) -> Result<Vec<Unit>, Error> {
        let is_replaced = |define: &&Define| piece.defines.iter().any(|own| own.name() == define.name());
        let defines = self.options.defines.iter().filter(|define| !is_replaced(define)).chain(&piece.defines);
        let options = Options { defines: defines.cloned().collect(), ..self.options.clone() };
        let unit = |source, stage, is_section| Unit {
            headers: headers.to_vec(),
            source,
            options: Options { stage, is_section, ..options.clone() },
        };
        let wanted = piece.stage.or(self.options.stage);
        Ok(match sections::split(&piece.source, wanted)? {
            None => vec![unit(piece.source.clone(), wanted.or(piece.source.stage()), false)],
            Some(sections) => {
                sections.into_iter().map(|section| unit(section.source, Some(section.stage), true)).collect()
            }
        })
    }

    fn header_sources(&self) -> Result<Vec<Source>, Error> {
        let mut sources = Vec::new();
        for run in self.headers.chunk_by(|one, next| matches!((one, next), (Header::Text(_), Header::Text(_)))) {
            let mut text = String::new();
            for header in run {
                match header {
                    Header::File(file) => sources.push(file.clone()),
                    Header::Text(lines) => text.extend([lines, "\n"]),
                }
            }
            if !text.trim().is_empty() {
                sources.push(Source::from_text(HEADER, &text).map_err(|problem| problem.about(HEADER))?);
            }
        }
        if sources.len() > limits::INCLUDES {
            return Err(Error::in_text("the program is past the limit of 4096 headers"));
        }
        Ok(sources)
    }
}

impl Unit {
    /// A text by itself, whatever marks it has.
    pub fn of(source: &Source, options: &Options) -> Self {
        let options = Options { stage: options.stage.or(source.stage()), ..options.clone() };
        Self { headers: Vec::new(), source: source.clone(), options }
    }

    /// From an option, a mark or the file's name.
    pub fn stage(&self) -> Option<Stage> {
        self.options.stage
    }

    /// Its own text, with the lines of other stages left blank.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Whether a driver could be given its text as it was written.
    pub fn is_as_written(&self) -> bool {
        self.headers.is_empty() && self.options.defines.is_empty() && !self.options.is_section
    }

    /// Reads the declarations in the lines that `compiler` would take.
    ///
    /// # Errors
    /// The text cannot be preprocessed or split into declarations. What spoils only one block or variable is
    /// recorded there instead.
    pub fn read(&self, compiler: &dyn Compiler) -> Result<Shader, Error> {
        let read = |options: &Options| parse::shader(preprocess::run(&self.roots(), options, compiler)?, options);
        let shader = read(&self.options).and_then(|shader| match shader.vulkan && !self.options.vulkan {
            // Its syntax gave it away, and `VULKAN` may choose other lines.
            true => read(&Options { vulkan: true, ..self.options.clone() }),
            false => Ok(shader),
        });
        let foreign = || language::foreign(&self.source, self.options.front);
        let mut shader = shader.map_err(|error| foreign().unwrap_or(error))?;
        if shader.declares_nothing() {
            shader.notes.extend(foreign());
        }
        Ok(shader)
    }

    /// The one text that a driver takes, with any `#version` on its first line.
    ///
    /// # Errors
    /// An included file cannot be found, or the text cannot be preprocessed to find out which are.
    pub fn assemble(&self, compiler: &dyn Compiler) -> Result<Assembled, Error> {
        self.assemble_listing_includes(compiler, &mut Vec::new())
    }

    /// Like [`assemble`](Self::assemble), and adds the files that were included to `includes`, also after an error.
    ///
    /// # Errors
    /// As for `assemble`.
    pub fn assemble_listing_includes(
        &self,
        compiler: &dyn Compiler,
        includes: &mut Vec<PathBuf>,
    ) -> Result<Assembled, Error> {
        let text = &self.source.text;
        let may_have_late_version = LeadingVersion::of(text).is_none() && text.contains("version");
        let may_name_file = |line: &str| line.trim_start().starts_with('#') && line.contains('"');
        let may_need_changes = text.contains("include") || may_have_late_version || text.lines().any(may_name_file);
        if self.is_as_written() && !may_need_changes {
            return Ok(Assembled::unprocessed(&self.source));
        }
        let output = preprocess::run_listing_includes(&self.roots(), &self.options, compiler, includes)?;
        let mut assembled = Assembled::of(&output, &self.options.defines);
        // A directive that moves up can change the macros of the lines that it passes, and so can Vulkan's syntax.
        if !output.has_late_version && output.late_extensions.is_empty() {
            assembled.declarations = parse::shader(output, &self.options).ok().filter(|shader| !shader.vulkan);
        }
        Ok(assembled)
    }

    fn roots(&self) -> Vec<&Source> {
        self.headers.iter().chain([&self.source]).collect()
    }
}

/// The same for every path to one entry of a folder. A link to a file stays itself, since includes are sought beside it.
fn in_real_folder(path: &Path) -> PathBuf {
    let real = || Some(std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?.join(path.file_name()?));
    real().unwrap_or_else(|| path.into())
}
