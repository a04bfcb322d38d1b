//! Records buffer calls on their way to the real driver, and plays devices that are not here.

#[cfg(not(target_family = "wasm"))]
mod intercept;
#[cfg(not(target_family = "wasm"))]
pub mod lag;
#[cfg_attr(target_family = "wasm", path = "web.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "loader.rs")]
mod platform;
#[cfg(not(target_family = "wasm"))]
mod state_queries;
#[cfg(target_family = "wasm")]
mod transcript;

use std::cell::{Cell, RefCell};
use std::ffi::CStr;

/// A call that reached GL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    /// `glGenBuffers`
    Create,
    /// `glDeleteBuffers`
    Delete,
    /// `glBufferData` without data, with the size
    Allocate(usize),
    /// `glBufferData` with data, with the size
    Replace(usize),
    /// `glBufferSubData`
    Upload {
        /// Where in the buffer.
        offset: usize,
        /// How many bytes.
        size: usize,
    },
    /// `glMemoryBarrier` for indirect commands alone
    CommandBarrier,
    /// `glDrawElementsIndirect`
    IndirectDraw,
    /// `glMultiDrawElementsIndirect`, with the number of commands
    MultiDraw(usize),
    /// `glMapBufferRange` for reading. A browser does not record it.
    Download {
        /// Where in the buffer.
        offset: usize,
        /// How many bytes.
        size: usize,
    },
}

/// A kind of GL object that [`leaks_of`](crate::Context::leaks_of) watches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ObjectKind {
    /// From `glGenBuffers`
    Buffer,
    /// From `glGenVertexArrays`
    VertexArray,
    /// From `glCreateProgram`
    Program,
    /// From `glCreateShader`
    Shader,
    /// From `glFenceSync`
    Sync,
}

/// How the device differs from the real one. A browser plays only the first two.
#[derive(Clone, Copy, Default)]
pub struct Device {
    /// The offset alignment of uniform and storage ranges.
    pub alignment: Option<i64>,
    /// `glBufferData` and `glBufferStorage` have no effect above this size.
    pub memory: Option<usize>,
    /// `GL_VERSION`
    pub version: Option<&'static CStr>,
    /// Which extensions and functions it has.
    pub has: Option<fn(&str) -> bool>,
    /// It answers no query for a limit.
    pub no_limits: bool,
    /// It reports each uniform block's size as a multiple of this.
    pub block_multiple: Option<i32>,
    /// It reports each offset `x` in a uniform block as `2x + 36`, and each stride twice as long.
    pub spreads_blocks: bool,
    /// It leaves out the first row of the input `a`, which is an array of arrays.
    pub drops_first_row: bool,
}

thread_local! {
    static CALLS: RefCell<Vec<Call>> = const { RefCell::new(Vec::new()) };
    static LAST_UPLOAD: Cell<usize> = const { Cell::new(0) };
}

#[cfg(not(target_family = "wasm"))]
pub use platform::{Allocation, lose_context, script_allocations, take_queries};
#[cfg(not(target_family = "wasm"))]
pub use state_queries::state_queries_of;
#[cfg(target_family = "wasm")]
pub use transcript::WebGlCall;

/// The calls since the last time that this was asked.
pub fn take_calls() -> Vec<Call> {
    // Keeps its room, so that recording a call allocates nothing.
    CALLS.with_borrow_mut(|calls| calls.split_off(0))
}

/// The address from which the last upload read.
pub fn last_upload_address() -> usize {
    LAST_UPLOAD.get()
}

fn record(call: Call) {
    CALLS.with_borrow_mut(|calls| calls.push(call));
}

impl crate::Context {
    /// Runs `test` on a new context of the same version, seen through the spy.
    pub fn spied(&self, device: Device, test: impl FnOnce(&Self)) {
        let context = platform::open(self, device);
        // Room for the calls of a few frames, so that recording them allocates nothing.
        CALLS.set(Vec::with_capacity(1024));
        test(&context);
        context.assert_no_error();
    }

    /// The kind of each GL object that `work` made and left alive, in the order of [`ObjectKind`]. The context must
    /// be one from [`spied`](Self::spied).
    ///
    /// The driver is asked about each object, so this also finds a buffer that ES made anew when its deleted name
    /// was bound.
    pub fn leaks_of(&self, work: impl FnOnce()) -> Vec<ObjectKind> {
        let made = platform::objects_made_by(self, work);
        assert!(!made.is_empty(), "the spy saw no new GL object; is the context one from `spied`?");
        let mut leaks = Vec::from_iter(made.iter().filter(|object| object.is_alive(self)).map(|object| object.kind));
        leaks.sort();
        leaks
    }
}
