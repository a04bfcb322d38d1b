//! A frame allocates nothing once the first has run.

use crate::samplers::bind_texture;
use crate::{Id, ids};
use layout_runtime::glow::HasContext;
use layout_runtime::*;
use layout_tests::{Canvas, Context, on_every_context};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

on_every_context!(
    a_warm_frame_allocates_nothing,
    checked_uniforms_allocate_nothing,
    programs_that_come_and_go_leave_nothing
);

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

thread_local!(static LIVE_BYTES: Cell<isize> = const { Cell::new(0) });

/// The bytes that this thread has allocated and not freed.
pub(crate) fn live_bytes() -> isize {
    LIVE_BYTES.get()
}

struct Counting;

// SAFETY: every call goes on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size() as isize);
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size() as isize);
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promise.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.set(LIVE_BYTES.get() - layout.size() as isize);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn a_warm_frame_allocates_nothing(context: &Context) {
    #[derive(Std140, Default)]
    struct B {
        on: bool,
        basis: [[f32; 3]; 3],
    }
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let program = context.probe(
        "in uint id; uniform uint Extra; layout(std140) uniform B { bool on; mat3 basis; };",
        "id, on, Extra, 0",
    );
    let mut block = UniformBuffer::new(gpu, &B::default()).unwrap();
    let mut blocks = UniformArray::new(gpu, &[B::default()]).unwrap();
    let mut stream = UniformStream::new(gpu, &B::default()).unwrap();
    let mut vertices = ids(gpu, [0]);
    let mut indices = IndexBuffer::new(gpu, &[0_u8]).unwrap();
    stream.attach(&program, "B", 0).unwrap();
    let array = VertexArray::builder(gpu).vertices(&vertices).indices(&indices).build(&program).unwrap();
    #[derive(Std140)]
    struct Plain {
        extra: u32,
    }
    #[derive(Std140)]
    struct Borrowed<'a> {
        on: &'a bool,
        basis: &'a [[f32; 3]; 3],
    }
    let plain = PlainUniforms::new(gpu, &program).unwrap();
    let mut streamed = IndexStream::new(gpu, &[0_u8]).unwrap();
    let mut reflected = ReflectedBuffer::new(gpu, &program, "B", &B::default()).unwrap();
    let constant = VertexArray::builder(gpu).constant("id", &1_u32).indices(&streamed).build(&program).unwrap();
    let bytes = ByteBuffer::new(gpu, &[0; 12]).unwrap();
    let id = bytes.attribute("id", Format::vector(Component::U32, 1, Conversion::Exact).unwrap());
    let described = VertexArray::builder(gpu).vertices(&id).build(&program).unwrap();
    let mut frame = || -> Result<usize, Error> {
        let before = ALLOCATIONS.get();
        std140::write(&B::default(), &mut [0; 64])?;
        block.write(&B::default())?;
        block.set(field!(B, basis), &[[1.0; 3]; 3])?;
        blocks.write(&[B::default(), B::default()])?;
        blocks.bind(1, 1)?;
        stream.write(&B::default())?;
        vertices.write(&[Id { id: 1 }; 3])?;
        indices.write(&[0, 1, 2])?;
        program.set_uniform("extra", &1_u32)?;
        array.draw(Primitive::Points)?;
        described.draw(Primitive::Points)?;
        plain.set(&Plain { extra: 2 })?;
        block.write_from(&Borrowed { on: &true, basis: &[[2.0; 3]; 3] })?;
        reflected.write(&B::default())?;
        reflected.set(field!(B, on), &true)?;
        streamed.write(&[0, 1])?;
        constant.draw_base_vertex(Primitive::Points, 0..2, 1)?;
        Ok(ALLOCATIONS.get() - before)
    };
    assert!(frame().unwrap() > 0, "the counter sees nothing");
    assert_eq!([frame().unwrap(), frame().unwrap(), frame().unwrap()], [0; 3]);
}

fn checked_uniforms_allocate_nothing(context: &Context) {
    #[derive(Std430)]
    struct Light {
        space: [[f32; 2]; 2],
        power: f32,
    }
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let program = context.probe(
        "struct Light { mat2 space; float power; }; uniform Light lights[3]; uniform sampler2D maps[2]; uniform uint idle;",
        "lights[gl_VertexID].space[0] * lights[gl_VertexID].power, textureSize(maps[0], 0).x + textureSize(maps[1], 0).x, idle",
    );
    let array = VertexArray::builder(gpu).build(&program).unwrap();
    [1, 2].into_iter().for_each(|unit| bind_texture(gpu, unit, glow::TEXTURE_2D));
    program.set_uniform("maps", &Array([1, 2])).unwrap();
    gpu.allow(&program, Check::UnsetUniform).unwrap();
    let lights = [1.0, 2.0].map(|power| Light { space: [[power; 2]; 2], power });
    let frame = |len: usize| {
        let before = ALLOCATIONS.get();
        program.set_uniform("lights", &lights[..len]).unwrap();
        array.draw_range(Primitive::Points, 0..1).unwrap();
        ALLOCATIONS.get() - before
    };
    assert!(frame(2) > 0, "the counter sees nothing");
    assert_eq!([frame(1), frame(2)], [0; 2]);
}

fn programs_that_come_and_go_leave_nothing(context: &Context) {
    #[derive(Std140)]
    struct B {
        on: bool,
    }
    let gpu = &context.gpu;
    let declarations = "layout(location = 0) in uint id; layout(std140) uniform B { bool on; };";
    let lasting = context.probe(declarations, "id, on, 0, 0");
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(&lasting).unwrap();
    let round = || {
        let ours = context.probe(declarations, "id, on, 0, 0");
        let buffer = ReflectedBuffer::new(gpu, &ours, "B", &B { on: true }).unwrap();
        buffer.bind(0).unwrap();
        array.bind().unwrap();
        let raw = context.raw_probe(declarations, "id, on, 0, 0", |_| {});
        array.verify(raw).unwrap();
        array.bind().unwrap();
        lasting.bind();
        array.bind().unwrap();
        // SAFETY: the program is the test's own.
        unsafe { gpu.gl().delete_program(raw) };
        layout_tests::spy::take_calls();
        live_bytes()
    };
    // What is kept of deleted programs is swept out now and then, so the low points are compared.
    let lowest = || (0..16).map(|_| round()).min().unwrap();
    let [_, early, late] = [lowest(), lowest(), lowest()];
    // In a browser, glow's own tables grow with the shaders that the probe leaves attached.
    let allowed = if cfg!(target_family = "wasm") { 4096 } else { 0 };
    assert!(late - early <= allowed, "from {early} to {late} bytes");
}
