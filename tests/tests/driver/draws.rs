//! Base vertices, index streams, constants, relinking, and storage buffers as vertices.

use crate::formats::paths;
use crate::streams::modes;
use crate::{Id, bits, firsts, ids, tags};
use layout_runtime::Primitive::Points;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::spy::{self, Call, Device};
use layout_tests::{Canvas, Context, Profile, assert_refused, on_every_context};

on_every_context!(
    base_vertices,
    pooled_meshes,
    instance_ids_count_from_zero,
    the_shader_sees_the_base_instance,
    index_streams,
    a_raw_index_upload_after_a_draw,
    patches_and_restart,
    constants,
    relinking,
    storage_as_vertices,
    capacities
);

fn base_vertices(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    let program = context.probe("in uint id; in uint tag;", "id * 10u + tag");
    for path in paths(context) {
        let builder =
            || VertexArray::builder(gpu).path(path).vertices(&ids(gpu, 10..18)).instances(&tags(gpu, [1, 2]), 1);
        let array = builder().indices(&IndexBuffer::new(gpu, &[7_u16, 0, 2]).unwrap()).build(&program).unwrap();
        array.draw_base_vertex(Points, 1..3, 5).unwrap();
        assert_eq!(firsts(canvas.take_drawn()), [151, 171, 152, 172]);
        assert_refused(array.draw_base_vertex(Points, 1..3, 6), &["indexed vertices of `Id` 6..9", "holds 8"]);
        assert_refused(array.draw_base_vertex(Points, 1..2, 8), &["8..9"]);
        assert_refused(array.draw_base_vertex(Points, 1..2, usize::MAX), &["the base vertex"]);
        array.draw_range(Points, 1..2).unwrap();
        assert_eq!(firsts(canvas.take_drawn()), [101, 102]);
        assert_refused(builder().build(&program).unwrap().draw_base_vertex(Points, 0..1, 1), &["draw_range"]);
    }
}

fn pooled_meshes(context: &Context) {
    let draws = |context: &Context| {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let program = context.probe("in uint id; in uint tag;", "id * 10u + tag");
        let indices = IndexBuffer::new(gpu, &[7_u16, 0, 2]).unwrap();
        for path in paths(context) {
            let array = |divisor| {
                let builder = VertexArray::builder(gpu).path(path).vertices(&ids(gpu, 10..18)).indices(&indices);
                builder.instances(&tags(gpu, 1..5), divisor).build(&program).unwrap()
            };
            array(1).draw_base_vertex_instances(Points, 1..3, 5, 2..4).unwrap();
            assert_eq!(firsts(canvas.take_drawn()), [153, 173, 154, 174]);
            array(2).draw_base_vertex_instances(Points, 2..3, 5, 2..5).unwrap();
            assert_eq!(firsts(canvas.take_drawn()), [172, 172, 173]);
            assert_refused(array(1).draw_base_vertex_instances(Points, 1..3, 5, 3..5), &["`Tag` 3..5", "holds 4"]);
            assert_refused(array(1).draw_base_vertex_instances(Points, 1..3, 6, 0..1), &["`Id` 6..9", "holds 8"]);
            assert_refused(array(2).draw_base_vertex_instances(Points, 1..3, 5, 1..2), &["multiple of its divisor"]);
        }
    };
    draws(context);
    context.spied(Device { has: Some(|name| !name.contains("_base_instance")), ..Device::default() }, draws);
}

fn instance_ids_count_from_zero(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("in uint tag;", "gl_InstanceID, tag, 0, 0");
    let builder = || VertexArray::builder(gpu).instances(&tags(gpu, 100..110), 1);
    for array in [builder(), builder().indices(&IndexBuffer::new(gpu, &[0_u8]).unwrap())] {
        array.build(&program).unwrap().draw_instances(Points, 0..1, 7..9).unwrap();
        assert_eq!(canvas.take_drawn(), [[0, 107, 0, 0], [1, 108, 0, 0]]);
    }
}

fn the_shader_sees_the_base_instance(context: &Context) {
    let gpu = &context.gpu;
    let (extension, name) = match context.profile.is_es() {
        true => ("GL_ANGLE_base_vertex_base_instance_shader_builtin", "gl_BaseInstance"),
        false => ("GL_ARB_shader_draw_parameters", "gl_BaseInstanceARB"),
    };
    // Mesa's ES and WebGL have no way for a shader to ask.
    if context.profile.is_es() && !(context.has(extension) && context.has("GL_EXT_base_instance")) {
        return;
    }
    let canvas = Canvas::new(gpu);
    let stages = context.probe_stages("in uint tag;", &format!("{name}, tag, 0, 0"));
    let program = stages.header(&format!("#extension {extension} : require")).build().unwrap();
    program.bind();
    let builder = |divisor| VertexArray::builder(gpu).instances(&tags(gpu, 100..110), divisor);
    let indices = IndexBuffer::new(gpu, &[0_u8]).unwrap();
    for array in [builder(1), builder(1).indices(&indices)] {
        let outcome = array.build(&program).unwrap().draw_instances(Points, 0..1, 7..9);
        if context.renderer().contains("ANGLE") {
            assert_refused(outcome, &["`gl_BaseInstance`, which is 0", "not on ANGLE", "in a uniform"]);
            continue;
        }
        outcome.unwrap();
        assert_eq!(canvas.take_drawn(), [[7, 107, 0, 0], [7, 108, 0, 0]]);
    }

    let halved = builder(2).build(&program).unwrap();
    halved.draw_instances(Points, 0..1, 0..1).unwrap();
    assert_eq!(canvas.take_drawn(), [[0, 100, 0, 0]]);
    let parts = ["`gl_BaseInstance`, which is 0", "a divisor of 1", "Check::MissingDrawParameter"];
    assert_refused(halved.draw_instances(Points, 0..1, 6..7), &parts);
    gpu.check_draws(DrawChecks::Refuse);
    halved.draw_instances(Points, 0..1, 6..7).unwrap();
    assert_eq!(canvas.take_drawn(), [[0, 103, 0, 0]]);
}

fn index_streams(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    let program = context.probe("in uint id;", "id");
    for mode in modes(context) {
        let mut stream = IndexStream::<u16>::with_mode(gpu, &[], mode).unwrap();
        let array = VertexArray::builder(gpu).vertices(&ids(gpu, 100..132)).indices(&stream).build(&program).unwrap();
        // Each frame is longer than the last, so the ring also wraps and grows.
        for frame in 0..32 {
            stream.write(&vec![frame; 1 + 2000 * usize::from(frame)]).unwrap();
            array.draw_range(Points, stream.len() - 1..stream.len()).unwrap();
        }
        assert!(firsts(canvas.take_drawn()).into_iter().eq(100..132));
        stream.write(&[32]).unwrap();
        assert_refused(array.draw(Points), &["0..33", "holds 32"]);
    }
}

fn a_raw_index_upload_after_a_draw(context: &Context) {
    let gpu = &context.gpu;
    let gl = context.gpu.gl();
    let canvas = Canvas::new(&context.gpu);
    let program = context.probe("in uint id;", "id");
    let array = VertexArray::builder(gpu)
        .vertices(&ids(gpu, 5..8))
        .indices(&IndexBuffer::new(gpu, &[1_u16]).unwrap())
        .build(&program)
        .unwrap();
    assert_eq!(firsts(canvas.points(&array)), [6]);
    // SAFETY: the context is current.
    unsafe {
        gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, gl.create_buffer().ok());
        gl.buffer_data_u8_slice(glow::ELEMENT_ARRAY_BUFFER, &2_u16.to_ne_bytes(), glow::STATIC_DRAW);
    }
    assert_eq!(firsts(canvas.points(&array)), [6]);
}

fn patches_and_restart(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(&context.gpu);
    let indices = IndexBuffer::new(gpu, &[0, u16::MAX, 1]).unwrap();
    let array = |program: &Program| {
        VertexArray::builder(gpu).vertices(&ids(gpu, 0..2)).indices(&indices).build(program).unwrap()
    };
    if !matches!(context.profile, Profile::Gl45 | Profile::Es32) {
        return assert_refused(array(&context.probe("in uint id;", "id")).draw(Primitive::Patches(1)), &["patches"]);
    }
    let control = context
        .glsl("layout(vertices = 1) out; void main() { gl_out[gl_InvocationID].gl_Position = gl_in[0].gl_Position; }");
    let evaluation = context.glsl("layout(triangles) in; void main() { gl_Position = gl_in[0].gl_Position; }");
    let stages = context.stages("in uint id; void main() { gl_Position = vec4(id); }", "void main() {}");
    let program =
        stages.source(Stage::TessControl, &control).source(Stage::TessEvaluation, &evaluation).build().unwrap();
    program.bind();
    // SAFETY: the context is current.
    unsafe { gpu.gl().enable(glow::PRIMITIVE_RESTART_FIXED_INDEX) };
    match (context.state(glow::PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED), array(&program).draw(Primitive::Patches(1))) {
        (0, outcome) => assert_refused(outcome, &["0..65536"]),
        (_, outcome) => outcome.unwrap(),
    }
}

fn constants(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    let program = context
        .probe("in uint id; in vec4 color; in mat2 twist; in int level;", "id, bits(color.w), bits(twist[1].x), level");
    let builder = |level: i32| {
        let builder =
            VertexArray::builder(gpu).vertices(&ids(gpu, [7])).constant("id", &0_u32).constant("absent", &0_u32);
        builder
            .constant("color", &[0.5_f32; 3])
            .constant("twist", &[[1.0_f32, 2.0], [3.0, 4.0]])
            .constant("level", &level)
    };
    let [one, three, ..] = bits([1.0, 3.0, 0.0, 0.0]);
    let arrays = [5, 6].map(|level| builder(level).build(&program).unwrap());
    for (array, level) in [(&arrays[0], 5), (&arrays[1], 6), (&arrays[0], 5)] {
        assert_eq!(canvas.points(array), [[7, one, three, level]]);
    }
    assert_refused(builder(0).constant("level", &1_u32).build(&program), &["`level`", "give a `i32`"]);
    assert_refused(builder(0).constant("color", &0.5).build(&program), &["`0.5_f32`"]);
}

fn relinking(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    for path in paths(context) {
        let first = context.probe("layout(location = 1) in uint id;", "id");
        let builder = VertexArray::builder(gpu).path(path).vertices(&ids(gpu, [1])).instances(&tags(gpu, [2, 3]), 1);
        let mut array = builder.constant("extra", &4_u32).build(&first).unwrap();
        assert_refused(array.relink(&context.probe("in float id;", "id")), &["`id` holds integers"]);
        first.bind();
        assert_eq!(firsts(canvas.points(&array)), [1, 1]);

        let inputs =
            "layout(location = 0) in uint tag; layout(location = 1) in uint extra; layout(location = 3) in uint id;";
        let second = context.probe(inputs, "id, tag, extra, 0");
        let raw = array.raw();
        assert_refused(array.verify(&second), &["`relink`"]);
        array.relink(&second).unwrap();
        array.verify(&second).unwrap();
        assert_eq!((canvas.points(&array), array.raw()), (vec![[1, 2, 4, 0], [1, 3, 4, 0]], raw));
    }
}

fn storage_as_vertices(context: &Context) {
    #[derive(Std430, Std140, Vertex, Clone, Copy)]
    struct Particle {
        alive: bool,
        position: [f32; 3],
        #[layout(location = 5, cast)]
        age: i32,
        basis: [[f32; 3]; 2],
    }
    #[derive(Std430)]
    struct Cloud {
        count: u32,
        particles: Vec<Particle>,
    }
    let gpu = &context.gpu;
    let particles = |numbers: std::ops::Range<i32>| {
        Vec::from_iter(numbers.map(|n| Particle {
            alive: true,
            position: [0.0, 0.0, n as f32],
            age: 10 * n,
            basis: [[0.0; 3], [100.0 * n as f32; 3]],
        }))
    };
    if !context.profile.is_modern() {
        return assert_refused(StorageBuffer::new(gpu, &particles(0..1)), &["storage buffers"]);
    }
    let canvas = Canvas::new(gpu);
    let program = context.probe(
        "in uint alive; in vec3 position; layout(location = 5) in float years; in mat2x3 basis;",
        "alive, position.z, years, basis[1].x",
    );
    for path in paths(context) {
        let mut plain = StorageBuffer::new(gpu, &particles(0..1)).unwrap();
        let wide = StorageBuffer::new_std140(gpu, &particles(1..3)[..]).unwrap();
        let cloud = StorageBuffer::new(gpu, &Cloud { count: 2, particles: particles(1..3) }).unwrap();
        let builder = || VertexArray::builder(gpu).path(path);
        let arrays = [
            builder().vertices(&plain),
            builder().vertices(&wide),
            builder().vertices(&ids(gpu, [0])).instances(&cloud, 1),
        ]
        .map(|builder| builder.build(&program).unwrap());
        plain.write(&particles(1..3)).unwrap();
        for array in &arrays {
            assert_eq!(canvas.points(array), [[1, 1, 10, 100], [1, 2, 20, 200]]);
        }
        assert_refused(arrays[0].draw_range(Points, 0..3), &["`Particle` 0..3", "holds 2"]);
        let [mut array, ..] = arrays;
        assert_refused(array.replace(&VertexBuffer::new(gpu, &particles(0..1)).unwrap()), &["no buffer of `Particle`"]);
    }
}

fn capacities(context: &Context) {
    context.spied(Device::default(), |context| {
        let gpu = &context.gpu;
        let mut vertices = VertexBuffer::with_capacity(gpu, 100, BufferUsage::Stream).unwrap();
        // SAFETY: the context is current, and a new buffer is left bound there.
        let usage = unsafe { gpu.gl().get_buffer_parameter_i32(glow::COPY_WRITE_BUFFER, glow::BUFFER_USAGE) };
        assert_eq!(usage as u32, glow::STREAM_DRAW);
        let mut indices = IndexBuffer::with_capacity(gpu, 50, BufferUsage::Dynamic).unwrap();
        let mut blocks = UniformArray::with_capacity(gpu, 3, BufferUsage::Static).unwrap();
        assert_eq!((vertices.len(), vertices.capacity(), indices.capacity(), blocks.capacity()), (0, 100, 50, 3));
        spy::take_calls();
        vertices.write(&[Id { id: 0 }; 60]).unwrap();
        vertices.extend(&[Id { id: 0 }; 40]).unwrap();
        indices.write(&[0_u16; 50]).unwrap();
        blocks.write(&[0_u32; 3]).unwrap();
        assert!(spy::take_calls().iter().all(|call| matches!(call, Call::Upload { .. })));
    });
}
