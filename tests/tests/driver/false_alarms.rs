//! Working programs that resemble mistakes, each beside the mistake itself.

use crate::findings::{assert_finds, draw};
use crate::{firsts, ids, tags};
use layout_runtime::*;
use layout_tests::{Canvas, Context, on_every_context};

on_every_context!(
    an_array_from_the_depth_pass,
    a_buffer_that_the_depth_pass_does_not_read,
    an_inactive_input_that_cannot_be_fed,
    blocks_that_no_code_uses,
    the_start_of_a_block,
);

const INPUTS: &str =
    "layout(location = 0) in uint id; layout(location = 1) in uint tag; layout(location = 2) in uint tint;";

fn an_array_from_the_depth_pass(context: &Context) {
    #[derive(Vertex)]
    struct Corner {
        id: u32,
        tag: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let corners = VertexBuffer::new(gpu, &[Corner { id: 1, tag: 2 }]).unwrap();
    let by_builder = |value| {
        let builder = context.probe_stages("in uint id; in uint tag; in uint tint;", value);
        builder.attribute_location("id", 0).attribute_location("tag", 1).attribute_location("tint", 2).build().unwrap()
    };
    for depth in [context.probe(INPUTS, "id"), by_builder("id")] {
        let array = VertexArray::builder(gpu).vertices(&corners).constant("tint", &3_u32).build(&depth).unwrap();
        depth.bind();
        assert_eq!(firsts(canvas.points(&array)), [1]);
        let main = context.probe(INPUTS, "id, tag, tint, 0");
        array.verify(&main).unwrap();
        assert_eq!(canvas.points(&array), [[1, 2, 3, 0]]);
        let _moved = context.probe(&INPUTS.replace("= 1", "= 3"), "id, tag, 0, 0");
        assert_finds(array.draw(Primitive::Points), Check::InputMismatch, &["other locations"]);
    }
}

/// Such a buffer may be too short for the depth pass, and must not be read past its end by the main pass.
fn a_buffer_that_the_depth_pass_does_not_read(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let depth = context.probe(INPUTS, "id");
    let main = context.probe(INPUTS, "id, tag, 0, 0");
    // A driver that keeps the input makes the depth pass read the buffer.
    assert_eq!(gpu.reflect(&depth).unwrap().attributes.len(), 1);
    let indices = IndexBuffer::new(gpu, &[0_u16, 1]).unwrap();
    let paths = [AttributePath::Pointer, AttributePath::SeparateFormat];
    for path in paths.into_iter().take(if context.profile.is_modern() { 2 } else { 1 }) {
        for is_indexed in [false, true] {
            let mut spare = tags(gpu, [7]);
            let builder = VertexArray::builder(gpu).path(path).vertices(&ids(gpu, [1, 2])).vertices(&spare);
            let array = if is_indexed { builder.indices(&indices) } else { builder }.build(&depth).unwrap();
            depth.bind();
            assert_eq!(firsts(canvas.points(&array)), [1, 2]);
            main.bind();
            assert_finds(array.draw(Primitive::Points), Check::InputMismatch, &["`Tag` is too short", "`tag`"]);
            array.draw_range(Primitive::Points, 0..1).unwrap();
            assert_eq!(canvas.take_drawn(), [[1, 7, 0, 0]]);
            assert_finds(array.draw(Primitive::Points), Check::InputMismatch, &["too short"]);
            spare.write(&[8, 9].map(|tag| crate::Tag { tag })).unwrap();
            assert_eq!(canvas.points(&array), [[1, 8, 0, 0], [2, 9, 0, 0]]);
        }
    }
    let builder = VertexArray::builder(gpu).vertices(&ids(gpu, [1])).instances(&tags(gpu, [7, 8]), 1);
    let array = builder.build(&depth).unwrap();
    array.draw_instances(Primitive::Points, 0..1, 1..2).unwrap();
    assert_eq!(canvas.take_drawn(), [[1, 8, 0, 0]]);
    assert_finds(array.draw_instances(Primitive::Points, 0..1, 0..3), Check::InputMismatch, &["too short"]);
    depth.bind();
    array.draw_instances(Primitive::Points, 0..1, 0..3).unwrap();
    assert_eq!(firsts(canvas.take_drawn()), [1; 3]);
}

fn an_inactive_input_that_cannot_be_fed(context: &Context) {
    #[derive(Vertex)]
    struct Corner {
        id: u32,
        tag: f32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let corners = VertexBuffer::new(gpu, &[Corner { id: 1, tag: 2.0 }]).unwrap();
    let depth = context.probe(INPUTS, "id");
    let array = VertexArray::builder(gpu).vertices(&corners).constant("tint", &0.5_f32).build(&depth).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [1]);
}

fn blocks_that_no_code_uses(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let header =
        "layout(std140) uniform Fog { uint density; }; layout(std140) uniform Sky { uint density; uint x; } sky;
        uint fog() { return density; }
        uint thick() { return 2u * fog(); }
        uint haze() { return sky.density; }";
    let idle = context.probe(header, "uvec2(7).x");
    if cfg!(target_family = "wasm") {
        assert_finds(draw(gpu, &idle), Check::MissingBuffer, &["`Fog`", "`Sky`"]);
        return;
    }
    assert_eq!(firsts(canvas.probe(&idle, 1)), [7]);
    gpu.verify_bindings(&idle).unwrap();
    draw(gpu, context.raw_probe(header, "7", drop)).unwrap();
    draw(gpu, &context.probe(&format!("{header} uint own(uint density) {{ return density; }}"), "own(7u)")).unwrap();

    for (value, used, unused) in [("thick()", "`Fog`", "`Sky`"), ("haze()", "`Sky`", "`Fog`")] {
        let message = assert_finds(draw(gpu, &context.probe(header, value)), Check::MissingBuffer, &[used]);
        assert!(!message.contains(unused), "{message}");
    }
    // `Sky` reads binding 0 too, which is no collision.
    let foggy = context.probe(header, "thick()");
    let fog = UniformBuffer::new(gpu, &4_u32).unwrap();
    fog.bind(0).unwrap();
    assert_eq!(firsts(canvas.probe(&foggy, 1)), [8]);
    drop(fog);

    let vertex = format!("{header} void main() {{ gl_Position = vec4(0); }}");
    let fragment = format!("{header} out uvec4 pixel; void main() {{ pixel = uvec4(fog()); }}");
    let program = context.stages(&vertex, &fragment).build().unwrap();
    program.bind();
    assert_finds(draw(gpu, &program), Check::MissingBuffer, &["`Fog`"]);
    if !context.profile.is_es() {
        // The second shader of the stage calls back into the first.
        let first = format!("{header} uint other(); void main() {{ gl_Position = vec4(other()); }}");
        let second = context.glsl("uint fog(); uint other() { return fog(); }");
        let program = context.stages(&first, "void main() {}").vertex(&second).build().unwrap();
        program.bind();
        assert_finds(draw(gpu, &program), Check::MissingBuffer, &["`Fog`"]);
    }
}

fn the_start_of_a_block(context: &Context) {
    #[derive(Std140)]
    struct Camera {
        near: u32,
        far: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let camera = UniformBuffer::new(gpu, &Camera { near: 1, far: 2 }).unwrap();
    camera.bind(0).unwrap();
    let start = context.probe("layout(std140) uniform Camera { uint near; };", "near");
    assert_eq!(firsts(canvas.probe(&start, 1)), [1]);
    let end = context.probe("layout(std140) uniform Camera { uint far; };", "far");
    assert_finds(draw(gpu, &end), Check::BlockMismatch, &[]);

    let whole = context.probe("layout(std140) uniform Camera { uint near; uint far; };", "near + far");
    camera.attach(&whole, "Camera", 0).unwrap();
    start.bind();
    draw(gpu, &start).unwrap();
    let alike = context.probe("layout(std140) uniform Fog { uint near; };", "near");
    assert_finds(draw(gpu, &alike), Check::BlockMismatch, &["was attached to `Camera`"]);
}
