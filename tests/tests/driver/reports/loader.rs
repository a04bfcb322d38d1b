//! A loader that changes what the driver says about a program.

use layout_runtime::{DrawChecks, Gpu, Headless, glow};
use layout_tests::Context;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ffi::{CStr, CString, c_char, c_void};
use std::{mem::transmute, ptr::null, ptr::null_mut, slice, sync::Arc};

/// How the played driver differs from the real one.
#[derive(Clone, Copy, Default)]
pub(super) struct Played {
    /// The compiler gets each shader with the first text replaced by the second, so that the program lacks a block.
    pub edit: Option<(&'static str, &'static str)>,
    /// A block's members are not listed if their names contain one of these.
    pub omits: &'static [&'static str],
    /// Changes the offset of the block member of this name.
    pub offset: Option<(&'static str, Change)>,
    /// Changes each array stride and matrix stride in a uniform block.
    pub stride: Option<Change>,
    /// Changes the answer to each query for the length of a name or of a shader's source.
    pub length: Option<Change>,
    /// `glGetUniformLocation` finds every name.
    pub locates_everything: bool,
    pub member_list: MemberList,
}

pub(super) type Change = fn(i32) -> i32;

/// The answer to a query for the indices of a block's members.
#[derive(Clone, Copy, Default)]
pub(super) enum MemberList {
    #[default]
    Right,
    Unwritten,
    Zeros,
    /// The number of members is given as 0.
    Empty,
}

/// How the `Gpu` is made.
#[derive(Clone, Copy)]
pub(super) enum Access {
    Loader,
    GlowAlone,
}

thread_local! {
    static PLAYED: Cell<Played> = Cell::default();
    static REAL: RefCell<HashMap<CString, *const c_void>> = RefCell::default();
}

/// Runs `test` on a new context of the same version as `like`, whose driver is `played`.
pub(super) fn play(like: &Context, played: Played, access: Access, test: impl FnOnce(&Context)) {
    PLAYED.set(played);
    let owner = Headless::new(like.gpu.version().api).unwrap();
    let loader = |name: &CStr| {
        let real = owner.proc_address(name);
        REAL.with_borrow_mut(|all| all.insert(name.into(), real));
        if real.is_null() { real } else { stand_in(name).unwrap_or(real) }
    };
    // SAFETY: the new context stays current until the test is done with it.
    let gpu = unsafe {
        match access {
            Access::Loader => Gpu::from_loader(loader),
            Access::GlowAlone => Gpu::new(Arc::new(glow::Context::from_loader_function_cstr(loader))),
        }
    };
    let context = Context { profile: like.profile, gpu: gpu.unwrap(), owner };
    context.gpu.check_draws(DrawChecks::Strict);
    test(&context);
    context.assert_no_error();
}

/// Calls the real driver's function, whose parameters have the types of the arguments.
macro_rules! real {
    ($name:literal($($argument:expr),*) $(-> $result:ty)?) => {
        transmute::<*const c_void, unsafe extern "system" fn($(real!(@infer $argument)),*) $(-> $result)?>(
            REAL.with_borrow(|all| all[$name]),
        )($($argument),*)
    };
    (@infer $argument:expr) => { _ };
}

macro_rules! stand_ins {
    ($($name:literal ($($argument:ident: $ty:ty),*) $(-> $result:ty)? $body:block)*) => {
        fn stand_in(name: &CStr) -> Option<*const c_void> {
            $(if name == $name {
                unsafe extern "system" fn function($($argument: $ty),*) $(-> $result)? {
                    // SAFETY: the types are those of the specification, and the pointers are the caller's to GL.
                    unsafe { $body }
                }
                return Some(function as *const c_void);
            })*
            None
        }
    };
}

stand_ins! {
    c"glShaderSource"(shader: u32, count: i32, texts: *const *const u8, lengths: *const i32) {
        assert_eq!(count, 1);
        let text = String::from_utf8_lossy(slice::from_raw_parts(*texts, *lengths as usize));
        let text = PLAYED.get().edit.map_or(text.to_string(), |(from, to)| text.replace(from, to));
        let text = CString::new(text).unwrap();
        real!(c"glShaderSource"(shader, count, [text.as_ptr()].as_ptr(), null::<i32>()));
    }
    c"glGetShaderiv"(shader: u32, parameter: u32, out: *mut i32) {
        real!(c"glGetShaderiv"(shader, parameter, out));
        change_length(parameter, &mut *out);
    }
    c"glGetProgramiv"(program: u32, parameter: u32, out: *mut i32) {
        real!(c"glGetProgramiv"(program, parameter, out));
        change_length(parameter, &mut *out);
    }
    c"glGetUniformLocation"(program: u32, name: *const c_char) -> i32 {
        let location = real!(c"glGetUniformLocation"(program, name) -> i32);
        if location < 0 && PLAYED.get().locates_everything { 1000 } else { location }
    }
    c"glGetActiveUniformBlockiv"(program: u32, block: u32, parameter: u32, out: *mut i32) {
        let ask = |parameter: u32, out: *mut i32| real!(c"glGetActiveUniformBlockiv"(program, block, parameter, out));
        let list = [glow::UNIFORM_BLOCK_ACTIVE_UNIFORMS, glow::UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES];
        if list.contains(&parameter) {
            return answer_list(list, parameter, out, ask, |index| uniform_name(program, index));
        }
        ask(parameter, out);
        change_length(parameter, &mut *out);
    }
    c"glGetActiveUniformsiv"(program: u32, count: i32, indices: *const u32, parameter: u32, out: *mut i32) {
        assert_eq!(count, 1);
        real!(c"glGetActiveUniformsiv"(program, count, indices, parameter, out));
        change_variable(&uniform_name(program, *indices), parameter, &mut *out);
    }
    c"glGetProgramResourceiv"(
        program: u32, interface: u32, index: u32, count: i32, properties: *const u32, room: i32, len: *mut i32, out: *mut i32
    ) {
        let list = [glow::NUM_ACTIVE_VARIABLES, glow::ACTIVE_VARIABLES];
        if list.contains(&*properties) {
            let ask = |property: u32, out: *mut i32| {
                real!(c"glGetProgramResourceiv"(program, interface, index, count, &raw const property, MOST as i32, len, out));
            };
            return answer_list(list, *properties, out, ask, |index| buffer_variable_name(program, index));
        }
        real!(c"glGetProgramResourceiv"(program, interface, index, count, properties, room, len, out));
        if interface == glow::BUFFER_VARIABLE {
            change_variable(&buffer_variable_name(program, index), *properties, &mut *out);
        } else {
            change_length(*properties, &mut *out);
        }
    }
}

/// No block in these tests has more members, and no name more bytes.
const MOST: usize = 1024;

fn name_from(read: impl FnOnce(*mut u8)) -> String {
    let mut name = [0; MOST];
    read(name.as_mut_ptr());
    CStr::from_bytes_until_nul(&name).unwrap().to_str().unwrap().into()
}

fn uniform_name(program: u32, index: u32) -> String {
    let mut unused = 0;
    let unused = &raw mut unused;
    // SAFETY: the driver writes three integers, and at most `MOST` bytes.
    name_from(|name| unsafe { real!(c"glGetActiveUniform"(program, index, MOST as i32, unused, unused, unused, name)) })
}

fn buffer_variable_name(program: u32, index: u32) -> String {
    let interface = glow::BUFFER_VARIABLE;
    // SAFETY: the driver writes at most `MOST` bytes.
    name_from(|name| unsafe {
        real!(c"glGetProgramResourceName"(program, interface, index, MOST as i32, null_mut::<i32>(), name));
    })
}

fn is_omitted(name: &str) -> bool {
    PLAYED.get().omits.iter().any(|part| name.contains(part))
}

/// Answers `wanted`, which asks for either the number of a block's members or their indices.
///
/// # Safety
/// `out` has room for the answer.
unsafe fn answer_list(
    [count_query, indices_query]: [u32; 2],
    wanted: u32,
    out: *mut i32,
    ask: impl Fn(u32, *mut i32),
    name: impl Fn(u32) -> String,
) {
    let mut count = 0;
    let mut indices = vec![0; MOST];
    ask(count_query, &mut count);
    ask(indices_query, indices.as_mut_ptr());
    indices.truncate(count as usize);
    indices.retain(|&index| !is_omitted(&name(index as u32)));
    let answer = match PLAYED.get().member_list {
        MemberList::Empty if wanted == count_query => vec![0],
        _ if wanted == count_query => vec![indices.len() as i32],
        MemberList::Right => indices,
        MemberList::Zeros => vec![0; indices.len()],
        MemberList::Unwritten | MemberList::Empty => Vec::new(),
    };
    // SAFETY: the caller's promise.
    unsafe { out.copy_from(answer.as_ptr(), answer.len()) };
}

fn change_length(parameter: u32, answer: &mut i32) {
    const LENGTHS: [u32; 6] = [
        glow::ACTIVE_UNIFORM_MAX_LENGTH,
        glow::ACTIVE_ATTRIBUTE_MAX_LENGTH,
        glow::ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH,
        glow::UNIFORM_BLOCK_NAME_LENGTH,
        glow::NAME_LENGTH,
        glow::SHADER_SOURCE_LENGTH,
    ];
    if let Some(change) = PLAYED.get().length.filter(|_| LENGTHS.contains(&parameter)) {
        *answer = change(*answer);
    }
}

fn change_variable(name: &str, property: u32, answer: &mut i32) {
    let Played { offset, stride, .. } = PLAYED.get();
    let change: Option<Change> = match property {
        glow::UNIFORM_BLOCK_INDEX | glow::BLOCK_INDEX if is_omitted(name) => Some(|_| -1),
        glow::UNIFORM_OFFSET | glow::OFFSET => offset.filter(|(moved, _)| *moved == name).map(|(_, change)| change),
        glow::UNIFORM_ARRAY_STRIDE | glow::UNIFORM_MATRIX_STRIDE => stride,
        _ => None,
    };
    *answer = change.map_or(*answer, |change| change(*answer));
    change_length(property, answer);
}
