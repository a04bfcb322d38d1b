//! Plays a GPU that finishes each frame late, and counts what the library does with fences and mapped memory.

use super::intercept::intercept;
use layout_runtime::glow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::{CStr, c_void};

/// What the library has asked of the played GPU.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Activity {
    /// Calls of `glFenceSync`.
    pub fences: usize,
    /// Calls of `glClientWaitSync` that blocked.
    pub waits: usize,
    /// Calls of `glClientWaitSync` for a fence of the current frame, which make a real driver flush.
    pub early_polls: usize,
    /// Calls of `glClientWaitSync` for the newest fence.
    pub polls_of_newest: usize,
    /// The size of each `glBufferStorage`.
    pub allocations: Vec<usize>,
    /// The flags of all those calls, combined.
    pub storage_flags: u32,
}

/// A place in the stream of commands.
#[derive(Clone, Copy, Default)]
struct Position {
    frame: usize,
    draws: usize,
}

#[derive(Default)]
struct LaggingGpu {
    frames_behind: usize,
    now: Position,
    /// The library has been told that this many draws are finished.
    finished_draws: usize,
    fences: HashMap<usize, Position>,
    newest_fence: usize,
    activity: Activity,
}

thread_local!(static GPU: RefCell<Option<LaggingGpu>> = const { RefCell::new(None) });

fn with_gpu<T>(work: impl FnOnce(&mut LaggingGpu) -> T) -> Option<T> {
    GPU.with_borrow_mut(|gpu| gpu.as_mut().map(work))
}

/// From now on, the spied context signals a fence only when `frames_behind` whole frames have followed its own, or
/// when it is waited for. No stream may be alive.
pub fn start(frames_behind: usize) {
    GPU.set(Some(LaggingGpu { frames_behind, ..LaggingGpu::default() }));
}

/// Ends a frame.
pub fn swap() {
    with_gpu(|gpu| gpu.now.frame += 1);
}

/// Stands for a draw, and returns how many came before it.
pub fn draw() -> usize {
    with_gpu(|gpu| gpu.now.draws += 1);
    with_gpu(|gpu| gpu.now.draws - 1).unwrap()
}

/// The number of draws that come before a fence which the library has seen signalled.
pub fn finished_draws() -> usize {
    with_gpu(|gpu| gpu.finished_draws).unwrap()
}

/// The activity since the last time that this was asked.
pub fn take_activity() -> Activity {
    with_gpu(|gpu| std::mem::take(&mut gpu.activity)).unwrap()
}

impl LaggingGpu {
    fn client_wait(&mut self, sync: usize, nanoseconds: u64) -> u32 {
        let fence = self.fences[&sync];
        let is_pending = fence.frame + self.frames_behind >= self.now.frame && fence.draws > self.finished_draws;
        self.activity.early_polls += usize::from(fence.frame == self.now.frame);
        self.activity.polls_of_newest += usize::from(sync == self.newest_fence);
        if is_pending && nanoseconds == 0 {
            return glow::TIMEOUT_EXPIRED;
        }
        self.activity.waits += usize::from(is_pending);
        self.finished_draws = self.finished_draws.max(fence.draws);
        if is_pending { glow::CONDITION_SATISFIED } else { glow::ALREADY_SIGNALED }
    }
}

pub(super) fn wrap(name: &CStr, real: *const c_void) -> *const c_void {
    intercept! { name, real:
        c"glFenceSync"(condition: u32, flags: u32) -> *const c_void {
            let sync = real();
            with_gpu(|gpu| {
                gpu.fences.insert(sync.addr(), gpu.now);
                gpu.newest_fence = sync.addr();
                gpu.activity.fences += 1;
            });
            sync
        }
        c"glClientWaitSync"(sync: *const c_void, flags: u32, nanoseconds: u64) -> u32 {
            with_gpu(|gpu| gpu.client_wait(sync.addr(), nanoseconds)).unwrap_or_else(real)
        }
        c"glBufferStorage"(target: u32, size: isize, data: *const c_void, flags: u32) {
            with_gpu(|gpu| {
                gpu.activity.allocations.push(size as usize);
                gpu.activity.storage_flags |= flags;
            });
            real();
        }
    }
    real
}
