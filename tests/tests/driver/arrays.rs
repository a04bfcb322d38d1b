//! Every way to arrange, change and draw vertex buffers.

use crate::formats::paths;
use crate::{Id, Tag, firsts, ids, tags};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{AttributePath, Index, IndexBuffer, Primitive::Points, SharedBuffer, Vertex, VertexArray};
use layout_tests::{Canvas, Context, assert_refused, on_every_context, on_every_context_reusing_names};

on_every_context!(
    arrangements,
    divisors,
    indices,
    changes_need_no_rebuild,
    overruns_are_refused,
    restart_indices,
    other_programs,
    default_path,
    replacing_a_buffer_that_only_the_array_holds,
);
on_every_context_reusing_names!(relinking_away_from_a_buffer_and_back);

const INPUTS: &str = "in uint id; in uint tag;";

fn pairs(pixels: Vec<[u32; 4]>) -> Vec<(u32, u32)> {
    pixels.into_iter().map(|pixel| (pixel[0], pixel[1])).collect()
}

fn arrangements(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe(INPUTS, "id, tag, 0, 0");
    for path in paths(context) {
        let builder = || VertexArray::builder(gpu).path(path);
        let separate =
            builder().vertices(&ids(gpu, [1, 2, 3])).vertices(&tags(gpu, [4, 5, 6])).build(&program).unwrap();
        assert_eq!(pairs(canvas.points(&separate)), [(1, 4), (2, 5), (3, 6)]);
        separate.draw_range(Points, 1..2).unwrap();
        assert_eq!(pairs(canvas.take_drawn()), [(2, 5)]);

        let shared = SharedBuffer::new(gpu).unwrap();
        let mut first = shared.vertices(&[4, 5, 6].map(|tag| Tag { tag })).unwrap();
        let mut second = shared.vertices(&[1, 2, 3].map(|id| Id { id })).unwrap();
        assert_eq!((first.raw(), first.offset(), second.offset()), (second.raw(), 0, 8));
        let consecutive = builder().vertices(&first).vertices(&second).build(&program).unwrap();
        assert_eq!(pairs(canvas.points(&consecutive)), [(1, 4), (2, 5), (3, 6)]);

        first.extend(&[Tag { tag: 7 }, Tag { tag: 8 }]).unwrap();
        second.extend(&[Id { id: 9 }, Id { id: 10 }]).unwrap();
        assert_eq!(pairs(canvas.points(&consecutive)), [(1, 4), (2, 5), (3, 6), (9, 7), (10, 8)]);
    }
}

fn divisors(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe(INPUTS, "id, tag, 0, 0");
    for path in paths(context) {
        let builder = VertexArray::builder(gpu).path(path);
        let array =
            builder.instances(&ids(gpu, 0..7), 1).instances(&tags(gpu, [10, 11, 12]), 3).build(&program).unwrap();
        array.draw_instances(Points, 0..1, 3..7).unwrap();
        assert_eq!(pairs(canvas.take_drawn()), [(3, 11), (4, 11), (5, 11), (6, 12)]);
        array.draw_range(Points, 0..1).unwrap();
        assert_eq!(pairs(canvas.take_drawn()), [(0, 10), (1, 10), (2, 10), (3, 11), (4, 11), (5, 11), (6, 12)]);

        assert_refused(array.draw_instances(Points, 0..1, 1..2), &["`Tag`", "divisor, 3"]);
        assert_refused(array.draw_instances(Points, 0..1, 0..8), &["`Id` 0..8", "holds 7"]);
        assert_refused(array.draw(Points), &["draw_range"]);
    }
    assert_refused(VertexArray::builder(gpu).instances(&ids(gpu, [0]), 0).build(&program), &["divisor of `Id` is 0"]);
}

fn indices(context: &Context) {
    fn check<I: Index>(context: &Context, indices: [I; 3]) {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let program = context.probe(INPUTS, "id, tag, 0, 0");
        let builder = VertexArray::builder(gpu).vertices(&ids(gpu, 10..16)).instances(&tags(gpu, [1, 2]), 1);
        let array = builder.indices(&IndexBuffer::new(gpu, &indices).unwrap()).build(&program).unwrap();
        assert_eq!(pairs(canvas.points(&array)), [(11, 1), (13, 1), (15, 1), (11, 2), (13, 2), (15, 2)]);
        array.draw_instances(Points, 1..3, 1..2).unwrap();
        assert_eq!(pairs(canvas.take_drawn()), [(11, 2), (13, 2)]);
    }
    check(context, [5_u8, 1, 3]);
    check(context, [5_u16, 1, 3]);
    check(context, [5_u32, 1, 3]);
}

fn changes_need_no_rebuild(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("in uint id;", "id");
    for path in paths(context) {
        let mut buffer = ids(gpu, []);
        let mut array = VertexArray::builder(gpu).path(path).vertices(&buffer).build(&program).unwrap();
        let drawn = |array: &VertexArray| firsts(canvas.points(array));
        assert_eq!(drawn(&array), [0; 0]);
        buffer.write(&[1, 2, 3].map(|id| Id { id })).unwrap();
        assert_eq!(drawn(&array), [1, 2, 3]);
        buffer.write_at(1, &[Id { id: 9 }]).unwrap();
        buffer.extend(&[4, 5].map(|id| Id { id })).unwrap();
        assert_refused(buffer.write_at(4, &[Id { id: 0 }; 2]), &["4..6", "holds 5"]);
        assert_refused(buffer.write_at(usize::MAX, &[Id { id: 0 }]), &["holds 5"]);
        assert_eq!(drawn(&array), [1, 9, 3, 4, 5]);
        buffer.write(&[Id { id: 6 }]).unwrap();
        assert_eq!(drawn(&array), [6]);

        array.replace(&ids(gpu, 20..24)).unwrap();
        assert_refused(array.replace(&tags(gpu, [0])), &["no buffer of `Tag`"]);
        assert_eq!(drawn(&array), [20, 21, 22, 23]);

        let mut indices = IndexBuffer::new(gpu, &[0_u16]).unwrap();
        array.replace_indices(&indices).unwrap();
        indices.extend(&[1, 3]).unwrap();
        indices.write_at(1, &[2]).unwrap();
        assert_eq!(drawn(&array), [20, 22, 23]);
    }
}

fn overruns_are_refused(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe(INPUTS, "id, tag, 0, 0");
    let mut short = tags(gpu, 0..3);
    let mut array = VertexArray::builder(gpu).vertices(&ids(gpu, 0..4)).vertices(&short).build(&program).unwrap();
    assert_refused(array.draw(Points), &["vertices of `Tag` 0..4", "holds 3"]);
    assert_refused(array.draw_range(Points, 2..usize::MAX), &["holds 4"]);
    assert_refused(array.draw_range(Points, std::ops::Range { start: 2, end: 1 }), &["ends before it starts"]);
    assert_refused(array.draw_instances(Points, 0..1, 0..1 << 31), &["instances", "2147483647"]);

    let mut indices =
        IndexBuffer::new(gpu, &[0_u32, 2, 3, u32::MAX - u32::from(cfg!(target_family = "wasm"))]).unwrap();
    array.replace_indices(&indices).unwrap();
    assert_refused(array.draw_range(Points, 0..5), &["indices 0..5", "holds 4"]);
    assert_refused(array.draw_range(Points, 0..3), &["indexed vertices of `Tag` 0..4"]);
    assert_refused(array.draw_range(Points, 3..4), &["indexed vertices"]);
    assert!(canvas.take_drawn().is_empty());

    array.draw_range(Points, 0..2).unwrap();
    indices.write_at(2, &[1, 1]).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [0, 1, 2]);
    short.write(&[Tag { tag: 0 }]).unwrap();
    assert_refused(array.draw(Points), &["0..3", "holds 1"]);
}

fn restart_indices(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("in uint id;", "id");
    let indices = IndexBuffer::new(gpu, &[0, u16::MAX, 2]).unwrap();
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, 5..8)).indices(&indices).build(&program).unwrap();
    // WebGL always restarts.
    if cfg!(target_family = "wasm") {
        return assert_eq!(firsts(canvas.points(&array)), [5, 7]);
    }
    assert_refused(array.draw(Points), &["0..65536"]);
    if context.profile != layout_tests::Profile::Gl33 {
        // SAFETY: the context is current.
        unsafe { gpu.gl().enable(glow::PRIMITIVE_RESTART_FIXED_INDEX) };
        assert_eq!(firsts(canvas.points(&array)), [5, 7]);
    }
}

fn other_programs(context: &Context) {
    #[derive(Vertex)]
    struct Located {
        #[layout(location = 5)]
        vertex_id: u32,
    }
    let gpu = &context.gpu;
    let at = |location: u32| context.probe(&format!("layout(location = {location}) in uint id;"), "id");
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [1])).build(&at(1)).unwrap();
    array.verify(&at(1)).unwrap();
    assert_refused(array.verify(&at(2)), &["id at location 1", "uint at location 2"]);
    assert_refused(array.verify(&context.probe(INPUTS, "id, tag, 0, 0")), &["tag"]);

    let bound = context.probe_stages("in uint VertexId;", "VertexId").vertex_locations::<Located>().build().unwrap();
    assert_eq!(gpu.reflect(&bound).unwrap().attributes[0].location, 5);
    gpu.verify_vertex::<Located>(&bound).unwrap();
}

fn default_path(context: &Context) {
    let builder = || VertexArray::builder(&context.gpu);
    let program = context.probe("", "0");
    let array = builder().build(&program).unwrap();
    assert_eq!(array.path() == AttributePath::SeparateFormat, context.profile.is_modern());
    if !context.profile.is_modern() {
        assert_refused(builder().path(AttributePath::SeparateFormat).build(&program), &["OpenGL 4.3 or OpenGL ES 3.1"]);
    }
}

fn replacing_a_buffer_that_only_the_array_holds(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("in uint id;", "id");
    for path in paths(context) {
        let old = ids(gpu, [1]);
        let name = old.raw();
        let mut array = VertexArray::builder(gpu).path(path).vertices(&old).build(&program).unwrap();
        // SAFETY: the buffer is alive. A draw on the pointer path can leave it bound like this.
        unsafe { gpu.gl().bind_buffer(glow::ARRAY_BUFFER, Some(name)) };
        drop(old);
        array.replace(&ids(gpu, [2])).unwrap();
        context.assert_no_error();
        // SAFETY: `glIsBuffer` takes any name.
        assert!(!unsafe { gpu.gl().is_buffer(name) });
        assert_eq!(firsts(canvas.points(&array)), [2]);
    }
}

/// A later buffer gets the first one's name, which Mesa would take for the buffer that the array still has.
fn relinking_away_from_a_buffer_and_back(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let without = context.probe("", "0");
    let with = context.probe("in uint id;", "id");
    for path in paths(context) {
        let mut array = VertexArray::builder(gpu).path(path).vertices(&ids(gpu, [1])).build(&with).unwrap();
        array.relink(&without).unwrap();
        array.replace(&ids(gpu, [2])).unwrap();
        array.replace(&ids(gpu, [3, 4])).unwrap();
        array.relink(&with).unwrap();
        assert_eq!(firsts(canvas.points(&array)), [3, 4]);
    }
}
