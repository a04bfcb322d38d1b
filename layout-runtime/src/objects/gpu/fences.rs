//! The fences that tell streams when the GPU is done with their memory.
//!
//! All the streams of a `Gpu` share one queue of fences. Making or polling a fence can flush, and waits for a threaded
//! driver, so the number of fences must not grow with the number of streams.

use crate::driver::{Driver, Error};
use glow::HasContext;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// A fence is due when all the streams together have written this many bytes since the last one. If there are many
/// streams, it takes an eighth of each one's memory, up to [`MOST_BYTES_PER_USER`]: about one write to each.
const LEAST_BYTES_PER_FENCE: usize = 64 << 10;
const MOST_BYTES_PER_USER: usize = 1 << 10;

/// A fence is also due after about a frame's time, so that a stream with a few small writes in a frame need not grow.
const LONGEST_TIME_PER_FENCE: Duration = Duration::from_millis(10);

/// Beyond this many fences, each new one polls the oldest. Streams that are dropped before they wrap poll none.
const LONG_QUEUE: usize = 1024;

const ONE_SECOND_IN_NANOSECONDS: i32 = 1_000_000_000;

/// Names a fence by the order in which it was, or will be, inserted. GL signals fences in that order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FenceId(u64);

impl FenceId {
    /// Comes before every real fence, and so counts as signalled.
    pub(crate) const SIGNALLED: Self = Self(0);
}

#[derive(Default)]
pub(crate) struct Fences {
    /// The number of mapped buffers that use the queue.
    users: Cell<usize>,
    /// The newest fence that is known to be signalled.
    signalled: Cell<FenceId>,
    /// The fences after that one, oldest first.
    pending: RefCell<VecDeque<glow::Fence>>,
    /// The sum of each user's `share`.
    shares: Cell<usize>,
    bytes_since_fence: Cell<usize>,
    /// When the newest fence was inserted, or else when the first user came.
    last_time: Cell<Option<Instant>>,
}

/// What a mapped buffer of this capacity adds to the bytes between two fences.
fn share(capacity: usize) -> usize {
    (capacity / 8).min(MOST_BYTES_PER_USER)
}

impl Fences {
    pub(crate) fn users(&self) -> usize {
        self.users.get()
    }

    pub(crate) fn add_user(&self, capacity: usize) {
        if self.users() == 0 {
            self.start_interval();
        }
        self.shares.set(self.shares.get() + share(capacity));
        self.users.set(self.users() + 1);
    }

    /// The last user takes the fences with it, so that the `Gpu` itself never has a GL object to delete.
    pub(crate) fn remove_user(&self, driver: Driver<'_>, capacity: usize) {
        self.shares.set(self.shares.get() - share(capacity));
        self.users.set(self.users() - 1);
        if self.users() == 0 {
            self.delete_up_to(driver, FenceId(self.next().0 - 1));
        }
    }

    /// The fence that will be inserted next, and so follows every command so far.
    pub(crate) fn next(&self) -> FenceId {
        FenceId(self.signalled.get().0 + self.pending.borrow().len() as u64 + 1)
    }

    /// Counts bytes that a stream has used. If it `wants_fence`, this inserts one if one is due.
    pub(crate) fn count(&self, driver: Driver<'_>, bytes: usize, wants_fence: bool) -> Result<(), Error> {
        self.bytes_since_fence.set(self.bytes_since_fence.get().saturating_add(bytes));
        if wants_fence && self.is_due() { self.insert(driver) } else { Ok(()) }
    }

    fn is_due(&self) -> bool {
        self.bytes_since_fence.get() >= self.shares.get().max(LEAST_BYTES_PER_FENCE)
            || self.last_time.get().is_some_and(|time| time.elapsed() >= LONGEST_TIME_PER_FENCE)
    }

    fn start_interval(&self) {
        self.bytes_since_fence.set(0);
        self.last_time.set(Some(Instant::now()));
    }

    /// Whether `fence` is signalled. The newest fence is never polled and counts as pending: the driver probably has not
    /// submitted it yet, and polling would make it do so.
    pub(crate) fn is_signalled(&self, driver: Driver<'_>, fence: FenceId) -> Result<bool, Error> {
        Ok(fence <= self.signalled.get() || (fence.0 + 1 < self.next().0 && self.client_wait(driver, fence, 0)?))
    }

    /// Waits until `fence` is signalled. It may be the [next](Self::next) one.
    pub(crate) fn wait(&self, driver: Driver<'_>, fence: FenceId) -> Result<(), Error> {
        if fence == self.next() {
            self.insert(driver)?;
        }
        while fence > self.signalled.get() {
            self.client_wait(driver, fence, ONE_SECOND_IN_NANOSECONDS)?;
        }
        Ok(())
    }

    fn insert(&self, driver: Driver<'_>) -> Result<(), Error> {
        if self.pending.borrow().len() >= LONG_QUEUE {
            self.client_wait(driver, FenceId(self.signalled.get().0 + 1), 0)?;
        }
        // SAFETY: takes no pointer.
        let raw = driver.created(unsafe { driver.gl.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0) })?;
        self.pending.borrow_mut().push_back(raw);
        self.start_interval();
        Ok(())
    }

    /// Returns whether the pending `fence` was signalled in time. If so, it and all older ones are deleted.
    fn client_wait(&self, driver: Driver<'_>, fence: FenceId, nanoseconds: i32) -> Result<bool, Error> {
        let raw = self.pending.borrow()[self.pending_up_to(fence) - 1];
        let flags = if nanoseconds > 0 { glow::SYNC_FLUSH_COMMANDS_BIT } else { 0 };
        // SAFETY: a pending fence is alive.
        match unsafe { driver.gl.client_wait_sync(raw, flags, nanoseconds) } {
            glow::TIMEOUT_EXPIRED => Ok(false),
            glow::ALREADY_SIGNALED | glow::CONDITION_SATISFIED => {
                self.delete_up_to(driver, fence);
                Ok(true)
            }
            _ => Err(driver.failure(Error::Driver("waiting for a fence failed".into()))),
        }
    }

    /// The number of pending fences that are not newer than `fence`.
    fn pending_up_to(&self, fence: FenceId) -> usize {
        (fence.0 - self.signalled.get().0) as usize
    }

    fn delete_up_to(&self, driver: Driver<'_>, fence: FenceId) {
        let mut pending = self.pending.borrow_mut();
        // SAFETY: each fence is ours, and leaves the queue.
        pending.drain(..self.pending_up_to(fence)).for_each(|raw| unsafe { driver.gl.delete_sync(raw) });
        self.signalled.set(fence);
    }
}
