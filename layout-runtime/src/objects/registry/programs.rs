//! What the checks have worked out about each program, kept until the program is relinked or deleted.

use super::blocks::BlockLayout;
use super::uniforms::{Misspelling, ProgramSampler, ProgramUniform, UniformStates};
use super::uses::ProgramUses;
use crate::driver::Linked;
use crate::driver::hash::{Digest, QuickMap, insert_pruning};
use crate::driver::reflect::{blocks::ActiveBlock, signature::Signature, uniforms::AtomicCounter};
use glow::HasContext;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The hashes of the warnings that were printed.
pub(crate) type PrintedWarnings = RefCell<HashSet<Digest>>;

#[derive(Default)]
pub(crate) struct Programs(RefCell<QuickMap<glow::Program, Rc<ProgramInfo>>>);

#[derive(Debug, Default)]
pub(crate) struct ProgramInfo {
    /// Detects a relink of a program of the user's own. A program of ours never changes, and has `None`.
    signature: Option<Signature>,
    /// The user has the GL program's name, so raw calls may have set any of its uniforms.
    pub is_exposed: Cell<bool>,
    /// What the compiler and the linker said.
    pub log: OnceCell<String>,
    /// The first check lists this.
    pub interface: OnceCell<ProgramInterface>,
    pub uniform_states: UniformStates,
    pub misspellings: RefCell<Vec<Misspelling>>,
    pub allowed: Cell<AllowedChecks>,
    pub printed: PrintedWarnings,
    /// Only a program that may be reloaded has this.
    pub uses: OnceCell<Rc<ProgramUses>>,
    /// In such a program, the value that the link gave each active plain uniform.
    pub defaults: OnceCell<HashMap<String, Vec<u32>>>,
}

impl ProgramInfo {
    /// Fills `defaults`. Nothing has set a uniform of `program` yet.
    pub(crate) fn note_defaults(&self, program: &Linked<'_>) {
        let uniforms = program.uniforms().into_iter().map(|located| located.uniform);
        let default = |uniform| program.value_of(&uniform).map(|words| (uniform.name, words));
        _ = self.defaults.set(uniforms.filter_map(default).collect());
    }
}

/// What the checks look at in a program.
#[derive(Debug)]
pub(crate) struct ProgramInterface {
    pub blocks: Vec<ProgramBlock>,
    pub counters: Vec<AtomicCounter>,
    /// These are sorted by name.
    pub uniforms: Vec<ProgramUniform>,
    pub samplers: Vec<ProgramSampler>,
    /// The warnings in the log, if it has any.
    pub warnings: Option<String>,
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
    /// The block reads each of its members correctly, and only lacks some of the layout's.
    pub has_only_extra_fields: bool,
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

    /// Adds the entry of a program of the user's own.
    #[cold]
    fn add(&self, program: &Linked<'_>) -> Rc<ProgramInfo> {
        let signature = Some(Signature::of(program));
        let info = Rc::new(ProgramInfo { signature, is_exposed: Cell::new(true), ..ProgramInfo::default() });
        // SAFETY: `glIsProgram` takes any name. Nothing else tells when the user deletes a program of their own.
        let is_alive = |&name: &_, _: &mut _| unsafe { program.driver.gl.is_program(name) };
        insert_pruning(&mut self.0.borrow_mut(), program.raw, info.clone(), is_alive);
        info
    }

    /// Adds the entry of a new program of ours, in place of any that its name had.
    pub(crate) fn add_ours(&self, program: glow::Program) -> Rc<ProgramInfo> {
        let info = Rc::<ProgramInfo>::default();
        self.0.borrow_mut().insert(program, info.clone());
        info
    }

    /// The uses of `program`, if it may be reloaded.
    pub(crate) fn uses(&self, program: glow::Program) -> Option<Rc<ProgramUses>> {
        self.0.borrow().get(&program)?.uses.get().cloned()
    }

    pub(crate) fn remove(&self, program: glow::Program) {
        self.0.borrow_mut().remove(&program);
    }
}
