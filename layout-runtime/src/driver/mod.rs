//! Floor 3: what a context has, its quirks, the reflection of programs, and each call that differs between GL, ES and
//! WebGL. A call that is the same everywhere, such as `glBufferSubData`, is made by `objects` itself.
//!
//! - A [`Device`] is what is known about a context, and a [`Driver`] is that together with its glow context.
//! - [`Backend`] lists the calls that `native` and `web` each make in their own way.
//! - A [`Linked`] is a program that is known to be linked. `reflect` asks the driver about it, and `matching` compares
//!   it with Rust types. `sources` has what its text declares.
//! - `attributes`, `buffers`, `draws`, `programs` and `uniforms` make the calls for those, and `state` and `textures`
//!   ask what is bound.
//!
//! A [`Driver`] exists only while its context is current, so the `SAFETY` comments here give only what
//! a call needs beyond that.

pub(crate) mod attributes;
mod backend;
pub(crate) mod buffers;
mod capabilities;
mod compiler;
mod context;
pub(crate) mod draws;
#[cfg(feature = "headless")]
pub(crate) mod egl;
pub(crate) mod error;
mod feature;
pub(crate) mod hash;
mod limits;
pub(crate) mod matching;
#[cfg_attr(all(target_family = "wasm", not(target_os = "emscripten")), path = "web/mod.rs")]
#[cfg_attr(not(all(target_family = "wasm", not(target_os = "emscripten"))), path = "native/mod.rs")]
mod platform;
pub(crate) mod programs;
pub(crate) mod reflect;
pub(crate) mod sources;
pub(crate) mod state;
pub(crate) mod textures;
pub(crate) mod uniforms;
mod version;

pub(crate) use backend::Backend;
pub(crate) use capabilities::{Capabilities, Quirks};
pub(crate) use context::Context;
pub use error::Error;
pub use feature::Feature;
pub(crate) use limits::{BlockLimits, Limit, Limits};
pub(crate) use platform::{BufferId, Platform, RawProgram};
pub(crate) use programs::Linked;
pub use reflect::{Reflection, uniforms::Uniform};
pub use version::{Api, Version};

use glow::HasContext;
use sources::Sources;
use std::{cell::RefCell, collections::HashMap, rc::Rc};

/// What is known about a context: its capabilities, its limits and the answers that are cached.
pub(crate) struct Device {
    pub capabilities: Capabilities,
    pub limits: Limits,
    platform: Platform,
    preprocessor: compiler::CachedAnswers,
    /// The source text of each program that `ProgramBuilder` built.
    pub sources: RefCell<HashMap<glow::Program, Rc<Sources>>>,
}

impl Device {
    /// # Safety
    /// The context is current, and `platform` belongs to it.
    pub(crate) unsafe fn new(gl: &glow::Context, platform: Platform) -> Result<Self, Error> {
        // SAFETY: the caller's promise.
        unsafe {
            // A context that is lost or not current answers no query, and glow would panic on the missing strings.
            if gl.get_parameter_i32(glow::MAX_TEXTURE_SIZE) == 0 {
                let absent = || Error::Usage("no GL context answers; make one current on this thread first".into());
                return Err(if Driver::is_context_lost(gl, &platform) { Error::ContextLost } else { absent() });
            }
            let capabilities = Capabilities::of(gl);
            Ok(Self {
                limits: Limits::query(gl, &capabilities),
                capabilities,
                platform,
                preprocessor: Default::default(),
                sources: RefCell::default(),
            })
        }
    }

    /// # Safety
    /// This is the device of `gl`, which is current while the result lives.
    pub(crate) unsafe fn driver<'a>(&'a self, gl: &'a glow::Context) -> Driver<'a> {
        Driver { gl, device: self }
    }
}

/// A context that is current, with what is known about it.
#[derive(Clone, Copy)]
pub(crate) struct Driver<'a> {
    pub gl: &'a glow::Context,
    device: &'a Device,
}

impl std::ops::Deref for Driver<'_> {
    type Target = Device;

    #[inline]
    fn deref(&self) -> &Device {
        self.device
    }
}

impl Driver<'_> {
    /// Gives a warning to the `log` crate with the feature of that name, and otherwise to the back end.
    pub(crate) fn print_warning(text: &str) {
        #[cfg(feature = "log")]
        log::warn!(target: "layout_runtime", "{text}");
        if cfg!(not(feature = "log")) {
            Self::warn(&format!("warning: {text}"));
        }
    }

    fn is_lost(self) -> bool {
        // SAFETY: the context is current.
        unsafe { Self::is_context_lost(self.gl, &self.platform) }
    }

    /// The error for a call that failed: `otherwise`, unless the context is lost, when every call fails.
    #[cold]
    pub(crate) fn failure(self, otherwise: Error) -> Error {
        if self.is_lost() { Error::ContextLost } else { otherwise }
    }

    /// Converts the result of one of glow's `create_*` functions.
    pub(crate) fn created<T>(self, object: Result<T, String>) -> Result<T, Error> {
        object.map_err(|cause| self.failure(Error::Driver(cause)))
    }
}
