//! Draws and dispatches whose numbers lie in a storage buffer. Expected values follow sections 10.4 and 19 of the
//! OpenGL 4.6 specification.

use crate::formats::paths;
use crate::{firsts, ids, tags};
use layout_runtime::{
    Check, DrawChecks, Error, Feature, Gpu, Index, IndexBuffer, IndexStream, Primitive::Points, Program, SharedBuffer,
    Std140, Std430, StorageBuffer, VertexArray, field, glow, glow::HasContext,
};
use layout_tests::spy::{Call, Device, take_calls};
use layout_tests::{Canvas, Context, assert_refused, on_every_context};
use std::ops::Range;

on_every_context!(
    named_where_missing,
    every_index_type_and_stride,
    without_indices,
    commands_from_a_shader,
    one_call_or_a_loop,
    the_shader_sees_the_draw_id,
    refusals,
    commands_past_a_buffer,
    members_in_another_order,
    a_buffer_that_only_another_program_reads,
    dispatches,
    groups_past_the_limit
);

#[derive(Std140, Std430, Clone, Copy)]
struct Command {
    count: u32,
    instance_count: u32,
    first_index: u32,
    base_vertex: i32,
    base_instance: u32,
    /// This is here so that the stride is not GL's own.
    radius: f32,
}

#[derive(Std140, Std430)]
struct Queue {
    groups: [u32; 3],
    kept: u32,
    commands: Vec<Command>,
}

fn command(indices: Range<u32>, base_vertex: i32, instances: Range<u32>) -> Command {
    Command {
        count: indices.len() as u32,
        instance_count: instances.len() as u32,
        first_index: indices.start,
        base_vertex,
        base_instance: instances.start,
        radius: f32::NAN,
    }
}

fn queue(commands: &[Command]) -> Queue {
    Queue { groups: [0; 3], kept: 0, commands: commands.to_vec() }
}

/// Draws `commands`, which come after one that would draw nothing.
fn draw(gpu: &Gpu, array: &VertexArray, commands: &[Command]) -> Result<(), Error> {
    let buffer = StorageBuffer::new(gpu, &queue(&[&[command(0..0, 0, 0..0)], commands].concat()))?;
    // SAFETY: the checks refuse a command that reads past a buffer, and the tests that waive them give none.
    unsafe { array.draw_indirect(Points, &buffer, field!(Queue, commands), 1..1 + commands.len()) }
}

/// Vertices with the ids 10 to 17, and instances with the tags 1 to 4.
fn pool<I: Index>(gpu: &Gpu, program: &Program, indices: &[I], divisor: usize) -> VertexArray {
    let builder = VertexArray::builder(gpu).vertices(&ids(gpu, 10..18)).instances(&tags(gpu, 1..5), divisor as _);
    builder.indices(&IndexBuffer::new(gpu, indices).unwrap()).build(program).unwrap()
}

fn id_and_tag(context: &Context) -> Program {
    context.probe("in uint id; in uint tag;", "id * 10u + tag")
}

fn has_base_instance(context: &Context) -> bool {
    !context.profile.is_es() || context.has("GL_EXT_base_instance")
}

fn without_multi_draw() -> Device {
    Device {
        has: Some(|name| !name.contains("_multi_draw_indirect") && !name.starts_with("glMultiDraw")),
        ..Device::default()
    }
}

fn named_where_missing(context: &Context) {
    if context.profile.is_modern() {
        return assert!(context.gpu.supports(Feature::IndirectDraws));
    }
    let array = VertexArray::builder(&context.gpu).build(&context.probe("", "0")).unwrap();
    assert_refused(draw(&context.gpu, &array, &[]), &["storage buffers need OpenGL 4.3 or OpenGL ES 3.1"]);
}

fn every_index_type_and_stride(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let draws = |context: &Context| {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let program = id_and_tag(context);
        let commands = [command(0..1, -6, 0..1), command(0..3, 0, 0..0), command(1..3, 5, 0..2)];
        let expected = [111, 151, 171, 152, 172];
        let arrays = [
            pool(gpu, &program, &[7_u8, 0, 2], 1),
            pool(gpu, &program, &[7_u16, 0, 2], 1),
            pool(gpu, &program, &[7_u32, 0, 2], 1),
        ];
        for array in &arrays {
            draw(gpu, array, &commands).unwrap();
            assert_eq!(firsts(canvas.take_drawn()), expected);
        }
        let padded = StorageBuffer::new_std140(gpu, &queue(&commands)).unwrap();
        // SAFETY: the checks are strict.
        unsafe { arrays[0].draw_indirect(Points, &padded, field!(Queue, commands), 0..3) }.unwrap();
        assert_eq!(firsts(canvas.take_drawn()), expected);

        let shared = SharedBuffer::new(gpu).unwrap();
        let _before = shared.storage(&0_u32).unwrap();
        let fixed = shared.storage(&commands).unwrap();
        // SAFETY: the checks are strict.
        unsafe { arrays[1].draw_indirect(Points, &fixed, field!([Command; 3]), 0..3) }.unwrap();
        assert_eq!(firsts(canvas.take_drawn()), expected);

        if has_base_instance(context) {
            draw(gpu, &arrays[2], &[command(1..2, 0, 2..4)]).unwrap();
            assert_eq!(firsts(canvas.take_drawn()), [103, 104]);
        }
        // GL does not divide the base instance by the divisor. ANGLE emulates a divisor of 2, and then drops the base.
        if has_base_instance(context) && !context.renderer().contains("ANGLE") {
            draw(gpu, &pool(gpu, &program, &[0_u8], 2), &[command(0..1, 0, 2..6)]).unwrap();
            assert_eq!(firsts(canvas.take_drawn()), [103, 103, 104, 104]);
        }
    };
    draws(context);
    context.spied(without_multi_draw(), draws);
}

fn without_indices(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let draws = |context: &Context| {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let program = context.probe("in uint id;", "id");
        let commands = StorageBuffer::new(gpu, &vec![[2_u32, 1, 0, 0], [1, 2, 5, 0], [2, 1, 7, 0]]).unwrap();
        for path in paths(context) {
            let array = VertexArray::builder(gpu).path(path).vertices(&ids(gpu, 10..18)).build(&program).unwrap();
            // SAFETY: the checks are strict.
            let draw = |range| unsafe { array.draw_indirect(Points, &commands, field!(Vec<[u32; 4]>), range) };
            draw(0..2).unwrap();
            assert_eq!(firsts(canvas.take_drawn()), [10, 11, 15, 15]);
            assert_refused(draw(0..3), &["[2]` is wrong", "vertices of `Id` 7..9 are needed", "holds 8"]);
            draw(3..3).unwrap();
            assert!(canvas.take_drawn().is_empty());
        }
    };
    draws(context);
    context.spied(without_multi_draw(), draws);
}

/// The dispatch is a raw one, so only `draw_indirect` issues a barrier.
fn commands_from_a_shader(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let cull = context.compute(
        "struct Command { uint count, instance_count, first_index; int base_vertex; uint base_instance; float radius; };
        layout(std430, binding = 0) buffer Queue { uvec3 groups; uint kept; Command commands[]; };
        void main() {
            uint id = gl_GlobalInvocationID.x;
            if (id % 3u == 0u) commands[atomicAdd(kept, 1u)] = Command(1u, 1u, 0u, int(id), 0u, 0.0);
        }",
    );
    let buffer = StorageBuffer::<Queue>::zeroed(gpu, 8).unwrap();
    buffer.attach(&cull, "Queue", 0).unwrap();
    let program = id_and_tag(context);
    let array = pool(gpu, &program, &[0_u16], 1);
    gpu.check_draws(DrawChecks::Off);
    cull.bind();
    // SAFETY: the context has compute shaders, and each command draws one of the eight vertices.
    unsafe {
        gpu.gl().dispatch_compute(8, 1, 1);
        program.bind();
        array.draw_indirect(Points, &buffer, field!(Queue, commands), 0..8).unwrap();
    }
    assert_eq!(firsts(canvas.take_drawn()), [101, 131, 161]);
    assert_eq!(buffer.get(field!(Queue, kept)).unwrap(), 3);
}

fn one_call_or_a_loop(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let calls_are = |context: &Context, draws: &[Call]| {
        let gpu = &context.gpu;
        let _canvas = Canvas::new(gpu);
        let program = id_and_tag(context);
        let array = pool(gpu, &program, &[0_u16], 1);
        let buffer = StorageBuffer::new(gpu, &queue(&[command(0..1, 0, 0..1); 3])).unwrap();
        let calls = || {
            take_calls();
            // SAFETY: each command draws the first vertex.
            unsafe { array.draw_indirect(Points, &buffer, field!(Queue, commands), 1..3) }.unwrap();
            take_calls()
        };
        assert_eq!(calls(), [&[Call::CommandBarrier, Call::Download { offset: 40, size: 48 }], draws].concat());
        gpu.check_draws(DrawChecks::Off);
        assert_eq!(calls(), [&[Call::CommandBarrier], draws].concat());
        gpu.check_draws(DrawChecks::Strict);
        gpu.allow(&program, Check::IndirectCommand).unwrap();
        assert_eq!(calls(), [&[Call::CommandBarrier], draws].concat());
    };
    if !context.profile.is_es() || context.has("GL_EXT_multi_draw_indirect") {
        context.spied(Device::default(), |context| calls_are(context, &[Call::MultiDraw(2)]));
    }
    context.spied(without_multi_draw(), |context| calls_are(context, &[Call::IndirectDraw; 2]));
}

fn the_shader_sees_the_draw_id(context: &Context) {
    // Only desktop GL defines `gl_DrawID` for an indirect draw.
    if !context.profile.is_modern() || context.profile.is_es() {
        return;
    }
    let draw_ids = |context: &Context, commands: &[Command]| {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let stages = context.probe_stages("in uint id; in uint tag;", "uint(gl_DrawIDARB) * 100u + id + tag");
        let program = stages.header("#extension GL_ARB_shader_draw_parameters : require").build().unwrap();
        program.bind();
        draw(gpu, &pool(gpu, &program, &[0_u16], 1), commands).map(|()| firsts(canvas.take_drawn()))
    };
    let commands = [command(0..1, 0, 0..1), command(0..1, 1, 0..1)];
    assert_eq!(draw_ids(context, &commands).unwrap(), [11, 112]);
    context.spied(without_multi_draw(), |context| {
        assert_eq!(draw_ids(context, &commands[..1]).unwrap(), [11]);
        assert_refused(draw_ids(context, &commands), &["`gl_DrawID`, which is 0", "Check::MissingDrawParameter"]);
    });
}

fn refusals(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    gpu.check_draws(DrawChecks::Off);
    let program = id_and_tag(context);
    let array = pool(gpu, &program, &[0_u16], 1);
    let buffer = StorageBuffer::<Queue>::zeroed(gpu, 4).unwrap();
    // SAFETY: commands of zeros draw nothing.
    let draw = |array: &VertexArray, buffer, range| unsafe {
        array.draw_indirect(Points, buffer, field!(Queue, commands), range)
    };
    assert_refused(draw(&array, &buffer, 2..5), &["elements of `commands` 2..5 are needed", "holds 4"]);
    assert_refused(draw(&array, &buffer, Range { start: 3, end: 1 }), &["ends before it starts"]);
    assert_refused(draw(&array, &buffer, 0..usize::MAX), &["holds 4"]);

    let short = StorageBuffer::<Vec<[u32; 4]>>::zeroed(gpu, 1).unwrap();
    // SAFETY: as above.
    let refusal = unsafe { array.draw_indirect(Points, &short, field!(Vec<[u32; 4]>), 0..1) };
    assert_refused(refusal, &["five 32-bit integers", "`[u32; 4]` has four", "`base_vertex: i32`"]);

    // SAFETY: the context stays current.
    let other_gpu = unsafe { Gpu::new(gpu.gl().clone()) }.unwrap();
    let foreign = StorageBuffer::<Queue>::zeroed(&other_gpu, 1).unwrap();
    assert!(matches!(draw(&array, &foreign, 0..1), Err(Error::OtherGpu)));

    if gpu.supports(Feature::PersistentMapping) {
        let mut stream = IndexStream::new(gpu, &[0_u16; 3]).unwrap();
        stream.write(&[0; 3]).unwrap();
        let builder = VertexArray::builder(gpu).vertices(&ids(gpu, 0..1)).instances(&tags(gpu, 0..1), 1);
        let streamed = builder.indices(&stream).build(&program).unwrap();
        assert_refused(
            draw(&streamed, &buffer, 0..1),
            &[&format!("start at byte {}", stream.offset()), "`IndexBuffer`"],
        );
    }
}

fn members_in_another_order(context: &Context) {
    #[derive(Std430)]
    struct Swapped {
        #[layout(name = "instanceCount")]
        instances: u32,
        count: u32,
        first: u32,
        base_instance: u32,
        material: u32,
    }
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = id_and_tag(context);
    let builder = VertexArray::builder(gpu).vertices(&ids(gpu, 10..18)).instances(&tags(gpu, 1..5), 1);
    let plain = builder.build(&program).unwrap();
    draw(gpu, &plain, &[command(1..3, 0, 0..1)]).unwrap();
    assert_eq!(firsts(canvas.take_drawn()), [111, 121]);
    let advice = "without indices, start the struct with `count`, `instance_count`, `first`, `base_instance`";
    assert_refused(draw(gpu, &plain, &[command(1..3, 0, 3..4)]), &["`base_instance` is 3, but GL reads 0", advice]);

    let indexed = pool(gpu, &program, &[0_u8, 1, 2], 1);
    let draw = |command| {
        let buffer = StorageBuffer::new(gpu, &vec![command])?;
        // SAFETY: the checks are strict.
        unsafe { indexed.draw_indirect(Points, &buffer, field!(Vec<Swapped>), 0..1) }
    };
    let one = || Swapped { instances: 1, count: 1, first: 0, base_instance: 0, material: 0 };
    assert_refused(draw(Swapped { count: 3, ..one() }), &["`instance_count` is 1, but GL reads 3", "with indices"]);
    assert_refused(draw(Swapped { base_instance: 2, ..one() }), &["`base_instance` is 2, but GL reads 0"]);
}

fn commands_past_a_buffer(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let program = id_and_tag(context);
    let array = pool(gpu, &program, &[7_u16, 1, 2, u16::MAX], 1);
    let finds = |bad: Command, problem: &str| {
        let refusal = draw(gpu, &array, &[command(0..3, 0, 0..4), bad]);
        assert_refused(refusal, &["the command `commands[2]` is wrong", problem, "Check::IndirectCommand"]);
    };
    finds(command(2..5, 0, 0..1), "indices 2..5 are needed, but the buffer holds 4");
    finds(Command { first_index: u32::MAX, ..command(0..2, 0, 0..1) }, "indices 4294967295..4294967297");
    finds(command(1..3, 6, 0..1), "vertices of `Id` 6..9 are needed, but the buffer holds 8");
    finds(command(0..3, -2, 0..1), "base vertex of -2 puts the index 1 before the first vertex");
    finds(command(0..1, i32::MIN, 0..1), "before the first vertex");
    finds(command(0..1, 0, 0..5), "instance elements of `Tag` 0..5 are needed, but the buffer holds 4");
    finds(command(2..4, 0, 0..1), "vertices of `Id` 0..65536");
    if has_base_instance(context) {
        finds(command(0..1, 0, 3..5), "instance elements of `Tag` 3..5");
    }

    // A command that draws nothing may hold anything, and the restart index needs no vertex.
    // SAFETY: every context with storage buffers has this state.
    unsafe { gpu.gl().enable(glow::PRIMITIVE_RESTART_FIXED_INDEX) };
    draw(gpu, &array, &[command(90..90, 99, 0..9), command(0..90, 99, 0..0), command(1..4, -1, 0..1)]).unwrap();

    if context.profile.is_es() {
        context.spied(Device { has: Some(|name| name != "GL_EXT_base_instance"), ..Device::default() }, |context| {
            let _canvas = Canvas::new(&context.gpu);
            let program = id_and_tag(context);
            let refusal = draw(&context.gpu, &pool(&context.gpu, &program, &[0_u8], 1), &[command(0..1, 0, 1..2)]);
            assert_refused(refusal, &["`commands[1]`", "base instance is 1", "GL_EXT_base_instance"]);
        });
    }
}

fn a_buffer_that_only_another_program_reads(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let inputs = "layout(location = 0) in uint id; layout(location = 1) in uint tag;";
    let depth = context.probe(inputs, "id");
    let array = pool(gpu, &depth, &[0_u8], 1);
    draw(gpu, &array, &[command(0..1, 0, 0..5)]).unwrap();
    let _color = context.probe(inputs, "id + tag");
    assert_refused(draw(gpu, &array, &[command(0..1, 0, 0..5)]), &["instance elements of `Tag` 0..5"]);
}

/// Counts its invocations in `kept`.
fn counter(context: &Context) -> Program {
    context.compute("layout(std430, binding = 1) buffer Count { uint kept; }; void main() { atomicAdd(kept, 1u); }")
}

fn dispatches(context: &Context) {
    #[derive(Std430)]
    struct Passes {
        skipped: u32,
        groups: Vec<[u32; 3]>,
    }
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let plan = context.compute(
        "layout(std430, binding = 0) buffer Passes { uint skipped; uvec3 groups[]; };
        void main() { groups[1] = uvec3(2, 3, 4); }",
    );
    let passes = StorageBuffer::<Passes>::zeroed(gpu, 2).unwrap();
    passes.attach(&plan, "Passes", 0).unwrap();
    plan.dispatch([1; 3]).unwrap();
    let counter = counter(context);
    let count = StorageBuffer::new(gpu, &0_u32).unwrap();
    count.attach(&counter, "Count", 1).unwrap();
    // SAFETY: the checks are strict.
    let run =
        |program: &Program, pass: usize| unsafe { program.dispatch_indirect(&passes, field!(Passes, groups[pass])) };
    run(&counter, 0).unwrap();
    assert_eq!(count.read().unwrap(), 0);
    run(&counter, 1).unwrap();
    assert_eq!(count.read().unwrap(), 24);
    assert_refused(run(&counter, 2), &["index 2", "length is 2"]);
    assert_refused(run(&context.probe("", "0"), 1), &["only a program with a compute shader"]);
}

fn groups_past_the_limit(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let counter = counter(context);
    let count = StorageBuffer::new(gpu, &0_u32).unwrap();
    count.attach(&counter, "Count", 1).unwrap();
    // SAFETY: the context has compute shaders.
    let most = unsafe { gpu.gl().get_parameter_indexed_i32(glow::MAX_COMPUTE_WORK_GROUP_COUNT, 1) } as u32;
    let buffer = StorageBuffer::new(gpu, &Queue { groups: [1, most + 1, 1], ..queue(&[]) }).unwrap();
    // SAFETY: the checks are strict.
    let refusal = unsafe { counter.dispatch_indirect(&buffer, field!(Queue, groups)) };
    assert_refused(refusal, &["the command `groups`", "GL_MAX_COMPUTE_WORK_GROUP_COUNT", "Check::IndirectCommand"]);
}
