//! The README's first example, as it stands there, down to its pixels.

use layout_tests::{Canvas, Context, on_every_context};

include!(concat!(env!("OUT_DIR"), "/readme0.rs"));

on_every_context!(the_triangle_has_the_lights_color);

fn the_triangle_has_the_lights_color(context: &Context) {
    let gpu = &context.gpu;
    let vertex = include_str!(concat!(env!("OUT_DIR"), "/readme0.glsl"));
    let fragment = "#version 330 core\nin vec3 shade; out vec4 pixel; void main() { pixel = vec4(shade, 1); }";
    let program = context.desktop_program(vertex, fragment);
    // Once it is scaled, the triangle covers the centre of the lower left pixel alone.
    let untouched = [0; 4];
    assert_eq!(
        Canvas::colors(gpu, || draw(gpu, &program).unwrap()),
        [[204, 102, 0, 255], untouched, untouched, untouched]
    );
}

#[test]
fn the_failing_example_shows_its_real_shader() {
    let shown = include_str!(concat!(env!("OUT_DIR"), "/readme1.glsl"));
    assert!(shown.lines().eq(include_str!("../../shaders/camera.vert").lines()));
}
