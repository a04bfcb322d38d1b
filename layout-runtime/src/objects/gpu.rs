//! The context handle.

use super::scratch::Scratch;
use crate::driver::{Context, Driver, Error, Feature, Limits, Platform, Quirks, Version};
use std::ffi::{CStr, c_void};
use std::{fmt, rc::Rc, sync::Arc};

/// A GL context, with its limits. Clones share it, and every object keeps one, so objects may be
/// dropped in any order.
///
/// Like the context, it belongs to one thread: neither it nor its objects are `Send`.
#[derive(Clone)]
pub struct Gpu(Rc<Shared>);

struct Shared {
    scratch: Scratch,
    context: Context,
}

impl Gpu {
    /// Wraps a context. Storage blocks need [`with_loader`](Self::with_loader) instead.
    ///
    /// # Safety
    /// - The context is current on this thread whenever the `Gpu` or one of its objects is used or
    ///   dropped.
    /// - Raw GL calls do not delete, resize, map or reconfigure the objects behind `raw()` handles.
    ///
    /// # Errors
    /// The context is older than GL 3.3 or ES 3.0.
    pub unsafe fn new(gl: Arc<glow::Context>) -> Result<Self, Error> {
        // SAFETY: the caller's promise.
        unsafe { Context::new(gl, Platform::default()) }.map(Self::of)
    }

    /// Wraps a context, and loads the few functions that glow lacks: those that reflect storage
    /// blocks, and the one that links a lone stage.
    ///
    /// # Safety
    /// As for [`new`](Self::new), and `loader` returns null or the context's function of that name,
    /// like the loader that `gl` was made with.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub unsafe fn with_loader(
        gl: Arc<glow::Context>,
        mut loader: impl FnMut(&CStr) -> *const c_void,
    ) -> Result<Self, Error> {
        // SAFETY: the caller's promise.
        unsafe { Context::new(gl, Platform::load(&mut loader)) }.map(Self::of)
    }

    pub(super) fn of(context: Context) -> Self {
        Self(Rc::new(Shared { scratch: Scratch::default(), context }))
    }

    /// The glow context, for calls of your own. A headless context is made current first.
    #[inline]
    pub fn gl(&self) -> &Arc<glow::Context> {
        self.0.context.gl()
    }

    /// The context's version.
    pub fn version(&self) -> Version {
        self.0.context.device.capabilities.version
    }

    /// Whether the context has `feature`.
    pub fn supports(&self, feature: Feature) -> bool {
        self.0.context.device.capabilities.supports(feature)
    }

    pub(crate) fn require(&self, feature: Feature) -> Result<(), Error> {
        self.0.context.device.capabilities.require(feature)
    }

    pub(crate) fn require_same(&self, other: &Self) -> Result<(), Error> {
        if Rc::ptr_eq(&self.0, &other.0) { Ok(()) } else { Err(Error::OtherGpu) }
    }

    #[inline]
    pub(crate) fn driver(&self) -> Driver<'_> {
        self.0.context.driver()
    }

    #[inline]
    pub(crate) fn quirks(&self) -> &Quirks {
        &self.0.context.device.capabilities.quirks
    }

    #[inline]
    pub(crate) fn limits(&self) -> &Limits {
        &self.0.context.device.limits
    }

    #[inline]
    pub(crate) fn scratch(&self) -> &Scratch {
        &self.0.scratch
    }
}

impl fmt::Debug for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Gpu({})", self.version())
    }
}
