//! Records the calls that return something, since each of them waits for a threaded driver.

use super::intercept::intercept;
use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_void};

thread_local!(static SEEN: RefCell<Option<Vec<&'static str>>> = const { RefCell::new(None) });

/// The `glGet*`, `glIs*`, `glCheck*` and `glMap*` functions that `work` calls, in order. The context must be a spied
/// one.
pub fn state_queries_of(work: impl FnOnce()) -> Vec<&'static str> {
    SEEN.set(Some(Vec::new()));
    work();
    SEEN.take().unwrap_or_default()
}

fn note(name: &'static CStr) {
    SEEN.with_borrow_mut(|seen| seen.as_mut().map(|seen| seen.push(name.to_str().unwrap())));
}

pub(super) fn wrap(name: &CStr, real: *const c_void) -> *const c_void {
    macro_rules! noted {
        ($($name:literal $arguments:tt $(-> $result:ty)?;)*) => {
            intercept! { name, real: $($name $arguments $(-> $result)? { note($name); real() })* }
        };
    }
    noted! {
        c"glGetError"() -> u32;
        c"glGetIntegerv"(parameter: u32, out: *mut i32);
        c"glGetInteger64v"(parameter: u32, out: *mut i64);
        c"glGetIntegeri_v"(parameter: u32, index: u32, out: *mut i32);
        c"glGetInteger64i_v"(parameter: u32, index: u32, out: *mut i64);
        c"glGetBufferParameteriv"(target: u32, parameter: u32, out: *mut i32);
        c"glGetVertexAttribfv"(location: u32, parameter: u32, out: *mut f32);
        c"glGetProgramiv"(program: u32, parameter: u32, out: *mut i32);
        c"glGetUniformLocation"(program: u32, uniform: *const c_char) -> i32;
        c"glGetUniformfv"(program: u32, location: i32, out: *mut f32);
        c"glGetUniformiv"(program: u32, location: i32, out: *mut i32);
        c"glCheckFramebufferStatus"(target: u32) -> u32;
        c"glGetActiveUniformBlockiv"(program: u32, block: u32, parameter: u32, out: *mut i32);
        c"glIsEnabled"(switch: u32) -> u8;
        c"glIsProgram"(program: u32) -> u8;
        c"glMapBufferRange"(target: u32, offset: isize, size: isize, flags: u32) -> *mut c_void;
    }
    real
}
