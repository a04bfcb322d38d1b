//! Checks that a vertex array feeds the program that is in use.

use super::input::{Role, VertexInput};
use super::{CheckedProgram, VertexArray, mapping};
use crate::driver::{Linked, hash::insert_pruning, reflect::inputs::DrawParameter};
use crate::objects::checks::finding::{Finding, Findings, Message};
use crate::objects::{checks::list::Check, registry::programs::ProgramInfo};
use crate::verify::{Input, Report, attribute_map};
use std::rc::Rc;

impl VertexArray {
    /// The `InputCheck` of this array, which is bound. The types are verified once for each program, and GL's state
    /// of the attributes each time. `missing` is a built-in input that this draw cannot set.
    pub(super) fn check_inputs(
        &self,
        program: &Linked<'_>,
        info: &Rc<ProgramInfo>,
        missing: Option<DrawParameter>,
        findings: &mut Findings<'_>,
    ) {
        let mut checked = self.checked.borrow_mut();
        if checked.get(&program.raw).is_none_or(|known| known.info.as_ptr() != Rc::as_ptr(info)) {
            let inputs = program.inputs().unwrap_or_default();
            let result = CheckedProgram {
                info: Rc::downgrade(info),
                findings: self.check_types(program, &inputs),
                inputs,
                draw_parameters: DrawParameter::ALL.into_iter().filter(|parameter| program.reads(*parameter)).collect(),
                is_other_program: !self.was_built_for(program, info),
            };
            insert_pruning(&mut checked, program.raw, result, |_, known| known.info.strong_count() > 0);
        }
        let CheckedProgram { findings: known, inputs, draw_parameters, is_other_program, .. } = &checked[&program.raw];
        findings.is_other_program = *is_other_program;
        known.iter().for_each(|known| findings.add(known.check, || known.message.clone()));
        if let Some(missing) = missing.filter(|missing| draw_parameters.contains(missing)) {
            findings.add(Check::MissingDrawParameter, || why_missing(missing).to_owned());
        }
        for input in inputs {
            if let Some(short) = self.disabled_spare(input) {
                findings.add(Check::InputMismatch, || {
                    format!(
                        "the buffer of `{short}` is too short for this draw, so it does not feed `{}`; fill it first",
                        input.name
                    )
                });
            } else if findings.wants(Check::ChangedVertexArray) {
                if let Some(report) = self.changed_attribute(program, input) {
                    return findings.add(Check::ChangedVertexArray, || report);
                }
            }
        }
    }

    fn was_built_for(&self, program: &Linked<'_>, info: &ProgramInfo) -> bool {
        let Some(own) = &self.vertex_use else { return program.raw == self.built_for };
        info.uses.get().is_some_and(|uses| uses.vertices().iter().any(|known| Rc::ptr_eq(known, own)))
    }

    /// The buffers that `program` reads, which `check_inputs` has been given.
    pub(super) fn buffers_read_by(&self, program: &Linked<'_>) -> Vec<&VertexInput> {
        let inputs = &self.checked.borrow()[&program.raw].inputs;
        let is_read = |buffer: &&VertexInput| buffer.is_read() || inputs.iter().any(|input| buffer.feeds(input));
        self.buffers.iter().filter(is_read).collect()
    }

    /// The type's name of the spare buffer that would feed `input`, if this draw has disabled it.
    #[inline]
    fn disabled_spare(&self, input: &Input) -> Option<&str> {
        let mut disabled = self.buffers.iter().filter(|buffer| buffer.role.get() == Role::Spare { is_enabled: false });
        Some(&disabled.find(|buffer| buffer.feeds(input))?.data.ty.name)
    }

    fn check_types(&self, program: &Linked<'_>, inputs: &[Input]) -> Vec<Finding> {
        if program.lacks_vertex_stage() {
            let text = "the program in use has no vertex shader; `bind` the one that draws, also after a `dispatch`";
            return vec![Finding { check: Check::NoProgram, message: Message::Usage(text.into()) }];
        }
        let needed = match self.map_for(program).map_err(Message::of) {
            Ok(needed) => needed,
            Err(None) => return Vec::new(),
            Err(Some(message)) => return vec![Finding { check: Check::InputMismatch, message }],
        };
        let types = mapping::types(&self.buffers);
        let declared = program.declared_inputs();
        let results = [
            (Check::UnusedConstant, needed.conflicts.first().map_or(Ok(()), |conflict| Err(conflict.report(&types)))),
            (Check::MisspeltInput, attribute_map::find_misspelling(&types, &self.map, &needed, &declared)),
            (Check::MisplacedInput, attribute_map::find_misplaced(&needed, inputs, &declared)),
        ];
        results
            .into_iter()
            .filter_map(|(check, result)| Some(Finding { check, message: result.err()?.into() }))
            .collect()
    }

    /// Detects that raw calls have changed a location of `input`. That happens easily, since the array stays bound
    /// after a draw.
    fn changed_attribute(&self, program: &Linked<'_>, input: &Input) -> Option<Report> {
        let is_intact = |location: usize| {
            let actual = program.driver.attribute_state(location as u32);
            let fed = self.buffers.iter().find_map(|own| own.is_intact(program.driver, location, actual));
            // A location that no buffer feeds takes a constant, and must be disabled.
            fed.unwrap_or(actual.is_none())
        };
        let location = input.locations().find(|&location| !is_intact(location))?;
        let mut report = Report::new("raw GL calls have changed the vertex array".into());
        report.add(input.name.clone(), Some(format!("changed at location {location}")), input.summary());
        report.advise(
            "an array stays bound after a draw, so bind your own before you set up or disable attributes; `relink` \
             restores this one"
                .into(),
        );
        Some(report)
    }
}

fn why_missing(parameter: DrawParameter) -> &'static str {
    match parameter {
        DrawParameter::BaseInstance => {
            "the shader reads `gl_BaseInstance`, which is 0 in this draw; a draw sets it only with \
             GL_ARB_base_instance or GL_EXT_base_instance, not on ANGLE, and only if every instance buffer has a \
             divisor of 1; pass the first instance in a uniform"
        }
        DrawParameter::DrawId => {
            "the shader reads `gl_DrawID`, which is 0 for every command, since this context has no indirect multi-draw \
             or the `Gpu` has no loader; make the `Gpu` with a loader, or give each command a base instance of its own \
             and read the number from an instance buffer"
        }
    }
}
