//! Floor 3: the one door to the driver. It knows what a context has and its quirks, reflects
//! programs, and makes each call that differs between GL, ES and WebGL.
//!
//! A [`Driver`] exists only while its context is current, so the `SAFETY` comments here give only what
//! a call needs beyond that. A method that takes a program needs one that is linked in that context.

pub(crate) mod attributes;
mod buffers;
mod capabilities;
mod context;
#[cfg(feature = "headless")]
pub(crate) mod egl;
pub(crate) mod entry_points;
pub(crate) mod error;
mod feature;
mod limits;
mod native;
pub(crate) mod programs;
pub(crate) mod reflect;
pub(crate) mod uniforms;
mod version;

use native as platform;

pub(crate) use capabilities::{Capabilities, Quirks};
pub(crate) use context::Context;
pub use error::Error;
pub use feature::Feature;
pub(crate) use limits::{BlockLimits, Limit, Limits};
pub(crate) use platform::{Platform, RawProgram};
pub use reflect::{Reflection, variables::Uniform};
pub use version::{Api, Version};

/// All that is found out once about a context.
pub(crate) struct Device {
    pub capabilities: Capabilities,
    pub limits: Limits,
    platform: Platform,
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
