//! Collects a program's sources and locations, and links them.

use super::shader::{self, Shader, StageSource};
use super::{Program, ProgramObject};
use crate::driver::sources::{BoundLocation, Sources};
use crate::driver::{Error, Feature};
use crate::glsl::names::check;
use crate::layout::Vertex;
use crate::objects::gpu::Gpu;
use crate::verify::{names, vertex_type::VertexType};
use glow::HasContext;
use layout_glsl::{Define, Front, Header, Piece, ProgramText, Source, Stage};
use std::{cell::OnceCell, path::Path, rc::Rc};

/// The sources of a [`Program`] to be. Any error waits for [`build`](Self::build).
///
/// A source may have at most 4 MiB. Files load as editors save them: UTF-8, UTF-16 or UTF-32, with or
/// without a byte-order mark, any line ending, and any code page in comments.
#[derive(Debug)]
#[must_use]
pub struct ProgramBuilder {
    gpu: Gpu,
    text: ProgramText,
    /// The first error of any method, which `build` returns.
    error: Option<Error>,
    attributes: Vec<BoundLocation>,
    outputs: Vec<BoundLocation>,
}

impl ProgramBuilder {
    pub(crate) fn new(gpu: &Gpu, mut text: ProgramText) -> Self {
        text.options.front = Front::Builder;
        Self { gpu: gpu.clone(), text, error: None, attributes: Vec::new(), outputs: Vec::new() }
    }

    /// Records an error for `build` to return.
    pub(super) fn failing(mut self, error: Error) -> Self {
        self.error.get_or_insert(error);
        self
    }

    fn adding<T>(mut self, part: Result<T, Error>, add: impl FnOnce(&mut ProgramText, T)) -> Self {
        match part {
            Ok(part) => add(&mut self.text, part),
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
        let Some(last) = self.text.pieces.len().checked_sub(1) else {
            return self.failing(Error::Usage("`define_for_last` has no shader before it; add that first".into()));
        };
        let define = Define::of(name, value).map_err(Error::Usage);
        self.adding(define, |text, define| text.pieces[last].defines.push(define))
    }

    /// Adds text before every stage's own, after `#version` and the macros. A `#version` at its start
    /// replaces that of the source, and the source's `#extension` lines move before its code.
    pub fn header(mut self, text: &str) -> Self {
        self.text.headers.push(Header::Text(text.into()));
        self
    }

    /// Adds a file as a [`header`](Self::header), after those that were added before.
    pub fn header_file(self, path: impl AsRef<Path>) -> Self {
        let file = shader::load(path.as_ref(), Source::from_header_file);
        self.adding(file, |text, file| text.headers.push(Header::File(file)))
    }

    /// Adds a folder in which `#include` looks. `#include "x"` first looks beside the file that has it.
    pub fn include(mut self, folder: impl AsRef<Path>) -> Self {
        self.text.options.include.push(folder.as_ref().into());
        self
    }

    /// Binds a vertex input to `location` before linking, for GLSL that has no location qualifier.
    pub fn attribute_location(mut self, name: &str, location: u32) -> Self {
        self.attributes.push(BoundLocation { name: name.into(), location });
        self
    }

    /// Does [`attribute_location`](Self::attribute_location) for each field of `V` that has a `location`.
    pub fn vertex_locations<V: Vertex>(mut self) -> Self {
        let ty = VertexType::of::<V>();
        let fields = ty.fields.iter();
        self.attributes.extend(
            fields.filter_map(|field| Some(BoundLocation { name: field.name.to_string(), location: field.location? })),
        );
        self
    }

    /// Binds the fragment output of exactly this name to a draw buffer before linking. Not on ES.
    pub fn output_location(mut self, name: &str, location: u32) -> Self {
        self.outputs.push(BoundLocation { name: name.into(), location });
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
        let sources = StageSource::all(&self.text)?;
        let has = |stage| sources.iter().any(|source| source.stage == stage);
        let is_compute = has(Stage::Compute);
        let is_whole = has(Stage::Vertex) && has(Stage::Fragment);
        self.require_supported(&sources, is_compute || is_whole)?;

        let compiled = sources.iter().map(|source| source.compile(&self.gpu));
        let (shaders, texts): (Vec<_>, Vec<_>) = compiled.collect::<Result<_, _>>()?;
        let driver = self.gpu.driver();
        let gl = self.gpu.gl();
        // SAFETY: the program and shaders are new, and `require_supported` has checked the names and locations.
        unsafe {
            let raw = driver.created(gl.create_program())?;
            let info = self.gpu.registry().programs.add_ours(raw);
            let gpu = self.gpu.clone();
            let object = Rc::new(ProgramObject { gpu, raw, info, is_dropped: false.into(), inputs: OnceCell::new() });
            driver.sources.borrow_mut().insert(raw, Sources::built(texts, self.attributes.clone()));
            shaders.iter().for_each(|shader| gl.attach_shader(raw, shader.raw));
            self.attributes
                .iter()
                .for_each(|BoundLocation { name, location }| gl.bind_attrib_location(raw, *location, name));
            self.outputs
                .iter()
                .for_each(|BoundLocation { name, location }| gl.bind_frag_data_location(raw, *location, name));
            if is_compute || is_whole { driver.link(raw) } else { driver.link_partial(raw) }?;
            if !self.attributes.is_empty() || !self.outputs.is_empty() {
                self.confirm_locations(raw)?;
            }
            shaders.iter().for_each(|shader| gl.detach_shader(raw, shader.raw));
            let linked = driver.linked(raw)?;
            _ = object.inputs.set(linked.inputs_digest());
            _ = object.info.log.set(linked.log(shaders.iter().map(Shader::log)));
            Ok(Program { object, is_compute, uniforms: Default::default() })
        }
    }

    /// Refuses stages, names and locations that the context cannot take.
    fn require_supported(&self, sources: &[StageSource], is_complete: bool) -> Result<(), Error> {
        if sources.is_empty() {
            return Err(Error::Usage("a program needs at least one shader".into()));
        }
        let gpu = &self.gpu;
        let limits = self.gpu.limits();
        for (index, source) in sources.iter().enumerate() {
            gpu.driver().shader_type(source.stage)?;
            if gpu.quirks().one_shader_per_stage && sources[..index].iter().any(|other| other.stage == source.stage) {
                return Err(Error::Usage(format!(
                    "OpenGL ES allows one {} in a program; join the sources",
                    source.stage
                )));
            }
        }
        if !is_complete && gpu.quirks().needs_both_stages {
            gpu.require(Feature::SeparablePrograms)?;
        }
        for BoundLocation { name, location } in &self.attributes {
            check(name)?;
            limits.attributes.allow_index(format_args!("the location of `{name}`"), *location as usize)?;
        }
        for BoundLocation { name, location } in &self.outputs {
            gpu.require(Feature::OutputLocations)?;
            check(name)?;
            limits.draw_buffers.allow_index(format_args!("the location of `{name}`"), *location as usize)?;
        }
        Ok(())
    }

    /// Checks that each input and output got the location that was asked for, since GL silently lets the shader's own
    /// qualifier win. GL also binds only exact names, so this links again if a name matched loosely.
    ///
    /// # Safety
    /// `program` is linked, and still has its shaders.
    unsafe fn confirm_locations(&self, program: glow::Program) -> Result<(), Error> {
        let gl = self.gpu.gl();
        let bound: Vec<_> = self.attributes.iter().map(|bound| bound.name.as_str()).collect();
        // SAFETY: the caller's promise. The names are the driver's own, or were checked.
        unsafe {
            let input_locations = || -> Result<Vec<_>, Error> {
                let linked = self.gpu.driver().linked(program)?;
                let inputs = linked.inputs()?;
                let declared = linked.declared_inputs();
                let partners = names::pair(&bound, &inputs.iter().map(|input| input.name.as_str()).collect::<Vec<_>>());
                let pairs = partners.into_iter().zip(&self.attributes).filter_map(
                    |(partner, BoundLocation { name, location: wanted })| {
                        let input = Some(&inputs[partner?]).filter(|input| declared.allows(name, &input.name))?;
                        Some((input.name.clone(), input.location, *wanted))
                    },
                );
                Ok(pairs.collect())
            };
            let mut locations = input_locations()?;
            if locations.iter().any(|(_, actual, wanted)| actual != wanted) {
                locations.iter().for_each(|(name, _, wanted)| gl.bind_attrib_location(program, *wanted, name));
                self.gpu.driver().link(program)?;
                locations = input_locations()?;
            }
            for BoundLocation { name, location: wanted } in &self.outputs {
                let actual = u32::try_from(gl.get_frag_data_location(program, name));
                locations.extend(actual.map(|actual| (name.clone(), actual, *wanted)));
            }
            match locations.into_iter().find(|(_, actual, wanted)| actual != wanted) {
                None => Ok(()),
                Some((name, actual, wanted)) => Err(Error::Usage(format!(
                    "`{name}` was bound to location {wanted}, but the shader puts it at {actual}; make them agree"
                ))),
            }
        }
    }
}
