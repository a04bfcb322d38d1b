//! The second way in: a vertex array and buffers of your own, verified and filled by this crate.

use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Gpu, Program, Std140, Vertex, std140, vertex};

#[derive(Std140)]
struct Pen {
    width: f32,
    offset: [f32; 2],
}

#[derive(Vertex)]
struct Point {
    position: [f32; 2],
}

const SHADER: &str = "#version 330
    layout(std140) uniform Pen { float width; vec2 offset; };
    in vec2 position;
    void main() { gl_Position = vec4(position + offset, 0, 1); gl_PointSize = width; }";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // These stand for your renderer's context and program.
    let gpu = Gpu::headless()?;
    let linked = Program::builder(&gpu).vertex(SHADER).build()?;
    let gl = gpu.gl();
    let program = linked.raw();

    let points = [Point { position: [0.0, 0.5] }, Point { position: [0.5, 0.0] }];
    let mut pen = vec![0; gpu.attach_uniform_block::<Pen>(program, "Pen", 0)?];
    std140::write(&Pen { width: 2.0, offset: [0.1, 0.0] }, &mut pen)?;

    // SAFETY: the context is current.
    unsafe {
        gl.bind_vertex_array(Some(gl.create_vertex_array()?));
        gl.bind_buffer(glow::ARRAY_BUFFER, Some(gl.create_buffer()?));
        gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, &vertex::bytes(&points), glow::STATIC_DRAW);
        vertex::configure::<Point>(gl, program)?;

        gl.bind_buffer_base(glow::UNIFORM_BUFFER, 0, Some(gl.create_buffer()?));
        gl.buffer_data_u8_slice(glow::UNIFORM_BUFFER, &pen, glow::STATIC_DRAW);
    }
    gpu.verify_bindings(program)?;
    println!("ready for your own glDrawArrays");
    Ok(())
}
