//! One stage's source, from a string or a file to a compiled shader.

use crate::driver::Error;
use crate::objects::Gpu;
use glow::HasContext;
use layout_glsl::Stage;
use layout_glsl::UNKNOWN_EXTENSION;
use layout_glsl::source::decode::{MAX_SOURCE_SIZE, NotGlsl, decode};
use layout_glsl::source::{clean, log};
use std::{fs::File, io::Read, path::Path};

#[derive(Debug)]
pub(super) struct Source {
    pub stage: Stage,
    /// What messages call it.
    origin: String,
    text: String,
}

impl Source {
    pub(super) fn from_text(stage: Stage, text: &str) -> Result<Self, Error> {
        Self::new(stage, format!("<{stage}>"), clean::normalize(text))
    }

    pub(super) fn from_file(stage: Option<Stage>, path: &Path) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let read = File::open(path).and_then(|file| file.take(MAX_SOURCE_SIZE as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|cause| Error::Io { path: path.into(), cause })?;
        let (origin, text) = (path.display().to_string(), decode(&bytes).and_then(|text| clean::normalize(&text)));
        match stage.or_else(|| Stage::from_path(path)) {
            Some(stage) => Self::new(stage, origin, text),
            None => Err(Error::Source { origin, reason: text.err().map_or(UNKNOWN_EXTENSION, NotGlsl::reason) }),
        }
    }

    fn new(stage: Stage, origin: String, text: Result<String, NotGlsl>) -> Result<Self, Error> {
        match text {
            Ok(text) => Ok(Self { stage, origin, text }),
            Err(problem) => Err(Error::Source { origin, reason: problem.reason() }),
        }
    }

    pub(super) fn compile<'a>(&self, gpu: &'a Gpu) -> Result<Shader<'a>, Error> {
        let gl = gpu.gl();
        // SAFETY: the shader is new, and glow passes the text with its length.
        unsafe {
            let shader =
                Shader { gpu, raw: gl.create_shader(gpu.driver().shader_type(self.stage)?).map_err(Error::Driver)? };
            gl.shader_source(shader.raw, &clean::to_ascii(&self.text));
            gl.compile_shader(shader.raw);
            if gl.get_shader_compile_status(shader.raw) {
                return Ok(shader);
            }
            let log = log::annotate(&gl.get_shader_info_log(shader.raw), &self.origin, &self.text);
            Err(Error::Compile { stage: self.stage, log: log.trim_start().into() })
        }
    }
}

pub(super) struct Shader<'a> {
    gpu: &'a Gpu,
    pub raw: glow::Shader,
}

impl Drop for Shader<'_> {
    fn drop(&mut self) {
        // SAFETY: the name is ours. GL keeps the shader for as long as a program has it attached.
        unsafe { self.gpu.gl().delete_shader(self.raw) }
    }
}
