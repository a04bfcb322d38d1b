//! A write of a whole buffer gives it new memory, so that no driver waits for the draws that read the old contents.

use crate::{Id, firsts, ids};
use layout_runtime::*;
use layout_tests::spy::{self, Call, Device};
use layout_tests::{Canvas, Context, on_every_context};

on_every_context!(whole_writes_orphan, other_writes_keep_the_memory, each_draw_sees_its_own_write);
#[cfg(not(target_family = "wasm"))]
on_every_context!(a_failed_orphaning_is_reported);

/// The manual's limit for orphaning is 16 MiB.
const LARGE: usize = (16 << 20) + 4;

fn calls_of(outcome: Result<(), Error>) -> Vec<Call> {
    outcome.unwrap();
    spy::take_calls()
}

fn upload(size: usize) -> Call {
    Call::Upload { offset: 0, size }
}

fn whole_writes_orphan(context: &Context) {
    context.spied(Device { alignment: Some(256), ..Device::default() }, |context| {
        let gpu = &context.gpu;
        gpu.check_draws(DrawChecks::Off);
        let program = context.probe("layout(std140) uniform B { uvec4 n; };", "n");
        let mut blocks = UniformArray::new(gpu, &[0_u32; 4]).unwrap();
        let mut vertices = ids(gpu, 0..4);
        let mut indices = IndexBuffer::new(gpu, &[0_u16; 4]).unwrap();
        let mut bytes = ByteBuffer::new(gpu, &[0; 4]).unwrap();
        let mut block = UniformBuffer::new(gpu, &0_u32).unwrap();
        let mut reflected = ReflectedBuffer::new(gpu, &program, "B", &[0_u32; 4]).unwrap();
        spy::take_calls();
        assert_eq!(calls_of(blocks.write(&[1; 4])), [Call::Replace(1024)]);
        assert_eq!(calls_of(vertices.write(&[Id { id: 1 }; 4])), [Call::Replace(16)]);
        assert_eq!(calls_of(indices.write(&[1; 4])), [Call::Allocate(8), upload(8)]);
        assert_eq!(calls_of(bytes.write(&[1; 4])), [Call::Replace(4)]);

        assert_eq!(calls_of(blocks.write(&[1])), [Call::Allocate(1024), upload(256)]);
        assert_eq!(blocks.capacity(), 4);

        let one_block = if gpu.version().api == Api::Gles { Call::Replace(16) } else { upload(16) };
        assert_eq!(calls_of(block.write(&1)), [one_block]);
        assert_eq!(calls_of(reflected.write(&[1; 4])), [one_block]);

        if context.profile.is_modern() {
            let mut fixed = StorageBuffer::new(gpu, &[0_u32; 4]).unwrap();
            let mut list = StorageBuffer::<[u32]>::new(gpu, &[0; 4]).unwrap();
            spy::take_calls();
            assert_eq!(calls_of(fixed.write(&[1; 4])), [Call::Allocate(16), upload(16)]);
            for len in [4, 2, 3] {
                assert_eq!(calls_of(list.write(&vec![1; len])), [Call::Allocate(4 * len), upload(4 * len)]);
            }
        }
    });
}

fn other_writes_keep_the_memory(context: &Context) {
    context.spied(Device::default(), |context| {
        let gpu = &context.gpu;
        let mut block = SharedBuffer::new(gpu).unwrap().uniform(&0_u32).unwrap();
        let mut shared = SharedBuffer::new(gpu).unwrap().vertices(&[Id { id: 0 }]).unwrap();
        let mut roomy = VertexBuffer::with_capacity(gpu, 1 << 20, BufferUsage::Dynamic).unwrap();
        spy::take_calls();
        assert_eq!(calls_of(block.write(&1)), [upload(16)]);
        assert_eq!(calls_of(shared.write(&[Id { id: 1 }])), [upload(4)]);
        for _ in 0..2 {
            assert_eq!(calls_of(roomy.write(&[Id { id: 1 }])), [upload(4)]);
        }

        let large = vec![0; LARGE];
        let mut bytes = ByteBuffer::new(gpu, &large).unwrap();
        spy::take_calls();
        assert_eq!(calls_of(bytes.write(&large)), [upload(LARGE)]);
    });
}

#[cfg(not(target_family = "wasm"))]
fn a_failed_orphaning_is_reported(context: &Context) {
    context.spied(Device::default(), |context| {
        for (checks, size) in [(DrawChecks::Warn, 4), (DrawChecks::Off, LARGE)] {
            context.gpu.check_draws(checks);
            let vertices = vec![Id { id: 0 }; size / 4];
            let mut stream = VertexStream::with_mode(&context.gpu, &vertices, StreamMode::Orphaning).unwrap();
            spy::script_allocations(&[spy::Allocation::LosesContents]);
            layout_tests::assert_refused(stream.write(&vertices), &["out of memory"]);
            assert_eq!(stream.len(), 0);
        }
    });
}

/// Bindings and vertex arrays are set up once, and must follow the buffers to their new memory.
fn each_draw_sees_its_own_write(context: &Context) {
    let gpu = &context.gpu;
    gpu.check_draws(DrawChecks::Off);
    let canvas = Canvas::new(gpu);
    let blocks = "layout(std140) uniform One { uint one; }; layout(std140) uniform Many { uint many; };";
    let program = context.probe(&format!("in uint id; {blocks}"), "id + one + many");
    let mut one = UniformBuffer::new(gpu, &0_u32).unwrap();
    let mut many = UniformArray::new(gpu, &[0_u32; 3]).unwrap();
    let mut vertices = ids(gpu, 0..9);
    let mut indices = IndexBuffer::new(gpu, &[0_u16; 2]).unwrap();
    one.attach(&program, "One", 0).unwrap();
    many.attach(&program, "Many", 1).unwrap();
    let array = VertexArray::builder(gpu).vertices(&vertices).indices(&indices).build(&program).unwrap();
    for frame in 1..9 {
        one.write(&(10 * frame)).unwrap();
        many.write(&vec![100 * frame; 1 + frame as usize % 3]).unwrap();
        vertices.write(&vec![Id { id: frame }; 1 + frame as usize]).unwrap();
        indices.write(&[frame as u16]).unwrap();
        array.draw(Primitive::Points).unwrap();
    }
    assert_eq!(firsts(canvas.take_drawn()), Vec::from_iter((1..9).map(|frame| 111 * frame)));
}
