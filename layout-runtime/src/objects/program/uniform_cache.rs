//! The cache from a name that `set_uniform` is given to the uniform that it stands for.

use super::structs::StructUniform;
use crate::driver::hash::QuickMap;
use crate::driver::matching::uniforms::UniformTarget;
use crate::driver::reflect::uniforms::LocatedUniform;
use crate::driver::{Error, Limit, uniforms::Call};
use crate::layout::block::shape::Shape;
use crate::objects::{gpu::Gpu, registry::uniforms::SharedState};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

#[derive(Debug, Default)]
pub(super) struct UniformCache {
    active: OnceCell<Vec<LocatedUniform>>,
    by_name: RefCell<QuickMap<Box<str>, Rc<CachedUniform>>>,
    /// For each name, one entry for each Rust type that has been given for it.
    structs: RefCell<QuickMap<Box<str>, Vec<Rc<StructUniform>>>>,
}

#[derive(Debug)]
pub(super) struct CachedUniform {
    pub target: UniformTarget,
    pub call: Call,
    /// The number of units, for a sampler or an image.
    pub units: Option<Limit>,
    pub state: SharedState,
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
        let info = gpu.registry().programs.get(&program);
        let is_active = target.location.is_some();
        let state = if is_active { info.uniform_states.named(&target.uniform.name) } else { SharedState::default() };
        let cached = Rc::new(CachedUniform { target, call, units, state });
        self.by_name.borrow_mut().insert(name.into(), cached.clone());
        Ok(cached)
    }

    pub(super) fn find_struct(
        &self,
        gpu: &Gpu,
        program: glow::Program,
        name: &str,
        shape: &'static Shape,
    ) -> Result<Rc<StructUniform>, Error> {
        let mut structs = self.structs.borrow_mut();
        if let Some(known) = structs.get(name).into_iter().flatten().find(|known| std::ptr::eq(known.shape, shape)) {
            return Ok(known.clone());
        }
        let program = gpu.driver().linked(program)?;
        let active = self.active.get_or_init(|| program.uniforms());
        let found = Rc::new(StructUniform::new(gpu, &program, active, name, shape)?);
        structs.entry(name.into()).or_default().push(found.clone());
        Ok(found)
    }
}
