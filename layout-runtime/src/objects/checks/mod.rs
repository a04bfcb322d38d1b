//! The checks at the draw, which ask whether GL's state at that moment gives the program what it needs.
//!
//! | check | finds |
//! |---|---|
//! | `in_use` | that no program, or no vertex shader, is in use |
//! | the vertex array's own, which it hands in as an [`InputCheck`] | an input that the array does not feed |
//! | `blocks` | a block with no buffer, or with the wrong one |
//! | `samplers` | a sampler that a misspelt field has left on unit 0 |
//!
//! The list runs before each draw, `VertexArray::bind` and `Program::dispatch`, and once for each stage of a pipeline.
//!
//! The checks own nothing. They ask GL for its state each time, since raw calls may have changed it. What only a link
//! can change is worked out once, and kept in the program's entry in the registry.
//!
//! Start reading at `check_state`, which runs the list.

pub(crate) mod blocks;
pub(crate) mod finding;
mod in_use;
pub(crate) mod list;
pub(crate) mod samplers;

use crate::driver::{Backend, Driver, Error, Linked, state::InUse};
use crate::objects::gpu::{DrawChecks, Gpu};
use crate::objects::registry::programs::ProgramInfo;
use finding::Findings;
use layout_glsl::Stage;
use list::{Check, CheckedCall};
use std::rc::Rc;

/// Checks that the bound vertex array feeds the inputs of a program.
pub(crate) type InputCheck<'a> = &'a dyn Fn(&Linked<'_>, &Rc<ProgramInfo>, &mut Findings<'_>);

impl Gpu {
    /// Chooses what each draw, [`dispatch`](crate::Program::dispatch) and [`VertexArray::bind`](crate::VertexArray::bind)
    /// does about these mistakes:
    ///
    /// - No program is in use.
    /// - The array does not feed the inputs of the program in use.
    /// - An active block has no buffer, a dropped one, one of another type, or too few bytes.
    /// - A field that the shader does not declare may be a misspelling of a sampler that has no field, or of an
    ///   input that takes a constant.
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
    /// gpu.check_draws(DrawChecks::Refuse);
    /// let refusal = array.draw_range(Primitive::Points, 0..1).unwrap_err();
    /// assert!(refusal.to_string().contains("`attach` a buffer to `Camera`"));
    /// # Ok::<(), layout_runtime::Error>(())
    /// ```
    ///
    /// The checks ask the driver, so they also see what raw calls have changed. One that cannot be made is passed
    /// over: storage blocks and program pipelines need [a loader](Gpu::new), and a browser needs `with_webgl`.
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
            if matches!(stage, None | Some(Stage::Vertex)) {
                check_inputs(&program, &info, &mut findings);
            }
            let active = info.blocks.get_or_init(|| blocks::describe(&program, program.listable_blocks()));
            blocks::check(self, &program, active, stage, &mut findings)?;
            samplers::check(&program, &info, &mut findings);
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
