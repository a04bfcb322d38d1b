//! Blocks whose layout the driver chooses.

use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(the_shader_sees_every_member, mismatches);
#[cfg(not(target_family = "wasm"))]
on_every_context!(unusual_offsets_and_strides, removed_members, buffers_of_one_layout_are_verified_once);

#[derive(Std140, Clone, Copy)]
struct Ring {
    radius: u32,
    center: [u32; 2],
}

#[derive(Std140, Clone, Copy)]
struct Blob {
    twist: [[f32; 3]; 2],
    weights: [u32; 5],
    rings: [Ring; 2],
}

const BLOB: Blob = Blob {
    twist: [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]],
    weights: [11, 12, 13, 14, 15],
    rings: [Ring { radius: 21, center: [22, 23] }, Ring { radius: 24, center: [25, 26] }],
};

fn declaration(layout: &str) -> String {
    format!(
        "struct Ring {{ uint radius; uvec2 center; }}; {layout} uniform Blob {{ uint weights[5]; Ring rings[2]; mat2x3 twist; }};"
    )
}

const EVERYTHING: &str = "weights[gl_VertexID], twist[gl_VertexID % 2][gl_VertexID % 3], rings[gl_VertexID % 2].radius, rings[gl_VertexID % 2].center.y";

fn the_shader_sees_every_member(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    // WebGL has only std140.
    let open = if cfg!(target_family = "wasm") { &[][..] } else { &["layout(shared, row_major)", "layout(packed)"] };
    for layout in ["", "layout(std140, row_major)"].iter().chain(open) {
        let program = context.probe(&declaration(layout), EVERYTHING);
        let mut blob = ReflectedBuffer::new(gpu, &program, "Blob", &BLOB).unwrap();
        blob.attach(&program, "Blob", 1).unwrap();
        gpu.verify_bindings(&program).unwrap();
        assert_eq!(canvas.probe(&program, 3), [[11, 1, 21, 23], [12, 5, 24, 26], [13, 3, 21, 23]], "{layout}");

        blob.set(field!(Blob, twist[1]), &[7.0, 8.0, 9.0]).unwrap();
        blob.set(field!(Blob, rings[1].center), &[0, 30]).unwrap();
        blob.set_at(field!(Blob, weights), 1, &[41, 42]).unwrap();
        assert_refused(blob.set_at(field!(Blob, weights), 4, &[0, 0]), &["index 5"]);
        assert_eq!(
            canvas.probe(&program, 4),
            [[11, 1, 21, 23], [41, 8, 24, 30], [42, 3, 21, 23], [14, 7, 24, 30]],
            "{layout}"
        );
    }
}

fn mismatches(context: &Context) {
    let gpu = &context.gpu;
    let new = |members: &str| {
        let program = context.probe(&format!("uniform B {{ {members} }};"), "radius");
        ReflectedBuffer::new(gpu, &program, "B", &BLOB.rings[0])
    };
    assert_refused(new("uint radius; uvec3 center;"), &["`center` is `uvec3`", "`[u32; 3]`"]);
    assert_refused(new("uint radius; uvec2 center; float more;"), &["add a field for `more`"]);
    assert_refused(new("uint radius;"), &["add `center` to the shader"]);
    let other = context.probe("uniform B { uvec2 center; uint radius; };", "radius");
    assert_refused(new("uint radius; uvec2 center;").unwrap().attach(&other, "B", 0), &["laid out otherwise"]);
}

#[cfg(not(target_family = "wasm"))]
fn unusual_offsets_and_strides(context: &Context) {
    use layout_tests::spy::Device;
    context.spied(Device { spreads_blocks: true, ..Device::default() }, |context| {
        let program = context.probe(&declaration("layout(std140)"), EVERYTHING);
        let blob = ReflectedBuffer::new(&context.gpu, &program, "Blob", &BLOB).unwrap();
        // std140 has the weights at 0, the rings at 80 and the matrix at 112, 144 bytes in all.
        let mut expected = [0_u32; (2 * 144 + 36) / 4];
        let mut put =
            |offset: usize, words: &[u32]| expected[(2 * offset + 36) / 4..][..words.len()].copy_from_slice(words);
        (0..5).for_each(|index| put(16 * index, &[BLOB.weights[index]]));
        for index in 0..2 {
            put(80 + 16 * index, &[BLOB.rings[index].radius]);
            put(88 + 16 * index, &BLOB.rings[index].center);
            put(112 + 16 * index, &BLOB.twist[index].map(f32::to_bits));
        }
        assert_eq!(context.bytes_of(blob.raw(), size_of_val(&expected)), bytemuck::cast_slice::<u32, u8>(&expected));
    });
}

#[cfg(not(target_family = "wasm"))]
fn removed_members(context: &Context) {
    let program = context.probe(&declaration("layout(packed)"), "weights[1], rings[0].center, 0");
    let blob = ReflectedBuffer::new(&context.gpu, &program, "Blob", &BLOB).unwrap();
    blob.attach(&program, "Blob", 0).unwrap();
    assert_eq!(Canvas::new(&context.gpu).probe(&program, 1), [[12, 22, 23, 0]]);
}

#[cfg(not(target_family = "wasm"))]
fn buffers_of_one_layout_are_verified_once(context: &Context) {
    context.spied(layout_tests::spy::Device::default(), |context| {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let program = context.probe("uniform Object { uint number; };", "number");
        let buffer = |number: u32| ReflectedBuffer::new(gpu, &program, "Object", &number).unwrap();
        let buffers = Vec::from_iter((0..50).map(buffer));
        buffers[0].attach(&program, "Object", 1).unwrap();
        assert_eq!(canvas.probe(&program, 1), [[0; 4]]);
        layout_tests::spy::take_queries();
        for (number, buffer) in (0..).zip(&buffers) {
            buffer.bind(1).unwrap();
            assert_eq!(canvas.probe(&program, 1), [[number; 4]]);
        }
        assert_eq!(layout_tests::spy::take_queries(), 0);
    });
}
