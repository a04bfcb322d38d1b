//! Detects that the user has relinked or replaced a program of their own, so that cached uniform locations are stale.

use crate::driver::reflect::{signature::Signature, uniforms::LocatedUniform};
use crate::driver::{Backend, Error, Linked};
use std::{cell::RefCell, ffi::CString};

pub(crate) struct RelinkGuard {
    /// The program's signature from the last time that the uniforms' types were verified.
    signature: RefCell<Signature>,
    uniforms: Vec<GuardedUniform>,
}

struct GuardedUniform {
    located: LocatedUniform,
    c_name: CString,
}

impl RelinkGuard {
    pub(crate) fn new(program: &Linked<'_>, uniforms: Vec<LocatedUniform>) -> Self {
        let guard = |located: LocatedUniform| GuardedUniform {
            c_name: CString::new(&*located.uniform.name).unwrap_or_default(),
            located,
        };
        let signature = Signature::of_uniforms(program, &uniforms).into();
        Self { signature, uniforms: uniforms.into_iter().map(guard).collect() }
    }

    pub(crate) fn require_unchanged(&self, program: &Linked<'_>) -> Result<(), Error> {
        self.require_each(|guarded| {
            program.driver.has_uniform_at(program, &guarded.c_name, &guarded.located.location)
        })?;
        if !self.signature.borrow().matches(program) {
            let mut active = program.uniforms();
            active.retain(|now| self.uniforms.iter().any(|guarded| guarded.located.uniform == now.uniform));
            self.require_each(|guarded| active.iter().any(|now| now.uniform == guarded.located.uniform))?;
            self.signature.replace(Signature::of_uniforms(program, &active));
        }
        Ok(())
    }

    fn require_each(&self, is_as_it_was: impl Fn(&GuardedUniform) -> bool) -> Result<(), Error> {
        let Some(changed) = self.uniforms.iter().find(|guarded| !is_as_it_was(guarded)) else { return Ok(()) };
        Err(Error::Usage(format!(
            "the program was deleted or linked again, and `{}` has changed; make a new `PlainUniforms` for the new program",
            changed.located.uniform.name
        )))
    }
}
