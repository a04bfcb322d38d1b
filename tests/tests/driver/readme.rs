//! The README's three ways in, as they stand there, each down to its pixels.

use crate::bits;
use layout_runtime::glow::HasContext;
use layout_tests::{Canvas, Context, on_every_context};

include!(concat!(env!("OUT_DIR"), "/readme0.rs"));

on_every_context!(each_way_draws);

const LIGHT: Light = Light { position: [1.0, 2.0, 3.0], power: 4.0, basis: [[0.0; 3], [0.0; 3], [0.0, 0.0, 5.0]] };

fn each_way_draws(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let canvas = Canvas::new(gpu);
    let vertex = "in vec3 position; in vec4 color; flat out float red;
        void main() { red = color.r; gl_Position = vec4(position, 1); }";
    let fragment = "layout(std140) uniform Light { vec3 position; float power; mat3 basis; } light;
        flat in float red; out uvec4 pixel;
        void main() { pixel = floatBitsToUint(vec4(light.position.z, light.power, light.basis[2].z, red)); }";
    let program = context.stages(vertex, fragment).build().unwrap();
    let points =
        [[-1.0, -1.0, 0.0], [3.0, -1.0, 0.0], [-1.0, 3.0, 0.0]].map(|position| Point { position, color: [255; 4] });
    let everywhere = |power| vec![bits([3.0, power, 5.0, 1.0]); Canvas::SIDE * Canvas::SIDE];

    draw(gpu, &program, &LIGHT, &points).unwrap();
    assert_eq!(canvas.take(), everywhere(2.0));

    let [block, vertices] = bytes(&LIGHT, &points);
    // SAFETY: the objects are the test's own, and the buffer has three vertices.
    unsafe {
        gl.bind_buffer_base(glow::UNIFORM_BUFFER, 0, gl.create_buffer().ok());
        gl.buffer_data_u8_slice(glow::UNIFORM_BUFFER, &block, glow::STATIC_DRAW);
        gl.bind_vertex_array(gl.create_vertex_array().ok());
        gl.bind_buffer(glow::ARRAY_BUFFER, gl.create_buffer().ok());
        gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, &vertices, glow::STATIC_DRAW);
        point(gl, program.raw()).unwrap();
        gl.draw_arrays(glow::TRIANGLES, 0, 3);
    }
    assert_eq!(canvas.take(), everywhere(4.0));
}
