//! What the checks keep about each program, for as long as it lives.

use super::blocks::Blocks;
use super::finding::Printed;
use super::samplers::Samplers;
use crate::driver::reflect::signature::Signature;
use crate::driver::{
    Linked,
    hash::{QuickMap, insert_pruning},
};
use glow::HasContext;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

#[derive(Debug)]
pub(crate) struct Record {
    /// `None` for a program of ours, which never changes.
    signature: Option<Signature>,
    blocks: OnceCell<Blocks>,
    pub samplers: Samplers,
    pub(super) printed: Printed,
}

impl Record {
    pub(super) fn blocks(&self, program: &Linked<'_>) -> &Blocks {
        self.blocks.get_or_init(|| Blocks::that_can_be_listed(program))
    }
}

#[derive(Default)]
pub(crate) struct Records(RefCell<QuickMap<glow::Program, Rc<Record>>>);

impl Records {
    #[inline]
    pub(crate) fn of(&self, program: &Linked<'_>) -> Rc<Record> {
        let known = self.0.borrow().get(&program.raw).cloned();
        let still_holds =
            |record: &Rc<Record>| record.signature.as_ref().is_none_or(|signature| signature.seems_to_be_of(program));
        known.filter(still_holds).unwrap_or_else(|| self.start(program))
    }

    #[cold]
    fn start(&self, program: &Linked<'_>) -> Rc<Record> {
        let record = Rc::new(Record {
            signature: (!program.was_built_here()).then(|| Signature::of(program)),
            blocks: OnceCell::new(),
            samplers: Samplers::default(),
            printed: Printed::default(),
        });
        // SAFETY: `glIsProgram` takes any name. Nothing else tells when the user deletes a program of their own.
        let is_alive = |&name: &_, _: &mut _| unsafe { program.driver.gl.is_program(name) };
        insert_pruning(&mut self.0.borrow_mut(), program.raw, record.clone(), is_alive);
        record
    }

    /// The name now stands for another program, or for none.
    pub(crate) fn forget(&self, program: glow::Program) {
        self.0.borrow_mut().remove(&program);
    }
}
