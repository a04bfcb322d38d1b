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

const WHITE: &str = "#version 330
    out vec4 pixel;
    void main() { pixel = vec4(1); }";

const SIDE: usize = 8;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // These stand for your renderer's context and program.
    let gpu = Gpu::headless()?;
    let linked = Program::builder(&gpu).vertex(SHADER).fragment(WHITE).build()?;
    let gl = gpu.gl();
    let program = linked.raw();

    let points = [Point { position: [-0.75, -0.5] }, Point { position: [0.25, 0.5] }];
    let mut pen = vec![0; gpu.attach_uniform_block::<Pen>(program, "Pen", 0)?];
    std140::write(&Pen { width: 2.0, offset: [0.25, 0.0] }, &mut pen)?;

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

    // SAFETY: the context is current, and the buffer has two points.
    let picture = unsafe {
        render(gl, || {
            gl.use_program(Some(program));
            gl.enable(glow::PROGRAM_POINT_SIZE);
            gl.draw_arrays(glow::POINTS, 0, 2);
        })
    }?;
    println!("{}", picture.join("\n"));
    assert_eq!(
        picture,
        ["........", ".....##.", ".....##.", "........", "........", ".##.....", ".##.....", "........"]
    );
    Ok(())
}

/// What `draw` draws, as rows of text from the top.
///
/// # Safety
/// The context is current.
unsafe fn render(gl: &glow::Context, draw: impl FnOnce()) -> Result<Vec<String>, String> {
    let side = SIDE as i32;
    let mut pixels = [0_u8; SIDE * SIDE];
    // SAFETY: the caller's promise, and `pixels` holds the whole target.
    unsafe {
        let target = Some(gl.create_renderbuffer()?);
        gl.bind_renderbuffer(glow::RENDERBUFFER, target);
        gl.renderbuffer_storage(glow::RENDERBUFFER, glow::R8, side, side);
        gl.bind_framebuffer(glow::FRAMEBUFFER, Some(gl.create_framebuffer()?));
        gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, target);
        gl.viewport(0, 0, side, side);
        gl.clear(glow::COLOR_BUFFER_BIT);
        draw();
        gl.read_pixels(0, 0, side, side, glow::RED, glow::UNSIGNED_BYTE, glow::PixelPackData::Slice(Some(&mut pixels)));
    }
    let text = |row: &[u8]| row.iter().map(|&red| if red > 0 { '#' } else { '.' }).collect();
    Ok(pixels.chunks(SIDE).rev().map(text).collect())
}
