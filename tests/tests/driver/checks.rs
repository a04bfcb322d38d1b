//! The checks at the draw. Every context of these tests starts with `DrawChecks::Strict`.

use crate::{Id, firsts, ids, tags};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    no_program_in_use,
    each_block_needs_its_buffer,
    raw_calls_that_change_a_binding,
    two_blocks_may_share_a_buffer,
    two_blocks_on_one_binding_by_mistake,
    an_element_that_is_gone,
    a_second_program,
    a_constant_for_two_programs,
    a_large_divisor,
    raw_calls_that_change_the_array,
    a_program_that_was_linked_again,
    dispatches,
    a_storage_buffer_of_the_users_own,
    draws_of_the_users_own,
    a_moved_start_is_put_back,
);

#[derive(Std140)]
struct Fog {
    density: u32,
}

#[derive(Std140)]
struct Camera {
    exposure: u32,
}

const BLOCKS: &str = "layout(std140) uniform Fog { uint density; }; layout(std140) uniform Camera { uint exposure; };";

/// Asserts that a draw and `bind` are both refused, and that nothing is drawn.
#[track_caller]
pub(crate) fn assert_no_draw(canvas: &Canvas, array: &VertexArray, parts: &[&str]) {
    assert_refused(array.draw_range(Primitive::Points, 0..1), parts);
    assert_refused(array.bind(), parts);
    assert_eq!(canvas.take_drawn(), Vec::<[u32; 4]>::new());
}

fn no_program_in_use(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe_stages("in uint id;", "id").build().unwrap();
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [7])).build(&program).unwrap();
    assert_no_draw(&canvas, &array, &["no program is in use", "`bind`"]);
    program.bind();
    assert_eq!(firsts(canvas.points(&array)), [7]);
    // SAFETY: takes no object.
    unsafe { gpu.gl().use_program(None) };
    assert_no_draw(&canvas, &array, &["no program is in use"]);
    gpu.check_draws(DrawChecks::Off);
    array.bind().unwrap();
}

fn each_block_needs_its_buffer(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe(BLOCKS, "density, exposure, 0, 0");
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(&program).unwrap();
    assert_no_draw(&canvas, &array, &["`attach` a buffer to `Camera`", "`attach` a buffer to `Fog`"]);

    let fog = UniformBuffer::new(gpu, &Fog { density: 1 }).unwrap();
    let camera = UniformBuffer::new(gpu, &Camera { exposure: 2 }).unwrap();
    fog.attach(&program, "Fog", 0).unwrap();
    assert_no_draw(&canvas, &array, &["`Camera` and `Fog` both read binding 0"]);
    camera.attach(&program, "Camera", 1).unwrap();
    assert_eq!(canvas.points(&array), [[1, 2, 0, 0]]);

    fog.bind(1).unwrap();
    assert_no_draw(&canvas, &array, &["a buffer of `Fog`", "does not match `Camera`"]);
    camera.bind(1).unwrap();
    assert_eq!(canvas.points(&array), [[1, 2, 0, 0]]);

    UniformBuffer::new(gpu, &Camera { exposure: 3 }).unwrap().attach(&program, "Camera", 1).unwrap();
    assert_no_draw(&canvas, &array, &["`Camera`", "keep it alive"]);
    let shared = SharedBuffer::new(gpu).unwrap();
    let kept = shared.uniform(&Camera { exposure: 4 }).unwrap();
    shared.uniform(&Camera { exposure: 5 }).unwrap().bind(1).unwrap();
    assert_no_draw(&canvas, &array, &["a dropped range"]);
    kept.bind(1).unwrap();
    assert_eq!(canvas.points(&array), [[1, 4, 0, 0]]);
}

fn raw_calls_that_change_a_binding(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let canvas = Canvas::new(gpu);
    let program = context.probe(BLOCKS, "density, exposure, 0, 0");
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(&program).unwrap();
    let fog = UniformBuffer::new(gpu, &Fog { density: 1 }).unwrap();
    fog.attach(&program, "Fog", 0).unwrap();
    let size = gpu.attach_uniform_block::<Camera>(&program, "Camera", 1).unwrap();
    // SAFETY: the buffer is the test's own, and each range lies within its buffer.
    unsafe {
        gl.bind_buffer_base(glow::UNIFORM_BUFFER, 1, gl.create_buffer().ok());
        gl.buffer_data_u8_slice(glow::UNIFORM_BUFFER, bytemuck::cast_slice(&vec![9_u32; size / 4]), glow::STATIC_DRAW);
        assert_eq!(canvas.points(&array), [[1, 9, 0, 0]]);
        gl.buffer_data_size(glow::UNIFORM_BUFFER, 2, glow::STATIC_DRAW);
        assert_no_draw(&canvas, &array, &["`Camera` needs", "2 bytes"]);
        gl.buffer_data_size(glow::UNIFORM_BUFFER, size as i32, glow::STATIC_DRAW);
        array.bind().unwrap();

        gl.bind_buffer_range(glow::UNIFORM_BUFFER, 0, Some(fog.raw()), 0, 2);
        assert_no_draw(&canvas, &array, &["`Fog` needs", "2 bytes"]);
        fog.bind(0).unwrap();
        gl.uniform_block_binding(program.raw(), gl.get_uniform_block_index(program.raw(), "Fog").unwrap(), 5);
        assert_no_draw(&canvas, &array, &["at binding 5", "`attach` a buffer to `Fog`"]);
    }
}

fn two_blocks_may_share_a_buffer(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let canvas = Canvas::new(gpu);
    let blocks =
        "layout(std140) uniform Near { uint density; } near; layout(std140) uniform Far { uint density; } far;";
    let program = context.probe(blocks, "near.density, far.density, 0, 0");
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(&program).unwrap();
    let thin = UniformBuffer::new(gpu, &Fog { density: 1 }).unwrap();
    let thick = UniformBuffer::new(gpu, &Fog { density: 2 }).unwrap();
    thin.attach(&program, "Near", 1).unwrap();
    thin.attach(&program, "Far", 1).unwrap();
    assert_eq!(canvas.points(&array), [[1, 1, 0, 0]]);
    thick.bind(1).unwrap();
    assert_eq!(canvas.points(&array), [[2, 2, 0, 0]]);
    thick.attach(&program, "Far", 1).unwrap();
    assert_no_draw(&canvas, &array, &["`Near` and `Far` both read binding 1"]);
    // SAFETY: the buffer is the test's own.
    unsafe {
        gl.bind_buffer_base(glow::UNIFORM_BUFFER, 1, gl.create_buffer().ok());
        gl.buffer_data_u8_slice(glow::UNIFORM_BUFFER, bytemuck::cast_slice(&[3_u32; 64]), glow::STATIC_DRAW);
    }
    assert_eq!(canvas.points(&array), [[3, 3, 0, 0]]);
}

fn two_blocks_on_one_binding_by_mistake(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let thin = UniformBuffer::new(gpu, &Fog { density: 1 }).unwrap();
    let thick = UniformBuffer::new(gpu, &Fog { density: 2 }).unwrap();
    let probe = |near: &str, far: &str| {
        let blocks = format!(
            "layout(std140{near}) uniform Near {{ uint density; }} near;
            layout(std140{far}) uniform Far {{ uint density; }} far;"
        );
        context.probe(&blocks, "near.density, far.density, 0, 0")
    };
    let program = probe("", "");
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(&program).unwrap();
    thin.bind(0).unwrap();
    thick.bind(1).unwrap();
    assert_no_draw(&canvas, &array, &["both read binding 0", "`attach`"]);

    // Only these versions of GLSL take a `binding`.
    if context.profile.is_modern() {
        let program = probe(", binding = 1", ", binding = 2");
        gpu.allow(&program, Check::OverriddenBinding).unwrap();
        thin.attach(&program, "Near", 1).unwrap();
        thick.attach(&program, "Far", 1).unwrap();
        assert_no_draw(&canvas, &array, &["`Near` and `Far` both read binding 1"]);
        let _meant = probe(", binding = 1", ", binding = 1");
        assert_eq!(canvas.points(&array), [[2, 2, 0, 0]]);
    }
}

fn an_element_that_is_gone(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("layout(std140) uniform Fog { uint density; };", "density");
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(&program).unwrap();
    let mut fogs = UniformArray::new(gpu, &[1, 2].map(|density| Fog { density })).unwrap();
    fogs.attach(&program, "Fog", 0).unwrap();
    fogs.bind(1, 0).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [2]);
    fogs.write(&[Fog { density: 3 }]).unwrap();
    assert_no_draw(&canvas, &array, &["the `UniformArray` of `Fog` has no value", "`bind`"]);
    fogs.bind(0, 0).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [3]);
}

fn a_constant_for_two_programs(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let wide = context.probe("layout(location = 0) in uint id; layout(location = 1) in uvec4 tint;", "tint + id");
    let builder = VertexArray::builder(gpu).vertices(&ids(gpu, [0])).constant("tint", &[1_u32, 2, 3, 4]);
    let array = builder.build(&wide).unwrap();
    let _narrow = context.probe("layout(location = 0) in uint id; layout(location = 1) in uvec3 tint;", "tint, id");
    assert_eq!(canvas.points(&array), [[1, 2, 3, 0]]);
}

fn a_large_divisor(context: &Context) {
    let gpu = &context.gpu;
    let program = context.probe("in uint id; in uint tag;", "id, tag, 0, 0");
    let builder = VertexArray::builder(gpu).vertices(&ids(gpu, [7])).instances(&tags(gpu, [8]), 999_999_999);
    builder.build(&program).unwrap().bind().unwrap();
}

fn a_second_program(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let with = |declarations, value| context.probe(declarations, value);
    let swapped = with("layout(location = 1) in uint id; layout(location = 0) in uint tag;", "id, tag, 0, 0");
    let depth = with("layout(location = 1) in uint tag;", "tag");
    let greedy = with("layout(location = 0) in uint id; layout(location = 2) in uint more;", "id, more, 0, 0");
    let main = with("layout(location = 0) in uint id; layout(location = 1) in uint tag;", "id, tag, 0, 0");
    let builder = VertexArray::builder(gpu).vertices(&ids(gpu, [7])).vertices(&tags(gpu, [8]));
    let mut array = builder.build(&main).unwrap();
    // The second round meets what the first has kept.
    for _ in 0..2 {
        main.bind();
        assert_eq!(canvas.points(&array), [[7, 8, 0, 0]]);
        depth.bind();
        assert_eq!(firsts(canvas.points(&array)), [8]);
        greedy.bind();
        assert_no_draw(&canvas, &array, &["add a field `more`"]);
        swapped.bind();
        assert_no_draw(&canvas, &array, &["other locations", "`relink`"]);
    }
    array.relink(&swapped).unwrap();
    assert_eq!(canvas.points(&array), [[7, 8, 0, 0]]);
    main.bind();
    assert_no_draw(&canvas, &array, &["other locations"]);
}

fn raw_calls_that_change_the_array(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let canvas = Canvas::new(gpu);
    let program = context.probe("layout(location = 0) in uint id; layout(location = 1) in uint tag;", "id, tag, 0, 0");
    let vertices = ids(gpu, [7]);
    let other = ids(gpu, [1]);
    let mut array = VertexArray::builder(gpu).vertices(&vertices).constant("tag", &8_u32).build(&program).unwrap();
    // SAFETY: each location exists, and the checks refuse the draws that would follow.
    let mistakes: [(&str, &dyn Fn()); 7] = unsafe {
        let point = |buffer: &VertexBuffer<Id>, gl_type| {
            gl.bind_buffer(glow::ARRAY_BUFFER, Some(buffer.raw()));
            gl.vertex_attrib_pointer_i32(0, 1, gl_type, 4, 0);
        };
        [
            ("id", &|| gl.disable_vertex_attrib_array(0)),
            ("tag", &|| gl.enable_vertex_attrib_array(1)),
            ("id", &|| gl.vertex_attrib_divisor(0, 1)),
            ("id", &|| {
                gl.bind_buffer(glow::ARRAY_BUFFER, Some(vertices.raw()));
                gl.vertex_attrib_pointer_i32(0, 1, glow::UNSIGNED_INT, 8, 0);
            }),
            ("id", &|| {
                gl.bind_buffer(glow::ARRAY_BUFFER, Some(vertices.raw()));
                gl.vertex_attrib_pointer_f32(0, 1, glow::UNSIGNED_INT, false, 4, 0);
            }),
            ("id", &{
                let other = &other;
                move || point(other, glow::UNSIGNED_INT)
            }),
            ("id", &{
                let vertices = &vertices;
                move || point(vertices, glow::UNSIGNED_BYTE)
            }),
        ]
    };
    for (input, mistake) in mistakes {
        assert_eq!(canvas.points(&array), [[7, 8, 0, 0]]);
        mistake();
        assert_no_draw(&canvas, &array, &["raw GL calls have changed the vertex array", input]);
        array.relink(&program).unwrap();
    }
    assert_eq!(canvas.points(&array), [[7, 8, 0, 0]]);
}

fn a_program_that_was_linked_again(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let canvas = Canvas::new(gpu);
    // SAFETY: the program is the test's own.
    let place = |program, location| unsafe { gl.bind_attrib_location(program, location, "id") };
    let program = context.raw_probe("in uint id;", "id", |program| place(program, 0));
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [7])).build(program).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [7]);
    for location in [3, 0] {
        place(program, location);
        // SAFETY: as above.
        unsafe { gl.link_program(program) };
        if location == 0 {
            assert_eq!(firsts(canvas.points(&array)), [7]);
        } else {
            assert_no_draw(&canvas, &array, &["other locations"]);
        }
    }
}

fn dispatches(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let drawing = context.probe("in uint id;", "id");
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [7])).build(&drawing).unwrap();
    let program = context.compute("layout(std430, binding = 2) buffer N { uint n[]; }; void main() { n[0] += 1u; }");
    assert_refused(program.dispatch([1; 3]), &["`attach` a buffer to `N`"]);
    let floats = StorageBuffer::new(gpu, &vec![0.5_f32]).unwrap();
    floats.bind(2).unwrap();
    assert_refused(program.dispatch([1; 3]), &["does not match `N`"]);
    assert_eq!(floats.read().unwrap(), [0.5]);
    let numbers = StorageBuffer::new(gpu, &vec![1_u32]).unwrap();
    numbers.bind(2).unwrap();
    program.dispatch([1; 3]).unwrap();
    assert_eq!(numbers.read().unwrap(), [2]);
    assert_no_draw(&canvas, &array, &["no vertex shader", "`dispatch`"]);
}

fn a_storage_buffer_of_the_users_own(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gl = context.gpu.gl();
    let program = context.compute(
        "layout(std430, binding = 2) buffer A { float x; uint y[2]; }; layout(std430, binding = 2) buffer B { uint all[]; };
        void main() { y[1] = all[0]; }",
    );
    // SAFETY: the buffer is the test's own.
    unsafe {
        gl.bind_buffer_base(glow::SHADER_STORAGE_BUFFER, 2, gl.create_buffer().ok());
        gl.buffer_data_size(glow::SHADER_STORAGE_BUFFER, 12, glow::DYNAMIC_DRAW);
        program.dispatch([1; 3]).unwrap();
        gl.buffer_data_size(glow::SHADER_STORAGE_BUFFER, 8, glow::DYNAMIC_DRAW);
    }
    assert_refused(program.dispatch([1; 3]), &["`A` needs 12 bytes"]);
}

fn draws_of_the_users_own(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("in uint id; in uint tag;", "id, tag, 0, 0");
    let mut vertices = VertexStream::new(gpu, &[Id { id: 0 }]).unwrap();
    let mut indices = IndexStream::new(gpu, &[0_u16]).unwrap();
    let builder = || VertexArray::builder(gpu).vertices(&vertices).indices(&indices);
    let array = builder().constant("tag", &5_u32).build(&program).unwrap();
    let rival = builder().constant("tag", &6_u32).build(&program).unwrap();
    for id in 1..5 {
        rival.bind().unwrap();
        vertices.write(&vec![Id { id }; 100 * id as usize]).unwrap();
        indices.write(&vec![id as u16; 100 * id as usize]).unwrap();
        array.bind().unwrap();
        // SAFETY: the index and its vertex were just written.
        unsafe { gpu.gl().draw_elements(glow::POINTS, 1, glow::UNSIGNED_SHORT, indices.offset() as i32) };
        assert_eq!(canvas.take_drawn(), [[id, 5, 0, 0]]);
    }
}

fn a_moved_start_is_put_back(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("in uint id; in uint tag;", "id, tag, 0, 0");
    let indices = IndexBuffer::new(gpu, &[0_u16]).unwrap();
    let builder = VertexArray::builder(gpu).vertices(&ids(gpu, [10, 11])).instances(&tags(gpu, [20, 21]), 1);
    let array = builder.indices(&indices).build(&program).unwrap();
    let draws: [&dyn Fn() -> Result<(), Error>; 2] = [&|| array.draw_base_vertex(Primitive::Points, 0..1, 1), &|| {
        array.draw_instances(Primitive::Points, 0..1, 1..2)
    }];
    for draw in draws {
        draw().unwrap();
        assert_ne!(canvas.take_drawn()[0], [10, 20, 0, 0]);
        // SAFETY: the array is still bound, and has that index.
        unsafe { gpu.gl().draw_elements(glow::POINTS, 1, glow::UNSIGNED_SHORT, 0) };
        assert_eq!(canvas.take_drawn(), [[10, 20, 0, 0]]);
    }
}
