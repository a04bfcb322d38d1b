//! What the driver tests share: contexts of each version, a target to draw into, and a spy on GL calls.

mod canvas;
mod context;
pub mod spy;

pub use canvas::Canvas;
pub use context::{Context, Profile};

/// The examples in the README and the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/types.md")]
    struct Types;
    #[doc = include_str!("../../docs/layout-rules.md")]
    struct LayoutRules;
    #[doc = include_str!("../../docs/integration.md")]
    struct Integration;
}

/// Declares, for each `fn(&Context)`, one test on each [`Profile`].
#[macro_export]
macro_rules! on_every_context {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            $crate::on_every_context!(@each $test: gl45 Gl45, gl33 Gl33, es32 Es32, es30 Es30);
        }
    )*};
    (@each $test:ident: $($name:ident $profile:ident),*) => {$(
        #[test]
        fn $name() {
            $crate::Profile::$profile.run(concat!(module_path!(), "::", stringify!($name)), super::$test);
        }
    )*};
}

/// Asserts that a call was refused, with a message that holds each of `parts`.
#[track_caller]
pub fn assert_refused<T, E: std::fmt::Display>(result: Result<T, E>, parts: &[&str]) {
    let Err(error) = result else { panic!("accepted, but should be refused with {parts:?}") };
    let message = error.to_string();
    for part in parts {
        assert!(message.contains(part), "no {part:?} in:\n{message}");
    }
}
