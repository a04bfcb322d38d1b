//! Buffers that a shader fills, and reading only a part of one back.

use layout_runtime::{SharedBuffer, Std140, Std140Layout, Std430, StorageBuffer, field};
use layout_tests::spy::{Call, Device, take_calls};
use layout_tests::{Context, assert_refused, on_every_context};

on_every_context!(members, only_those_bytes, a_whole_vec, row_major_members, enums, zeros, refused_lengths);

#[derive(Std140, Std430, Clone, Copy, Debug, Default, PartialEq)]
struct Hit {
    position: [f32; 3],
    id: u32,
    distance: f32,
}

#[derive(Std140, Std430, Debug, PartialEq)]
struct Hits {
    count: u32,
    corners: [[f32; 2]; 5],
    hits: Vec<Hit>,
}

fn hit(id: u32) -> Hit {
    Hit { position: [id as f32, 1.0, 2.0], id, distance: 0.5 }
}

fn fill(context: &Context, layout: &str) -> layout_runtime::Program {
    context.compute(&format!(
        "struct Hit {{ vec3 position; uint id; float distance; }};
        layout({layout}, binding = 0) buffer Hits {{ uint count; vec2 corners[5]; Hit hits[]; }};
        void main() {{
            count = uint(hits.length());
            corners[3] = vec2(6, 7);
            for (uint i = 0u; i < count; i++) hits[i] = Hit(vec3(i, 1, 2), i, 0.5);
        }}"
    ))
}

fn members(context: &Context) {
    if !context.profile.is_modern() {
        return assert_refused(StorageBuffer::<Hits>::zeroed(&context.gpu, 30), &["storage buffers need OpenGL 4.3"]);
    }
    macro_rules! check {
        ($buffer:expr, $layout:literal) => {
            let buffer = $buffer.unwrap();
            let program = fill(context, $layout);
            buffer.attach(&program, "Hits", 0).unwrap();
            program.dispatch([1; 3]).unwrap();
            assert_eq!(buffer.get(field!(Hits, count)).unwrap(), 30);
            assert_eq!(buffer.get(field!(Hits, hits[29])).unwrap(), hit(29));
            assert_eq!(buffer.get(field!(Hits, hits[7].position[0])).unwrap(), 7.0);
            assert_eq!(buffer.get(field!(Hits, hits)).unwrap(), Vec::from_iter((0..30).map(hit)));
            let mut corners = [[1.0; 2]; 2];
            buffer.get_at(field!(Hits, corners), 3, &mut corners).unwrap();
            assert_eq!(corners, [[6.0, 7.0], [0.0, 0.0]]);
            let mut some = [Hit::default(); 2];
            buffer.get_at(field!(Hits, hits), 28, &mut some).unwrap();
            buffer.get_at(field!(Hits, hits), 30, &mut []).unwrap();
            assert_refused(buffer.get_at(field!(Hits, hits), 29, &mut some), &["index 30 in `hits`", "length is 30"]);
            assert_refused(buffer.get_at(field!(Hits, hits), usize::MAX, &mut some), &["length is 30"]);
            assert_refused(buffer.get(field!(Hits, hits[30].id)), &["index 30 in `hits", "length is 30"]);
            assert_eq!(some, [hit(28), hit(29)]);
        };
    }
    check!(StorageBuffer::<Hits>::zeroed(&context.gpu, 30), "std430");
    check!(StorageBuffer::<Hits, Std140Layout>::zeroed(&context.gpu, 30), "std140");

    let shared = SharedBuffer::new(&context.gpu).unwrap();
    let both = [3, 4].map(|id| shared.storage(&hit(id)).unwrap());
    assert_eq!(both.map(|buffer| buffer.get(field!(Hit, id)).unwrap()), [3, 4]);
}

fn only_those_bytes(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    context.spied(Device::default(), |context| {
        let buffer = StorageBuffer::<Hits>::zeroed(&context.gpu, 10_000).unwrap();
        // In std430 the array starts at byte 48, and each element takes 32 bytes.
        assert_eq!(take_calls(), [Call::Create, Call::Allocate(320_048), Call::Upload { offset: 0, size: 4096 }]);
        buffer.get(field!(Hits, hits[2].id)).unwrap();
        buffer.get_at(field!(Hits, hits), 20, &mut [Hit::default(); 3]).unwrap();
        assert_eq!(take_calls(), [Call::Download { offset: 124, size: 4 }, Call::Download { offset: 688, size: 96 }]);
    });
}

fn a_whole_vec(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let mut numbers = StorageBuffer::<Vec<u32>>::zeroed(&context.gpu, 5).unwrap();
    numbers.set(field!(Vec<u32>, [0]), &9).unwrap();
    numbers.set_at(field!(Vec<u32>), 2, &[7, 8]).unwrap();
    assert_eq!(numbers.read().unwrap(), [9, 0, 7, 8, 0]);
    assert_eq!(numbers.get(field!(Vec<u32>, [3])).unwrap(), 8);
    assert_refused(numbers.set_at(field!(Vec<u32>), 4, &[1, 2]), &["index 5 in `Vec<u32>`", "length is 5"]);
    assert_refused(numbers.set(field!(Vec<u32>), &vec![1]), &["has 5 elements", "`write`"]);

    let mut slice = StorageBuffer::<[Hit]>::zeroed(&context.gpu, 3).unwrap();
    slice.set_at(field!([Hit]), 1, &[hit(1), hit(2)]).unwrap();
    let mut some = [hit(9); 2];
    slice.get_at(field!([Hit]), 0, &mut some).unwrap();
    assert_eq!(some, [Hit::default(), hit(1)]);
}

fn row_major_members(context: &Context) {
    #[derive(Std430)]
    struct Bones {
        #[layout(row_major)]
        bones: Vec<[[f32; 3]; 2]>,
    }
    if !context.profile.is_modern() {
        return;
    }
    let program = context.compute(
        "layout(std430, binding = 0) buffer Bones { layout(row_major) mat2x3 bones[]; };
        void main() { bones[1] = mat2x3(1, 2, 3, 4, 5, 6); }",
    );
    let buffer = StorageBuffer::<Bones>::zeroed(&context.gpu, 2).unwrap();
    buffer.attach(&program, "Bones", 0).unwrap();
    program.dispatch([1; 3]).unwrap();
    let matrix = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
    assert_eq!(buffer.get(field!(Bones, bones[1])).unwrap(), matrix);
    assert_eq!(buffer.get(field!(Bones, bones[1][1])).unwrap(), [4.0, 5.0, 6.0]);
    assert_eq!(buffer.get(field!(Bones, bones[1][0][2])).unwrap(), 3.0);
    let mut one = [[[0.0; 3]; 2]];
    buffer.get_at(field!(Bones, bones), 1, &mut one).unwrap();
    assert_eq!(one, [matrix]);
}

fn enums(context: &Context) {
    #[derive(Std430, Clone, Copy, Debug, PartialEq)]
    #[repr(u32)]
    enum State {
        Idle,
        Busy,
    }
    #[derive(Std430)]
    struct Workers {
        states: Vec<State>,
    }
    if !context.profile.is_modern() {
        return;
    }
    let program =
        context.compute("layout(std430, binding = 0) buffer B { uint states[]; }; void main() { states[3] = 8u; }");
    let buffer = StorageBuffer::<Workers>::zeroed(&context.gpu, 4).unwrap();
    buffer.attach(&program, "B", 0).unwrap();
    program.dispatch([1; 3]).unwrap();
    assert_eq!(buffer.get(field!(Workers, states[2])).unwrap(), State::Idle);
    assert_refused(buffer.get(field!(Workers, states[3])), &["`states[3]` holds 8", "`State`"]);
    let mut some = [State::Busy; 2];
    assert_refused(buffer.get_at(field!(Workers, states), 2, &mut some), &["`states[3]` holds 8"]);
    assert_eq!(some, [State::Busy; 2]);
}

/// A driver may hand out the memory of a deleted buffer again, so each size is first filled with ones.
fn zeros(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    for len in [0, 1, 1023, 1024, 1025, 2048, 5000, 300_001] {
        drop(StorageBuffer::new(&context.gpu, &vec![u32::MAX; len]).unwrap());
        let zeroed = StorageBuffer::<Vec<u32>>::zeroed(&context.gpu, len).unwrap();
        assert!(zeroed.read().unwrap() == vec![0; len], "{len} elements");
    }
    assert_eq!(StorageBuffer::<Hit>::zeroed(&context.gpu, 0).unwrap().read().unwrap(), Hit::default());
}

fn refused_lengths(context: &Context) {
    let gpu = &context.gpu;
    assert_refused(StorageBuffer::<Hit>::zeroed(gpu, 3), &["Hit` has no runtime-sized array", "pass 0"]);
    if context.profile.is_modern() {
        for len in [usize::MAX, 1 << 30] {
            assert_refused(StorageBuffer::<Hits>::zeroed(gpu, len), &["the size in bytes of", "Hits`"]);
        }
    }
}
