//! A loader that records buffer calls on their way to the real driver, and can play another device.

use crate::Context;
use layout_runtime::{Gpu, glow};
use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::sync::Arc;

/// A call that reached GL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    /// `glGenBuffers`
    Create,
    /// `glDeleteBuffers`
    Delete,
    /// `glBufferData`, with the size
    Allocate(usize),
    /// `glBufferSubData`
    Upload {
        /// Where in the buffer.
        offset: usize,
        /// How many bytes.
        size: usize,
    },
}

/// How the device differs from the real one.
#[derive(Clone, Copy, Default)]
pub struct Device {
    /// The offset alignment of uniform and storage ranges.
    pub alignment: Option<i64>,
    /// `glBufferData` has no effect above this size.
    pub memory: Option<usize>,
}

thread_local! {
    static CALLS: RefCell<Vec<Call>> = const { RefCell::new(Vec::new()) };
    static DEVICE: Cell<Device> = Cell::default();
    static LAST_UPLOAD: Cell<usize> = const { Cell::new(0) };
}

/// The calls since the last time that this was asked.
pub fn take_calls() -> Vec<Call> {
    CALLS.take()
}

/// The address from which the last `glBufferSubData` read.
pub fn last_upload_address() -> usize {
    LAST_UPLOAD.get()
}

fn record(call: Call) {
    CALLS.with_borrow_mut(|calls| calls.push(call));
}

/// For each function: if it is the one asked for, returns a stand-in that calls on to the real one
/// wherever `$forward` is true.
macro_rules! intercept {
    ($wanted:ident, $real:ident: $($name:literal ($($argument:ident: $ty:ty),*) $forward:block)*) => {$(
        if $wanted == $name {
            type Function = unsafe extern "system" fn($($ty),*);
            thread_local!(static REAL: Cell<*const c_void> = const { Cell::new(std::ptr::null()) });
            unsafe extern "system" fn stand_in($($argument: $ty),*) {
                if $forward {
                    // SAFETY: `REAL` is the driver's function, and gets the caller's arguments.
                    unsafe { std::mem::transmute::<*const c_void, Function>(REAL.get())($($argument),*) }
                }
            }
            REAL.set($real);
            return stand_in as Function as *const c_void;
        }
    )*};
}

fn wrap(name: &CStr, real: *const c_void) -> *const c_void {
    intercept! { name, real:
        c"glGenBuffers"(count: i32, names: *mut u32) {
            record(Call::Create);
            true
        }
        c"glDeleteBuffers"(count: i32, names: *const u32) {
            record(Call::Delete);
            true
        }
        c"glBufferData"(target: u32, size: isize, data: *const c_void, usage: u32) {
            record(Call::Allocate(size as usize));
            DEVICE.get().memory.is_none_or(|memory| size as usize <= memory)
        }
        c"glBufferSubData"(target: u32, offset: isize, size: isize, data: *const c_void) {
            record(Call::Upload { offset: offset as usize, size: size as usize });
            LAST_UPLOAD.set(data.addr());
            true
        }
        c"glGetInteger64v"(parameter: u32, out: *mut i64) {
            let is_alignment = [glow::UNIFORM_BUFFER_OFFSET_ALIGNMENT, glow::SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT].contains(&parameter);
            // SAFETY: the caller gave room for one integer.
            DEVICE.get().alignment.filter(|_| is_alignment).map(|alignment| unsafe { *out = alignment }).is_none()
        }
    }
    real
}

impl Context {
    /// Runs `test` on a new context of the same version, seen through the spy.
    pub fn spied(&self, device: Device, test: impl FnOnce(&Context)) {
        DEVICE.set(device);
        let headless = layout_runtime::Headless::new(self.gpu.version().api).unwrap();
        let loader = |name: &CStr| wrap(name, headless.proc_address(name));
        // SAFETY: the new context stays current until `test` is done with it.
        let gpu =
            unsafe { Gpu::with_loader(Arc::new(glow::Context::from_loader_function_cstr(loader)), loader) }.unwrap();
        let context = Context { profile: self.profile, gpu, headless };
        take_calls();
        test(&context);
        context.assert_no_error();
    }
}
