//! Checks that a vertex array feeds the program that is in use.

use super::{CheckedProgram, VertexArray, mapping};
use crate::driver::{Error, Linked, hash::insert_pruning};
use crate::objects::{checks::finding::Finding, registry::programs::ProgramInfo};
use crate::verify::{Input, Report, attribute_map};
use std::rc::Rc;

impl VertexArray {
    /// The `InputCheck` of this array, which is bound. The types are verified once for each program, and GL's state
    /// of the attributes each time.
    pub(super) fn check_inputs(&self, program: &Linked<'_>, info: &Rc<ProgramInfo>) -> Option<Finding> {
        let mut checked = self.checked.borrow_mut();
        if checked.get(&program.raw).is_none_or(|known| known.info.as_ptr() != Rc::as_ptr(info)) {
            let result = CheckedProgram {
                info: Rc::downgrade(info),
                finding: self.check_types(program).err().and_then(Finding::of),
                inputs: program.inputs().unwrap_or_default(),
            };
            insert_pruning(&mut checked, program.raw, result, |_, known| known.info.strong_count() > 0);
        }
        let CheckedProgram { finding, inputs, .. } = &checked[&program.raw];
        finding.clone().or_else(|| inputs.iter().find_map(|input| self.check_attributes(program, input)))
    }

    fn check_types(&self, program: &Linked<'_>) -> Result<(), Error> {
        if program.lacks_vertex_stage() {
            return Err(Error::Usage(
                "the program in use has no vertex shader; `bind` the one that draws, also after a `dispatch`".into(),
            ));
        }
        let needed = self.map_for(program)?;
        let types = mapping::types(&self.buffers);
        Ok(attribute_map::find_misspelling(&types, &self.map, &needed, &program.declared_inputs())?)
    }

    /// Detects that raw calls have changed a location of `input`. That happens easily, since the array stays bound
    /// after a draw.
    fn check_attributes(&self, program: &Linked<'_>, input: &Input) -> Option<Finding> {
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
        Some(Finding::Mismatch(report))
    }
}
