//! A context with no window and no display, for tests and tools.

use super::Gpu;
use crate::driver::{Api, Context, Error, egl::OwnedContext};
use std::ffi::{CStr, c_void};
use std::{fmt, rc::Rc};

/// A windowless context of the newest version that the driver has. Needs the `headless` feature.
///
/// It asks for robust access, which a driver may not grant: Mesa does not on ES.
///
/// It has no default framebuffer, so drawing needs one of your own. Its [`Gpu`] keeps it alive and
/// makes it current before each call, so one thread can hold several. That replaces any other
/// context that was current on the thread.
pub struct Headless {
    gpu: Gpu,
    context: Rc<OwnedContext>,
}

impl Headless {
    /// Opens a context on the first EGL device that gives one.
    ///
    /// # Errors
    /// There is no such device, as on macOS and usually on Windows. The message says what to install.
    pub fn new(api: Api) -> Result<Self, Error> {
        let context = Rc::new(OwnedContext::new(api).map_err(Error::NoContext)?);
        Ok(Self { gpu: Gpu::of(Context::owning(context.clone())?), context })
    }

    /// The context as a [`Gpu`]. A clone may outlive `self`.
    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// The context's loader.
    pub fn proc_address(&self, name: &CStr) -> *const c_void {
        self.context.proc_address(name)
    }
}

impl fmt::Debug for Headless {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Headless").field(&self.gpu).finish()
    }
}

impl Gpu {
    /// A windowless desktop GL context, for tests and tools: short for [`Headless::new`]. Needs the
    /// `headless` feature.
    ///
    /// # Errors
    /// As for [`Headless::new`].
    pub fn headless() -> Result<Self, Error> {
        Headless::new(Api::Gl).map(|headless| headless.gpu)
    }
}
