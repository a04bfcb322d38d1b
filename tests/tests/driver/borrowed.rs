//! Uploads from data that is borrowed, converted or wide.

use crate::firsts;
use layout_runtime::*;
use layout_tests::spy::{self, Call, Device};
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(a_run_of_elements_is_one_upload, a_new_borrow_each_frame, converted_fields, wide_integers);

fn a_run_of_elements_is_one_upload(context: &Context) {
    #[derive(Std140, Default)]
    struct Lights {
        count: u32,
        lights: [[u32; 3]; 8],
    }
    context.spied(Device::default(), |context| {
        let program =
            context.probe("layout(std140) uniform Lights { uint count; uvec3 lights[8]; };", "lights[gl_VertexID].z");
        let canvas = Canvas::new(&context.gpu);
        let mut lights = UniformBuffer::new(&context.gpu, &Lights::default()).unwrap();
        lights.attach(&program, "Lights", 0).unwrap();
        spy::take_calls();
        lights.set_at(field!(Lights, lights), 1, &[[1; 3], [2; 3], [3; 3]]).unwrap();
        lights.set_at(field!(Lights, lights), 8, &[]).unwrap();
        assert_refused(lights.set_at(field!(Lights, lights), 7, &[[9; 3]; 2]), &["index 8", "length is 8"]);
        assert_refused(lights.set_at(field!(Lights, lights), usize::MAX, &[[9; 3]]), &["length is 8"]);
        assert_eq!(spy::take_calls(), [Call::Upload { offset: 32, size: 48 }]);
        assert_eq!(firsts(canvas.probe(&program, 8)), [0, 1, 2, 3, 0, 0, 0, 0]);
    });
}

fn a_new_borrow_each_frame(context: &Context) {
    #[derive(Std140)]
    struct Pose<'a> {
        bones: &'a [u32; 5],
    }
    #[derive(Std430, Debug, PartialEq)]
    struct Mesh<T> {
        id: u32,
        indices: T,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    let program = context.probe("layout(std140) uniform Pose { uint bones[5]; };", "bones[4]");
    let mut pose: UniformBuffer<Pose<'static>> = UniformBuffer::new(gpu, &Pose { bones: &[0; 5] }).unwrap();
    pose.attach(&program, "Pose", 0).unwrap();
    for frame in 1..3 {
        pose.write_from(&Pose { bones: &[frame; 5] }).unwrap();
        assert_eq!(firsts(canvas.probe(&program, 1)), [frame]);
    }
    if context.profile.is_modern() {
        let mut mesh = StorageBuffer::new(gpu, &Mesh { id: 0, indices: Vec::<u32>::new() }).unwrap();
        mesh.write_from(&Mesh { id: 1, indices: &[2_u32, 3, 4][..] }).unwrap();
        mesh.set_at(field!(Mesh<Vec<u32>>, indices), 1, &[8, 9]).unwrap();
        assert_refused(mesh.set_at(field!(Mesh<Vec<u32>>, indices), 2, &[0, 0]), &["length is 3"]);
        assert_eq!(mesh.read().unwrap(), Mesh { id: 1, indices: vec![2, 8, 9] });
    }
}

fn converted_fields(context: &Context) {
    #[derive(Std140)]
    struct Block {
        #[layout(as = u32)]
        small: u8,
    }
    #[derive(Vertex)]
    struct Point {
        #[layout(as = f32)]
        size: u8,
        #[layout(as = [u32; 2])]
        pair: (u32, u32),
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    let program = context
        .probe("in float size; in uvec2 pair; layout(std140) uniform Block { uint small; };", "size, pair, small");
    let mut block = UniformBuffer::new(gpu, &Block { small: 1 }).unwrap();
    let mut points = VertexBuffer::new(gpu, &[Point { size: 2, pair: (3, 4) }]).unwrap();
    block.attach(&program, "Block", 0).unwrap();
    block.set(field!(Block, small as u32), &9).unwrap();
    points.extend(&[Point { size: 5, pair: (6, 7) }]).unwrap();
    assert_eq!(
        canvas.points(&VertexArray::builder(gpu).vertices(&points).build(&program).unwrap()),
        [[2, 3, 4, 9], [5, 6, 7, 9]]
    );
}

fn wide_integers(context: &Context) {
    #[derive(Std140)]
    struct Wide {
        small: u32,
        handle: u64,
        three: [i64; 3],
    }
    let buffer = UniformBuffer::new(&context.gpu, &Wide { small: 0, handle: 5 << 32 | 6, three: [0, 0, -2] });
    if !context.has("GL_ARB_gpu_shader_int64") {
        return assert_refused(buffer, &["64-bit integers", "GL_ARB_gpu_shader_int64"]);
    }
    let declarations = "#extension GL_ARB_gpu_shader_int64 : require
        layout(std140) uniform Wide { uint small; uint64_t handle; i64vec3 three; };";
    let program = context.probe(declarations, "unpackUint2x32(handle), unpackInt2x32(three.z)");
    let buffer = buffer.unwrap();
    buffer.attach(&program, "Wide", 0).unwrap();
    assert_eq!(Canvas::new(&context.gpu).probe(&program, 1), [[6, 5, u32::MAX - 1, u32::MAX]]);
}
