//! Hundreds of frames with no wait between them: each must draw its own data, in both modes.

use crate::Id;
use crate::formats::paths;
use layout_runtime::{
    Feature, Primitive, Program, Std140, StorageStream, StreamMode, UniformBuffer, UniformStream, Vertex, VertexArray,
    VertexStream,
};
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(uniforms, storage, vertices, a_taken_binding_is_left_alone, modes_follow_the_context);

const FRAMES: u32 = 600;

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
            stream.write(&Frame { number }).unwrap();
            point.draw_range(Primitive::Points, 0..1).unwrap();
            [number; 4]
        });
    }
}

/// Grows and shrinks, and so makes the ring grow too.
fn len_in(frame: u32) -> usize {
    (frame * 37 % (frame + 1)) as usize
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
