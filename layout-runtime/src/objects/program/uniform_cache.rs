//! The cache from a name that `set_uniform` is given to the uniform that it stands for.

use crate::driver::hash::QuickMap;
use crate::driver::matching::uniforms::UniformTarget;
use crate::driver::reflect::uniforms::LocatedUniform;
use crate::driver::{Error, Limit, uniforms::Call};
use crate::objects::{checks::samplers, gpu::Gpu};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

#[derive(Debug, Default)]
pub(super) struct UniformCache {
    active: OnceCell<Vec<LocatedUniform>>,
    by_name: RefCell<QuickMap<Box<str>, Rc<CachedUniform>>>,
}

#[derive(Debug)]
pub(super) struct CachedUniform {
    pub target: UniformTarget,
    pub call: Call,
    /// The number of units, for a sampler or an image.
    pub units: Option<Limit>,
}

impl UniformCache {
    #[inline]
    pub(super) fn find(&self, gpu: &Gpu, program: glow::Program, name: &str) -> Result<Rc<CachedUniform>, Error> {
        let known = self.by_name.borrow().get(name).cloned();
        known.map_or_else(|| self.insert(gpu, program, name), Ok)
    }

    #[cold]
    fn insert(&self, gpu: &Gpu, program: glow::Program, name: &str) -> Result<Rc<CachedUniform>, Error> {
        let program = gpu.driver().linked(program)?;
        let target = program.find_uniform(self.active.get_or_init(|| program.uniforms()), name)?;
        let call = target.uniform.call()?;
        let units = target.uniform.units(&program.driver)?;
        if units.is_some() && target.location.is_some() {
            samplers::note_set(&gpu.registry().programs.get(&program), &target.uniform.name);
        }
        let cached = Rc::new(CachedUniform { target, call, units });
        self.by_name.borrow_mut().insert(name.into(), cached.clone());
        Ok(cached)
    }
}
