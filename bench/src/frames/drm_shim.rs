//! Makes polls of fences over drm-shim see a GPU that is as far behind as the end of each frame lets it be.
//!
//! With a timeout of 0, amdgpu only reads a counter that the GPU writes, so with no GPU the fence stays pending. A
//! stream would take that for a GPU that never catches up, and grow to its limit. With any other timeout, amdgpu asks
//! the kernel, and drm-shim answers that the fence is signalled. So a poll gets a timeout of 1 ns if a later fence has
//! been waited for.

use layout_runtime::Headless;
use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::{collections::BTreeMap, mem::transmute, sync::OnceLock};

type Fence = *const c_void;
type FenceSync = unsafe extern "system" fn(u32, u32) -> Fence;
type ClientWaitSync = unsafe extern "system" fn(Fence, u32, u64) -> u32;

static FENCE_SYNC: OnceLock<FenceSync> = OnceLock::new();
static CLIENT_WAIT_SYNC: OnceLock<ClientWaitSync> = OnceLock::new();

thread_local! {
    /// Fences are numbered in the order of their creation.
    static NUMBERS: RefCell<BTreeMap<Fence, u64>> = const { RefCell::new(BTreeMap::new()) };
    static NEWEST: Cell<u64> = const { Cell::new(0) };
    static NEWEST_WAITED_FOR: Cell<u64> = const { Cell::new(0) };
}

unsafe extern "system" fn fence_sync(condition: u32, flags: u32) -> Fence {
    // SAFETY: the driver's function gets the caller's own arguments.
    let fence = unsafe { FENCE_SYNC.get().unwrap()(condition, flags) };
    NEWEST.set(NEWEST.get() + 1);
    NUMBERS.with_borrow_mut(|numbers| numbers.insert(fence, NEWEST.get()));
    fence
}

unsafe extern "system" fn client_wait_sync(fence: Fence, flags: u32, timeout: u64) -> u32 {
    let number = NUMBERS.with_borrow(|numbers| numbers[&fence]);
    if timeout > 0 {
        NEWEST_WAITED_FOR.set(NEWEST_WAITED_FOR.get().max(number));
    }
    let timeout = if number <= NEWEST_WAITED_FOR.get() { timeout.max(1) } else { 0 };
    // SAFETY: the driver's function gets the caller's own fence and flags.
    unsafe { CLIENT_WAIT_SYNC.get().unwrap()(fence, flags, timeout) }
}

/// The context's loader, with the two functions above in place of the driver's.
pub fn proc_address(headless: &Headless, name: &CStr) -> *const c_void {
    let address = headless.proc_address(name);
    match name.to_bytes() {
        b"glFenceSync" => {
            // SAFETY: GL gives the function this signature, and EGL gives it one address for every context.
            FENCE_SYNC.get_or_init(|| unsafe { transmute::<*const c_void, FenceSync>(address) });
            fence_sync as *const c_void
        }
        b"glClientWaitSync" => {
            // SAFETY: as above.
            CLIENT_WAIT_SYNC.get_or_init(|| unsafe { transmute::<*const c_void, ClientWaitSync>(address) });
            client_wait_sync as *const c_void
        }
        _ => address,
    }
}
