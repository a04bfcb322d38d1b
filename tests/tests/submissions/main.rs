//! What streams make a hardware driver ask of the kernel. These tests need Mesa's amdgpu or nouveau driver, so
//! `cargo test` leaves them out, and `.ci/drivers` runs them.

mod kernel;

use kernel::{Placement, requests_of};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::{Canvas, Context, Profile, note, on_every_context};

on_every_context!(a_flush_is_a_submission, uniform_streams, storage_streams, vertex_streams, index_streams);

const DRAWS: u32 = 1000;
/// A driver submits by itself when its command buffer is full, and a ring may place a few fences.
const A_HANDFUL: usize = 10;

#[derive(Vertex, Clone, Copy)]
struct Id {
    id: u32,
}

fn points(id: u32) -> [Id; 3] {
    [Id { id }; 3]
}

/// Counts the submissions of one warm frame, in which each draw of `array` follows a `write`.
fn submissions(context: &Context, array: &VertexArray, mut write: impl FnMut(u32)) -> usize {
    let _canvas = Canvas::new(&context.gpu);
    context.gpu.check_draws(DrawChecks::Off);
    let mut frame = || {
        for value in 0..DRAWS {
            write(value);
            array.draw(Primitive::Points).unwrap();
        }
        // SAFETY: the context is current. A swap would also flush.
        unsafe { context.gpu.gl().flush() };
    };
    (0..5).for_each(|_| frame());
    requests_of(context, frame).submissions
}

fn mesh(context: &Context, program: &Program) -> VertexArray {
    let vertices = VertexBuffer::new(&context.gpu, &points(0)).unwrap();
    VertexArray::builder(&context.gpu).vertices(&vertices).build(program).unwrap()
}

const UNIFORM_BLOCK: &str = "in uint id; layout(std140) uniform Block { uint value; };";

/// The submissions of a frame that writes to a `UniformBuffer` before each draw, and then calls `after_write`.
fn with_a_uniform_buffer(context: &Context, after_write: impl Fn()) -> usize {
    let program = context.probe(UNIFORM_BLOCK, "id + value");
    let mut buffer = UniformBuffer::new(&context.gpu, &0_u32).unwrap();
    buffer.attach(&program, "Block", 0).unwrap();
    submissions(context, &mesh(context, &program), |value| {
        buffer.write(&value).unwrap();
        after_write();
    })
}

/// Holds a stream to about the submissions of a `UniformBuffer`, in its default mode and when it orphans.
fn assert_few_in_each_mode(context: &Context, program: &Program, count: impl Fn(StreamMode) -> usize) {
    let plain = with_a_uniform_buffer(context, || {});
    // amdgpu makes one for the frame. nouveau makes one for each draw, and about 30 more for an orphaning stream.
    let most = plain + plain / 10 + A_HANDFUL;
    let default = UniformStream::new(&context.gpu, &0_u32).unwrap().mode();
    assert!(default == StreamMode::Persistent || context.profile != Profile::Gl45);
    program.bind();
    for mode in [default, StreamMode::Orphaning] {
        let count = count(mode);
        let outcome = format!("{mode:?}: {count} submissions for {DRAWS} draws, where a `UniformBuffer` makes {plain}");
        note(&outcome);
        assert!((1..=most).contains(&count), "{outcome}");
    }
}

/// Shows that submissions are counted, and that the bound for the streams leaves no room for one at each write.
fn a_flush_is_a_submission(context: &Context) {
    let plain = with_a_uniform_buffer(context, || {});
    // SAFETY: the context is current.
    let flushed = with_a_uniform_buffer(context, || unsafe { context.gpu.gl().flush() });
    let renderer = context.renderer();
    assert!(flushed + A_HANDFUL >= plain + DRAWS as usize, "{flushed} with flushes and {plain} without, on {renderer}");
    let for_the_draws = if renderer.contains("radeonsi") { 0 } else { DRAWS as usize };
    assert!(plain <= for_the_draws + A_HANDFUL, "{plain} submissions with a `UniformBuffer`, on {renderer}");
}

fn uniform_streams(context: &Context) {
    let program = context.probe(UNIFORM_BLOCK, "id + value");
    let array = mesh(context, &program);
    assert_few_in_each_mode(context, &program, |mode| {
        let mut stream = UniformStream::with_mode(&context.gpu, &0_u32, mode).unwrap();
        stream.attach(&program, "Block", 0).unwrap();
        submissions(context, &array, |value| stream.write(&value).unwrap())
    });
}

fn storage_streams(context: &Context) {
    if !context.profile.is_modern() {
        return assert!(StorageStream::new(&context.gpu, &0_u32).is_err());
    }
    let program =
        context.probe("in uint id; layout(std430, binding = 0) readonly buffer Block { uint value; };", "id + value");
    let array = mesh(context, &program);
    assert_few_in_each_mode(context, &program, |mode| {
        let mut stream = StorageStream::with_mode(&context.gpu, &0_u32, mode).unwrap();
        stream.attach(&program, "Block", 0).unwrap();
        submissions(context, &array, |value| stream.write(&value).unwrap())
    });
}

fn vertex_streams(context: &Context) {
    let program = context.probe("in uint id;", "id");
    assert_few_in_each_mode(context, &program, |mode| {
        let mut stream = VertexStream::with_mode(&context.gpu, &points(0), mode).unwrap();
        let array = VertexArray::builder(&context.gpu).vertices(&stream).build(&program).unwrap();
        submissions(context, &array, |id| stream.write(&points(id)).unwrap())
    });
}

fn index_streams(context: &Context) {
    let program = context.probe("in uint id;", "id");
    let vertices = VertexBuffer::new(&context.gpu, &points(0)).unwrap();
    assert_few_in_each_mode(context, &program, |mode| {
        let mut stream = IndexStream::with_mode(&context.gpu, &[0_u32; 3], mode).unwrap();
        let array = VertexArray::builder(&context.gpu).vertices(&vertices).indices(&stream).build(&program).unwrap();
        submissions(context, &array, |value| stream.write(&[value % 3; 3]).unwrap())
    });
}

/// Larger than anything that the driver allocates for itself, or carves out of a larger allocation.
const LARGE: usize = 8 << 20;

/// Where the large allocations of `work` go.
fn placements(context: &Context, work: impl FnOnce()) -> Vec<Placement> {
    let allocations = requests_of(context, work).allocations;
    let large = allocations.iter().filter(|allocation| allocation.size >= LARGE as u64);
    let mut placements = Vec::from_iter(large.map(kernel::Allocation::placement));
    placements.dedup();
    placements
}

/// The buffer is never deleted, since the driver would hand its memory to the next one without asking the kernel.
fn raw_persistent_buffer(gl: &glow::Context, access: u32) {
    // SAFETY: the context is current.
    unsafe {
        gl.bind_buffer(glow::COPY_WRITE_BUFFER, gl.create_buffer().ok());
        let flags = access | glow::MAP_PERSISTENT_BIT | glow::MAP_COHERENT_BIT;
        gl.buffer_storage(glow::COPY_WRITE_BUFFER, LARGE as i32, None, flags);
    }
}

#[test]
fn a_stream_lies_in_vram() {
    Profile::Gl45.run(concat!(module_path!(), "::a_stream_lies_in_vram"), |context| {
        let gpu = &context.gpu;
        let readable =
            placements(context, || raw_persistent_buffer(gpu.gl(), glow::MAP_READ_BIT | glow::MAP_WRITE_BIT));
        let write_only = placements(context, || raw_persistent_buffer(gpu.gl(), glow::MAP_WRITE_BIT));
        assert_eq!(readable, [Placement { in_vram: false, write_combined: false }]);
        assert_eq!(write_only, [Placement { in_vram: true, write_combined: true }]);

        let vertices = vec![Id { id: 0 }; LARGE / size_of::<Id>()];
        let ours = placements(context, || {
            let mut stream = VertexStream::with_mode(gpu, &vertices, StreamMode::Persistent).unwrap();
            (0..4).for_each(|_| stream.write(&vertices).unwrap());
        });
        assert_eq!(ours, write_only);
    });
}
