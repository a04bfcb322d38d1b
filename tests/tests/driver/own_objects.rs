//! Buffers, vertex arrays and programs that the user owns.

use crate::{Id, Tag};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::vertex::ConfigureOptions;
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(two_buffers_and_a_block, refusals_change_nothing);

/// A new buffer at `target`.
pub(crate) fn upload(gl: &glow::Context, target: u32, bytes: &[u8]) -> Option<glow::Buffer> {
    // SAFETY: the context is current.
    unsafe {
        let buffer = gl.create_buffer().ok();
        gl.bind_buffer(target, buffer);
        gl.buffer_data_u8_slice(target, bytes, glow::STATIC_DRAW);
        buffer
    }
}

fn two_buffers_and_a_block(context: &Context) {
    let gpu = &context.gpu;
    let gl = context.gpu.gl();
    let canvas = Canvas::new(&context.gpu);
    let program =
        context.raw_probe("in uint id; in uint tag; layout(std140) uniform B { uint b; };", "id, tag, b, 0", drop);
    assert_refused(gpu.attach_uniform_block::<f32>(program, "B", 1), &["`b` is `uint`"]);
    let mut block = vec![0; gpu.attach_uniform_block::<u32>(program, "B", 1).unwrap()];
    std140::write(&9_u32, &mut block).unwrap();
    // SAFETY: the context is current, and the draw stays within the buffers.
    unsafe {
        gl.bind_buffer_base(glow::UNIFORM_BUFFER, 1, upload(gl, glow::UNIFORM_BUFFER, &block));
        gl.bind_vertex_array(gl.create_vertex_array().ok());
        upload(gl, glow::ARRAY_BUFFER, &vertex::bytes(&[0, 1, 2].map(|id| Id { id })));
        // What an earlier use of the array left behind must not count.
        vertex::configure_with::<Id>(gl, program, &ConfigureOptions::new().divisor(1).others(&["tag"])).unwrap();
        vertex::configure_with::<Id>(gl, program, &ConfigureOptions::new().offset(4).others(&["tag"])).unwrap();
        upload(gl, glow::ARRAY_BUFFER, &vertex::bytes(&[5, 6].map(|tag| Tag { tag })));
        vertex::configure_with::<Tag>(gl, program, &ConfigureOptions::new().divisor(1).others(&["id"])).unwrap();
        gl.draw_arrays_instanced(glow::POINTS, 0, 2, 2);
    }
    assert_eq!(canvas.take_drawn(), [[1, 5, 9, 0], [2, 5, 9, 0], [1, 6, 9, 0], [2, 6, 9, 0]]);
}

fn refusals_change_nothing(context: &Context) {
    let gl = context.gpu.gl();
    let canvas = Canvas::new(&context.gpu);
    let both = context.probe("in uint id; in uint tag;", "id, tag, 0, 0");
    let program = context.probe("in uint id;", "id");
    // SAFETY: the context is current, and the draw stays within the buffer.
    unsafe {
        if !context.profile.is_es() {
            assert_refused(vertex::configure::<Id>(gl, &program), &["no vertex array is bound"]);
        }
        gl.bind_vertex_array(gl.create_vertex_array().ok());
        // A browser also logs that one.
        if !cfg!(target_family = "wasm") {
            assert_refused(vertex::configure::<Id>(gl, &program), &["`GL_ARRAY_BUFFER`"]);
        }
        upload(gl, glow::ARRAY_BUFFER, &vertex::bytes(&[Id { id: 3 }]));
        vertex::configure::<Id>(gl, &program).unwrap();
        upload(gl, glow::ARRAY_BUFFER, &[0; 4]);
        assert_refused(vertex::configure::<Id>(gl, &both), &["add a field `tag`"]);
        assert_refused(
            vertex::configure_with::<Id>(gl, &program, &ConfigureOptions::new().offset(usize::MAX)),
            &["32-bit"],
        );
        gl.draw_arrays(glow::POINTS, 0, 1);
    }
    assert_eq!(canvas.take_drawn(), [[3; 4]]);
}

/// Draws one point on a context that is older than the baseline, and checks what it lacks.
pub(crate) fn draws_on_an_old_context(gl: &glow::Context, heading: &str, has_divisors: bool) {
    #[derive(Vertex)]
    struct Point {
        position: [f32; 2],
        #[layout(normalized)]
        color: [u8; 4],
    }
    #[derive(Vertex)]
    struct With<T> {
        position: [f32; 2],
        color: [f32; 4],
        #[layout(location = 7)]
        more: T,
    }
    #[derive(Vertex)]
    #[layout(transparent)]
    struct Packed(#[layout(normalized)] Int2_10_10_10);
    let stages = [
        (
            glow::VERTEX_SHADER,
            "attribute vec2 position; attribute vec4 color; varying vec4 shade;
            void main() { shade = color; gl_PointSize = 1.0; gl_Position = vec4(position, 0, 1); }",
        ),
        (glow::FRAGMENT_SHADER, "varying vec4 shade; void main() { gl_FragColor = shade; }"),
    ];
    let mut pixel = [0; 4];
    // SAFETY: the context is current, with a framebuffer of one pixel.
    unsafe {
        let program = gl.create_program().unwrap();
        for (ty, text) in stages {
            let shader = gl.create_shader(ty).unwrap();
            gl.shader_source(shader, &format!("{heading}\n{text}"));
            gl.compile_shader(shader);
            gl.attach_shader(program, shader);
        }
        gl.link_program(program);
        gl.use_program(Some(program));
        upload(
            gl,
            glow::ARRAY_BUFFER,
            &vertex::bytes(&[[0; 4], [10, 20, 30, 255]].map(|color| Point { position: [0.0; 2], color })),
        );
        assert_refused(
            vertex::configure::<With<u8>>(gl, program),
            &["integer attributes need", "`With.more`", "`normalized`"],
        );
        assert_refused(vertex::configure::<With<f64>>(gl, program), &["doubles"]);
        if !gl.supported_extensions().contains("GL_ARB_vertex_type_2_10_10_10_rev") {
            assert_refused(vertex::configure::<With<Packed>>(gl, program), &["packed attributes need"]);
        }
        let instanced = vertex::configure_with::<Point>(gl, program, &ConfigureOptions::new().divisor(1));
        if has_divisors {
            instanced.unwrap()
        } else {
            assert_refused(instanced, &["a divisor needs"])
        }
        vertex::configure::<Point>(gl, program).unwrap();
        gl.viewport(0, 0, 1, 1);
        gl.draw_arrays(glow::POINTS, 1, 1);
        gl.read_pixels(0, 0, 1, 1, glow::RGBA, glow::UNSIGNED_BYTE, glow::PixelPackData::Slice(Some(&mut pixel)));
        assert_eq!((pixel, gl.get_error()), ([10, 20, 30, 255], 0));
    }
}
