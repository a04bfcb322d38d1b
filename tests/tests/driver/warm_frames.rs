//! With the draw checks off, a frame that is like an earlier one never waits for the browser's GPU process.

use crate::own_objects::upload;
use crate::{Id, Tag, firsts, ids};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::spy::WebGlCall;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    growth_is_seen_to_wait,
    vertices_indices_and_draws,
    blocks_of_several_sizes_at_one_binding,
    plain_uniforms,
    glow_alone,
    a_failed_relink_or_a_deleted_program,
);

/// Whether both Chromium and WebKit take the call without waiting for their GPU process.
///
/// In a trace of Chromium's `gpu` category, each call that waits shows as `CommandBufferProxyImpl::WaitForGetOffset`.
/// In WebKit, a call waits if it sends a message that `RemoteGraphicsContextGL.messages.in` marks `Synchronous`, as
/// every query about a program's uniform blocks does.
fn is_known_not_to_wait(call: &WebGlCall) -> bool {
    use glow::*;
    matches!(
        (call.method.as_str(), call.numbers.as_slice()),
        ("isContextLost" | "useProgram" | "bufferData" | "bufferSubData", _)
            | ("bindBuffer" | "bindBufferBase" | "bindBufferRange" | "bindVertexArray", _)
            | ("vertexAttribIPointer" | "vertexAttribI4ui", _)
            | ("drawArrays" | "drawArraysInstanced" | "drawElements" | "drawElementsInstanced", _)
            | ("uniform1uiv", _)
            | ("getParameter", [CURRENT_PROGRAM | VERTEX_ARRAY_BINDING | ARRAY_BUFFER_BINDING | MAX_TEXTURE_SIZE])
            | ("getIndexedParameter", [UNIFORM_BUFFER_BINDING | TRANSFORM_FEEDBACK_BUFFER_BINDING, _])
            | ("getProgramParameter", [DELETE_STATUS | LINK_STATUS])
    )
}

fn waits_during(context: &Context, work: impl FnOnce()) -> Vec<WebGlCall> {
    let calls = context.calls_during(work);
    assert!(!calls.is_empty(), "no call was recorded");
    calls.into_iter().filter(|call| !is_known_not_to_wait(call)).collect()
}

/// Runs `frame` with a length of 9, and then with lengths up to that, which must not wait.
/// Each frame draws one row, which holds `expected` of its length.
fn assert_warm(context: &Context, expected: impl Fn(u32) -> Vec<u32>, mut frame: impl FnMut(u32) -> Result<(), Error>) {
    context.gpu.check_draws(DrawChecks::Off);
    let canvas = Canvas::new(&context.gpu);
    frame(9).unwrap();
    canvas.take();
    for len in [3, 8, 2, 9, 9] {
        assert_eq!(waits_during(context, || frame(len).unwrap()), [], "with a length of {len}");
        assert_eq!(firsts(canvas.take_drawn()), expected(len));
    }
}

fn growth_is_seen_to_wait(context: &Context) {
    let mut stream = VertexStream::new(&context.gpu, &[Id { id: 0 }]).unwrap();
    let waits = waits_during(context, || stream.write(&[Id { id: 0 }; 2]).unwrap());
    let numbers = vec![glow::COPY_WRITE_BUFFER, glow::BUFFER_SIZE];
    assert_eq!(waits, [WebGlCall { method: "getBufferParameter".into(), numbers, answer: Some(8) }]);
}

fn vertices_indices_and_draws(context: &Context) {
    let gpu = &context.gpu;
    let program = context.probe("in uint id; in uint tag;", "id + tag");
    let mut buffer = ids(gpu, []);
    let mut stream = VertexStream::<Id>::new(gpu, &[]).unwrap();
    let mut tags = VertexStream::<Tag>::new(gpu, &[]).unwrap();
    let mut shared = SharedBuffer::new(gpu).unwrap().vertices(&[Id { id: 0 }; 9]).unwrap();
    let mut bytes = ByteBuffer::new(gpu, &[0; 4]).unwrap();
    let mut indices = IndexBuffer::<u16>::new(gpu, &[]).unwrap();
    let mut index_stream = IndexStream::<u16>::new(gpu, &[]).unwrap();
    let described = bytes.attribute("id", Format::vector(Component::U32, 1, Conversion::Exact).unwrap());
    let constant = || VertexArray::builder(gpu).constant("tag", &100_u32);
    let mut swapped = constant().vertices(&buffer).indices(&indices).build(&program).unwrap();
    let of_bytes = constant().vertices(&described).build(&program).unwrap();
    let instanced = VertexArray::builder(gpu).vertices(&stream).instances(&tags, 1);
    let instanced = instanced.indices(&index_stream).build(&program).unwrap();
    let streamed = constant().vertices(&stream).build(&program).unwrap();

    let frame = |len: u32| {
        let vertices = vec![Id { id: len }; len as usize];
        // The last one restarts the primitive.
        let order = Vec::from_iter((0..len as u16).chain([u16::MAX]));
        buffer.write(&vertices[1..])?;
        buffer.extend(&vertices[..1])?;
        buffer.write_at(0, &vertices[..1])?;
        stream.write(&vertices)?;
        tags.write(&vec![Tag { tag: 100 }; len as usize])?;
        shared.write(&vertices)?;
        bytes.write(&len.to_ne_bytes().repeat(len as usize))?;
        bytes.write_at(0, &len.to_ne_bytes())?;
        indices.write(&order[..1])?;
        indices.extend(&order[1..])?;
        indices.write_at(0, &[0])?;
        index_stream.write(&order)?;

        swapped.replace(&buffer)?;
        swapped.draw(Primitive::Points)?;
        swapped.replace(&shared)?;
        swapped.replace_indices(&indices)?;
        swapped.draw_base_vertex(Primitive::Points, 0..1, 1)?;
        of_bytes.draw(Primitive::Points)?;
        instanced.draw_instances(Primitive::Points, 0..2, 1..2)?;
        instanced.draw_instances(Primitive::Points, 0..2, 0..2)?;
        streamed.draw_range(Primitive::Points, 1..2)?;
        streamed.draw_instances(Primitive::Points, 0..2, 0..2)?;
        streamed.bind()
    };
    // The second instances add two pixels in the next row.
    assert_warm(context, |len| vec![len + 100; len as usize + 2], frame);
}

#[derive(Std140, Clone, Copy)]
struct Small {
    n: u32,
}

#[derive(Std140)]
struct Large {
    n: [u32; 5],
}

fn blocks_of_several_sizes_at_one_binding(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let small = context.probe("layout(std140) uniform B { uint n; };", "n");
    let large = context.probe("layout(std140) uniform B { uint n[5]; };", "n[4]");
    let blockless = context.probe("", "70");
    let own = context.raw_probe("layout(std140) uniform B { uint n; };", "n", drop);
    let array = VertexArray::builder(gpu).build(&small).unwrap();
    let mut buffer = UniformBuffer::new(gpu, &Large { n: [0; 5] }).unwrap();
    let mut stream = UniformStream::new(gpu, &Small { n: 0 }).unwrap();
    let mut many = UniformArray::<Small>::new(gpu, &[]).unwrap();
    let mut shared = SharedBuffer::new(gpu).unwrap().uniform(&Large { n: [0; 5] }).unwrap();
    let mut reflected = ReflectedBuffer::new(gpu, &small, "B", &Small { n: 0 }).unwrap();
    let raw_buffers = [50, 60].map(|n| upload(gl, glow::UNIFORM_BUFFER, &std140::to_vec(&Small { n })));
    buffer.attach(&large, "B", 0).unwrap();
    stream.attach(own, "B", 0).unwrap();

    let frame = |len: u32| {
        let mut pixels = 0..;
        let mut draw = || pixels.next().map_or(Ok(()), |pixel| array.draw_range(Primitive::Points, pixel..pixel + 1));
        buffer.write(&Large { n: [0; 5] })?;
        buffer.set(field!(Large, n), &[1; 5])?;
        buffer.set_at(field!(Large, n), 4, &[len])?;
        shared.write(&Large { n: [len + 10; 5] })?;
        many.write(&vec![Small { n: 0 }; len as usize])?;
        many.write_at(0, &Small { n: 1 })?;
        many.set(1, field!(Small, n), &(len + 20))?;
        reflected.write(&Small { n: 0 })?;
        reflected.set(field!(Small, n), &(len + 30))?;

        large.bind();
        buffer.bind(0).and_then(|()| draw())?;
        small.bind();
        many.bind(1, 0).and_then(|()| draw())?;
        reflected.bind(0).and_then(|()| draw())?;
        // SAFETY: the program is linked.
        unsafe { gl.use_program(Some(own)) };
        stream.bind(0)?;
        stream.write(&Small { n: len + 40 }).and_then(|()| draw())?;
        for raw_buffer in raw_buffers {
            large.bind();
            shared.bind(0).and_then(|()| draw())?;
            small.bind();
            // SAFETY: the buffer is alive.
            unsafe { gl.bind_buffer_base(glow::UNIFORM_BUFFER, 0, raw_buffer) };
            draw()?;
        }
        blockless.bind();
        draw()
    };
    assert_warm(context, |len| vec![len, len + 20, len + 30, len + 40, len + 10, 50, len + 10, 60, 70], frame);
}

fn plain_uniforms(context: &Context) {
    let gpu = &context.gpu;
    let ours = context.probe("uniform uint n; uniform uint m;", "n + m");
    let own = context.raw_probe("uniform uint n;", "n", drop);
    let array = VertexArray::builder(gpu).build(&ours).unwrap();
    let of_ours = PlainUniforms::<Small>::partial(gpu, &ours, &["m"]).unwrap();
    let of_own = PlainUniforms::<Small>::new(gpu, own).unwrap();

    let frame = |len: u32| {
        // SAFETY: the program is linked.
        let use_own = || unsafe { gpu.gl().use_program(Some(own)) };
        use_own();
        of_own.set(&Small { n: len })?;
        of_ours.set(&Small { n: len })?;
        ours.set_uniform("m", &10_u32)?;
        array.draw_range(Primitive::Points, 0..1)?;
        ours.bind();
        array.draw_range(Primitive::Points, 1..2)?;
        of_own.set(&Small { n: len + 30 })?;
        of_ours.set(&Small { n: len + 1 })?;
        ours.set_uniform("m", &19_u32)?;
        array.draw_range(Primitive::Points, 2..3)?;
        use_own();
        array.draw_range(Primitive::Points, 3..4)
    };
    assert_warm(context, |len| vec![len, len + 10, len + 20, len + 30], frame);
}

fn glow_alone(context: &Context) {
    // SAFETY: the crate's objects are left alone.
    let gpu = unsafe { Gpu::new(context.gpu.gl().clone()) }.unwrap();
    let context = &Context { profile: context.profile, gpu, owner: context.owner.clone() };
    let program = context.probe("in uint id; uniform uint u;", "id + u");
    let mut stream = VertexStream::<Id>::new(&context.gpu, &[]).unwrap();
    let array = VertexArray::builder(&context.gpu).vertices(&stream).build(&program).unwrap();
    let frame = |len: u32| {
        stream.write(&vec![Id { id: len }; len as usize])?;
        program.set_uniform("u", &len)?;
        array.draw(Primitive::Points)
    };
    assert_warm(context, |len| vec![2 * len; len as usize], frame);
}

/// Each is refused, although the query that waits is not made.
fn a_failed_relink_or_a_deleted_program(context: &Context) {
    let gl = context.gpu.gl();
    context.gpu.check_draws(DrawChecks::Off);
    let assert_spoilt = |spoil: &dyn Fn(glow::Program), reason| {
        let own = context.raw_probe("uniform uint n;", "n", drop);
        let uniforms = PlainUniforms::<Small>::new(&context.gpu, own).unwrap();
        let _in_use = context.probe("", "0");
        uniforms.set(&Small { n: 1 }).unwrap();
        spoil(own);
        assert_refused(uniforms.set(&Small { n: 2 }), &[reason]);
        context.assert_no_error();
    };
    // SAFETY: the program is the test's own.
    let fail_a_relink = |program| unsafe {
        gl.transform_feedback_varyings(program, &["absent"], glow::INTERLEAVED_ATTRIBS);
        gl.link_program(program);
    };
    // SAFETY: the same.
    let delete = |program| unsafe { gl.delete_program(program) };
    assert_spoilt(&fail_a_relink, "not linked");
    assert_spoilt(&delete, "deleted");
}
