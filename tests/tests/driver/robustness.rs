//! Limits, other `Gpu`s, memory, GL state and lifetimes.

use crate::streams::OUTGROWS_A_STREAM;
use crate::{Id, firsts, ids};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::spy::{self, Call, Device};
use layout_tests::{Canvas, Context, Profile, assert_refused, on_every_context};

on_every_context!(
    limits_come_before_any_call,
    other_gpus,
    bad_raw_programs,
    out_of_memory_loses_nothing,
    a_stream_that_cannot_grow_loses_nothing,
    growth_takes_every_size_that_new_takes,
    the_callers_bindings_stay,
    any_drop_order_frees_everything,
    padding_is_zero_and_the_rest_uploads_in_place,
    padding_keeps_nothing_of_an_earlier_write,
);
#[cfg(not(target_family = "wasm"))]
on_every_context!(two_headless_contexts, a_second_try_does_not_hide_lost_contents);

fn limits_come_before_any_call(context: &Context) {
    #[derive(Vertex)]
    struct Many {
        a: [[u8; 4]; 40],
    }
    #[derive(Vertex)]
    struct Far {
        #[layout(location = 4_000_000_000)]
        a: f32,
    }
    #[derive(Vertex)]
    struct Long {
        a: f32,
        #[layout(skip)]
        _rest: [u8; 5000],
    }
    #[derive(Vertex)]
    #[repr(align(2048))]
    struct Sparse {
        a: u8,
    }
    context.spied(Device::default(), |context| {
        let gpu = &context.gpu;
        let huge: Box<[[f32; 4]; 1 << 16]> = vec![[0.0; 4]; 1 << 16].try_into().unwrap();
        // amdgpu takes a uniform block of this size.
        if context.state(glow::MAX_UNIFORM_BLOCK_SIZE) < 1 << 20 {
            assert_refused(UniformBuffer::new(gpu, &huge), &["1048576", "GL_MAX_UNIFORM_BLOCK_SIZE"]);
            assert_refused(UniformStream::new(gpu, &huge), &["GL_MAX_UNIFORM_BLOCK_SIZE"]);
        }
        assert_refused(VertexBuffer::<Many>::new(gpu, &[]), &["`Many` is 40", "GL_MAX_VERTEX_ATTRIBS"]);
        assert_refused(VertexBuffer::<Far>::new(gpu, &[]), &["`Far.a`", "GL_MAX_VERTEX_ATTRIBS"]);
        assert_refused(VertexBuffer::<Long>::new(gpu, &[]), &["the stride of `Long` is 5004"]);
        assert_refused(IndexBuffer::<u32>::with_capacity(gpu, 1 << 29, BufferUsage::Static), &["2147483648", "32-bit"]);
        // Zeroed and never touched, so these take no real memory.
        if cfg!(target_pointer_width = "64") {
            assert_refused(IndexBuffer::new(gpu, &vec![0_u32; 1 << 29]), &["2147483648", "32-bit"]);
            assert_refused(UniformArray::new(gpu, &vec![0_u32; 1 << 27]), &["32-bit"]);
            if context.profile.is_modern() {
                assert_refused(StorageBuffer::new(gpu, &vec![0_u32; 1 << 29]), &["GL_MAX_SHADER_STORAGE_BLOCK_SIZE"]);
            }
        }
        if context.profile != Profile::Gl45 {
            assert_refused(UniformBuffer::new(gpu, &[[0.0_f64; 2]; 5]), &["doubles", "OpenGL 4.0"]);
        }
        assert_eq!(spy::take_calls(), []);

        assert_eq!(VertexBuffer::<Sparse>::new(gpu, &[]).is_ok(), !cfg!(target_family = "wasm"));
        let buffer = UniformBuffer::new(gpu, &0_u32).unwrap();
        let last = context.state(glow::MAX_UNIFORM_BUFFER_BINDINGS) as u32 - 1;
        buffer.bind(last).unwrap();
        assert_refused(
            buffer.attach(&context.probe("", "0"), "B", last + 1),
            &["GL_MAX_UNIFORM_BUFFER_BINDINGS", &format!("at most {last}")],
        );
    });
}

fn other_gpus(context: &Context) {
    let gpu = &context.gpu;
    let program = context.probe("in uint id; layout(std140) uniform B { uint b; };", "id + b");
    // SAFETY: the context stays current.
    let other = &unsafe { Gpu::new(gpu.gl().clone()) }.unwrap();
    let builder = || VertexArray::builder(gpu);
    let foreign_indices = IndexBuffer::new(other, &[0_u8]).unwrap();
    let mut array = builder().vertices(&ids(gpu, [0])).build(&program).unwrap();
    let refusals = [
        builder().vertices(&ids(other, [0])).build(&program).map(drop),
        builder().vertices(&ids(gpu, [0])).indices(&foreign_indices).build(&program).map(drop),
        array.replace(&ids(other, [0])),
        array.replace_indices(&foreign_indices),
        UniformBuffer::new(other, &0_u32).unwrap().attach(&program, "B", 0),
    ];
    assert!(refusals.iter().all(|refusal| matches!(refusal, Err(Error::OtherGpu))), "{refusals:?}");
}

fn bad_raw_programs(context: &Context) {
    let deleted = context.probe("", "0").raw();
    assert_refused(context.gpu.reflect(deleted), &["deleted"]);
    // SAFETY: the context is current.
    let unlinked = unsafe { context.gpu.gl().create_program() }.unwrap();
    assert_refused(VertexArray::builder(&context.gpu).build(unlinked), &["not linked"]);
}

fn out_of_memory_loses_nothing(context: &Context) {
    context.spied(Device { memory: Some(1000), ..Device::default() }, |context| {
        let gpu = &context.gpu;
        let too_many = [Id { id: 0 }; 251];
        let canvas = Canvas::new(gpu);
        let program = context.probe("in uint id;", "id");
        assert_refused(VertexBuffer::new(gpu, &too_many), &["out of memory", "1004 bytes"]);
        assert_eq!(spy::take_calls(), [Call::Create, Call::Allocate(1004), Call::Delete]);

        let shared = SharedBuffer::new(gpu).unwrap();
        for mut buffer in [ids(gpu, [1, 2]), shared.vertices(&[Id { id: 1 }, Id { id: 2 }]).unwrap()] {
            let mut indices = IndexBuffer::new(gpu, &[0_u32, 1]).unwrap();
            let array = VertexArray::builder(gpu).vertices(&buffer).indices(&indices).build(&program).unwrap();
            for refusal in [buffer.write(&too_many), buffer.extend(&too_many), indices.write(&[9; 251])] {
                assert_refused(refusal, &["out of memory"]);
            }
            assert_eq!(firsts(canvas.points(&array)), [1, 2]);
        }
    });
}

fn a_stream_that_cannot_grow_loses_nothing(context: &Context) {
    context.spied(Device { memory: Some(1000), ..Device::default() }, |context| {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let program = context.probe("in uint id;", "id");
        let mut stream = VertexStream::with_mode(gpu, &[Id { id: 0 }; 250], StreamMode::Orphaning).unwrap();
        let array = VertexArray::builder(gpu).vertices(&stream).build(&program).unwrap();
        for id in [1, 2] {
            spy::take_calls();
            stream.write(&[Id { id }]).unwrap();
            // A small write does not pay for the large one before it.
            // WebGL takes a size that it has granted before in one call, until an allocation has failed.
            let is_one_call = cfg!(target_family = "wasm") && id == 1;
            let two_calls = [Call::Allocate(4), Call::Upload { offset: 0, size: 4 }];
            assert_eq!(spy::take_calls(), if is_one_call { &[Call::Replace(4)][..] } else { &two_calls });
            assert_refused(stream.write(&[Id { id: 0 }; 251]), &["out of memory", "1004 bytes"]);
            assert_eq!(firsts(canvas.points(&array)), [id]);
        }
    });
}

/// A buffer asks for half as much again when it grows, and here the device has no memory for that.
fn growth_takes_every_size_that_new_takes(context: &Context) {
    context.spied(Device { memory: Some(12_500), ..Device::default() }, |context| {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let program = context.probe("in uint id;", "id");
        let many = |len| Vec::from_iter((0..len).map(|id| Id { id }));
        let assert_drawn = |builder: VertexArrayBuilder| {
            assert_eq!(firsts(canvas.points(&builder.build(&program).unwrap()))[..3], [0, 1, 2]);
        };
        let mut own = VertexBuffer::new(gpu, &many(3000)).unwrap();
        own.extend(&many(100)).unwrap();
        assert_drawn(VertexArray::builder(gpu).vertices(&own));

        // The range moves behind its old place.
        let mut shared = SharedBuffer::new(gpu).unwrap().vertices(&many(1500)).unwrap();
        shared.extend(&many(100)).unwrap();
        assert_drawn(VertexArray::builder(gpu).vertices(&shared));

        let mut stream = VertexStream::new(gpu, &many(900)).unwrap();
        stream.write(&many(3000)).unwrap();
        assert_drawn(VertexArray::builder(gpu).vertices(&stream));
    });
}

#[cfg(not(target_family = "wasm"))]
fn a_second_try_does_not_hide_lost_contents(context: &Context) {
    use spy::Allocation::{LosesContents, Usual};
    context.spied(Device::default(), |context| {
        let gpu = &context.gpu;
        let vertices = [Id { id: 1 }; 100];
        let shared = SharedBuffer::new(gpu).unwrap();
        for mut buffer in [VertexBuffer::new(gpu, &vertices).unwrap(), shared.vertices(&vertices).unwrap()] {
            // The spare buffer is granted. Then the larger size is refused, and so is the old one.
            spy::script_allocations(&[Usual, LosesContents, LosesContents]);
            assert_refused(buffer.extend(&[Id { id: 2 }]), &["out of memory"]);
            assert_eq!(buffer.len(), 0);
        }
    });
}

fn the_callers_bindings_stay(context: &Context) {
    let gpu = &context.gpu;
    let gl = context.gpu.gl();
    let program = context.probe("in uint id;", "id");
    // SAFETY: the context is current.
    unsafe {
        gl.bind_vertex_array(gl.create_vertex_array().ok());
        gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, gl.create_buffer().ok());
        gl.bind_buffer(glow::ARRAY_BUFFER, gl.create_buffer().ok());
    }
    let watched = [
        glow::VERTEX_ARRAY_BINDING,
        glow::ELEMENT_ARRAY_BUFFER_BINDING,
        glow::ARRAY_BUFFER_BINDING,
        glow::UNIFORM_BUFFER_BINDING,
        glow::CURRENT_PROGRAM,
    ];
    let before = watched.map(|parameter| context.object(parameter));

    let mut vertices = ids(gpu, [0]);
    let mut indices = IndexBuffer::new(gpu, &[0_u8]).unwrap();
    vertices.extend(&[Id { id: 1 }]).unwrap();
    indices.write(&[0, 1]).unwrap();
    UniformBuffer::new(gpu, &0_u32).unwrap().write(&1).unwrap();
    VertexStream::new(gpu, &[Id { id: 0 }]).unwrap().write(&vec![Id { id: 1 }; OUTGROWS_A_STREAM]).unwrap();
    context.probe_stages("", "0").build().unwrap();
    for path in crate::formats::paths(context) {
        let mut array =
            VertexArray::builder(gpu).path(path).vertices(&vertices).indices(&indices).build(&program).unwrap();
        array.replace(&ids(gpu, [2])).unwrap();
        array.replace_indices(&indices).unwrap();
    }
    assert_eq!(watched.map(|parameter| context.object(parameter)), before);
}

fn any_drop_order_frees_everything(context: &Context) {
    context.spied(Device::default(), |context| {
        let gpu = &context.gpu;
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..20 {
            let program = context.probe("in uint id;", "id");
            let shared = SharedBuffer::new(gpu).unwrap();
            let vertices = shared.vertices(&[Id { id: 0 }]).unwrap();
            let block = shared.uniform(&0_u32).unwrap();
            let indices = IndexBuffer::new(gpu, &[0_u8]).unwrap();
            let mut stream = VertexStream::<Id>::new(gpu, &[]).unwrap();
            stream.write(&vec![Id { id: 0 }; OUTGROWS_A_STREAM]).unwrap();
            let array = VertexArray::builder(gpu).vertices(&vertices).indices(&indices).build(&program).unwrap();
            let raw_array = array.raw();
            let raw_program = program.raw();
            let mut objects: [Box<dyn std::any::Any>; 7] = [
                Box::new(program),
                Box::new(shared),
                Box::new(vertices),
                Box::new(block),
                Box::new(indices),
                Box::new(stream),
                Box::new(array),
            ];
            rng.shuffle(&mut objects);
            drop(objects);

            let calls = spy::take_calls();
            let count = |wanted| calls.iter().filter(|&&call| call == wanted).count();
            assert!(count(Call::Create) >= 3 && count(Call::Create) == count(Call::Delete), "{calls:?}");
            // SAFETY: the context is current. Binding a deleted array is an error, which is taken at once.
            unsafe {
                assert!(!gpu.gl().is_program(raw_program));
                // glow has forgotten a deleted WebGL object.
                if !cfg!(target_family = "wasm") {
                    gpu.gl().bind_vertex_array(Some(raw_array));
                    assert_eq!(gpu.gl().get_error(), glow::INVALID_OPERATION);
                }
            }
        }
    });
}

fn padding_is_zero_and_the_rest_uploads_in_place(context: &Context) {
    #[derive(Vertex)]
    #[repr(C)]
    struct Padded {
        a: u8,
        #[layout(skip)]
        _secret: u8,
        b: glam::Vec3A,
    }
    context.spied(Device::default(), |context| {
        let plain = [Id { id: 1 }; 4];
        VertexBuffer::new(&context.gpu, &plain).unwrap();
        assert_eq!(spy::last_upload_address(), plain.as_ptr().addr());

        let b = glam::Vec3A::from_vec4(glam::vec4(1.0, 2.0, 3.0, 99.0));
        let buffer = VertexBuffer::new(&context.gpu, &[Padded { a: 7, _secret: 0xff, b }]).unwrap();
        let words: [[u32; 4]; 2] = bytemuck::pod_read_unaligned(&context.bytes_of(buffer.raw(), 32));
        assert_eq!(words, [[u32::from_ne_bytes([7, 0, 0, 0]), 0, 0, 0], crate::bits([1.0, 2.0, 3.0, 0.0])]);
    });
}

/// What a buffer holds when `vertices` are packed into memory that an earlier write left full of ones.
fn written_over_ones<V: Vertex>(context: &Context, vertices: &[V], size: usize) -> Vec<u8> {
    // A conversion needs memory to pack into, which the next write takes over.
    #[derive(Vertex, Clone, Copy)]
    struct Ones {
        #[layout(as = i32)]
        word: i8,
    }
    let mut earlier = VertexBuffer::new(&context.gpu, &[]).unwrap();
    earlier.write(&vec![Ones { word: -1 }; size / 4]).unwrap();

    let mut buffer = VertexBuffer::new(&context.gpu, &[]).unwrap();
    buffer.write(vertices).unwrap();
    context.bytes_of(buffer.raw(), size)
}

fn padding_keeps_nothing_of_an_earlier_write(context: &Context) {
    #[derive(Vertex, Clone, Copy)]
    #[repr(C)]
    struct Gaps {
        #[layout(skip)]
        _before: u32,
        a: [u8; 3],
        b: u32,
        c: u16,
    }
    let gaps = [Gaps { _before: 9, a: [1; 3], b: 0x0202_0202, c: 0x0303 }; 2];
    assert_eq!(written_over_ones(context, &gaps, 32), [0, 0, 0, 0, 1, 1, 1, 0, 2, 2, 2, 2, 3, 3, 0, 0].repeat(2));

    #[derive(Vertex)]
    struct Converted {
        a: u8,
        #[layout(as = u32)]
        b: u8,
    }
    let expected = [[1, 0, 0, 0], 2u32.to_ne_bytes()].concat();
    assert_eq!(written_over_ones(context, &[Converted { a: 1, b: 2 }], 8), expected);

    #[derive(Vertex)]
    struct Matrix {
        basis: glam::Mat3A,
    }
    let matrix = Matrix { basis: glam::Mat3A::from_cols_array(&[1.0; 9]) };
    let expected = [1f32, 1.0, 1.0, 0.0].repeat(3);
    assert_eq!(written_over_ones(context, &[matrix], 48), bytemuck::cast_slice::<f32, u8>(&expected));
}

#[cfg(not(target_family = "wasm"))]
fn two_headless_contexts(context: &Context) {
    // One that makes itself current, as a spied one does not.
    let context = &Context::newest(context.gpu.version().api);
    let canvas = Canvas::new(&context.gpu);
    let program = context.probe("in uint id;", "id");
    let mut ours = ids(&context.gpu, [1]);
    let array = VertexArray::builder(&context.gpu).vertices(&ours).build(&program).unwrap();
    // Outlives its `Gpu`, and has the same GL name as `ours`.
    let mut theirs = ids(Headless::new(context.gpu.version().api).unwrap().gpu(), [2]);
    ours.write(&[Id { id: 3 }]).unwrap();
    theirs.write(&[Id { id: 4 }]).unwrap();
    drop(theirs);
    assert_eq!(firsts(canvas.points(&array)), [3]);
}
