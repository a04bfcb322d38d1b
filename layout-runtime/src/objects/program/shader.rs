//! One stage's source, from a string or a file to a compiled shader.

use crate::driver::{Backend, Error, sources::ShaderText};
use crate::objects::gpu::Gpu;
use glow::HasContext;
use layout_glsl::source::{assemble::Assembled, clean, file::Unusable, log};
use layout_glsl::{Header, ProgramText, Source, Stage, UNKNOWN_EXTENSION, Unit};
use std::path::{Path, PathBuf};

/// The source of one shader, whose stage is known.
#[derive(Debug)]
pub(super) struct StageSource {
    pub stage: Stage,
    unit: Unit,
}

pub(super) fn source(origin: &str, text: &str) -> Result<Source, Error> {
    Source::from_text(origin, text).map_err(|problem| Error::Source { origin: origin.into(), reason: problem.reason() })
}

pub(super) fn load(path: &Path, read: fn(&Path, &Path) -> Result<Source, Unusable>) -> Result<Source, Error> {
    read(path, Path::new("")).map_err(|problem| match problem {
        Unusable::Io(cause) => Error::Io { path: path.into(), cause },
        Unusable::NotGlsl(problem) => Error::Source { origin: path.display().to_string(), reason: problem.reason() },
    })
}

impl StageSource {
    pub(super) fn all(text: &ProgramText) -> Result<Vec<Self>, Error> {
        // Headers are checked first, so that one which is not GLSL text gives `Error::Source` and not `Preprocess`.
        for header in &text.headers {
            match header {
                Header::Text(lines) if !lines.trim().is_empty() => drop(source("<header>", lines)?),
                _ => {}
            }
        }
        let staged = |unit: Unit| match unit.stage() {
            Some(stage) => Ok(Self { stage, unit }),
            None => Err(Error::Source { origin: unit.source().name.to_string(), reason: UNKNOWN_EXTENSION }),
        };
        text.units().map_err(|error| Error::Preprocess(error.to_string()))?.into_iter().map(staged).collect()
    }

    /// Joins the stage's text with its headers and included files. The paths of those are added to `includes`, also after
    /// an error.
    pub(super) fn assemble(&self, gpu: &Gpu, includes: &mut Vec<PathBuf>) -> Result<StageText, Error> {
        let stage = self.stage;
        let source = self.unit.source();
        // Any shader has a function or a declaration, and a path has neither.
        let is_path = source.path.is_none() && !source.text.contains([';', '{', '#']) && source.text.contains('.');
        match self.unit.assemble_listing_includes(&gpu.driver(), includes) {
            Ok(assembled) => Ok(StageText { stage, assembled, include_error: None, is_path }),
            // A driver may accept text that our preprocessor refuses, such as an `#include` of its own named strings.
            Err(error) if self.unit.is_as_written() => {
                let has_includes =
                    source.text.lines().any(|line| line.trim_start().starts_with('#') && line.contains("include"));
                let include_error = has_includes.then(|| Error::Preprocess(error.to_string()));
                Ok(StageText { stage, assembled: Assembled::unprocessed(source), include_error, is_path })
            }
            Err(error) => Err(Error::Preprocess(error.to_string())),
        }
    }
}

/// The whole text of one shader, as the driver is to get it.
pub(super) struct StageText {
    pub stage: Stage,
    pub assembled: Assembled,
    /// Why its `#include`s were left to the driver. If that cannot compile the text, this is the clearer error.
    include_error: Option<Error>,
    /// It was given as a string, and looks like the name of a file.
    is_path: bool,
}

impl StageText {
    /// Returns the compiled shader, and the text that the driver was given.
    pub(super) fn compile(self, gpu: &Gpu) -> Result<(Shader<'_>, ShaderText), Error> {
        let Self { stage, mut assembled, include_error, is_path } = self;
        let text = ShaderText { stage, text: assembled.text.clone(), declarations: assembled.declarations.take() };
        let mut error = match Shader::new(gpu, stage, assembled) {
            Ok(shader) => return Ok((shader, text)),
            Err(own) => include_error.unwrap_or(own),
        };
        if let Error::Compile { log, .. } = &mut error {
            let has_version = text.text.strip_prefix('#').is_some_and(|rest| rest.trim_start().starts_with("version"));
            if is_path {
                *log += "\nhelp: this method takes the shader's text; a path goes to `file` or `file_as`";
            } else if !has_version {
                let line = gpu.version().directive_for(stage);
                *log += &format!(
                    "\nhelp: the text has no `#version` at its start, so it is read as the oldest GLSL; start it with `{line}`, \
                     or add `.header(\"{line}\")`"
                );
            }
        }
        Err(error)
    }
}

/// Owns a compiled GL shader.
pub(super) struct Shader<'a> {
    gpu: &'a Gpu,
    pub raw: glow::Shader,
    stage: Stage,
    assembled: Assembled,
}

impl<'a> Shader<'a> {
    fn new(gpu: &'a Gpu, stage: Stage, assembled: Assembled) -> Result<Self, Error> {
        let driver = gpu.driver();
        let gl = gpu.gl();
        driver.require_alive()?;
        // SAFETY: the context has the stage.
        let raw = driver.created(unsafe { gl.create_shader(driver.shader_type(stage)?) })?;
        let shader = Self { gpu, raw, stage, assembled };
        let assembled = &shader.assembled;
        // SAFETY: the shader is alive, and glow passes the text with its length.
        let failure = |text: &str| unsafe {
            gl.shader_source(shader.raw, &clean::to_ascii(text));
            gl.compile_shader(shader.raw);
            (!gl.get_shader_compile_status(shader.raw)).then(|| gl.get_shader_info_log(shader.raw))
        };
        // After a failure the text is compiled as it is, so that the comment cannot move an error at its end.
        let bypass = gpu.checks_are_on().then(|| driver.cache_bypass()).flatten();
        if bypass.is_some_and(|comment| failure(&(assembled.text.clone() + &comment)).is_none()) {
            return Ok(shader);
        }
        let Some(log) = failure(&assembled.text) else { return Ok(shader) };
        driver.require_log(&log)?;
        let log = match assembled.without_line_directives().map(|plain| failure(&plain)) {
            // The shader fails only with its `#line` directives, so the log has their numbers and no line can be quoted.
            Some(None) => log,
            Some(Some(plain)) => log::annotate(&plain, assembled),
            None => log::annotate(&log, assembled),
        };
        Err(Error::Compile { stage, log: log.trim_start().into() })
    }

    /// What the compiler said about a shader that compiles. Ask after linking, since Mesa may put off compiling.
    pub(super) fn log(&self) -> String {
        // SAFETY: the shader is alive.
        let log = unsafe { self.gpu.gl().get_shader_info_log(self.raw) };
        if log.trim().is_empty() {
            String::new()
        } else if self.assembled.without_line_directives().is_some() {
            // The log has the numbers of the shader's `#line` directives, so no line can be quoted.
            String::from_iter(log.lines().map(|entry| format!("<{}> {entry}\n", self.stage)))
        } else {
            log::annotate(&log, &self.assembled)
        }
    }
}

impl Drop for Shader<'_> {
    fn drop(&mut self) {
        // SAFETY: the name is ours. GL keeps the shader for as long as a program has it attached.
        unsafe { self.gpu.gl().delete_shader(self.raw) }
    }
}
