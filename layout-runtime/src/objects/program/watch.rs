//! Notices that a program of the user's own is no longer the one whose locations were kept.

use crate::driver::reflect::{signature::Signature, variables::Located};
use crate::driver::{Backend, Error, Linked};
use std::{cell::RefCell, ffi::CString};

pub(super) struct Watch {
    /// The program as it was when the uniforms were last found in their places.
    signature: RefCell<Signature>,
    uniforms: Vec<Watched>,
}

struct Watched {
    located: Located,
    c_name: CString,
}

impl Watch {
    pub(super) fn new(program: &Linked<'_>, uniforms: Vec<Located>) -> Self {
        let watch =
            |located: Located| Watched { c_name: CString::new(&*located.uniform.name).unwrap_or_default(), located };
        Self { signature: Signature::of(program).into(), uniforms: uniforms.into_iter().map(watch).collect() }
    }

    pub(super) fn require_unchanged(&self, program: &Linked<'_>) -> Result<(), Error> {
        self.require_each(|watched| {
            program.driver.has_uniform_at(program, &watched.c_name, &watched.located.location)
        })?;
        if !self.signature.borrow().seems_to_be_of(program) {
            let active = program.uniforms();
            self.require_each(|watched| active.iter().any(|now| now.uniform == watched.located.uniform))?;
            self.signature.replace(Signature::of(program));
        }
        Ok(())
    }

    fn require_each(&self, is_as_it_was: impl Fn(&Watched) -> bool) -> Result<(), Error> {
        let Some(changed) = self.uniforms.iter().find(|watched| !is_as_it_was(watched)) else { return Ok(()) };
        Err(Error::Usage(format!(
            "the program was deleted or linked again, and `{}` has changed; make a new `PlainUniforms` for the new program",
            changed.located.uniform.name
        )))
    }
}
