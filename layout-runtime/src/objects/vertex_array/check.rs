//! Whether an array feeds the program that is in use.

use super::{VertexArray, wiring};
use crate::driver::{
    Error, Linked,
    hash::{QuickMap, insert_pruning},
};
use crate::objects::{checks::finding::Finding, registry::programs::ProgramInfo};
use crate::verify::vertex::AttributeMap;
use crate::verify::{Input, Report, attribute_map};
use std::cell::RefCell;
use std::rc::{Rc, Weak};

/// What came of verifying the array against each program that it was drawn with.
#[derive(Debug, Default)]
pub(super) struct Verdicts(Box<RefCell<QuickMap<glow::Program, Verdict>>>);

#[derive(Debug)]
struct Verdict {
    program: Weak<ProgramInfo>,
    finding: Option<Finding>,
    /// Empty if they cannot be listed.
    inputs: Vec<Input>,
}

impl VertexArray {
    /// What `program` needs of these buffers and constants, if the array as it was built does all that.
    pub(super) fn plan_for(&self, program: &Linked<'_>) -> Result<AttributeMap, Error> {
        let sources = self.sources();
        let needs = wiring::plan(program, &sources, &self.constants)?;
        attribute_map::covers(&wiring::types(&sources), &self.plan, &needs, &program.inputs()?)?;
        Ok(needs)
    }

    /// The array is bound.
    pub(crate) fn check_inputs(&self, program: &Linked<'_>, record: &Rc<ProgramInfo>) -> Option<Finding> {
        let mut verdicts = self.verdicts.0.borrow_mut();
        if verdicts.get(&program.raw).is_none_or(|verdict| verdict.program.as_ptr() != Rc::as_ptr(record)) {
            insert_pruning(
                &mut verdicts,
                program.raw,
                Verdict {
                    program: Rc::downgrade(record),
                    finding: self.judge(program).err().and_then(Finding::of),
                    inputs: program.inputs().unwrap_or_default(),
                },
                |_, verdict| verdict.program.strong_count() > 0,
            );
        }
        let Verdict { finding, inputs, .. } = &verdicts[&program.raw];
        finding.clone().or_else(|| inputs.iter().find_map(|input| self.disturbance(program, input)))
    }

    fn judge(&self, program: &Linked<'_>) -> Result<(), Error> {
        if program.lacks_vertex_stage() {
            return Err(Error::Usage(
                "the program in use has no vertex shader; `bind` the one that draws, also after a `dispatch`".into(),
            ));
        }
        let needs = self.plan_for(program)?;
        Ok(attribute_map::find_misspelling(
            &wiring::types(&self.sources()),
            &self.plan,
            &needs,
            &program.declared_inputs(),
        )?)
    }

    /// What raw calls have done to the locations of `input`. The array stays bound after a draw, so they easily do.
    fn disturbance(&self, program: &Linked<'_>, input: &Input) -> Option<Finding> {
        let is_intact = |location: usize| {
            let actual = program.driver.fed(location as u32);
            match self.streams.iter().find_map(|stream| stream.feeds_as(program.driver, location, actual)) {
                Some(is_same) => is_same,
                None => actual.is_none(),
            }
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
