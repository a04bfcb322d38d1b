//! Checks at the draw: whether the program in use gets what it needs from GL's state at that moment.
//!
//! The state is asked for each time, since raw calls may have changed it. What only a link can change is
//! worked out once, and kept in the program's `Record`.

pub(crate) mod blocks;
mod finding;
mod record;
mod samplers;

pub(crate) use finding::Finding;
pub(crate) use record::Record;

use super::{Gpu, VertexArray};
use crate::driver::state::InUse;
use crate::driver::{Backend, Driver, Error, Linked};
use finding::Printed;
use layout_glsl::Stage;
use record::Records;
use std::cell::Cell;

/// What a draw does about a mistake in GL's state. See [`Gpu::check_draws`].
///
/// The default is `Warn` in a build with debug assertions, and otherwise `Off`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DrawChecks {
    /// It does not look. A draw still refuses to read past a buffer.
    #[cfg_attr(not(debug_assertions), default)]
    Off,
    /// It prints each finding once, to standard error or the browser's console, and draws.
    #[cfg_attr(debug_assertions, default)]
    Warn,
    /// It returns the finding as its error, and draws nothing.
    Refuse,
}

#[derive(Default)]
pub(crate) struct Checks {
    mode: Cell<DrawChecks>,
    pub records: Records,
    /// The findings that concern no program.
    printed: Printed,
}

impl Checks {
    #[inline(always)]
    pub(crate) fn are_on(&self) -> bool {
        self.mode.get() != DrawChecks::Off
    }

    #[cold]
    fn raise(&self, printed: &Printed, findings: Vec<Finding>) -> Result<(), Error> {
        if self.mode.get() == DrawChecks::Refuse {
            return Finding::joined(findings).map_or(Ok(()), |finding| Err(finding.into()));
        }
        findings.iter().for_each(|finding| printed.print_once(finding));
        Ok(())
    }
}

/// What is about to run a program.
#[derive(Clone, Copy)]
pub(crate) enum Work<'a> {
    /// The array is bound.
    Draw(&'a VertexArray),
    Dispatch,
}

impl Gpu {
    /// Chooses what each draw, [`dispatch`](crate::Program::dispatch) and [`VertexArray::bind`] does about
    /// these mistakes:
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
        self.checks().mode.set(checks);
        if self.checks().are_on() {
            self.tenants().stores().iter().for_each(|store| store.label());
        }
    }

    #[inline(always)]
    pub(crate) fn check(&self, driver: Driver<'_>, work: Work<'_>) -> Result<(), Error> {
        if self.checks().are_on() { self.check_state(driver, work) } else { Ok(()) }
    }

    #[inline(never)]
    fn check_state(&self, driver: Driver<'_>, work: Work<'_>) -> Result<(), Error> {
        driver.require_alive()?;
        let checks = self.checks();
        let raise = |text: &str| {
            checks.raise(&checks.printed, vec![Finding::Usage(text.into())]).map_err(|error| driver.failure(error))
        };
        let check = |program, stage| match driver.running(program) {
            Some(program) => self.check_program(&program, stage, work),
            None => Ok(()),
        };
        match driver.in_use() {
            InUse::Unknown => Ok(()),
            InUse::Nothing => raise("no program is in use; call `bind` on one before drawing"),
            InUse::Program(program) => check(program, None),
            InUse::Pipeline(pipeline) if pipeline.programs().all(|(stage, _)| stage != Stage::Vertex) => {
                raise("the program pipeline has no vertex shader; give it one with `glUseProgramStages`")
            }
            InUse::Pipeline(pipeline) => {
                pipeline.programs().try_for_each(|(stage, program)| check(program, Some(stage)))
            }
        }
    }

    /// `only` is the stage for which a pipeline has the program.
    fn check_program(&self, program: &Linked<'_>, only: Option<Stage>, work: Work<'_>) -> Result<(), Error> {
        let record = self.checks().records.of(program);
        let mut findings = Vec::new();
        if let (Work::Draw(array), None | Some(Stage::Vertex)) = (work, only) {
            findings.extend(array.finding(program, &record));
        }
        record.blocks(program).find(self, program, only, &mut findings)?;
        record.samplers.find(program, &mut findings);
        if findings.is_empty() { Ok(()) } else { self.checks().raise(&record.printed, findings) }
    }
}
