//! The context handle.

use super::scratch::Scratch;
use crate::reflect::device::{Capabilities, Limits};
use crate::reflect::entry_points::{Loader, ProgramParameter, Resources};
use crate::{Error, Feature, Version};
use std::ffi::{CStr, c_void};
use std::{fmt, rc::Rc, sync::Arc};

/// A GL context, with its limits. Clones share it, and every object keeps one, so objects may be
/// dropped in any order.
///
/// Like the context, it belongs to one thread: neither it nor its objects are `Send`.
#[derive(Clone)]
pub struct Gpu(Rc<Shared>);

struct Shared {
    gl: Arc<glow::Context>,
    capabilities: Capabilities,
    limits: Limits,
    resources: Option<Resources>,
    program_parameter: Option<ProgramParameter>,
    scratch: Scratch,
    /// Last, so that it outlives `gl`.
    #[cfg(feature = "headless")]
    owned: Option<Rc<super::headless::OwnedContext>>,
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
        // SAFETY: the caller's promise; this loader finds nothing.
        unsafe { Self::with_loader(gl, |_| std::ptr::null()) }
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
        unsafe { Shared::new(gl, &mut loader) }.map(|shared| Self(Rc::new(shared)))
    }

    /// # Safety
    /// `gl` and `loader` are those of `context`, which is current.
    #[cfg(feature = "headless")]
    pub(crate) unsafe fn owning(
        context: Rc<super::headless::OwnedContext>,
        gl: Arc<glow::Context>,
        loader: Loader<'_>,
    ) -> Result<Self, Error> {
        // SAFETY: `gl()` makes the context current before each use.
        unsafe { Shared::new(gl, loader) }.map(|shared| Self(Rc::new(Shared { owned: Some(context), ..shared })))
    }

    /// The glow context, for calls of your own. A headless context is made current first.
    #[inline]
    pub fn gl(&self) -> &Arc<glow::Context> {
        #[cfg(feature = "headless")]
        if let Some(context) = &self.0.owned {
            context.make_current();
        }
        &self.0.gl
    }

    /// The context's version.
    pub fn version(&self) -> Version {
        self.0.capabilities.version
    }

    /// Whether the context has `feature`.
    pub fn supports(&self, feature: Feature) -> bool {
        self.0.capabilities.supports(feature)
    }

    pub(crate) fn require(&self, feature: Feature) -> Result<(), Error> {
        self.0.capabilities.require(feature)
    }

    pub(crate) fn require_same(&self, other: &Self) -> Result<(), Error> {
        if Rc::ptr_eq(&self.0, &other.0) { Ok(()) } else { Err(Error::OtherGpu) }
    }

    pub(crate) fn capabilities(&self) -> &Capabilities {
        &self.0.capabilities
    }

    #[inline]
    pub(crate) fn limits(&self) -> &Limits {
        &self.0.limits
    }

    #[inline]
    pub(crate) fn scratch(&self) -> &Scratch {
        &self.0.scratch
    }

    pub(crate) fn resources(&self) -> Result<&Resources, Error> {
        self.require(Feature::StorageBuffers)?;
        self.0.resources.as_ref().ok_or(Error::NeedsLoader)
    }

    pub(crate) fn program_parameter(&self) -> Option<ProgramParameter> {
        self.0.program_parameter.filter(|_| self.supports(Feature::SeparablePrograms))
    }
}

impl Capabilities {
    fn require(&self, feature: Feature) -> Result<(), Error> {
        if self.supports(feature) { Ok(()) } else { Err(Error::Unsupported { feature, version: self.version }) }
    }
}

impl Shared {
    /// # Safety
    /// As for `Gpu::with_loader`.
    unsafe fn new(gl: Arc<glow::Context>, loader: Loader<'_>) -> Result<Self, Error> {
        let capabilities = Capabilities::of(&gl);
        capabilities.require(Feature::Baseline)?;
        // SAFETY: the caller's promise, and the version was just checked.
        let (limits, resources, program_parameter) =
            unsafe { (Limits::query(&gl, &capabilities), Resources::load(loader), ProgramParameter::load(loader)) };
        Ok(Self {
            gl,
            capabilities,
            limits,
            resources,
            program_parameter,
            scratch: Scratch::default(),
            #[cfg(feature = "headless")]
            owned: None,
        })
    }
}

impl fmt::Debug for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Gpu({})", self.version())
    }
}
