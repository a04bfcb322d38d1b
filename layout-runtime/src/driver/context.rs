//! The glow context that a `Gpu` owns, with what is known about it.

use super::{Backend, Device, Driver, Error, Feature, Platform};
use std::sync::Arc;

pub(crate) struct Context {
    gl: Arc<glow::Context>,
    pub device: Device,
    /// The headless context, if the crate made one. It is the last field, so that it outlives `gl`.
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
        let context = owned.load()?;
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
        // On native GL, several `glow::Context`s can stand for one GL context, so their addresses prove nothing.
        Driver::IS_WEB && !std::ptr::eq(&*self.gl, gl)
    }

    #[inline]
    pub(crate) fn driver(&self) -> Driver<'_> {
        Driver { gl: self.gl(), device: &self.device }
    }
}
