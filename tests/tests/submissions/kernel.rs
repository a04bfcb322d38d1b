//! Watches what the driver asks of the kernel. The numbers come from Linux's `amdgpu_drm.h` and `nouveau_drm.h`.

use layout_runtime::glow::HasContext;
use layout_tests::Context;
use std::ffi::{c_char, c_int, c_ulong, c_void};
use std::sync::Mutex;

/// The low 16 bits of each request: DRM's letter, and the command's number.
const AMDGPU_GEM_CREATE: u16 = 0x6440;
const AMDGPU_CS: u16 = 0x6444;
const NOUVEAU_GEM_PUSHBUF: u16 = 0x6481;

const AMDGPU_GEM_DOMAIN_VRAM: u64 = 4;
const AMDGPU_GEM_CREATE_CPU_GTT_USWC: u64 = 4;

/// `struct drm_amdgpu_gem_create_in`
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Allocation {
    pub(crate) size: u64,
    alignment: u64,
    domains: u64,
    flags: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    pub(crate) in_vram: bool,
    pub(crate) write_combined: bool,
}

impl Allocation {
    pub(crate) fn placement(&self) -> Placement {
        Placement {
            in_vram: self.domains == AMDGPU_GEM_DOMAIN_VRAM,
            write_combined: self.flags & AMDGPU_GEM_CREATE_CPU_GTT_USWC != 0,
        }
    }
}

#[derive(Default)]
pub(crate) struct Requests {
    pub(crate) submissions: usize,
    /// Only amdgpu's.
    pub(crate) allocations: Vec<Allocation>,
}

/// The driver makes some of its requests from threads of its own.
static REQUESTS: Mutex<Option<Requests>> = Mutex::new(None);

/// The requests that `work` causes. The process must have no other context.
pub(crate) fn requests_of(context: &Context, work: impl FnOnce()) -> Requests {
    // SAFETY: the context is current.
    let finish = || unsafe { context.gpu.gl().finish() };
    finish();
    *REQUESTS.lock().unwrap() = Some(Requests::default());
    work();
    finish();
    REQUESTS.lock().unwrap().take().unwrap()
}

type Ioctl = unsafe extern "C" fn(c_int, c_ulong, *mut c_void) -> c_int;

const RTLD_NEXT: *mut c_void = std::ptr::without_provenance_mut(usize::MAX);

unsafe extern "C" {
    fn dlsym(handle: *mut c_void, name: *const c_char) -> Option<Ioctl>;
}

/// Takes the place of libc's function for the whole process, notes the request, and passes it on to drm-shim.
///
/// # Safety
/// As for libc's `ioctl`.
#[unsafe(no_mangle)]
unsafe extern "C" fn ioctl(file: c_int, request: c_ulong, argument: *mut c_void) -> c_int {
    let argument_size = (request >> 16) as usize & 0x3fff;
    if let Some(requests) = &mut *REQUESTS.lock().unwrap() {
        match request as u16 {
            AMDGPU_CS | NOUVEAU_GEM_PUSHBUF => requests.submissions += 1,
            // nouveau has another command with this number, and a smaller argument.
            AMDGPU_GEM_CREATE if argument_size == size_of::<Allocation>() => {
                // SAFETY: the request states that its argument has this size, and any bytes are an `Allocation`.
                requests.allocations.push(unsafe { argument.cast::<Allocation>().read_unaligned() });
            }
            _ => {}
        }
    }
    // SAFETY: the next `ioctl` gets the caller's own arguments.
    unsafe { dlsym(RTLD_NEXT, c"ioctl".as_ptr()).unwrap()(file, request, argument) }
}
