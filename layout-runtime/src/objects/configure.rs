//! Verified attributes for a vertex array and a buffer that the user owns.

use crate::driver::{Device, Error, Limit, Linked, Platform};
use crate::layout::Vertex;
use crate::objects::{program::ProgramHandle, registry::uses::VertexUse};
use crate::verify::{vertex::AttributeMap, vertex_type::VertexType};
use glow::HasContext;

/// What [`configure_with`] adds.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct ConfigureOptions<'a> {
    offset: usize,
    divisor: u32,
    others: &'a [&'a str],
}

impl<'a> ConfigureOptions<'a> {
    /// One element for each vertex, from the start of the buffer, feeding every input.
    pub fn new() -> Self {
        Self::default()
    }

    /// The vertices begin this many bytes into the buffer.
    pub fn offset(self, offset: usize) -> Self {
        Self { offset, ..self }
    }

    /// One element for every `divisor` instances. 0 is one for each vertex.
    pub fn divisor(self, divisor: u32) -> Self {
        Self { divisor, ..self }
    }

    /// The inputs that other buffers, or constants, feed. They need no field here.
    pub fn others(self, inputs: &'a [&'a str]) -> Self {
        Self { others: inputs, ..self }
    }
}

/// Sets up the attributes of `V` in a vertex array of your own, once `V` is verified against the program's inputs.
/// It replaces your calls of `glEnableVertexAttribArray` and `glVertexAttribPointer`.
///
/// ```
/// use layout_runtime::glow::{self, HasContext};
/// use layout_runtime::{Vertex, vertex};
///
/// #[derive(Vertex)]
/// struct Corner { position: [f32; 2] }
///
/// # let gpu = layout_runtime::Gpu::headless()?;
/// # let linked = layout_runtime::Program::builder(&gpu).vertex("#version 330
/// # in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }").build()?;
/// # let gl = gpu.gl();
/// # let program = linked.raw();
/// let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|position| Corner { position });
/// // SAFETY: the context is current.
/// unsafe {
///     gl.bind_vertex_array(Some(gl.create_vertex_array()?));
///     gl.bind_buffer(glow::ARRAY_BUFFER, Some(gl.create_buffer()?));
///     gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, &vertex::bytes(&corners), glow::STATIC_DRAW);
///     vertex::configure::<Corner>(gl, program)?;
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// - It acts on the bound vertex array and `GL_ARRAY_BUFFER`, and leaves other locations as they are.
/// - Fill the buffer from [`vertex::bytes`](crate::vertex::bytes).
/// - `V` must feed every input. For several buffers, use [`configure_with`].
/// - It needs no [`Gpu`](crate::Gpu), and works down to GL 2.1, ES 2.0 and WebGL 1.
///
/// # Safety
/// The context is current. Your own draws are not checked against the buffer's size.
///
/// # Errors
/// An input has no field or one of another type, the context is lost or lacks one of the formats, the program
/// is another context's, or no buffer or vertex array is bound. Nothing is changed.
pub unsafe fn configure<V: Vertex>(gl: &glow::Context, program: impl ProgramHandle) -> Result<(), Error> {
    // SAFETY: the caller's promise.
    unsafe { configure_with::<V>(gl, program, &ConfigureOptions::new()) }
}

/// Like [`configure`], with a start offset, a divisor, or inputs that other buffers feed.
///
/// # Safety
/// As for [`configure`].
///
/// # Errors
/// As for [`configure`], or the context has no instancing.
pub unsafe fn configure_with<V: Vertex>(
    gl: &glow::Context,
    program: impl ProgramHandle,
    options: &ConfigureOptions<'_>,
) -> Result<(), Error> {
    let raw = program.handle().raw;
    let owner = program.handle().owner;
    let ty = VertexType::of::<V>();
    if owner.is_some_and(|owner| owner.gpu.is_other_than(gl)) {
        return Err(Error::OtherGpu);
    }
    // SAFETY: the caller's promise.
    let device = unsafe { Device::new(gl, Platform::default()) }?;
    // SAFETY: the caller's promise.
    let driver = unsafe { device.driver(gl) };
    let program = driver.linked(raw);
    if let Some(owner) = owner {
        // A `Program` cannot have been deleted. If its name has other inputs here, `gl` is another context.
        if !program.as_ref().is_ok_and(|program| owner.inputs.get() == Some(program.inputs_digest())) {
            return Err(Error::OtherGpu);
        }
        // Only the `Gpu` that built the program has its source, which verification needs.
        device.sources.borrow_mut().extend(owner.gpu.sources_of(raw).map(|sources| (raw, sources)));
    }
    let map = set_up_attributes(&program?, &ty, options)?;
    if let Some(uses) = owner.and_then(|owner| owner.gpu.registry().programs.uses(raw)) {
        let others = options.others.iter().map(|&name| name.into()).collect();
        uses.note_vertices(VertexUse { types: vec![ty], others, constants: Vec::new(), map, is_configured: true });
    }
    Ok(())
}

fn set_up_attributes(
    program: &Linked<'_>,
    ty: &VertexType,
    options: &ConfigureOptions<'_>,
) -> Result<AttributeMap, Error> {
    let ConfigureOptions { offset, divisor, others } = *options;
    let driver = program.driver;
    let map = program.map_attributes(std::slice::from_ref(ty), others)?;
    Limit::I32.allow("the end of the first vertex", offset.saturating_add(ty.stride))?;
    Limit::I32.allow("the divisor", divisor as usize)?;
    map.bindings.iter().try_for_each(|binding| driver.require_attribute(ty, &binding.field, offset))?;
    let has_divisors = driver.capabilities.attributes.divisors;
    if divisor > 0 && !has_divisors {
        let version = driver.capabilities.version;
        return Err(Error::Usage(format!(
            "a divisor needs OpenGL 3.3 or OpenGL ES 3.0, but this context is {version}"
        )));
    }
    driver.require_vertex_bindings()?;
    for (location, pointer) in map.bindings.iter().flat_map(|binding| binding.pointers(ty.stride)) {
        // SAFETY: the bindings, the formats and the limits were just checked.
        unsafe {
            driver.gl.enable_vertex_attrib_array(location);
            driver.set_attribute_pointer(location, pointer, offset);
            if has_divisors {
                driver.gl.vertex_attrib_divisor(location, divisor);
            }
        }
    }
    Ok(map)
}
