//! The GL functions that glow lacks, or wraps in a way that returns nothing.

use crate::driver::hash::Digest;
use crate::driver::reflect::Resource;
use std::ffi::{CStr, c_char, c_void};
use std::{mem::transmute, num::NonZeroU32};

type GetPipeline = unsafe extern "system" fn(u32, u32, *mut i32);
type GetInterface = unsafe extern "system" fn(u32, u32, u32, *mut i32);
type GetName = unsafe extern "system" fn(u32, u32, u32, i32, *mut i32, *mut c_char);
type GetProperties = unsafe extern "system" fn(u32, u32, u32, i32, *const u32, i32, *mut i32, *mut i32);
type GetShaders = unsafe extern "system" fn(u32, i32, *mut i32, *mut u32);
type GetShaderParameter = unsafe extern "system" fn(u32, u32, *mut i32);
type GetSource = unsafe extern "system" fn(u32, i32, *mut i32, *mut c_char);
type GetString = unsafe extern "system" fn(u32) -> *const c_char;
type GetUniformLocation = unsafe extern "system" fn(u32, *const c_char) -> i32;
type SetLabel = unsafe extern "system" fn(u32, u32, i32, *const c_char);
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
        let capacity = out.len() as i32;
        let mut written = 0;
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

    /// The start of its name, and some properties that have one value each.
    pub(crate) unsafe fn digest(&self, resource: Resource, properties: &[u32]) -> Digest {
        let Resource { program, interface, index } = resource;
        let program = program.0.get();
        let mut name = [0_u8; 128];
        let mut name_len = 0;
        let mut values = [0; 8];
        // SAFETY: the driver writes no more than it is given room for.
        unsafe {
            (self.get_name)(program, interface, index, name.len() as i32, &mut name_len, name.as_mut_ptr().cast());
            let count = properties.len() as i32;
            let room = values.len() as i32;
            (self.get_properties)(
                program,
                interface,
                index,
                count,
                properties.as_ptr(),
                room,
                &mut 0,
                values.as_mut_ptr(),
            );
        }
        Digest::of((name.get(..name_len as usize), values))
    }

    pub(crate) unsafe fn name(&self, resource: Resource) -> String {
        let Resource { program, interface, index } = resource;
        // SAFETY: the driver writes at most `capacity` bytes.
        unsafe {
            let capacity = self.value(resource, glow::NAME_LENGTH).max(1);
            let mut bytes = vec![0_u8; capacity as usize];
            let mut written = 0;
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

/// `glGetProgramPipelineiv`
#[derive(Clone, Copy)]
pub(super) struct PipelineQuery(GetPipeline);

impl PipelineQuery {
    /// # Safety
    /// `loader` returns null or the context's function of that name.
    pub(super) unsafe fn load(loader: Loader<'_>) -> Option<Self> {
        // SAFETY: the type is that of the specification, and null becomes `None`.
        unsafe { transmute::<*const c_void, Option<GetPipeline>>(loader(c"glGetProgramPipelineiv")) }.map(Self)
    }

    pub(super) unsafe fn program(self, pipeline: u32, shader_type: u32) -> Option<glow::Program> {
        let mut program = 0;
        // SAFETY: the query writes one integer.
        unsafe { self.0(pipeline, shader_type, &mut program) };
        NonZeroU32::new(program as u32).map(glow::NativeProgram)
    }
}

/// `glGetUniformLocation`, for which glow allocates.
#[derive(Clone, Copy)]
pub(super) struct LocationQuery(GetUniformLocation);

impl LocationQuery {
    /// # Safety
    /// `loader` returns null or the context's function of that name.
    pub(super) unsafe fn load(loader: Loader<'_>) -> Option<Self> {
        // SAFETY: the type is that of the specification, and null becomes `None`.
        unsafe { transmute::<*const c_void, Option<GetUniformLocation>>(loader(c"glGetUniformLocation")) }.map(Self)
    }

    pub(super) unsafe fn location(self, program: glow::Program, name: &CStr) -> Option<glow::UniformLocation> {
        // SAFETY: the name ends in a NUL.
        u32::try_from(unsafe { self.0(program.0.get(), name.as_ptr()) }).ok().map(glow::NativeUniformLocation)
    }
}

/// `glObjectLabelKHR`. Before ES 3.2 glow would call the function of that version, wherever the library has it.
#[derive(Clone, Copy)]
pub(super) struct ExtensionLabel(SetLabel);

impl ExtensionLabel {
    /// # Safety
    /// `loader` returns null or the context's function of that name.
    pub(super) unsafe fn load(loader: Loader<'_>) -> Option<Self> {
        // SAFETY: the type is that of the specification, and null becomes `None`.
        unsafe { transmute::<*const c_void, Option<SetLabel>>(loader(c"glObjectLabelKHR")) }.map(Self)
    }

    pub(super) unsafe fn set(self, buffer: glow::Buffer, label: &str) {
        // SAFETY: the driver reads exactly the text.
        unsafe { self.0(glow::BUFFER, buffer.0.get(), label.len() as i32, label.as_ptr().cast()) }
    }
}

/// The queries for a program's shaders.
#[derive(Clone, Copy)]
pub(super) struct ShaderQueries {
    get_shaders: GetShaders,
    get_parameter: GetShaderParameter,
    get_source: GetSource,
}

impl ShaderQueries {
    /// # Safety
    /// `loader` returns null or the context's function of that name.
    pub(super) unsafe fn load(loader: Loader<'_>) -> Option<Self> {
        // SAFETY: the types are those of the specification, and null becomes `None`.
        unsafe {
            Some(Self {
                get_shaders: transmute::<*const c_void, Option<GetShaders>>(loader(c"glGetAttachedShaders"))?,
                get_parameter: transmute::<*const c_void, Option<GetShaderParameter>>(loader(c"glGetShaderiv"))?,
                get_source: transmute::<*const c_void, Option<GetSource>>(loader(c"glGetShaderSource"))?,
            })
        }
    }

    /// The type and the text of each of the `count` shaders that are attached.
    pub(super) unsafe fn attached(self, program: glow::Program, count: i32) -> Vec<(u32, String)> {
        let mut shaders = vec![0; count.max(0) as usize];
        let mut written = 0;
        // SAFETY: the driver writes no more than it is given room for.
        unsafe {
            (self.get_shaders)(program.0.get(), count.max(0), &mut written, shaders.as_mut_ptr());
            let read = |&shader: &u32| {
                let mut ty = 0;
                let mut capacity = 0;
                let mut written = 0;
                (self.get_parameter)(shader, glow::SHADER_TYPE, &mut ty);
                (self.get_parameter)(shader, glow::SHADER_SOURCE_LENGTH, &mut capacity);
                let mut bytes = vec![0_u8; capacity.max(1) as usize];
                (self.get_source)(shader, capacity.max(1), &mut written, bytes.as_mut_ptr().cast());
                bytes.truncate(written.max(0) as usize);
                (ty as u32, String::from_utf8_lossy(&bytes).into_owned())
            };
            shaders.iter().take(written.max(0) as usize).map(read).collect()
        }
    }
}

/// Whether a context answers. glow panics if none does.
///
/// # Safety
/// `loader` returns null or GL's function of that name.
pub(super) unsafe fn is_current(loader: Loader<'_>) -> bool {
    // SAFETY: the type is that of the specification, and null becomes `None`.
    unsafe {
        transmute::<*const c_void, Option<GetString>>(loader(c"glGetString"))
            .is_some_and(|get| !get(glow::VERSION).is_null())
    }
}
