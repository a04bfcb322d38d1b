//! A glow context to keep.

use super::{Capabilities, Device, Driver, Error, Feature, Limits, Platform};
use std::sync::Arc;

pub(crate) struct Context {
    gl: Arc<glow::Context>,
    pub device: Device,
    /// Last, so that it outlives `gl`.
    #[cfg(feature = "headless")]
    owned: Option<std::rc::Rc<super::egl::OwnedContext>>,
}

impl Context {
    /// # Safety
    /// The context is current whenever the result is used, and `platform` belongs to it.
    pub(crate) unsafe fn new(gl: Arc<glow::Context>, platform: Platform) -> Result<Self, Error> {
        let capabilities = Capabilities::of(&gl);
        capabilities.require(Feature::Baseline)?;
        // SAFETY: the caller's promise.
        let limits = unsafe { Limits::query(&gl, &capabilities) };
        Ok(Self {
            gl,
            device: Device { capabilities, limits, platform },
            #[cfg(feature = "headless")]
            owned: None,
        })
    }

    /// Keeps `owned` alive, and makes it current before each use.
    #[cfg(feature = "headless")]
    pub(crate) fn owning(owned: std::rc::Rc<super::egl::OwnedContext>) -> Result<Self, Error> {
        let mut loader = |name: &std::ffi::CStr| owned.proc_address(name);
        owned.make_current();
        // SAFETY: the context is current, `gl()` keeps it so, and this is its loader.
        let context = unsafe {
            Self::new(Arc::new(glow::Context::from_loader_function_cstr(loader)), Platform::load(&mut loader))?
        };
        Ok(Self { owned: Some(owned), ..context })
    }

    #[inline]
    pub(crate) fn gl(&self) -> &Arc<glow::Context> {
        #[cfg(feature = "headless")]
        if let Some(context) = &self.owned {
            context.make_current();
        }
        &self.gl
    }

    #[inline]
    pub(crate) fn driver(&self) -> Driver<'_> {
        Driver { gl: self.gl(), device: &self.device }
    }
}
