//! The checks at the draw, which ask whether GL's state at that moment gives the program what it needs.
//!
//! | file | finds |
//! |---|---|
//! | `in_use` | that no program, or no vertex shader, is in use |
//! | the vertex array's own, which it hands in as an [`InputCheck`] | an input that the array does not feed |
//! | an indirect call's own, handed in likewise | a command that reaches past a buffer or a limit |
//! | `blocks` | a block with no buffer, or with the wrong one |
//! | `counters` | an atomic counter with no buffer |
//! | `misspelt` | a uniform that a misspelt field has left unset |
//! | `values` | a plain uniform that is not set, or a matrix of zeros |
//! | `samplers` | a wrong unit, or one with no texture |
//! | `warnings` | a warning from the compiler or the linker |
//! | `framebuffer` | an incomplete framebuffer |
//! | `attach` | an `attach` that overrides the shader's `binding`. It runs there, and not at the draw |
//!
//! They run before each draw, `VertexArray::bind` and `Program::dispatch`, and once for each stage of a pipeline.
//! `list` names them for the user, and `finding` collects what they find and prints or refuses it. `uniforms` has
//! what `values` and `samplers` share.
//!
//! The checks own nothing. They ask GL for its state each time, since raw calls may have changed it. What only a link
//! can change is worked out once, and kept in the program's entry in the registry.
//!
//! Start reading at `check_state`, which runs them.

pub(crate) mod attach;
pub(crate) mod blocks;
mod counters;
pub(crate) mod finding;
mod framebuffer;
mod in_use;
pub(crate) mod list;
pub(crate) mod misspelt;
mod samplers;
mod uniforms;
pub(crate) mod values;
mod warnings;

use crate::driver::{Backend, Driver, Error, Linked, state::InUse};
use crate::objects::gpu::{DrawChecks, Gpu};
use crate::objects::registry::programs::{ProgramInfo, ProgramInterface};
use finding::Findings;
use layout_glsl::Stage;
use list::{Check, CheckedCall};
use std::rc::Rc;

/// Checks what the call itself gives a program: the bound vertex array, and any indirect commands.
pub(crate) type InputCheck<'a> = &'a dyn Fn(&Linked<'_>, &Rc<ProgramInfo>, &mut Findings<'_>);

impl Gpu {
    /// Chooses what each draw, [`dispatch`](crate::Program::dispatch) and [`VertexArray::bind`](crate::VertexArray::bind)
    /// does about a mistake that would make it draw wrongly, or not at all. [`Check`] lists them: a block with no
    /// buffer, a uniform that nothing has set, a sampler with no texture, and so on. [`allow`](Self::allow) waives one
    /// check for one program.
    ///
    /// ```
    /// use layout_runtime::{DrawChecks, Gpu, Primitive, Program, VertexArray};
    ///
    /// # let gpu = Gpu::headless()?;
    /// let shader = "#version 330
    ///     layout(std140) uniform Camera { vec4 eye; };
    ///     void main() { gl_Position = eye; }";
    /// let program = Program::builder(&gpu).vertex(shader).build()?;
    /// let array = VertexArray::builder(&gpu).build(&program)?;
    /// program.bind();
    ///
    /// gpu.check_draws(DrawChecks::Strict);
    /// let refusal = array.draw_range(Primitive::Points, 0..1).unwrap_err();
    /// assert!(refusal.to_string().contains("`attach` a buffer to `Camera`"));
    /// # Ok::<(), layout_runtime::Error>(())
    /// ```
    ///
    /// The checks ask the driver, so they also see what raw calls have changed. One that cannot be made is passed
    /// over: storage blocks and program pipelines need [a loader](Gpu::new), and a browser needs `with_webgl`.
    ///
    /// `attach` and [`PlainUniforms::set`](crate::PlainUniforms::set) also make one check each, and follow this choice.
    /// Choose before you build your programs, so that their [logs](crate::Program::log) have every warning.
    ///
    /// While checks are on, buffers are labelled with their Rust type for frame debuggers, where the context has
    /// `KHR_debug`. The choice holds for every clone of this `Gpu`.
    pub fn check_draws(&self, checks: DrawChecks) {
        self.draw_checks().set(checks);
        if self.checks_are_on() {
            self.registry().buffers.all().iter().for_each(|buffer| buffer.apply_label(self.driver()));
        }
    }

    /// Runs the checks before a draw or a dispatch, if they are on.
    #[inline(always)]
    pub(crate) fn check(
        &self,
        driver: Driver<'_>,
        call: CheckedCall,
        check_inputs: InputCheck<'_>,
    ) -> Result<(), Error> {
        if self.checks_are_on() { self.check_state(driver, call, check_inputs) } else { Ok(()) }
    }

    #[inline(never)]
    fn check_state(&self, driver: Driver<'_>, call: CheckedCall, check_inputs: InputCheck<'_>) -> Result<(), Error> {
        driver.require_alive()?;
        let mode = self.draw_checks().get();
        let in_use = driver.in_use();
        if let Some(problem) = in_use::problem(&in_use) {
            let mut findings = Findings::without_program(&self.registry().printed);
            findings.add(Check::NoProgram, || problem.to_owned());
            return findings.report(mode, call).map_err(|error| driver.failure(error));
        }
        // A pipeline runs only one stage of each of its programs, which is then `stage`.
        let check_program = |program, stage: Option<Stage>| {
            let Some(program) = driver.running(program) else { return Ok(()) };
            let info = self.registry().programs.get(&program);
            let mut findings = Findings::about(&info);
            let is_first_stage = matches!(stage, None | Some(Stage::Vertex));
            if is_first_stage {
                check_inputs(&program, &info, &mut findings);
            }
            let interface = info.interface.get_or_init(|| describe(&program, &info));
            blocks::check(self, &program, &interface.blocks, stage, &mut findings)?;
            counters::check(&program, &interface.counters, stage, &mut findings);
            misspelt::check(&program, &info, &mut findings);
            values::check(&program, &info, &interface.uniforms, stage, &mut findings);
            samplers::check(&program, &info, interface, stage, &mut findings);
            warnings::check(&program, interface, mode, &mut findings);
            if is_first_stage && call == CheckedCall::Draw {
                framebuffer::check(driver, &mut findings);
            }
            findings.report(mode, call)
        };
        match in_use {
            InUse::Program(program) => check_program(program, None),
            InUse::Pipeline(pipeline) => {
                pipeline.programs().try_for_each(|(stage, program)| check_program(program, Some(stage)))
            }
            InUse::Nothing | InUse::Unknown => Ok(()),
        }
    }
}

/// Works out what only a link can change.
#[cold]
fn describe(program: &Linked<'_>, info: &ProgramInfo) -> ProgramInterface {
    let uniforms = uniforms::describe(program, info);
    ProgramInterface {
        blocks: blocks::describe(program, program.listable_blocks()),
        counters: program.atomic_counters(),
        samplers: samplers::describe(program, &uniforms),
        uniforms,
        warnings: warnings::message(info.log.get_or_init(|| program.attached_log())),
    }
}
