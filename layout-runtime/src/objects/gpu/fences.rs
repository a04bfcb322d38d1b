//! The fences that tell streams when the GPU is done with their memory.
//!
//! All the streams of a `Gpu` share one queue of fences. Making or polling a fence can flush, and waits for a threaded
//! driver, so the number of fences must not grow with the number of streams.

use super::Gpu;
use crate::driver::Error;
use glow::HasContext;
use std::cell::{Cell, RefCell};
use std::{collections::VecDeque, rc::Rc};

/// The streams together write at least this many bytes between two fences, unless one of them has to wait.
const LEAST_BYTES_PER_FENCE: usize = 64 << 10;

/// Beyond this many fences, each new one polls the oldest. Streams that are dropped before they wrap poll none.
const LONG_QUEUE: usize = 1024;

const ONE_SECOND_IN_NANOSECONDS: i32 = 1_000_000_000;

/// Names a fence by the order in which it was, or will be, inserted. GL signals fences in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FenceId(u64);

impl FenceId {
    /// Comes before every real fence, and so counts as signalled.
    pub(crate) const SIGNALLED: Self = Self(0);
}

#[derive(Debug)]
pub(crate) struct Fences {
    gpu: Gpu,
    /// The newest fence that is known to be signalled.
    signalled: Cell<FenceId>,
    /// The fences after that one, oldest first.
    pending: RefCell<VecDeque<glow::Fence>>,
    bytes_since_fence: Cell<usize>,
}

impl Fences {
    /// The `Gpu`'s queue. Its fences are deleted when the last stream drops it.
    pub(crate) fn of(gpu: &Gpu) -> Rc<Self> {
        let mut shared = gpu.0.fences.borrow_mut();
        shared.upgrade().unwrap_or_else(|| {
            let fences = Rc::new(Self {
                gpu: gpu.clone(),
                signalled: Cell::new(FenceId::SIGNALLED),
                pending: RefCell::new(VecDeque::with_capacity(16)),
                bytes_since_fence: Cell::new(0),
            });
            *shared = Rc::downgrade(&fences);
            fences
        })
    }

    /// The fence that will be inserted next, and so follows every command so far.
    pub(crate) fn next(&self) -> FenceId {
        FenceId(self.signalled.get().0 + self.pending.borrow().len() as u64 + 1)
    }

    /// Counts bytes that a stream has used. If it `wants_fence`, this inserts one once enough bytes have been counted.
    pub(crate) fn count(&self, bytes: usize, wants_fence: bool) -> Result<(), Error> {
        self.bytes_since_fence.set(self.bytes_since_fence.get().saturating_add(bytes));
        if wants_fence && self.bytes_since_fence.get() >= LEAST_BYTES_PER_FENCE { self.insert() } else { Ok(()) }
    }

    /// Whether `fence` is signalled. The newest fence is never polled and counts as pending: the driver probably has not
    /// submitted it yet, and polling would make it do so.
    pub(crate) fn is_signalled(&self, fence: FenceId) -> Result<bool, Error> {
        Ok(fence <= self.signalled.get() || (fence.0 + 1 < self.next().0 && self.client_wait(fence, 0)?))
    }

    /// Waits until `fence` is signalled. It may be the [next](Self::next) one.
    pub(crate) fn wait(&self, fence: FenceId) -> Result<(), Error> {
        if fence == self.next() {
            self.insert()?;
        }
        while fence > self.signalled.get() {
            self.client_wait(fence, ONE_SECOND_IN_NANOSECONDS)?;
        }
        Ok(())
    }

    fn insert(&self) -> Result<(), Error> {
        if self.pending.borrow().len() >= LONG_QUEUE {
            self.client_wait(FenceId(self.signalled.get().0 + 1), 0)?;
        }
        let driver = self.gpu.driver();
        // SAFETY: takes no pointer.
        let raw = driver.created(unsafe { driver.gl.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0) })?;
        self.pending.borrow_mut().push_back(raw);
        self.bytes_since_fence.set(0);
        Ok(())
    }

    /// Returns whether the pending `fence` was signalled in time. If so, it and all older ones are deleted.
    fn client_wait(&self, fence: FenceId, nanoseconds: i32) -> Result<bool, Error> {
        let count = (fence.0 - self.signalled.get().0) as usize;
        let raw = self.pending.borrow()[count - 1];
        let flags = if nanoseconds > 0 { glow::SYNC_FLUSH_COMMANDS_BIT } else { 0 };
        // SAFETY: a pending fence is alive.
        match unsafe { self.gpu.gl().client_wait_sync(raw, flags, nanoseconds) } {
            glow::TIMEOUT_EXPIRED => Ok(false),
            glow::ALREADY_SIGNALED | glow::CONDITION_SATISFIED => {
                self.delete_oldest(count);
                self.signalled.set(fence);
                Ok(true)
            }
            _ => Err(self.gpu.driver().failure(Error::Driver("waiting for a fence failed".into()))),
        }
    }

    fn delete_oldest(&self, count: usize) {
        // SAFETY: each fence is ours, and leaves the queue.
        self.pending.borrow_mut().drain(..count).for_each(|raw| unsafe { self.gpu.gl().delete_sync(raw) });
    }
}

impl Drop for Fences {
    fn drop(&mut self) {
        let count = self.pending.get_mut().len();
        self.delete_oldest(count);
    }
}
