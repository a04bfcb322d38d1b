//! Hundreds of frames with no wait between them: each must draw its own data, in both modes.

use crate::Id;
use crate::formats::paths;
use layout_runtime::{
    Feature, Primitive, Program, Std140, StorageStream, StreamMode, UniformBuffer, UniformStream, Vertex, VertexArray,
    VertexStream,
};
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(uniforms, storage, vertices, a_taken_binding_is_left_alone, modes_follow_the_context);
// A panic ends a wasm program.
#[cfg(not(target_family = "wasm"))]
on_every_context!(a_write_that_panics_changes_nothing);

const FRAMES: u32 = 600;

/// A write of this many words makes a new persistent stream replace its buffer.
pub(crate) const OUTGROWS_A_STREAM: usize = 20_000;

#[derive(Std140)]
struct Frame {
    number: u32,
}

pub(crate) fn modes(context: &Context) -> Vec<StreamMode> {
    let has_storage = context.has("GL_ARB_buffer_storage") || context.has("GL_EXT_buffer_storage");
    let persistent = (context.profile.is_modern() && has_storage).then_some(StreamMode::Persistent);
    persistent.into_iter().chain([StreamMode::Orphaning]).collect()
}

/// Draws `value` to pixel number `frame`. The fragment stage reads it, since that runs the latest.
fn painter(context: &Context, inputs: &str, passed: &str, blocks: &str, value: &str) -> Program {
    let vertex = format!(
        "uniform uint frame; {inputs} flat out uvec4 passed;
        void main() {{
            passed = uvec4({passed});
            gl_PointSize = 1.0;
            gl_Position = vec4((vec2(frame % 32u, frame / 32u) + 0.5) / 16.0 - 1.0, 0, 1);
        }}"
    );
    let fragment = format!("{blocks} flat in uvec4 passed; out uvec4 pixel; void main() {{ pixel = uvec4({value}); }}");
    let program = context.stages(&vertex, &fragment).build().unwrap();
    program.bind();
    program
}

/// Runs `draw` for each frame, and reads the pixels only at the end.
fn assert_frames(context: &Context, program: &Program, mut draw: impl FnMut(u32) -> [u32; 4]) {
    let canvas = Canvas::new(&context.gpu);
    let expected: Vec<_> =
        (0..FRAMES).map(|frame| program.set_uniform("frame", &frame).map(|()| draw(frame)).unwrap()).collect();
    assert_eq!(canvas.take_drawn(), expected);
}

fn uniforms(context: &Context) {
    let program = painter(context, "", "0", "layout(std140) uniform Frame { uint number; };", "number");
    let point = VertexArray::builder(&context.gpu).build(&program).unwrap();
    for mode in modes(context) {
        let mut stream = UniformStream::with_mode(&context.gpu, &Frame { number: 0 }, mode).unwrap();
        stream.attach(&program, "Frame", 1).unwrap();
        assert_frames(context, &program, |number| {
            // The writes that no draw reads make the ring wrap several times.
            (0..100).for_each(|_| stream.write(&Frame { number: !number }).unwrap());
            stream.write(&Frame { number }).unwrap();
            point.draw_range(Primitive::Points, 0..1).unwrap();
            [number; 4]
        });
    }
}

/// Grows and shrinks, and so makes the ring grow too.
fn len_in(frame: u32) -> usize {
    (frame * 37 % (frame + 1)) as usize * if frame % 200 == 150 { 300 } else { 1 }
}

fn storage(context: &Context) {
    if !context.profile.is_modern() {
        return assert_refused(StorageStream::<[u32]>::new(&context.gpu, &[]), &["storage buffers"]);
    }
    let block = "layout(std430, binding = 2) readonly buffer Data { uvec3 data[]; };";
    let program =
        painter(context, "", "0", block, "data.length() > 0 ? data[data.length() - 1] : uvec3(0), data.length()");
    let point = VertexArray::builder(&context.gpu).build(&program).unwrap();
    for mode in modes(context) {
        let mut stream = StorageStream::<[[u32; 3]]>::with_mode(&context.gpu, &[], mode).unwrap();
        stream.attach(&program, "Data", 2).unwrap();
        assert_frames(context, &program, |frame| {
            let len = len_in(frame);
            stream.write(&vec![[frame; 3]; len]).unwrap();
            point.draw_range(Primitive::Points, 0..1).unwrap();
            if len > 0 { [frame, frame, frame, len as u32] } else { [0; 4] }
        });
    }
}

fn vertices(context: &Context) {
    #[derive(Vertex, Clone)]
    struct Padded {
        number: u32,
        low: u8,
    }
    let gpu = &context.gpu;
    let program = painter(context, "in uint id; in uint number; in uint low;", "id, number, low, 0", "", "passed");
    for (mode, path) in
        modes(context).into_iter().flat_map(|mode| paths(context).into_iter().map(move |path| (mode, path)))
    {
        let mut plain = VertexStream::<Id>::with_mode(gpu, &[], mode).unwrap();
        let mut padded = VertexStream::<Padded>::with_mode(gpu, &[], mode).unwrap();
        let array =
            VertexArray::builder(gpu).path(path).vertices(&plain).instances(&padded, 1).build(&program).unwrap();
        assert_frames(context, &program, |frame| {
            plain.write(&vec![Id { id: frame }; len_in(frame) + 1]).unwrap();
            padded.write(&[Padded { number: frame, low: frame as u8 }]).unwrap();
            array.draw_range(Primitive::Points, plain.len() - 1..plain.len()).unwrap();
            [frame, frame, frame % 256, 0]
        });
    }
}

fn a_taken_binding_is_left_alone(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("layout(std140) uniform Frame { uint number; };", "number");
    let mut stream = UniformStream::new(gpu, &Frame { number: 1 }).unwrap();
    stream.attach(&program, "Frame", 0).unwrap();
    let fixed = UniformBuffer::new(gpu, &Frame { number: 2 }).unwrap();
    fixed.bind(0).unwrap();
    stream.write(&Frame { number: 3 }).unwrap();
    assert_eq!(canvas.probe(&program, 1), [[2; 4]]);
    stream.bind(0).unwrap();
    assert_eq!(canvas.probe(&program, 1), [[3; 4]]);
}

fn modes_follow_the_context(context: &Context) {
    let gpu = &context.gpu;
    let frame = Frame { number: 0 };
    assert_eq!(UniformStream::new(gpu, &frame).unwrap().mode(), modes(context)[0]);
    if !gpu.supports(Feature::PersistentMapping) {
        assert_refused(UniformStream::with_mode(gpu, &frame, StreamMode::Persistent), &["OpenGL 4.4"]);
    }
}

#[cfg(not(target_family = "wasm"))]
fn a_write_that_panics_changes_nothing(context: &Context) {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    #[derive(Clone)]
    struct NotZero(u32);
    impl From<NotZero> for u32 {
        fn from(NotZero(value): NotZero) -> Self {
            assert_ne!(value, 0, "this conversion panics on purpose");
            value
        }
    }
    #[derive(layout_runtime::Std430, Vertex)]
    struct Item {
        #[layout(as = u32)]
        id: NotZero,
    }
    let items = |ids: &[u32]| Vec::from_iter(ids.iter().map(|&id| Item { id: NotZero(id) }));
    // The first fits into the stream's memory, and the second makes it grow.
    let bad_writes = [items(&[9, 0]), items(&[vec![9; OUTGROWS_A_STREAM], vec![0]].concat())];
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    for mode in modes(context) {
        let program = context.probe("in uint id;", "id");
        let mut stream = VertexStream::with_mode(gpu, &items(&[1, 2]), mode).unwrap();
        let array = VertexArray::builder(gpu).vertices(&stream).build(&program).unwrap();
        for bad in &bad_writes {
            assert!(catch_unwind(AssertUnwindSafe(|| stream.write(bad))).is_err());
            assert_eq!(crate::firsts(canvas.points(&array)), [1, 2]);
        }
        if !context.profile.is_modern() {
            continue;
        }
        let block = "struct Item { uint id; }; layout(std430, binding = 0) readonly buffer Items { Item items[]; };";
        let program = painter(context, "", "0", block, "items[0].id, items.length(), 0, 0");
        program.set_uniform("frame", &0_u32).unwrap();
        let mut stream = StorageStream::with_mode(gpu, &items(&[1, 2]), mode).unwrap();
        stream.attach(&program, "Items", 0).unwrap();
        for bad in &bad_writes {
            assert!(catch_unwind(AssertUnwindSafe(|| stream.write(bad))).is_err());
            assert_eq!(canvas.probe(&program, 1), [[1, 2, 0, 0]]);
        }
        stream.write(&items(&[3; 1000])).unwrap();
        assert_eq!(canvas.probe(&program, 1), [[3, 1000, 0, 0]]);
    }
}
