//! A glow context to keep.

use super::{Device, Driver, Error, Feature, Platform};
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
        // SAFETY: the caller's promise.
        let device = unsafe { Device::new(&gl, platform) }?;
        device.capabilities.require(Feature::Baseline)?;
        Ok(Self {
            gl,
            device,
            #[cfg(feature = "headless")]
            owned: None,
        })
    }

    /// Keeps `owned` alive, and makes it current before each use.
    #[cfg(feature = "headless")]
    pub(crate) fn owning(owned: std::rc::Rc<super::egl::OwnedContext>) -> Result<Self, Error> {
        owned.make_current();
        // SAFETY: the context is current, `gl()` keeps it so, and this is its loader.
        let context = unsafe { Self::load(&mut |name| owned.proc_address(name)) }?;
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

    /// Whether `gl`, which is current, is certainly another context.
    pub(crate) fn is_other_than(&self, gl: &glow::Context) -> bool {
        #[cfg(feature = "headless")]
        if let Some(context) = &self.owned {
            return !context.is_current();
        }
        // Elsewhere several of glow's can stand for one context.
        super::platform::IS_WEB && !std::ptr::eq(&*self.gl, gl)
    }

    /// Needs no current context, so it costs nothing where it has nothing to ask.
    #[inline(always)]
    pub(crate) fn require_alive(&self) -> Result<(), Error> {
        Driver { gl: &self.gl, device: &self.device }.require_alive()
    }

    #[inline]
    pub(crate) fn driver(&self) -> Driver<'_> {
        Driver { gl: self.gl(), device: &self.device }
    }
}
