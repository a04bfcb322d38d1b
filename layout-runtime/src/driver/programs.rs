//! Linking, `glUseProgram`, and `Linked`.

use super::backend::AttachedShader;
use super::reflect::resources::Resources;
use super::sources::{ShaderText, Sources};
use super::{Backend, Driver, Error, Feature};
use glow::HasContext;
use layout_glsl::Stage;
use std::{cell::OnceCell, collections::HashSet, rc::Rc};

struct ShaderType {
    stage: Stage,
    /// The stage's `GLenum`.
    code: u32,
    needs: Feature,
}

const SHADER_TYPES: [ShaderType; 6] = [
    ShaderType { stage: Stage::Vertex, code: glow::VERTEX_SHADER, needs: Feature::Baseline },
    ShaderType { stage: Stage::TessControl, code: glow::TESS_CONTROL_SHADER, needs: Feature::TessellationShaders },
    ShaderType {
        stage: Stage::TessEvaluation,
        code: glow::TESS_EVALUATION_SHADER,
        needs: Feature::TessellationShaders,
    },
    ShaderType { stage: Stage::Geometry, code: glow::GEOMETRY_SHADER, needs: Feature::GeometryShaders },
    ShaderType { stage: Stage::Fragment, code: glow::FRAGMENT_SHADER, needs: Feature::Baseline },
    ShaderType { stage: Stage::Compute, code: glow::COMPUTE_SHADER, needs: Feature::ComputeShaders },
];

/// A program that is known to be linked in the driver's context.
pub(crate) struct Linked<'a> {
    pub driver: Driver<'a>,
    pub raw: glow::Program,
    sources: OnceCell<Option<Rc<Sources>>>,
}

impl<'a> Linked<'a> {
    #[inline]
    pub(super) fn new(driver: Driver<'a>, raw: glow::Program) -> Self {
        Self { driver, raw, sources: OnceCell::new() }
    }

    #[inline]
    pub(super) fn resources(&self) -> Result<Resources, Error> {
        self.driver.resources(self)
    }

    /// The program's source text, if this crate built the program or its shaders are still attached.
    pub(crate) fn sources(&self) -> Option<&Sources> {
        let attached = || {
            let shaders = self.driver.attached_shaders(self)?;
            let staged = |AttachedShader { ty, text, .. }| {
                let stage = SHADER_TYPES.iter().find(|known| known.code == ty)?.stage;
                Some(ShaderText { stage, text, declarations: None })
            };
            let shaders = shaders.into_iter().map(staged).collect::<Option<Vec<_>>>()?;
            (!shaders.is_empty()).then(|| Rc::new(Sources::new(shaders)))
        };
        self.sources.get_or_init(|| self.driver.sources.borrow().get(&self.raw).cloned().or_else(attached)).as_deref()
    }

    /// Calls `glUseProgram`, and confirms that it has had its effect.
    pub(crate) fn put_in_use(&self) -> Result<(), Error> {
        // SAFETY: the program is linked.
        unsafe { self.driver.use_program(self.raw) };
        if self.driver.is_in_use(self.raw) {
            return Ok(());
        }
        let cause = "the program in use cannot be replaced while transform feedback is active; end that first";
        Err(self.driver.failure(Error::Usage(cause.into())))
    }

    /// The `compiler`'s logs, and then the linker's.
    pub(crate) fn log(&self, compiler: impl IntoIterator<Item = String>) -> String {
        // SAFETY: the program is linked.
        let linker = unsafe { self.driver.gl.get_program_info_log(self.raw) };
        // Mesa repeats a warning for each component of a variable, and puts its full stop on the next line.
        let mut seen = HashSet::new();
        let lines = linker.lines().map(|line| line.trim_start_matches('.').to_owned());
        let all = Vec::from_iter(compiler.into_iter().chain(lines.filter(|line| seen.insert(line.clone()))));
        let parts =
            all.iter().map(|part| part.trim_matches(|character: char| character.is_whitespace() || character == '\0'));
        Vec::from_iter(parts.filter(|part| !part.is_empty())).join("\n")
    }

    /// The logs of the shaders that are still attached, and the linker's.
    pub(crate) fn attached_log(&self) -> String {
        self.log(self.driver.attached_shaders(self).into_iter().flatten().map(|shader| shader.log))
    }
}

impl<'a> Driver<'a> {
    /// The stage's `GLenum`, if the context has it.
    pub(crate) fn shader_type(self, stage: Stage) -> Result<u32, Error> {
        let Some(known) = SHADER_TYPES.iter().find(|known| known.stage == stage) else {
            return Err(Error::Usage(format!("GL has no {stage}")));
        };
        self.capabilities.require(known.needs).map(|()| known.code)
    }

    /// Refuses all but a linked program of this context.
    pub(crate) fn linked(self, program: glow::Program) -> Result<Linked<'a>, Error> {
        // SAFETY: `glIsProgram` takes any name, and guards the second call.
        let problem = unsafe {
            if !self.gl.is_program(program) {
                "it was deleted, or belongs to another context"
            } else if !self.gl.get_program_link_status(program) {
                "it is not linked; link it, and check its link status"
            } else {
                return Ok(Linked::new(self, program));
            }
        };
        Err(self.failure(Error::Usage(format!("{} cannot be used: {problem}", Self::program_name(program)))))
    }

    /// Calls `glUseProgram`.
    ///
    /// # Safety
    /// `program` is linked.
    #[inline]
    pub(crate) unsafe fn use_program(self, program: glow::Program) {
        // SAFETY: the caller's promise.
        unsafe { self.gl.use_program(Some(program)) };
        self.note_use(program);
    }

    /// A comment to append to a shader so that the driver compiles it anew, if its cache would drop the warnings.
    pub(crate) fn cache_bypass(self) -> Option<String> {
        self.capabilities.quirks.cache_drops_logs.then(|| format!("\n// {:x}\n", Self::random()))
    }

    /// Links `program`, and returns the linker's log as the error.
    ///
    /// # Safety
    /// `program` is alive.
    pub(crate) unsafe fn link(self, program: glow::Program) -> Result<(), Error> {
        // SAFETY: the caller's promise.
        unsafe {
            self.gl.link_program(program);
            if self.gl.get_program_link_status(program) {
                return Ok(());
            }
            let log = self.gl.get_program_info_log(program);
            Err(self.require_log(&log).err().unwrap_or(Error::Link { log: log.trim_end().into() }))
        }
    }

    /// Detects that a compile or link failed because the context is lost, which leaves the log empty.
    pub(crate) fn require_log(self, log: &str) -> Result<(), Error> {
        if log.trim().is_empty() && self.is_lost() { Err(Error::ContextLost) } else { Ok(()) }
    }

    /// Links a program that lacks a stage, as separable where that is possible.
    ///
    /// # Safety
    /// `program` is alive.
    pub(crate) unsafe fn link_partial(self, program: glow::Program) -> Result<(), Error> {
        // SAFETY: the caller's promise.
        unsafe {
            if !self.set_separable(program, true) {
                return self.link(program);
            }
            // Some drivers ask more of a separable shader, such as a redeclared `gl_PerVertex`.
            self.link(program).or_else(|error| {
                self.set_separable(program, false);
                self.link(program).map_err(|_| error)
            })
        }
    }
}
