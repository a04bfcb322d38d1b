//! Each frame in raw glow, with as few calls as it can take. The context deletes the objects when the turn ends.

use super::scenes::{self, Corner, Object, Uniforms};
use super::turn::{Fence, Turn};
use bytemuck::{bytes_of, cast_slice};
use layout_runtime::glow::{self, HasContext};
use std::mem::{offset_of, transmute};
use std::{ffi::c_void, hint::black_box};

const FRAMES_IN_FLIGHT: usize = 3;

/// Write-only, persistent and coherent memory, with a part and a fence for each frame in flight.
struct Ring<'a> {
    gl: &'a glow::Context,
    buffer: glow::Buffer,
    memory: *mut u8,
    frame_size: usize,
    fences: [Option<Fence<'a>>; FRAMES_IN_FLIGHT],
    frame: usize,
}

impl<'a> Ring<'a> {
    /// Leaves the buffer bound to `target`.
    fn new(gl: &'a glow::Context, target: u32, frame_size: usize) -> Self {
        let flags = glow::MAP_WRITE_BIT | glow::MAP_PERSISTENT_BIT | glow::MAP_COHERENT_BIT;
        let size = (FRAMES_IN_FLIGHT * frame_size) as i32;
        // SAFETY: the context is current.
        unsafe {
            let buffer = gl.create_buffer().unwrap();
            gl.bind_buffer(target, Some(buffer));
            gl.buffer_storage(target, size, None, flags);
            let memory = gl.map_buffer_range(target, 0, size, flags);
            assert!(!memory.is_null());
            Self { gl, buffer, memory, frame_size, fences: Default::default(), frame: 0 }
        }
    }

    /// Copies each item `stride` bytes after the one before, and calls `draw` with its offset in the buffer.
    fn frame<'b>(&mut self, items: impl Iterator<Item = &'b [u8]>, stride: usize, draw: impl Fn(usize)) {
        self.frame = (self.frame + 1) % FRAMES_IN_FLIGHT;
        if let Some(fence) = self.fences[self.frame].take() {
            fence.wait();
        }
        for (index, bytes) in items.enumerate() {
            assert!(index * stride + bytes.len() <= self.frame_size);
            let offset = self.frame * self.frame_size + index * stride;
            // SAFETY: the bytes fit in this frame's part of the mapping, which the GPU has finished with.
            unsafe { self.memory.add(offset).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
            draw(offset);
        }
        self.fences[self.frame] = Some(Fence::new(self.gl));
    }
}

/// Binds a framebuffer and a vertex array, and puts a new program in use.
fn start(turn: &Turn, uniforms: Uniforms) -> glow::Program {
    turn.bind_framebuffer();
    let gl = turn.gpu.gl();
    let program = crate::checks::link(gl, &scenes::vertex_shader(uniforms), scenes::FRAGMENT_SHADER);
    // SAFETY: the context is current, and the program is linked.
    unsafe {
        gl.use_program(Some(program));
        gl.bind_vertex_array(gl.create_vertex_array().ok());
    }
    program
}

fn bind_new_buffer(gl: &glow::Context, target: u32, bytes: &[u8]) {
    // SAFETY: the context is current.
    unsafe {
        gl.bind_buffer(target, gl.create_buffer().ok());
        gl.buffer_data_u8_slice(target, bytes, glow::STATIC_DRAW);
    }
}

/// Points the vertex array at the corners in the bound buffer.
fn point(gl: &glow::Context) {
    let stride = size_of::<Corner>() as i32;
    // SAFETY: the context is current, and a buffer is bound.
    unsafe {
        gl.vertex_attrib_pointer_f32(0, 2, glow::FLOAT, false, stride, offset_of!(Corner, position) as i32);
        gl.vertex_attrib_pointer_f32(1, 2, glow::FLOAT, false, stride, offset_of!(Corner, uv) as i32);
        gl.vertex_attrib_pointer_f32(2, 4, glow::UNSIGNED_BYTE, true, stride, offset_of!(Corner, color) as i32);
        (0..3).for_each(|location| gl.enable_vertex_attrib_array(location));
    }
}

fn use_vertices(gl: &glow::Context, corners: &[Corner]) {
    bind_new_buffer(gl, glow::ARRAY_BUFFER, cast_slice(corners));
    point(gl);
}

pub fn plain_uniforms(turn: &Turn) -> f64 {
    let gl = &**turn.gpu.gl();
    let program = start(turn, Uniforms::Plain);
    use_vertices(gl, &scenes::triangle());
    let objects = scenes::objects();
    // SAFETY: the context is current, and the program is linked.
    let [model, tint] = ["model", "tint"].map(|name| unsafe { gl.get_uniform_location(program, name) }.unwrap());
    turn.time(|| {
        for object in black_box(&objects) {
            // SAFETY: the program is in use, and the array has three vertices.
            unsafe {
                gl.uniform_matrix_4_f32_slice(Some(&model), false, object.model.as_flattened());
                gl.uniform_4_f32_slice(Some(&tint), &object.tint);
                gl.draw_arrays(glow::TRIANGLES, 0, 3);
            }
        }
    })
}

/// The program's one block is at binding 0 from the start.
pub fn uniform_ring(turn: &Turn) -> f64 {
    let gl = &**turn.gpu.gl();
    start(turn, Uniforms::Block);
    use_vertices(gl, &scenes::triangle());
    let objects = scenes::objects();
    // SAFETY: the context is current.
    let alignment = unsafe { gl.get_parameter_i32(glow::UNIFORM_BUFFER_OFFSET_ALIGNMENT) };
    let stride = size_of::<Object>().next_multiple_of(alignment as usize);
    let mut ring = Ring::new(gl, glow::UNIFORM_BUFFER, objects.len() * stride);
    let buffer = Some(ring.buffer);
    // SAFETY: the ring has just written an object at the offset, and the array has three vertices.
    let draw = |offset| unsafe {
        gl.bind_buffer_range(glow::UNIFORM_BUFFER, 0, buffer, offset as i32, size_of::<Object>() as i32);
        gl.draw_arrays(glow::TRIANGLES, 0, 3);
    };
    turn.time(|| ring.frame(black_box(&objects).iter().map(bytes_of), stride, draw))
}

/// The array points at the start of the ring, and each draw names its first vertex.
pub fn vertex_ring(turn: &Turn) -> f64 {
    let gl = &**turn.gpu.gl();
    start(turn, Uniforms::None);
    let batch = scenes::batch();
    let bytes: &[u8] = cast_slice(&batch);
    let mut ring = Ring::new(gl, glow::ARRAY_BUFFER, scenes::BATCHES * bytes.len());
    point(gl);
    // SAFETY: the ring has just written a batch at the offset.
    let draw =
        |offset| unsafe { gl.draw_arrays(glow::TRIANGLES, (offset / size_of::<Corner>()) as i32, batch.len() as i32) };
    turn.time(|| ring.frame((0..scenes::BATCHES).map(|_| black_box(bytes)), bytes.len(), draw))
}

/// The array is pointed at each batch, so that `gl_VertexID` starts at 0 as it does with a `VertexStream`.
pub fn rebound_vertex_ring(turn: &Turn) -> f64 {
    let gl = &**turn.gpu.gl();
    start(turn, Uniforms::None);
    let batch = scenes::batch();
    let bytes: &[u8] = cast_slice(&batch);
    let mut ring = Ring::new(gl, glow::ARRAY_BUFFER, scenes::BATCHES * bytes.len());
    let buffer = Some(ring.buffer);
    // SAFETY: the context is current, and has separate attribute formats.
    unsafe {
        gl.vertex_attrib_format_f32(0, 2, glow::FLOAT, false, offset_of!(Corner, position) as u32);
        gl.vertex_attrib_format_f32(1, 2, glow::FLOAT, false, offset_of!(Corner, uv) as u32);
        gl.vertex_attrib_format_f32(2, 4, glow::UNSIGNED_BYTE, true, offset_of!(Corner, color) as u32);
        for location in 0..3 {
            gl.vertex_attrib_binding(location, 0);
            gl.enable_vertex_attrib_array(location);
        }
    }
    // SAFETY: the ring has just written a batch at the offset.
    let draw = |offset| unsafe {
        gl.bind_vertex_buffer(0, buffer, offset as i32, size_of::<Corner>() as i32);
        gl.draw_arrays(glow::TRIANGLES, 0, batch.len() as i32);
    };
    turn.time(|| ring.frame((0..scenes::BATCHES).map(|_| black_box(bytes)), bytes.len(), draw))
}

pub fn sprites(turn: &Turn) -> f64 {
    let gl = &**turn.gpu.gl();
    start(turn, Uniforms::None);
    use_vertices(gl, &scenes::quads());
    bind_new_buffer(gl, glow::ELEMENT_ARRAY_BUFFER, cast_slice(&scenes::quad_indices()));
    turn.time(|| {
        for _ in 0..scenes::SPRITE_DRAWS {
            // SAFETY: these indices name only vertices that the buffer holds.
            unsafe { gl.draw_elements(glow::TRIANGLES, scenes::DRAWN_INDICES as i32, glow::UNSIGNED_INT, 0) };
        }
    })
}

/// One `glMultiDrawElementsIndirect`, which glow does not have. Commands that a shader wrote need the barrier.
pub fn multi_draw(turn: &Turn, with_barrier: bool) -> f64 {
    type MultiDraw = unsafe extern "system" fn(u32, u32, usize, i32, i32);
    let gl = &**turn.gpu.gl();
    start(turn, Uniforms::None);
    use_vertices(gl, &scenes::quads());
    bind_new_buffer(gl, glow::ELEMENT_ARRAY_BUFFER, cast_slice(&scenes::quad_indices()));
    bind_new_buffer(gl, glow::DRAW_INDIRECT_BUFFER, cast_slice(&scenes::commands()));
    let address = turn.headless.proc_address(c"glMultiDrawElementsIndirect");
    // SAFETY: the address is null or that of a function with this signature.
    let multi_draw = unsafe { transmute::<*const c_void, Option<MultiDraw>>(address) }.unwrap();
    // SAFETY: each command draws one quad that the buffers hold.
    turn.time(|| unsafe {
        if with_barrier {
            gl.memory_barrier(glow::COMMAND_BARRIER_BIT);
        }
        multi_draw(glow::TRIANGLES, glow::UNSIGNED_INT, 0, scenes::OBJECTS as i32, 0);
    })
}
