//! The ways to make a `Gpu` that only one kind of platform has.

#[cfg(not(all(target_family = "wasm", not(target_os = "emscripten"))))]
mod native {
    use crate::driver::{Context, Error, Platform};
    use crate::objects::Gpu;
    use std::ffi::{CStr, c_void};
    use std::sync::Arc;

    impl Gpu {
        /// Wraps a context, and loads the few functions that glow lacks: those that reflect storage
        /// blocks, read a program's source and link a lone stage.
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

        /// Loads the current context's functions, for a renderer whose own `glow::Context` is in an `Rc` or is
        /// held by value. Both reach the same context, so its programs and buffers work here.
        ///
        /// # Safety
        /// As for [`with_loader`](Self::with_loader).
        ///
        /// # Errors
        /// As for [`new`](Self::new), or no context is current.
        pub unsafe fn from_loader(mut loader: impl FnMut(&CStr) -> *const c_void) -> Result<Self, Error> {
            // SAFETY: the caller's promise.
            unsafe { Context::load(&mut loader) }.map(Self::of)
        }
    }
}

#[cfg(all(target_family = "wasm", not(target_os = "emscripten")))]
mod web {
    use crate::driver::{Context, Error, Platform};
    use crate::objects::Gpu;
    use std::sync::Arc;

    impl Gpu {
        /// Wraps a WebGL 2 context. `raw` is the one that `gl` was made from: it answers what glow cannot.
        ///
        /// # Safety
        /// Raw GL calls do not delete, resize or reconfigure the objects behind `raw()` handles.
        ///
        /// # Errors
        /// The context is lost, or `raw` is another one.
        pub unsafe fn with_webgl(gl: Arc<glow::Context>, raw: web_sys::WebGl2RenderingContext) -> Result<Self, Error> {
            // SAFETY: a WebGL context is always current, and `of` has checked that both are the same.
            unsafe { Platform::of(&gl, raw).and_then(|platform| Context::new(gl, platform)) }.map(Self::of)
        }
    }
}
