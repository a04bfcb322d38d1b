//! Collects a program's sources and locations.

use super::files::{BuildOptions, EmbeddedPaths, ProgramFiles};
use super::{Program, shader};
use crate::driver::{Error, sources::BoundLocation};
use crate::layout::Vertex;
use crate::objects::{gpu::Gpu, registry::uses::ProgramUses};
use crate::verify::vertex_type::VertexType;
use layout_glsl::{Define, Front, Header, Piece, ProgramText, Source, Stage};
use std::{path::Path, rc::Rc};

/// The sources of a [`Program`] to be. Any error waits for [`build`](Self::build).
///
/// A source may have at most 4 MiB. Files load as editors save them: UTF-8, UTF-16 or UTF-32, with or
/// without a byte-order mark, any line ending, and any code page in comments.
#[derive(Debug)]
#[must_use]
pub struct ProgramBuilder {
    gpu: Gpu,
    options: BuildOptions,
    embedded: Option<EmbeddedPaths>,
    /// The first error of any method, which `build` returns.
    error: Option<Error>,
}

impl ProgramBuilder {
    pub(crate) fn new(gpu: &Gpu, mut text: ProgramText) -> Self {
        text.options.front = Front::Builder;
        let options = BuildOptions { text, attributes: Vec::new(), outputs: Vec::new() };
        Self { gpu: gpu.clone(), options, embedded: None, error: None }
    }

    #[cfg(feature = "shaders")]
    pub(super) fn embedded_from(self, paths: EmbeddedPaths) -> Self {
        Self { embedded: Some(paths), ..self }
    }

    /// Records an error for `build` to return.
    pub(super) fn failing(mut self, error: Error) -> Self {
        self.error.get_or_insert(error);
        self
    }

    fn adding<T>(mut self, part: Result<T, Error>, add: impl FnOnce(&mut ProgramText, T)) -> Self {
        match part {
            Ok(part) => add(&mut self.options.text, part),
            Err(error) => return self.failing(error),
        }
        self
    }

    fn piece(self, stage: Option<Stage>, source: Result<Source, Error>) -> Self {
        self.adding(source, |text, source| text.pieces.push(Piece { stage, ..Piece::new(source) }))
    }

    /// Adds a shader of any stage. Of a text with several stages, it takes that one.
    pub fn source(self, stage: Stage, text: &str) -> Self {
        self.piece(Some(stage), shader::source(&format!("<{stage}>"), text))
    }

    /// Adds a vertex shader.
    pub fn vertex(self, text: &str) -> Self {
        self.source(Stage::Vertex, text)
    }

    /// Adds a fragment shader.
    pub fn fragment(self, text: &str) -> Self {
        self.source(Stage::Fragment, text)
    }

    /// Adds a compute shader.
    pub fn compute(self, text: &str) -> Self {
        self.source(Stage::Compute, text)
    }

    /// Adds a file, whose name gives its [`Stage`]. One with marks such as `#type vertex` gives all its stages.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.piece(None, shader::load(path.as_ref(), Source::from_file))
    }

    /// Adds a file as `stage`, whatever its extension. Of a file with several stages, it takes that one.
    pub fn file_as(self, stage: Stage, path: impl AsRef<Path>) -> Self {
        self.piece(Some(stage), shader::load(path.as_ref(), Source::from_file))
    }

    /// Defines a macro in every stage, right after `#version`. `value` is one line of GLSL.
    ///
    /// A float stays one: `3.0` is not written as `3`. An integer is an `int`, also past `i32::MAX`, where it keeps
    /// its bits; for a `uint`, give `format!("{n}u")`. A `bool` suits `if (NAME)`. GLSL's `#if NAME` takes `true` for 0,
    /// so `build` refuses that; give it `u32::from(flag)`.
    pub fn define(self, name: &str, value: impl std::fmt::Display) -> Self {
        self.adding(Define::of(name, value).map_err(Error::Usage), |text, define| text.options.defines.push(define))
    }

    /// Defines a macro for the shader or file that was added last, in place of one of that name for every stage.
    ///
    /// ```no_run
    /// # use layout_runtime::{Gpu, Program, Stage};
    /// # let gpu = Gpu::headless()?;
    /// let program = Program::builder(&gpu)
    ///     .file_as(Stage::Vertex, "both.glsl").define_for_last("VERTEX", 1)
    ///     .file_as(Stage::Fragment, "both.glsl").define_for_last("FRAGMENT", 1)
    ///     .build()?;
    /// # Ok::<(), layout_runtime::Error>(())
    /// ```
    pub fn define_for_last(self, name: &str, value: impl std::fmt::Display) -> Self {
        let Some(last) = self.options.text.pieces.len().checked_sub(1) else {
            return self.failing(Error::Usage("`define_for_last` has no shader before it; add that first".into()));
        };
        let define = Define::of(name, value).map_err(Error::Usage);
        self.adding(define, |text, define| text.pieces[last].defines.push(define))
    }

    /// Adds text before every stage's own, after `#version` and the macros. A `#version` at its start
    /// replaces that of the source, and the source's `#extension` lines move before its code.
    pub fn header(mut self, text: &str) -> Self {
        self.options.text.headers.push(Header::Text(text.into()));
        self
    }

    /// Adds a file as a [`header`](Self::header), after those that were added before.
    pub fn header_file(self, path: impl AsRef<Path>) -> Self {
        let file = shader::load(path.as_ref(), Source::from_header_file);
        self.adding(file, |text, file| text.headers.push(Header::File(file)))
    }

    /// Adds a folder in which `#include` looks. `#include "x"` first looks beside the file that has it.
    pub fn include(mut self, folder: impl AsRef<Path>) -> Self {
        self.options.text.options.include.push(folder.as_ref().into());
        self
    }

    /// Binds a vertex input to `location` before linking, for GLSL that has no location qualifier.
    pub fn attribute_location(mut self, name: &str, location: u32) -> Self {
        self.options.attributes.push(BoundLocation { name: name.into(), location });
        self
    }

    /// Does [`attribute_location`](Self::attribute_location) for each field of `V` that has a `location`.
    pub fn vertex_locations<V: Vertex>(mut self) -> Self {
        let ty = VertexType::of::<V>();
        let fields = ty.fields.iter();
        self.options.attributes.extend(
            fields.filter_map(|field| Some(BoundLocation { name: field.name.to_string(), location: field.location? })),
        );
        self
    }

    /// Binds the fragment output of exactly this name to a draw buffer before linking. Not on ES.
    pub fn output_location(mut self, name: &str, location: u32) -> Self {
        self.options.outputs.push(BoundLocation { name: name.into(), location });
        self
    }

    /// Compiles and links. Changes no GL state.
    ///
    /// A program with no vertex or no fragment shader is linked as separable where that is possible,
    /// so that its inputs stay active for reflection and verification.
    ///
    /// # Errors
    /// A file cannot be read or is no GLSL, the context lacks a stage, a shader does not compile, the
    /// program does not link, or a location cannot be had.
    pub fn build(mut self) -> Result<Program, Error> {
        self.error.take().map_or(Ok(()), Err)?;
        let mut includes = Vec::new();
        let stages = self.options.assemble(&self.gpu, &mut includes)?;
        let mut program = self.options.link(&self.gpu, stages, &[])?;
        program.files = ProgramFiles::of(self.options, self.embedded, &includes).map(Box::new);
        if program.files.is_some() && self.gpu.quirks().has_files {
            let linked = self.gpu.driver().linked(program.object.raw.get())?;
            program.info.note_defaults(&linked);
            _ = program.info.uses.set(Rc::new(ProgramUses::new(linked.raw)));
        }
        Ok(program)
    }
}
