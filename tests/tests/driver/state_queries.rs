//! With the checks off, a warm frame asks GL nothing but what the manual lists. With them on, it does not ask about
//! a uniform that is known to be set.

use crate::streams::modes;
use crate::{Id, ids};
use layout_runtime::Primitive::Points;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::spy::{Device, state_queries_of};
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(writes, plain_uniforms, indexed_draws, checked_uniforms);

#[derive(Std140, Std430)]
struct B {
    n: u32,
}

fn with_checks_off(context: &Context, test: impl FnOnce(&Context)) {
    context.spied(Device::default(), |context| {
        context.gpu.check_draws(DrawChecks::Off);
        let _canvas = Canvas::new(&context.gpu);
        test(context);
    });
}

/// The queries of `work`, the second time that it runs.
fn when_warm(mut work: impl FnMut() -> Result<(), Error>) -> Vec<&'static str> {
    work().unwrap();
    state_queries_of(|| work().unwrap())
}

const NONE: [&str; 0] = [];

fn writes(context: &Context) {
    with_checks_off(context, |context| {
        let gpu = &context.gpu;
        let program = context.probe("in uint id; layout(std140) uniform B { uint n; };", "id + n");
        let mut block = UniformBuffer::new(gpu, &B { n: 0 }).unwrap();
        let mut blocks = UniformArray::new(gpu, &[0_u32]).unwrap();
        let mut vertices = ids(gpu, []);
        let mut indices = IndexBuffer::new(gpu, &[0_u16]).unwrap();
        let mut bytes = ByteBuffer::new(gpu, &[]).unwrap();
        let mut storage = StorageBuffer::<[u32]>::new(gpu, &[]).ok();
        block.attach(&program, "B", 0).unwrap();
        for mode in modes(context) {
            let mut vertex_stream = VertexStream::with_mode(gpu, &[], mode).unwrap();
            let mut index_stream = IndexStream::with_mode(gpu, &[], mode).unwrap();
            let array =
                VertexArray::builder(gpu).vertices(&vertex_stream).indices(&index_stream).build(&program).unwrap();
            let mut write_all = |len| {
                block.write(&B { n: 1 })?;
                blocks.write(&vec![0; len])?;
                blocks.bind(0, 1)?;
                vertices.write(&vec![Id { id: 0 }; len])?;
                indices.write(&vec![0; len])?;
                bytes.write(&vec![0; len])?;
                storage.iter_mut().try_for_each(|storage| storage.write(&vec![0; len]))?;
                vertex_stream.write(&vec![Id { id: 0 }; len])?;
                index_stream.write(&vec![0_u16; len])?;
                array.draw(Points)
            };
            assert_eq!(when_warm(|| [9, 3, 7].into_iter().try_for_each(&mut write_all)), NONE);

            let mut stream = UniformStream::with_mode(gpu, &B { n: 0 }, mode).unwrap();
            assert_eq!(when_warm(|| stream.write(&B { n: 1 })), NONE);
            stream.bind(2).unwrap();
            assert_eq!(when_warm(|| stream.write(&B { n: 1 })), ["glGetIntegeri_v"]);
        }
    });
}

fn plain_uniforms(context: &Context) {
    with_checks_off(context, |context| {
        let gpu = &context.gpu;
        let in_use = ["glGetIntegerv"];
        let expected = &in_use[..usize::from(!gpu.supports(Feature::SeparablePrograms))];
        let ours = context.probe("uniform uint n;", "n");
        let plain = PlainUniforms::new(gpu, &ours).unwrap();
        assert_eq!(when_warm(|| plain.set(&B { n: 1 })), expected);
        assert_eq!(when_warm(|| ours.set_uniform("n", &1_u32)), expected);

        let users = context.raw_probe("uniform uint n;", "n", |_| {});
        let plain = PlainUniforms::new(gpu, users).unwrap();
        assert_eq!(when_warm(|| plain.set(&B { n: 1 })), [&in_use[..], expected].concat());
    });
}

fn indexed_draws(context: &Context) {
    with_checks_off(context, |context| {
        let gpu = &context.gpu;
        let program = context.probe("in uint id;", "id");
        let mut indices = IndexBuffer::new(gpu, &Vec::from_iter((0..1000).chain([u16::MAX, 0]))).unwrap();
        let array = VertexArray::builder(gpu).vertices(&ids(gpu, 0..500)).indices(&indices).build(&program).unwrap();
        assert_eq!(when_warm(|| array.draw_range(Points, 3..500)), NONE);
        assert_eq!(when_warm(|| array.draw_base_vertex(Points, 0..200, 300)), NONE);
        assert_refused(array.draw_range(Points, 3..501), &["0..501", "holds 500"]);

        // What is known of a range follows each kind of write.
        indices.write_at(250, &[777]).unwrap();
        assert_refused(array.draw_range(Points, 3..500), &["0..778"]);
        indices.write(&[0; 500]).unwrap();
        indices.extend(&[u16::MAX, 600]).unwrap();
        assert_eq!(when_warm(|| array.draw_range(Points, 3..500)), NONE);

        // Only GL knows whether an index past the vertices restarts the primitive.
        assert_refused(array.draw_range(Points, 0..501), &["0..65536"]);
        // SAFETY: the context is current, and has this switch.
        unsafe {
            if gpu.version().api == Api::Gl {
                let set_index = context.owner.proc_address(c"glPrimitiveRestartIndex");
                std::mem::transmute::<*const std::ffi::c_void, extern "system" fn(u32)>(set_index)(u16::MAX.into());
                gpu.gl().enable(glow::PRIMITIVE_RESTART);
            } else {
                gpu.gl().enable(glow::PRIMITIVE_RESTART_FIXED_INDEX);
            }
        }
        assert!(when_warm(|| array.draw_range(Points, 0..501)).contains(&"glIsEnabled"));
        assert_refused(array.draw_range(Points, 0..502), &["0..601"]);
    });
}

fn checked_uniforms(context: &Context) {
    context.spied(Device::default(), |context| {
        let gpu = &context.gpu;
        let _canvas = Canvas::new(gpu);
        let program = context.probe("uniform mat2 ours, theirs;", "ours[0], theirs[0]");
        let array = VertexArray::builder(gpu).build(&program).unwrap();
        program.set_uniform("ours", &[[1.0_f32; 2]; 2]).unwrap();
        // SAFETY: the program is in use, and has that uniform.
        unsafe {
            let location = gpu.gl().get_uniform_location(program.raw(), "theirs");
            gpu.gl().uniform_matrix_2_f32_slice(location.as_ref(), false, &[1.0; 4]);
        }
        let values_asked = || {
            let queries = state_queries_of(|| array.draw_range(Points, 0..1).unwrap());
            queries.into_iter().filter(|&query| query == "glGetUniformfv").count()
        };
        assert_eq!([values_asked(), values_asked()], [1, 0]);
    });
}
