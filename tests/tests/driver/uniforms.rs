//! What `set_uniform` may touch, and what it says.

use crate::firsts;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    a_declared_name_is_no_loose_spelling,
    trimmed_arrays,
    declared_and_unused,
    an_array_from_an_element_on,
    advice,
    during_transform_feedback,
    the_program_in_use_is_never_lost
);

fn a_declared_name_is_no_loose_spelling(context: &Context) {
    #[derive(Vertex, Std140)]
    #[allow(non_snake_case)]
    struct Upper {
        T: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    let program = context
        .probe("uniform uint t, T; uniform uint w[2], W[2]; struct S { uint a; }; uniform S s, S_;", "t, w[1], s.a, 0");
    for name in ["t", "w[1]", "s.a"] {
        program.set_uniform(name, &1_u32).unwrap();
    }
    for name in ["T", "W[1]", "S_.a"] {
        program.set_uniform(name, &9_u32).unwrap();
    }
    program.set_uniform("s.A", &2_u32).unwrap();
    assert_eq!(canvas.probe(&program, 1), [[1, 1, 2, 0]]);

    assert_refused(
        PlainUniforms::<Upper>::new(gpu, &context.probe("uniform uint t, T;", "t")),
        &["add a field for `t`"],
    );
    assert_refused(gpu.verify_vertex::<Upper>(&context.probe("in uint t; in uint T;", "t")), &["add a field `t`"]);
    let blocks = context.probe("layout(std140) uniform b { uint T; } one; uniform B { float other; } two;", "one.T");
    assert!(gpu.verify_uniform_block::<Upper>(&blocks, "B").is_err());
}

fn declared_and_unused(context: &Context) {
    let declarations = "struct L { vec4 color; float range; float taps[2]; }; uniform L lights[4]; uniform float idle;
        uniform highp sampler2D spare;";
    let program = context.probe(declarations, "lights[0].color");
    program.set_uniform("lights[3].color", &[1.0_f32; 4]).unwrap();
    program.set_uniform("lights[3].taps", &[1.0_f32, 2.0][..]).unwrap();
    program.set_uniform("Idle", &1.0_f32).unwrap();
    program.set_uniform("spare", &1).unwrap();
    for name in ["lights[0].range", "lights[3].taps[1]", "idle"] {
        program.set_uniform(name, &1.0_f32).unwrap();
        assert_refused(program.set_uniform(name, &1_u32), &["is `float` in the shader"]);
    }
    for name in
        ["lights[4].range", "lights.range", "lights[3]", "lights[3].taps[2]", "lights[x].range", "idle[0]", "idle."]
    {
        assert_refused(program.set_uniform(name, &1.0_f32), &["no plain uniform"]);
    }
}

fn an_array_from_an_element_on(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let program = context.probe("uniform uint w[6];", "w[0], w[1], w[2], w[3]");
    program.set_uniform("w[0]", &[1_u32, 2, 3, 4, 5, 6][..]).unwrap();
    program.set_uniform("w[1]", &[7_u32, 8][..]).unwrap();
    program.set_uniform("w[3]", &Array([9_u32, 10, 11])).unwrap();
    program.set_uniform("w[5]", &[12_u32][..]).unwrap();
    assert_refused(program.set_uniform("w[3]", &[0_u32; 4][..]), &["`uint[3]` in the shader", "`uint[4]`"]);
    assert_eq!(canvas.probe(&program, 1), [[1, 7, 8, 9]]);
}

fn trimmed_arrays(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let program = context.probe("const int N = 6; uniform uint w[N];", "w[0], w[1], 0, 0");
    program.set_uniform("w", &[1_u32, 2, 3, 4, 5, 6]).unwrap();
    assert_eq!(canvas.probe(&program, 1), [[1, 2, 0, 0]]);
    program.set_uniform("w", &[7_u32, 8, 9, 9, 9][..]).unwrap();
    program.set_uniform("w[5]", &0_u32).unwrap();
    assert_eq!(canvas.probe(&program, 1), [[7, 8, 0, 0]]);
    assert_refused(program.set_uniform("w", &[0_u32; 7][..]), &["`uint[6]`", "`uint[7]`"]);
    assert_refused(program.set_uniform("w[6]", &0_u32), &["`w[6]`"]);
}

fn advice(context: &Context) {
    let declarations =
        "uniform float f; uniform uint u; uniform vec3 v[3]; layout(std140) uniform Camera { vec4 eye; } camera;";
    let program = context.probe(declarations, "f, u, v[gl_VertexID].x, camera.eye.x");
    assert_refused(program.set_uniform("f", &0.5), &["`0.5_f32`"]);
    assert_refused(program.set_uniform("u", &1), &["`1_u32`"]);
    assert_refused(program.set_uniform("v", &[[0.0_f32; 3]; 3]), &["`mat3`", "`Array<[f32; 3], 3>`"]);
    for name in ["eye", "camera.eye", "Camera.eye"] {
        assert_refused(program.set_uniform(name, &[0.0_f32; 4]), &["a member of the uniform block `Camera`"]);
    }
}

fn during_transform_feedback(context: &Context) {
    let gl = context.gpu.gl();
    let canvas = Canvas::new(&context.gpu);
    let ours = context.probe("uniform uint ours;", "ours");
    // SAFETY: the context is current.
    let capture = |program| unsafe { gl.transform_feedback_varyings(program, &["probed"], glow::INTERLEAVED_ATTRIBS) };
    let theirs = context.raw_probe("uniform uint theirs;", "theirs", capture);
    // SAFETY: the context is current.
    let outcome = unsafe {
        gl.bind_buffer_base(glow::TRANSFORM_FEEDBACK_BUFFER, 0, gl.create_buffer().ok());
        gl.buffer_data_size(glow::TRANSFORM_FEEDBACK_BUFFER, 64, glow::STREAM_COPY);
        gl.begin_transform_feedback(glow::POINTS);
        let outcome = ours.set_uniform("ours", &7_u32);
        gl.end_transform_feedback();
        outcome
    };
    VertexArray::builder(&context.gpu).build(theirs).unwrap().draw_range(Primitive::Points, 0..1).unwrap();
    assert_eq!(firsts(canvas.take_drawn()), [0]);
    if context.profile.is_modern() {
        outcome.unwrap();
        ours.bind();
        assert_eq!(firsts(canvas.probe(&ours, 1)), [7]);
    } else {
        assert_refused(outcome, &["transform feedback"]);
    }
}

fn the_program_in_use_is_never_lost(context: &Context) {
    let gl = context.gpu.gl();
    let ours = context.probe("uniform uint ours;", "ours");
    // SAFETY: the context is current.
    let spoilers: [&dyn Fn(glow::Program); 2] = unsafe {
        [&|program| gl.delete_program(program), &|program| {
            gl.transform_feedback_varyings(program, &["absent"], glow::INTERLEAVED_ATTRIBS);
            gl.link_program(program);
        }]
    };
    for spoil in spoilers {
        spoil(context.raw_probe("", "0", drop));
        let in_use = context.object(glow::CURRENT_PROGRAM);
        let outcome = ours.set_uniform("ours", &7_u32);
        assert!(in_use.is_some() && context.object(glow::CURRENT_PROGRAM) == in_use);
        if context.profile.is_modern() {
            outcome.unwrap()
        } else {
            assert_refused(outcome, &["`bind` this program first"])
        }
    }
}
