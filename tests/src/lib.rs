//! What the driver tests share: contexts of each version, a target to draw into, and a spy on GL calls.
#![cfg_attr(
    target_family = "wasm",
    allow(clippy::arc_with_non_send_sync, reason = "a `Gpu` takes the `Arc` that eframe has")
)]

mod canvas;
mod context;
#[cfg_attr(target_family = "wasm", path = "web.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "native.rs")]
mod platform;
pub mod spy;

pub use canvas::Canvas;
pub use context::{Context, Profile};
#[cfg(not(target_family = "wasm"))]
pub use platform::{in_own_process, printed_by};
#[cfg(target_family = "wasm")]
pub use platform::{new_canvas_context, report_panics};

/// The examples in the README and the manual. Those in egui.md need eframe, so `.ci/egui` compiles them.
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
    #[doc = include_str!("../../docs/shaders.md")]
    struct Shaders;
    #[doc = include_str!("../../docs/buffers.md")]
    struct Buffers;
    #[doc = include_str!("../../docs/vertices.md")]
    struct Vertices;
    #[doc = include_str!("../../docs/programs.md")]
    struct Programs;
    #[doc = include_str!("../../docs/errors.md")]
    struct Errors;
    #[doc = include_str!("../../docs/verification.md")]
    struct Verification;
    #[doc = include_str!("../../docs/versions.md")]
    struct Versions;
}

/// Declares, for each `fn(&Context)`, one test on each [`Profile`]. In a browser it is one exported
/// function, which the page finds by its name.
#[macro_export]
macro_rules! on_every_context {
    ($($test:ident),* $(,)?) => {
        $($crate::on_every_context!(@module $test, run);)*
    };
    (@module $test:ident, $run:ident) => {
        mod $test {
            #[cfg(not(target_family = "wasm"))]
            $crate::on_every_context!(@each $test, $run: gl45 Gl45, gl33 Gl33, es32 Es32, es31 Es31, es30 Es30);

            #[cfg(target_family = "wasm")]
            #[unsafe(export_name = concat!("test ", module_path!()))]
            extern "C" fn webgl2() {
                $crate::Context::run(super::$test);
            }
        }
    };
    (@each $test:ident, $run:ident: $($name:ident $profile:ident),*) => {$(
        #[test]
        fn $name() {
            $crate::Profile::$profile.$run(concat!(module_path!(), "::", stringify!($name)), super::$test);
        }
    )*};
}

/// Like [`on_every_context!`], with a driver that gives a deleted object's name to the next new one. Each test first
/// asserts that the driver does so. WebGL has no names, so in a browser the two macros are the same.
#[macro_export]
macro_rules! on_every_context_reusing_names {
    ($($test:ident),* $(,)?) => {
        $($crate::on_every_context!(@module $test, run_reusing_names);)*
    };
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

/// Reports a figure, on the terminal or in a browser's console.
pub fn note(text: &str) {
    platform::print(text);
}

/// Announces that the test will make `check` print a warning. In a browser, any other warning fails the test.
pub fn expect_warning(check: layout_runtime::Check) {
    platform::expect_warning(&format!("Check::{check:?}"));
}
