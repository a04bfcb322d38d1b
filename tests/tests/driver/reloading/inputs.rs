//! Vertex arrays through a reload.

use super::Edited;
use crate::{Id, ids};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Primitive::Points, Vertex, VertexArray, VertexBuffer, vertex};
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    inputs_keep_their_locations,
    a_new_input_needs_a_relink,
    a_relink_keeps_removed_inputs,
    inputs_make_room_for_a_matrix,
    only_live_arrays_count,
    a_configured_array
);

#[derive(Vertex)]
struct Point {
    first: u32,
    second: u32,
    third: u32,
}

fn point(shader: &Edited<'_>) -> VertexArray {
    let gpu = &shader.context.gpu;
    let vertices = VertexBuffer::new(gpu, &[Point { first: 1, second: 2, third: 3 }]).unwrap();
    VertexArray::builder(gpu).vertices(&vertices).constant("fixed", &4_u32).build(&shader.program).unwrap()
}

const INPUTS: &str = "in uint first; in uint second; in uint third; in uint fixed_;";

fn inputs_keep_their_locations(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let mut shader = Edited::new(context, INPUTS, "first, second, third, fixed_");
    let array = point(&shader);
    let reversed = "in uint fixed_; in uint third; in uint second; in uint first;";
    for (declarations, value, expected) in [
        (INPUTS, "0, second, third, fixed_", [0, 2, 3, 4]),
        ("in uint third;", "third", [3; 4]),
        (reversed, "fixed_, third, second, first", [4, 3, 2, 1]),
        (INPUTS, "first, second, third, fixed_", [1, 2, 3, 4]),
    ] {
        assert!(shader.edit(declarations, value).unwrap());
        assert_eq!(canvas.points(&array), [expected]);
    }
    let float = INPUTS.replace("uint fixed_", "float fixed_");
    assert_refused(shader.edit(&float, "fixed_"), &["the constant for `fixed`"]);
}

fn a_new_input_needs_a_relink(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let mut shader = Edited::new(context, INPUTS, "third");
    let mut array = point(&shader);
    let moved = INPUTS.replace("in uint third", "layout(location = 7) in uint third");
    for (declarations, value) in [(INPUTS, "first, third, 0, 0"), (&moved, "first, third, 0, 0")] {
        assert!(shader.edit(declarations, value).unwrap());
        let refusal = array.draw(Points).unwrap_err().to_string();
        assert!(refusal.contains("`relink` it") && !refusal.contains("`bind` it"), "{refusal}");
        array.relink(&shader.program).unwrap();
        assert_eq!(canvas.points(&array), [[1, 3, 0, 0]]);
    }
    assert_refused(shader.edit("in uint fourth;", "fourth"), &["do not match `Point`", "fourth"]);
}

fn a_relink_keeps_removed_inputs(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let all = "first, second, third, fixed_";
    let mut shader = Edited::new(context, INPUTS, all);
    let mut array = point(&shader);
    for declarations in [INPUTS, "in uint third;"] {
        assert!(shader.edit(declarations, "third").unwrap());
        array.relink(&shader.program).unwrap();
        let built_meanwhile = point(&shader);
        assert!(shader.edit(INPUTS, all).unwrap());
        assert_eq!([canvas.points(&array), canvas.points(&built_meanwhile)], [[[1, 2, 3, 4]]; 2]);
    }
}

fn inputs_make_room_for_a_matrix(context: &Context) {
    let edit = |numbers: &[i32]| {
        let names = Vec::from_iter(numbers.iter().map(|number| format!("in{number}")));
        (format!("in uint {};", names.join(", ")), names.join(" + "))
    };
    let limit = context.state(glow::MAX_VERTEX_ATTRIBS);
    let (declarations, sum) = edit(&Vec::from_iter(0..limit - 3));
    let mut shader = Edited::new(context, &declarations, &sum);
    // These leave no four locations in a row free.
    let (declarations, sum) = edit(&Vec::from_iter((3..limit - 4).step_by(4).chain([limit - 4])));
    assert!(shader.edit(&format!("{declarations} in mat4 model;"), &format!("{sum}, model[3].xyz")).unwrap());
}

fn only_live_arrays_count(context: &Context) {
    let gpu = &context.gpu;
    let mut shader = Edited::new(context, "", "0");
    let _points = point(&shader);
    let [dropped, mut relinked] =
        [(); 2].map(|()| VertexArray::builder(gpu).vertices(&ids(gpu, [1])).build(&shader.program).unwrap());
    drop(dropped);
    assert_refused(shader.edit(INPUTS, "first"), &["do not match `Id`"]);
    relinked.relink(&context.probe("", "0")).unwrap();
    assert!(shader.edit(INPUTS, "first").unwrap());
}

fn a_configured_array(context: &Context) {
    let gl = context.gpu.gl();
    let canvas = Canvas::new(&context.gpu);
    let mut shader = Edited::new(context, "in uint id;", "id");
    let buffer = ids(&context.gpu, [6]);
    // SAFETY: the context is current, and the buffer holds one `Id`.
    unsafe {
        gl.bind_vertex_array(gl.create_vertex_array().ok());
        gl.bind_buffer(glow::ARRAY_BUFFER, Some(buffer.raw()));
        vertex::configure::<Id>(gl, &shader.program).unwrap();
        assert_refused(shader.edit("in vec2 id;", "id, id"), &["do not match `Id`"]);
        assert!(shader.edit("in uint id;", "id + 1u").unwrap());
        gl.draw_arrays(glow::POINTS, 0, 1);
        vertex::configure::<Id>(gl, &shader.program).unwrap();
    }
    assert_eq!(canvas.take_drawn(), [[7; 4]]);
}
