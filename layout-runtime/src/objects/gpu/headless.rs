//! A context with no window and no display, for tests and tools.

use super::Gpu;
use crate::driver::{Api, Context, Error, egl::OwnedContext};
use std::ffi::{CStr, c_void};
use std::{fmt, rc::Rc};

/// A GL context with no window, for tests and tools. Needs the `headless` feature.
///
/// ```
/// use layout_runtime::{Api, Headless, Program};
///
/// let context = Headless::new(Api::Gles)?; // or `Api::Gl`, for desktop OpenGL
/// let gpu = context.gpu();
/// assert_eq!(gpu.version().api, Api::Gles);
///
/// let program = Program::builder(gpu)
///     .header("#version 300 es\nprecision highp float;")
///     .vertex("in vec4 position; void main() { gl_Position = position; }")
///     .fragment("out vec4 pixel; void main() { pixel = vec4(1); }")
///     .build()?;
/// println!("{}", gpu.reflect(&program)?);
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// For desktop GL, [`Gpu::headless`] does the same in one call.
///
/// - It needs EGL, but no display. With Mesa's software driver it needs no GPU either.
/// - It has no default framebuffer. Before you draw, bind one of your own and set the viewport, through [`Gpu::gl`].
/// - Its [`Gpu`] keeps it alive and makes it current before each call, so one thread can hold several. That replaces
///   any other context that was current on the thread, such as a window's.
/// - It asks for robust access, which confines a shader that indexes outside its buffers. A driver may not grant
///   that: Mesa does not on ES.
pub struct Headless {
    gpu: Gpu,
    context: Rc<OwnedContext>,
}

impl Headless {
    /// Opens a context for desktop OpenGL ([`Api::Gl`]) or OpenGL ES ([`Api::Gles`]), and makes it current.
    ///
    /// It uses the first EGL device that gives one, and the newest version that this device has. You cannot ask
    /// for a version; [`Gpu::version`] tells which you got. [`Headless`] has an example.
    ///
    /// # Errors
    /// - There is no EGL device, as on macOS and usually on Windows. The message says what to install. On Debian and
    ///   Ubuntu, that is `libegl1`, `libegl-mesa0` and `libgl1-mesa-dri`.
    /// - The driver is older than GL 3.3 or ES 3.0. The message says so.
    pub fn new(api: Api) -> Result<Self, Error> {
        let context = Rc::new(OwnedContext::new(api)?);
        Ok(Self { gpu: Gpu::of(Context::owning(context.clone())?), context })
    }

    /// The context as a [`Gpu`]. A clone may outlive `self`.
    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// The address of the GL function `name`. This is the context's loader, for another binding or for
    /// `glow::Context::from_loader_function_cstr`.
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
