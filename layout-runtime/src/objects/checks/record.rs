//! What the checks keep about each program, for as long as it lives.

use super::blocks::Blocks;
use super::finding::Printed;
use super::samplers::Samplers;
use crate::driver::reflect::signature::Signature;
use crate::driver::{Linked, hash::QuickMap};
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
        let mut records = self.0.borrow_mut();
        // Nothing tells when the user deletes a program of their own.
        if records.len() == records.capacity() {
            // SAFETY: `glIsProgram` takes any name.
            records.retain(|&name, _| unsafe { program.driver.gl.is_program(name) });
            let live = records.len();
            records.shrink_to(2 * live);
            records.reserve(live);
        }
        records.insert(program.raw, record.clone());
        record
    }

    /// The name now stands for another program, or for none.
    pub(crate) fn forget(&self, program: glow::Program) {
        self.0.borrow_mut().remove(&program);
    }
}
