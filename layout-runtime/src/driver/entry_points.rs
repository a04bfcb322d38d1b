//! The GL functions that glow lacks, or wraps in a way that returns nothing.

use std::ffi::{CStr, c_char, c_void};
use std::mem::transmute;

type GetInterface = unsafe extern "system" fn(u32, u32, u32, *mut i32);
type GetName = unsafe extern "system" fn(u32, u32, u32, i32, *mut i32, *mut c_char);
type GetProperties = unsafe extern "system" fn(u32, u32, u32, i32, *const u32, i32, *mut i32, *mut i32);
type SetParameter = unsafe extern "system" fn(u32, u32, i32);

pub(crate) type Loader<'a> = &'a mut dyn FnMut(&CStr) -> *const c_void;

/// The program interface queries of GL 4.3 and ES 3.1.
#[derive(Clone, Copy)]
pub(crate) struct Resources {
    get_interface: GetInterface,
    get_name: GetName,
    get_properties: GetProperties,
}

/// `glProgramParameteri`
#[derive(Clone, Copy)]
pub(crate) struct ProgramParameter(SetParameter);

/// One resource of a program.
#[derive(Clone, Copy)]
pub(crate) struct Resource {
    pub program: glow::NativeProgram,
    pub interface: u32,
    pub index: u32,
}

impl Resources {
    /// # Safety
    /// `loader` returns null or the context's function of that name.
    pub(crate) unsafe fn load(loader: Loader<'_>) -> Option<Self> {
        // SAFETY: the types are those of the specification, and null becomes `None`.
        unsafe {
            Some(Self {
                get_interface: transmute::<*const c_void, Option<GetInterface>>(loader(c"glGetProgramInterfaceiv"))?,
                get_name: transmute::<*const c_void, Option<GetName>>(loader(c"glGetProgramResourceName"))?,
                get_properties: transmute::<*const c_void, Option<GetProperties>>(loader(c"glGetProgramResourceiv"))?,
            })
        }
    }

    pub(crate) unsafe fn count(&self, program: glow::Program, interface: u32) -> u32 {
        let mut count = 0;
        // SAFETY: the query writes one integer.
        unsafe { (self.get_interface)(program.0.get(), interface, glow::ACTIVE_RESOURCES, &mut count) };
        count.max(0) as u32
    }

    /// Fills `out` with the values of one property.
    pub(crate) unsafe fn values(&self, resource: Resource, property: u32, out: &mut [i32]) {
        let Resource { program, interface, index } = resource;
        let (capacity, mut written) = (out.len() as i32, 0);
        // SAFETY: the driver writes at most `capacity` integers.
        unsafe {
            (self.get_properties)(
                program.0.get(),
                interface,
                index,
                1,
                &property,
                capacity,
                &mut written,
                out.as_mut_ptr(),
            )
        }
    }

    pub(crate) unsafe fn value(&self, resource: Resource, property: u32) -> i32 {
        let mut value = [0];
        // SAFETY: the caller's promise.
        unsafe { self.values(resource, property, &mut value) };
        value[0]
    }

    pub(crate) unsafe fn name(&self, resource: Resource) -> String {
        let Resource { program, interface, index } = resource;
        // SAFETY: the driver writes at most `capacity` bytes.
        unsafe {
            let capacity = self.value(resource, glow::NAME_LENGTH).max(1);
            let (mut bytes, mut written) = (vec![0_u8; capacity as usize], 0);
            (self.get_name)(program.0.get(), interface, index, capacity, &mut written, bytes.as_mut_ptr().cast());
            bytes.truncate(written.max(0) as usize);
            String::from_utf8_lossy(&bytes).into_owned()
        }
    }
}

impl ProgramParameter {
    /// # Safety
    /// `loader` returns null or the context's function of that name.
    pub(crate) unsafe fn load(loader: Loader<'_>) -> Option<Self> {
        // SAFETY: the type is that of the specification, and null becomes `None`.
        unsafe { transmute::<*const c_void, Option<SetParameter>>(loader(c"glProgramParameteri")) }.map(Self)
    }

    pub(crate) unsafe fn set_separable(self, program: glow::Program, separable: bool) {
        // SAFETY: the call takes no pointer.
        unsafe { self.0(program.0.get(), glow::PROGRAM_SEPARABLE, separable.into()) }
    }
}
