//! WebGL's own rules, each an error before the call and not a line in the console.

use crate::own_objects::{draws_on_an_old_context, upload};
use crate::{Id, firsts, ids};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::vertex::ConfigureOptions;
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, new_canvas_context, on_every_context};

on_every_context!(
    strides_and_offsets,
    a_range_smaller_than_its_block,
    ranges_that_raw_calls_bind,
    a_block_that_a_raw_call_moves,
    glow_alone,
    another_context,
    webgl1,
    a_lost_context
);

fn strides_and_offsets(context: &Context) {
    #[derive(Vertex)]
    struct Long {
        id: u32,
        #[layout(skip)]
        _rest: [u8; 252],
    }
    let gl = context.gpu.gl();
    let program = context.probe("in uint id;", "id");
    assert_refused(
        VertexBuffer::<Long>::new(&context.gpu, &[]),
        &["the stride of `Long` is 256", "WebGL allows at most 255"],
    );
    upload(gl, glow::ARRAY_BUFFER, &[0; 8]);
    // SAFETY: nothing is drawn.
    assert_refused(
        unsafe { vertex::configure_with::<Id>(gl, &program, &ConfigureOptions::new().offset(2)) },
        &["`Id.id`", "multiples of 4"],
    );
}

fn a_range_smaller_than_its_block(context: &Context) {
    let gpu = &context.gpu;
    // WebGL refuses these draws itself, so they are errors in every mode.
    gpu.check_draws(DrawChecks::Off);
    let canvas = Canvas::new(&context.gpu);
    let program = context.probe("layout(std140) uniform B { uint n[5]; };", "n[4]");
    let array = VertexArray::builder(gpu).build(&program).unwrap();
    let draw = || array.draw_range(Primitive::Points, 0..1);
    assert_refused(draw(), &["`B` needs 80 bytes", "binding 0 has 0"]);
    let right = UniformBuffer::new(gpu, &[7_u32; 5]).unwrap();
    let small = UniformBuffer::new(gpu, &0_u32).unwrap();
    right.attach(&program, "B", 0).unwrap();
    draw().unwrap();
    assert_eq!(firsts(canvas.take_drawn()), [7]);
    small.bind(0).unwrap();
    assert_refused(draw(), &["`B` needs 80 bytes", "binding 0 has 16"]);
    right.bind(0).unwrap();
    draw().unwrap();
    drop(right);
    assert_refused(draw(), &["binding 0 has 0"]);
    drop(program);
    assert_refused(draw(), &["no program is in use"]);
}

fn ranges_that_raw_calls_bind(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    gpu.check_draws(DrawChecks::Off);
    let canvas = Canvas::new(gpu);
    let program = context.probe("layout(std140) uniform B { uint n[5]; };", "n[4]");
    let array = VertexArray::builder(gpu).build(&program).unwrap();
    let draw = || array.draw_range(Primitive::Points, 0..1).map(|()| firsts(canvas.take_drawn()));
    // SAFETY: each buffer has that many bytes.
    let bind = |buffer, size| unsafe { gl.bind_buffer_range(glow::UNIFORM_BUFFER, 0, buffer, 0, size) };
    let ours = UniformBuffer::new(gpu, &[7_u32; 5]).unwrap();
    let small = UniformBuffer::new(gpu, &0_u32).unwrap();
    let theirs = upload(gl, glow::UNIFORM_BUFFER, &std140::to_vec(&[8_u32; 5]));

    ours.attach(&program, "B", 0).unwrap();
    bind(Some(ours.raw()), 32);
    assert_refused(draw(), &["binding 0 has 32"]);
    bind(Some(ours.raw()), 80);
    assert_eq!(draw().unwrap(), [7]);
    for _ in 0..2 {
        small.bind(0).unwrap();
        assert_refused(draw(), &["binding 0 has 16"]);
        bind(theirs, 80);
        assert_eq!(draw().unwrap(), [8]);
    }
}

/// The binding that was cached for the block must not refuse a draw that WebGL takes.
fn a_block_that_a_raw_call_moves(context: &Context) {
    let gpu = &context.gpu;
    gpu.check_draws(DrawChecks::Off);
    let canvas = Canvas::new(gpu);
    let program = context.probe("layout(std140) uniform B { uint n[5]; };", "n[4]");
    let array = VertexArray::builder(gpu).build(&program).unwrap();
    let draw = || array.draw_range(Primitive::Points, 0..1).map(|()| firsts(canvas.take_drawn()));
    let [first, second] = [7_u32, 8].map(|n| UniformBuffer::new(gpu, &[n; 5]).unwrap());
    let small = UniformBuffer::new(gpu, &0_u32).unwrap();
    first.attach(&program, "B", 0).unwrap();
    assert_eq!(draw().unwrap(), [7]);

    // SAFETY: the program has one block.
    unsafe { gpu.gl().uniform_block_binding(program.raw(), 0, 1) };
    second.bind(1).and_then(|()| small.bind(0)).unwrap();
    assert_eq!(draw().unwrap(), [8]);
    first.bind(0).and_then(|()| small.bind(1)).unwrap();
    assert_refused(draw(), &["`B` needs 80 bytes", "binding 1 has 16"]);
}

fn glow_alone(context: &Context) {
    // SAFETY: the crate's objects are left alone.
    let gpu = unsafe { Gpu::new(context.gpu.gl().clone()) }.unwrap();
    let context = &Context { profile: context.profile, gpu, owner: context.owner.clone() };
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    let blocks = context.probe("uniform uint u; layout(std140) uniform B { uint n; };", "n + u");
    let program = context.probe("in uint id; uniform uint u;", "id + u");
    let mut stream = UniformStream::new(gpu, &0_u32).unwrap();
    stream.bind(0).and_then(|()| stream.write(&1)).unwrap();
    for outcome in [
        stream.attach(&blocks, "B", 0),
        gpu.reflect(&blocks).map(drop),
        gpu.verify_bindings(&blocks),
        blocks.set_uniform("u", &1_u32),
    ] {
        assert_refused(outcome, &["`Gpu::with_webgl`"]);
    }
    program.set_uniform("u", &10_u32).unwrap();
    let mut indices = IndexBuffer::new(gpu, &[0_u8]).unwrap();
    indices.extend(&[2]).unwrap();
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, 1..4)).indices(&indices).build(&program).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [11, 13]);
}

fn another_context(context: &Context) {
    // SAFETY: it is refused.
    assert_refused(
        unsafe { Gpu::with_webgl(context.gpu.gl().clone(), new_canvas_context("webgl2")) },
        &["not made from this"],
    );
}

fn webgl1(_: &Context) {
    draws_on_an_old_context(
        &glow::Context::from_webgl1_context(new_canvas_context("webgl")),
        "precision highp float;",
        true,
    );
}

fn a_lost_context(context: &Context) {
    let gpu = &context.gpu;
    let program = context.probe("in uint id; uniform uint u; layout(std140) uniform B { uint n; };", "id + u + n");
    let mut vertices = ids(gpu, [0]);
    let mut block = UniformBuffer::new(gpu, &0_u32).unwrap();
    let mut stream = UniformStream::new(gpu, &0_u32).unwrap();
    let array = VertexArray::builder(gpu).vertices(&vertices).build(&program).unwrap();
    program.set_uniform("u", &0_u32).unwrap();
    let extension = context.owner.get_extension("WEBGL_lose_context").unwrap().unwrap();
    js_sys::Function::new_with_args("extension", "extension.loseContext()").call1(&extension, &extension).unwrap();
    let outcomes = [
        array.draw(Primitive::Points),
        vertices.write(&[Id { id: 0 }]),
        block.write(&1),
        block.bind(0),
        block.attach(&program, "B", 0),
        stream.write(&1),
        program.set_uniform("u", &1_u32),
        gpu.reflect(&program).map(drop),
        gpu.verify_bindings(&program),
        IndexBuffer::new(gpu, &[0_u8]).map(drop),
        VertexArray::builder(gpu).build(&program).map(drop),
        context.probe_stages("", "0").build().map(drop),
        // SAFETY: it is refused.
        unsafe { Gpu::with_webgl(gpu.gl().clone(), context.owner.clone()) }.map(drop),
        // SAFETY: the same.
        unsafe { Gpu::new(gpu.gl().clone()) }.map(drop),
    ];
    assert!(outcomes.iter().all(|outcome| matches!(outcome, Err(Error::ContextLost))), "{outcomes:?}");
    // The loss itself is an error, once.
    context.owner.get_error();
}
