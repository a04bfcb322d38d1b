//! Drivers that cannot run here, played by a loader over the real one.

use crate::{Id, firsts, ids};
use layout_runtime::*;
use layout_tests::spy::{self, Device};
use layout_tests::{Canvas, Context, Profile, assert_refused, on_every_context};

on_every_context!(unanswered_limits, padded_blocks, a_lost_context, long_arrays_take_few_queries, row_major_structs);

#[derive(Std140)]
struct B {
    n: u32,
}

/// Uses a buffer of each kind that every context has.
fn draws_a_frame(context: &Context, version: &str) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    let stages =
        context.probe_stages("in uint id; uniform uint u; layout(std140) uniform B { uint n; };", "id + u + n");
    let program = stages.header(version).build().unwrap();
    program.set_uniform("u", &100_u32).unwrap();
    program.bind();
    let blocks = UniformArray::new(gpu, &[B { n: 0 }, B { n: 10 }]).unwrap();
    let mut stream = UniformStream::new(gpu, &B { n: 0 }).unwrap();
    let array = VertexArray::builder(gpu)
        .vertices(&ids(gpu, 1..4))
        .indices(&IndexStream::new(gpu, &[2_u32]).unwrap())
        .build(&program)
        .unwrap();
    blocks.attach(&program, "B", 1).unwrap();
    blocks.bind(1, 1).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [113]);
    stream.bind(1).unwrap();
    stream.write(&B { n: 20 }).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [123]);
    gpu.verify_bindings(&program).unwrap();
}

#[test]
fn an_exact_33_with_extensions_gl45() {
    Profile::Gl45.run(concat!(module_path!(), "::an_exact_33_with_extensions_gl45"), |context| {
        context.spied(
            Device { version: Some(c"3.3.0 NVIDIA 550.54"), alignment: Some(256), ..Device::default() },
            |context| {
                let gpu = &context.gpu;
                assert_eq!(gpu.version().to_string(), "OpenGL 3.3");
                let shader = "#version 330
                #extension GL_ARB_compute_shader : require
                #extension GL_ARB_shader_storage_buffer_object : require
                #extension GL_ARB_gpu_shader_fp64 : require
                layout(local_size_x = 1) in; layout(std430) buffer B { double x; }; void main() { x *= 2.0; }";
                let program = Program::builder(gpu).compute(shader).build().unwrap();
                let buffer = StorageBuffer::new(gpu, &0.1_f64).unwrap();
                buffer.attach(&program, "B", 2).unwrap();
                program.dispatch([1, 1, 1]).unwrap();
                assert_eq!(buffer.read().unwrap(), 0.2);
                assert_eq!(UniformStream::new(gpu, &0_u32).unwrap().mode(), StreamMode::Persistent);
                draws_a_frame(context, "#version 330");
            },
        );
    });
}

#[test]
fn the_41_of_macos_gl45() {
    fn has(name: &str) -> bool {
        const LATER: [&str; 10] = [
            "glBufferStorage",
            "glMemoryBarrier",
            "glDispatchCompute",
            "glBindVertexBuffer",
            "glVertexAttribFormat",
            "glVertexAttribBinding",
            "glVertexBindingDivisor",
            "glGetProgramResource",
            "glGetProgramInterface",
            "glShaderStorageBlockBinding",
        ];
        !name.starts_with("GL_") && !LATER.iter().any(|later| name.starts_with(later))
    }
    Profile::Gl45.run(concat!(module_path!(), "::the_41_of_macos_gl45"), |context| {
        context.spied(
            Device { version: Some(c"4.1 Metal - 88"), has: Some(has), alignment: Some(256), ..Device::default() },
            |context| {
                let gpu = &context.gpu;
                assert_refused(StorageBuffer::new(gpu, &0_u32), &["OpenGL 4.3", "this context is OpenGL 4.1"]);
                assert_eq!(UniformStream::new(gpu, &0.5_f64).unwrap().mode(), StreamMode::Orphaning);
                draws_a_frame(context, "#version 410");
            },
        );
    });
}

fn unanswered_limits(context: &Context) {
    context.spied(Device { no_limits: true, ..Device::default() }, |context| {
        draws_a_frame(context, "");
        let gpu = &context.gpu;
        assert_eq!(UniformArray::new(gpu, &[0_u32]).unwrap().stride(), 256);
        assert_refused(
            UniformBuffer::new(gpu, &0_u32).unwrap().bind(9999),
            &["the least GL_MAX_UNIFORM_BUFFER_BINDINGS"],
        );
    });
}

fn padded_blocks(context: &Context) {
    context.spied(Device { block_multiple: Some(64), ..Device::default() }, |context| {
        use glow::HasContext;
        let gpu = &context.gpu;
        let canvas = Canvas::new(&context.gpu);
        let program = context.probe("layout(std140) uniform B { uint n; };", "n");
        let first = UniformBuffer::new(gpu, &B { n: 1 }).unwrap();
        let twin = UniformBuffer::new(gpu, &B { n: 2 }).unwrap();
        let range = SharedBuffer::new(gpu).unwrap().uniform(&B { n: 3 }).unwrap();
        let array = UniformArray::new(gpu, &[B { n: 0 }, B { n: 4 }]).unwrap();
        let mut streams = Vec::from_iter(
            crate::streams::modes(context)
                .into_iter()
                .map(|mode| UniformStream::with_mode(gpu, &B { n: 0 }, mode).unwrap()),
        );
        let sees = |bound: Result<(), Error>, n| {
            bound.unwrap();
            // SAFETY: the context is current.
            let ask = |name| unsafe { gpu.gl().get_parameter_indexed_i64(name, 0) };
            let start = ask(glow::UNIFORM_BUFFER_START);
            let size = ask(glow::UNIFORM_BUFFER_SIZE);
            // SAFETY: binding also sets the plain binding point.
            let whole = unsafe { gpu.gl().get_buffer_parameter_i32(glow::UNIFORM_BUFFER, glow::BUFFER_SIZE) };
            assert!(size == 64 && start + size <= whole.into(), "{start} + {size} of {whole}");
            assert_eq!(firsts(canvas.probe(&program, 1)), [n]);
        };
        sees(first.attach(&program, "B", 0), 1);
        sees(twin.bind(0), 2);
        sees(range.bind(0), 3);
        sees(array.bind(1, 0), 4);
        for stream in &mut streams {
            (5..9).for_each(|n| sees(stream.bind(0).and_then(|()| stream.write(&B { n })), n));
        }
        assert_eq!(gpu.attach_uniform_block::<B>(&program, "B", 0).unwrap(), 64);
    });
}

fn a_lost_context(context: &Context) {
    context.spied(Device::default(), |context| {
        let gpu = &context.gpu;
        let program = context.probe("in uint id;", "id");
        let mut vertices = ids(&context.gpu, [0]);
        spy::lose_context(true);
        let outcomes = [
            UniformBuffer::new(gpu, &B { n: 0 }).map(drop),
            UniformStream::new(gpu, &B { n: 0 }).map(drop),
            vertices.write(&[Id { id: 0 }; 9]),
            gpu.verify_vertex::<Id>(&program),
            context.probe_stages("", "0").build().map(drop),
        ];
        spy::lose_context(false);
        assert!(outcomes.iter().all(|outcome| matches!(outcome, Err(Error::ContextLost))), "{outcomes:?}");
    });
}

fn long_arrays_take_few_queries(context: &Context) {
    #[derive(Std140)]
    struct Pair {
        a: f32,
        b: [f32; 2],
    }
    #[derive(Std140)]
    struct Big<const N: usize, const M: usize> {
        pairs: Array<Pair, N>,
        more: Array<Pair, M>,
    }
    context.spied(Device::default(), |context| {
        let declarations = "struct Pair { float a; vec2 b; }; uniform float u; layout(std140) uniform Big { Pair pairs[900]; Pair more[11]; };";
        let gpu = &context.gpu;
        let program = context.probe(declarations, "u + pairs[gl_VertexID].a + more[gl_VertexID].a");
        gpu.verify_uniform_block::<Big<900, 11>>(&program, "Big").unwrap();
        let queries = spy::take_queries();
        assert!(queries < 500, "{queries} queries for 1,822 members");
        assert_refused(gpu.verify_uniform_block::<Big<899, 12>>(&program, "Big"), &["struct[900]", "struct[11] at 14400"]);
    });
}

/// ANGLE misreports these.
fn row_major_structs(context: &Context) {
    #[derive(Std430, Clone, Copy)]
    struct Inner {
        m: [[f32; 3]; 2],
    }
    #[derive(Std430)]
    struct Outer {
        inner: [Inner; 2],
    }
    #[derive(Std430)]
    struct Block<T> {
        #[layout(row_major)]
        outer: Outer,
        after: T,
    }
    let gpu = &context.gpu;
    let inner = [1.0, 2.0].map(|last| Inner { m: [[0.0; 3], [0.0, 0.0, last]] });
    let block = StorageBuffer::new(gpu, &Block { outer: Outer { inner }, after: 3.0_f32 });
    if !context.profile.is_modern() {
        return assert_refused(block, &["storage buffers"]);
    }
    let program = context.compute(
        "struct Inner { mat2x3 m; }; struct Outer { Inner inner[2]; };
        layout(std430, binding = 0) buffer B { layout(row_major) Outer outer; float after; };
        layout(std430, binding = 1) buffer Seen { vec3 seen; };
        void main() { seen = vec3(outer.inner[0].m[1][2], outer.inner[1].m[1][2], after); }",
    );
    // Mesa warns that older compilers take `row_major` only on a matrix.
    gpu.allow(&program, Check::ShaderWarning).unwrap();
    let block = block.unwrap();
    let seen = StorageBuffer::new(gpu, &[0.0_f32; 3]).unwrap();
    block.attach(&program, "B", 0).unwrap();
    seen.attach(&program, "Seen", 1).unwrap();
    program.dispatch([1, 1, 1]).unwrap();
    assert_eq!(seen.read().unwrap(), [1.0, 2.0, 3.0]);
    assert_refused(gpu.verify_storage_block::<Block<u32>>(&program, "B"), &["`after` is `float`"]);

    // SAFETY: the context stays current.
    let no_source = unsafe { Gpu::from_loader(|name| context.owner.proc_address(name)) }.unwrap();
    if let Err(error) = no_source.verify_storage_block::<Block<f32>>(program.raw(), "B") {
        assert!(
            context.renderer().contains("ANGLE") && error.to_string().contains("this driver misreports"),
            "{error}"
        );
    }
}
