//! The spy as a loader that wraps the driver's functions.

use super::{Call, Device, LAST_UPLOAD, ObjectKind, intercept::intercept, lag, record, state_queries};
use crate::{Context, Profile};
use layout_runtime::{DrawChecks, Gpu, Headless, glow};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, VecDeque};
use std::ffi::{CStr, c_char, c_void};
use std::{mem::transmute, ptr::null};

thread_local! {
    static DEVICE: Cell<Device> = Cell::default();
    static IS_PLAIN_33: Cell<bool> = const { Cell::new(false) };
    static IS_LOST: Cell<bool> = const { Cell::new(false) };
    static ALLOCATIONS: RefCell<VecDeque<Allocation>> = const { RefCell::new(VecDeque::new()) };
    static QUERIES: Cell<usize> = const { Cell::new(0) };
    /// This is `None` outside `objects_made_by`, so that the tests that count allocations see none from it.
    static MADE: RefCell<Option<BTreeSet<Object>>> = const { RefCell::new(None) };
}

/// A GL object that the driver made.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Object {
    pub kind: ObjectKind,
    /// Its name, or the address that stands for a sync object.
    name: usize,
}

impl Object {
    pub(super) fn is_alive(&self, context: &Context) -> bool {
        type TakesName = unsafe extern "system" fn(u32) -> u8;
        type TakesAddress = unsafe extern "system" fn(usize) -> u8;
        // glow has no `glIsVertexArray`, so all five functions come from the loader.
        let function = context.owner.proc_address(match self.kind {
            ObjectKind::Buffer => c"glIsBuffer",
            ObjectKind::VertexArray => c"glIsVertexArray",
            ObjectKind::Program => c"glIsProgram",
            ObjectKind::Shader => c"glIsShader",
            ObjectKind::Sync => c"glIsSync",
        });
        // SAFETY: the context is current. Every version has these functions, and they take any value.
        unsafe {
            match self.kind {
                ObjectKind::Sync => transmute::<*const c_void, TakesAddress>(function)(self.name) != 0,
                _ => transmute::<*const c_void, TakesName>(function)(self.name as u32) != 0,
            }
        }
    }
}

pub(super) fn objects_made_by(_: &Context, work: impl FnOnce()) -> Vec<Object> {
    MADE.set(Some(BTreeSet::new()));
    work();
    MADE.take().into_iter().flatten().collect()
}

fn note_made(kind: ObjectKind, name: usize) {
    MADE.with_borrow_mut(|made| made.as_mut().map(|made| made.insert(Object { kind, name })));
}

const LIMITS: [u32; 14] = [
    glow::MAX_UNIFORM_BLOCK_SIZE,
    glow::MAX_UNIFORM_BUFFER_BINDINGS,
    glow::UNIFORM_BUFFER_OFFSET_ALIGNMENT,
    glow::MAX_SHADER_STORAGE_BLOCK_SIZE,
    glow::MAX_SHADER_STORAGE_BUFFER_BINDINGS,
    glow::SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT,
    glow::MAX_VERTEX_ATTRIBS,
    glow::MAX_VERTEX_ATTRIB_BINDINGS,
    glow::MAX_VERTEX_ATTRIB_RELATIVE_OFFSET,
    glow::MAX_VERTEX_ATTRIB_STRIDE,
    glow::MAX_ELEMENT_INDEX,
    glow::MAX_PATCH_VERTICES,
    glow::MAX_DRAW_BUFFERS,
    glow::MAX_COMBINED_TEXTURE_IMAGE_UNITS,
];

/// Makes the context answer as a lost one does, or as it did before.
pub fn lose_context(is_lost: bool) {
    IS_LOST.set(is_lost);
}

/// What comes of one `glBufferData`.
#[derive(Clone, Copy, PartialEq)]
pub enum Allocation {
    /// The device handles it as it otherwise would.
    Usual,
    /// It fails and leaves the buffer empty, which GL allows when memory runs out.
    LosesContents,
}

/// Chooses what comes of the next calls of `glBufferData`.
pub fn script_allocations(outcomes: &[Allocation]) {
    ALLOCATIONS.set(outcomes.iter().copied().collect());
}

/// How often a uniform was asked about by its index, since the last call.
pub fn take_queries() -> usize {
    QUERIES.take()
}

fn has(name: &CStr) -> bool {
    let name = name.to_str().unwrap();
    // Mesa cannot be told to hide these.
    let is_hidden =
        IS_PLAIN_33.get() && ["GL_ARB_vertex_attrib_binding", "GL_ARB_separate_shader_objects"].contains(&name);
    !is_hidden && DEVICE.get().has.is_none_or(|has| has(name))
}

/// The device's own answer to a query for one integer, where it has one.
fn answer(parameter: u32) -> Option<i64> {
    let is_alignment =
        [glow::UNIFORM_BUFFER_OFFSET_ALIGNMENT, glow::SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT].contains(&parameter);
    let device = DEVICE.get();
    if device.no_limits && LIMITS.contains(&parameter) { Some(0) } else { device.alignment.filter(|_| is_alignment) }
}

fn wrap(name: &CStr, real: *const c_void) -> *const c_void {
    if !has(name) || real.is_null() {
        return null();
    }
    // glow falls back on this name, which is the only one that ANGLE has.
    let name = if name == c"glBufferStorageEXT" { c"glBufferStorage" } else { name };
    let real = state_queries::wrap(name, lag::wrap(name, real));
    intercept! { name, real:
        c"glGenBuffers"(count: i32, names: *mut u32) {
            record(Call::Create);
            real();
            (0..count as usize).for_each(|index| note_made(ObjectKind::Buffer, *names.add(index) as usize));
        }
        c"glGenVertexArrays"(count: i32, names: *mut u32) {
            real();
            (0..count as usize).for_each(|index| note_made(ObjectKind::VertexArray, *names.add(index) as usize));
        }
        c"glCreateProgram"() -> u32 {
            let name = real();
            note_made(ObjectKind::Program, name as usize);
            name
        }
        c"glCreateShader"(ty: u32) -> u32 {
            let name = if IS_LOST.get() { 0 } else { real() };
            note_made(ObjectKind::Shader, name as usize);
            name
        }
        c"glFenceSync"(condition: u32, flags: u32) -> *const c_void {
            let sync = real();
            note_made(ObjectKind::Sync, sync.addr());
            sync
        }
        c"glDeleteBuffers"(count: i32, names: *const u32) {
            record(Call::Delete);
            real();
        }
        c"glBufferData"(target: u32, size: isize, data: *const c_void, usage: u32) {
            record(if data.is_null() { Call::Allocate(size as usize) } else { Call::Replace(size as usize) });
            LAST_UPLOAD.set(data.addr());
            if ALLOCATIONS.with_borrow_mut(VecDeque::pop_front) == Some(Allocation::LosesContents) {
                transmute::<*const c_void, Function>(REAL.get())(target, 0, null(), usage);
            } else if DEVICE.get().memory.is_none_or(|memory| size as usize <= memory) {
                real();
            }
        }
        c"glBufferStorage"(target: u32, size: isize, data: *const c_void, flags: u32) {
            if DEVICE.get().memory.is_none_or(|memory| size as usize <= memory) {
                real();
            }
        }
        c"glBufferSubData"(target: u32, offset: isize, size: isize, data: *const c_void) {
            record(Call::Upload { offset: offset as usize, size: size as usize });
            LAST_UPLOAD.set(data.addr());
            real();
        }
        c"glMapBufferRange"(target: u32, offset: isize, size: isize, access: u32) -> *mut c_void {
            if access == glow::MAP_READ_BIT {
                record(Call::Download { offset: offset as usize, size: size as usize });
            }
            real()
        }
        c"glMemoryBarrier"(barriers: u32) {
            if barriers == glow::COMMAND_BARRIER_BIT {
                record(Call::CommandBarrier);
            }
            real();
        }
        c"glDrawElementsIndirect"(mode: u32, ty: u32, offset: usize) {
            record(Call::IndirectDraw);
            real();
        }
        c"glMultiDrawElementsIndirect"(mode: u32, ty: u32, offset: usize, count: i32, stride: i32) {
            record(Call::MultiDraw(count as usize));
            real();
        }
        c"glMultiDrawElementsIndirectEXT"(mode: u32, ty: u32, offset: usize, count: i32, stride: i32) {
            record(Call::MultiDraw(count as usize));
            real();
        }
        c"glGetInteger64v"(parameter: u32, out: *mut i64) {
            answer(parameter).map_or_else(real, |answer| *out = answer);
        }
        c"glGetIntegerv"(parameter: u32, out: *mut i32) {
            if !IS_LOST.get() {
                answer(parameter).map_or_else(real, |answer| *out = answer as i32);
            }
        }
        c"glGetString"(parameter: u32) -> *const c_char {
            if IS_LOST.get() {
                return null();
            }
            DEVICE.get().version.filter(|_| parameter == glow::VERSION).map_or_else(real, CStr::as_ptr)
        }
        c"glGetStringi"(parameter: u32, index: u32) -> *const c_char {
            if has(CStr::from_ptr(real())) { real() } else { c"GL_hidden".as_ptr() }
        }
        c"glGetActiveUniformBlockiv"(program: u32, block: u32, parameter: u32, out: *mut i32) {
            real();
            let Device { block_multiple, spreads_blocks, .. } = DEVICE.get();
            if parameter == glow::UNIFORM_BLOCK_DATA_SIZE {
                let size = if spreads_blocks { 2 * *out + 36 } else { *out };
                let multiple = block_multiple.unwrap_or(1);
                *out = (size + multiple - 1) / multiple * multiple;
            }
        }
        c"glGetActiveUniformsiv"(program: u32, count: i32, indices: *const u32, parameter: u32, out: *mut i32) {
            real();
            QUERIES.set(QUERIES.get() + count as usize);
            for answer in std::slice::from_raw_parts_mut(out, count as usize).iter_mut().filter(|_| DEVICE.get().spreads_blocks) {
                match parameter {
                    glow::UNIFORM_OFFSET => *answer = 2 * *answer + 36,
                    glow::UNIFORM_ARRAY_STRIDE | glow::UNIFORM_MATRIX_STRIDE => *answer *= 2,
                    _ => {}
                }
            }
        }
        c"glGetActiveAttrib"(program: u32, index: u32, room: i32, len: *mut i32, size: *mut i32, ty: *mut u32, name: *mut u8) {
            real();
            if DEVICE.get().drops_first_row && CStr::from_ptr(name.cast()).to_bytes().starts_with(b"a[0]") {
                *name.add(2) = b'1';
            }
        }
        // A lost context ignores every call, and says so once asked.
        c"glGetError"() -> u32 { if IS_LOST.get() { glow::CONTEXT_LOST } else { real() } }
        c"glIsProgram"(program: u32) -> u8 { if IS_LOST.get() { 0 } else { real() } }
        c"glGetBufferParameteriv"(target: u32, parameter: u32, out: *mut i32) {
            if !IS_LOST.get() {
                real();
            }
        }
    }
    real
}

pub(super) fn open(like: &Context, device: Device) -> Context {
    DEVICE.set(device);
    IS_PLAIN_33.set(like.profile == Profile::Gl33);
    let owner = Headless::new(like.gpu.version().api).unwrap();
    // SAFETY: the new context stays current until the test is done with it.
    let gpu = unsafe { Gpu::from_loader(|name| wrap(name, owner.proc_address(name))) }.unwrap();
    gpu.check_draws(DrawChecks::Strict);
    Context { profile: like.profile, gpu, owner }
}
