//! What the checks have worked out about each program, kept until the program is relinked or deleted.

use super::blocks::BlockLayout;
use crate::driver::Linked;
use crate::driver::hash::{Digest, QuickMap, insert_pruning};
use crate::driver::reflect::{blocks::ActiveBlock, signature::Signature};
use crate::verify::Report;
use glow::HasContext;
use std::cell::{Cell, OnceCell, RefCell};
use std::{collections::HashSet, rc::Rc};

/// The hashes of the warnings that were printed.
pub(crate) type PrintedWarnings = RefCell<HashSet<Digest>>;

#[derive(Default)]
pub(crate) struct Programs(RefCell<QuickMap<glow::Program, Rc<ProgramInfo>>>);

#[derive(Debug, Default)]
pub(crate) struct ProgramInfo {
    /// Detects a relink of a program of the user's own. A program of ours never changes, and has `None`.
    signature: Option<Signature>,
    /// The active blocks, which the first check lists.
    pub blocks: OnceCell<Vec<ProgramBlock>>,
    /// The names of the samplers and images that the user's code is known to set.
    pub set_samplers: RefCell<HashSet<String>>,
    pub sampler_warnings: RefCell<Vec<SamplerWarning>>,
    pub allowed: Cell<AllowedChecks>,
    pub printed: PrintedWarnings,
}

/// The checks that the user has waived, with one bit for each `Check`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct AllowedChecks(pub u64);

/// An active block of a program.
#[derive(Debug)]
pub(crate) struct ProgramBlock {
    pub active: ActiveBlock,
    /// The size that the driver reports, which counts one element of a runtime-sized array.
    pub size: usize,
    /// The `binding` in the source. The later elements of an array of blocks have none of their own.
    pub declared_binding: Option<u32>,
    /// The result of `Linked::least_block_size`, once a check has needed it.
    pub least_size: Cell<Option<usize>>,
    /// The binding point that the block reads during the current check. `None` if no stage in use has the block.
    pub binding: Cell<Option<u32>>,
    pub verified: RefCell<Vec<VerifiedLayout>>,
}

/// The result of verifying one buffer layout against a block.
#[derive(Debug)]
pub(crate) struct VerifiedLayout {
    pub layout: BlockLayout,
    /// The advice from the report, or `None` if the layout matches.
    pub fixes: Option<Vec<String>>,
}

/// A report to give at a draw if the sampler is still on unit 0.
#[derive(Debug)]
pub(crate) struct SamplerWarning {
    pub sampler: String,
    /// For an array, this is the location of its last element, since the first is often meant to be on unit 0.
    pub location: glow::UniformLocation,
    pub report: Report,
}

impl Programs {
    /// The entry for `program`. It is a new one if the program has none, or has been relinked.
    #[inline]
    pub(crate) fn get(&self, program: &Linked<'_>) -> Rc<ProgramInfo> {
        let known = self.0.borrow().get(&program.raw).cloned();
        let is_current =
            |info: &Rc<ProgramInfo>| info.signature.as_ref().is_none_or(|signature| signature.matches(program));
        known.filter(is_current).unwrap_or_else(|| self.add(program))
    }

    #[cold]
    fn add(&self, program: &Linked<'_>) -> Rc<ProgramInfo> {
        let signature = (!program.was_built_here()).then(|| Signature::of(program));
        let info = Rc::new(ProgramInfo { signature, ..ProgramInfo::default() });
        // SAFETY: `glIsProgram` takes any name. Nothing else tells when the user deletes a program of their own.
        let is_alive = |&name: &_, _: &mut _| unsafe { program.driver.gl.is_program(name) };
        insert_pruning(&mut self.0.borrow_mut(), program.raw, info.clone(), is_alive);
        info
    }

    /// Drops the entry of a name that now stands for another program, or for none.
    pub(crate) fn remove(&self, program: glow::Program) {
        self.0.borrow_mut().remove(&program);
    }
}
