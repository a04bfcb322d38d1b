//! The context handle. A `Gpu` owns the context, the registry and the scratch memory, and every object holds a clone
//! of it. It knows nothing of buffers, programs or vertex arrays: their modules add the methods that need them.
//!
//! `headless` makes a context with no window, `scratch` is the memory that uploads are packed into, and `fences` is the
//! queue of fences that the streams share.

pub(crate) mod fences;
#[cfg(feature = "headless")]
pub(crate) mod headless;
mod scratch;

use crate::driver::sources::Sources;
use crate::driver::{Context, Driver, Error, Feature, Limits, Platform, Quirks, Version};
use crate::objects::registry::Registry;
use fences::Fences;
use scratch::Scratch;
use std::{cell::Cell, fmt, rc::Rc, sync::Arc};

/// This crate's handle to your GL context. Buffers, vertex arrays and programs are all made from one.
///
/// ```
/// use layout_runtime::{Feature, Gpu};
///
/// # let display = layout_runtime::Headless::new(layout_runtime::Api::Gl)?;
/// # let get_proc_address = |name: &std::ffi::CStr| display.proc_address(name);
/// // SAFETY: the context stays current on this thread for as long as the `Gpu` and its objects live.
/// let gpu = unsafe { Gpu::from_loader(get_proc_address) }?;
/// println!("{}, compute shaders: {}", gpu.version(), gpu.supports(Feature::ComputeShaders));
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// A *loader* is the function of your windowing library that finds a GL function by its name. Give one if you can:
/// glow alone cannot ask the driver about storage blocks, or read back a program's source.
///
/// | you have | call |
/// |---|---|
/// | a loader | [`from_loader`](#method.from_loader) |
/// | an `Arc<glow::Context>` and its loader | [`with_loader`](#method.with_loader) |
/// | only the `Arc` | [`new`](Self::new) |
/// | a browser's context | `with_webgl`, which exists only on wasm |
/// | no window, as in a test | [`headless`](#method.headless), with the feature of that name |
///
/// - Make one `Gpu` for a context, and clone it. Objects of two different `Gpu`s cannot be mixed.
/// - Every object keeps a clone, so objects may be dropped in any order, while the context is still current.
/// - Like the context, it belongs to one thread: neither it nor its objects are `Send`.
/// - [`gl`](Self::gl) gives the glow context, for textures, framebuffers and all else that stays your own.
#[derive(Clone)]
pub struct Gpu(Rc<GpuState>);

struct GpuState {
    scratch: Scratch,
    fences: Fences,
    registry: Registry,
    draw_checks: Cell<DrawChecks>,
    context: Context,
}

/// What a draw does about a mistake in GL's state. See [`Gpu::check_draws`].
///
/// The default is `Warn` in a build with debug assertions, and otherwise `Off`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DrawChecks {
    /// It does not look. A draw still refuses to read past a buffer.
    #[cfg_attr(not(debug_assertions), default)]
    Off,
    /// It prints each finding once, and draws. Warnings go to standard error or the browser's console, or with the
    /// feature `log` to that crate.
    #[cfg_attr(debug_assertions, default)]
    Warn,
    /// It refuses the findings for which [`Check`](crate::Check) says so, and prints the others once. A later release
    /// adds to the refused ones only draws that GL itself rejects.
    Refuse,
    /// It returns every finding as its error, and draws nothing. That includes the checks that later releases add, so
    /// it suits tests.
    Strict,
}

impl Gpu {
    /// Wraps a context. Storage blocks need `with_loader` or `from_loader` instead, and in a
    /// browser uniform blocks need `with_webgl`.
    ///
    /// # Safety
    /// - The context is current on this thread whenever the `Gpu` or one of its objects is used or
    ///   dropped.
    /// - Raw GL calls do not delete, resize, map or reconfigure the objects behind `raw()` handles.
    ///   A vertex array is still bound after it has drawn, so bind your own before you set up attributes.
    /// - The shaders are trusted: one that indexes outside its arrays or buffers has whatever effect
    ///   the driver gives that.
    ///
    /// # Errors
    /// The context is older than GL 3.3 or ES 3.0.
    pub unsafe fn new(gl: Arc<glow::Context>) -> Result<Self, Error> {
        // SAFETY: the caller's promise.
        unsafe { Context::new(gl, Platform::default()) }.map(Self::of)
    }

    pub(crate) fn of(context: Context) -> Self {
        Self(Rc::new(GpuState {
            scratch: Scratch::default(),
            fences: Fences::default(),
            registry: Registry::default(),
            draw_checks: Cell::default(),
            context,
        }))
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

    #[inline]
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

    /// The source text of a program that this `Gpu` built.
    pub(crate) fn sources_of(&self, program: glow::Program) -> Option<Rc<Sources>> {
        self.0.context.device.sources.borrow().get(&program).cloned()
    }

    #[inline]
    pub(crate) fn registry(&self) -> &Registry {
        &self.0.registry
    }

    #[inline(always)]
    pub(crate) fn draw_checks(&self) -> &Cell<DrawChecks> {
        &self.0.draw_checks
    }

    #[inline(always)]
    pub(crate) fn checks_are_on(&self) -> bool {
        self.0.draw_checks.get() != DrawChecks::Off
    }

    /// Whether `gl`, which is current, is certainly another context.
    pub(crate) fn is_other_than(&self, gl: &glow::Context) -> bool {
        self.0.context.is_other_than(gl)
    }

    #[inline]
    pub(crate) fn scratch(&self) -> &Scratch {
        &self.0.scratch
    }

    pub(crate) fn fences(&self) -> &Fences {
        &self.0.fences
    }
}

impl fmt::Debug for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Gpu({})", self.version())
    }
}
