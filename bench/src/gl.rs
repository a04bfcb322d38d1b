//! Uploads and draws, beside the raw glow calls that do the same.

use crate::hand::Padded;
use crate::harness::{Harness, Times, contestant};
use crate::report::{Report, ratio};
use crate::workloads::{many, plain};
use bytemuck::bytes_of;
use layout_runtime::glow::{self, COPY_WRITE_BUFFER, HasContext};
use layout_runtime::*;
use std::{ffi::CStr, hint::black_box, sync::Arc};

#[derive(Vertex)]
struct Point {
    position: [f32; 3],
}

const BUILD: &str = "building a program of 27 kB, and its `PlainUniforms`";

const VERTEX: &str = "#version 430
struct Particle { vec3 position; vec3 velocity; float age; vec4 color; };
layout(std430) readonly buffer Particles { Particle particles[]; };
in vec3 position;
void main() { gl_Position = vec4(position + particles[0].position, 1); }";

/// As a renderer has it: a headless `Gpu` would also check for its context before each call.
fn with_gpu(work: impl FnOnce(&Gpu) -> Report) -> Report {
    let headless = Headless::new(Api::Gl).unwrap();
    let loader = |name: &CStr| headless.proc_address(name);
    // SAFETY: the context stays current, and outlives everything that `work` makes.
    work(&unsafe { Gpu::with_loader(Arc::clone(headless.gpu().gl()), loader) }.unwrap())
}

pub fn debug(harness: &Harness) -> Report {
    with_gpu(|gpu| {
        let times = crate::program::race(harness, gpu);
        let mut report = Report::default();
        report.table("Building a program, debug", &["call", "ours", "raw glow"]);
        report.row([BUILD.into(), times.show("ours"), times.show("raw")]);
        report
    })
}

pub fn release(harness: &Harness) -> Report {
    with_gpu(|gpu| uploads_and_draws(harness, gpu))
}

fn uploads_and_draws(harness: &Harness, gpu: &Gpu) -> Report {
    gpu.check_draws(DrawChecks::Off);
    let program = Program::builder(gpu).vertex(VERTEX).fragment("#version 430\nvoid main() {}").build().unwrap();
    let points = VertexBuffer::new(gpu, &[[0.0; 3]; 3].map(|position| Point { position })).unwrap();
    let array = VertexArray::builder(gpu).vertices(&points).build(&program).unwrap();
    program.bind();
    let renderer = discard_everything(gpu);

    let mut report = Report::default();
    report.table(&format!("Uploads and draws, on {renderer}"), &["call", "ours", "raw glow", "ours ÷ raw"]);
    let mut beside_raw = |title: &str, times: Times| {
        report.row([title.into(), times.show("ours"), times.show("raw"), ratio(times.ratio("ours", "raw"))]);
    };
    beside_raw("`write`, camera", write(harness, gpu));
    beside_raw("`set`, one mat4", set(harness, gpu));
    beside_raw("`draw`, one triangle", draw(harness, gpu, &program, &array));

    for (title, times) in crate::checks::race(harness, gpu) {
        beside_raw(title, times);
    }
    beside_raw("`StorageBuffer::write`, 10,000 mat4", matrices(harness, gpu));
    beside_raw("`IndexBuffer::write`, 300,000 `u32`", indices(harness, gpu));
    let at_the_end = |position| PaddedAtTheEnd { position, color: [1; 3], uv: [2.0; 2], id: 3 };
    beside_raw("`VertexBuffer::write`, 50,000 vertices with padding", padded_vertices(harness, gpu, at_the_end));
    let between = |position| PaddedBetween { position, color: [1; 3], uv: [2.0; 2], id: 3 };
    beside_raw("the same as `repr(C)`, with padding between fields", padded_vertices(harness, gpu, between));
    beside_raw(BUILD, crate::program::race(harness, gpu));
    beside_raw("the same, with a `header` and a `define`", crate::program::race_with_header(harness, gpu));
    let crate::uniforms::Races { one, all } = crate::uniforms::race(harness, gpu);
    beside_raw("`set_uniform`, one of 40", one);
    beside_raw("`PlainUniforms::set`, all 40", all);
    program.bind();

    report.table("Fewer calls and copies", &["task", "ours", "the usual way", "speed-up"]);
    let times = per_object(harness, gpu);
    let title = "10,000 blocks: one `UniformArray::write`, or `glBufferSubData` for each";
    report.row([title.into(), times.show("ours"), times.show("raw"), ratio(times.ratio("raw", "ours"))]);
    let times = stream(harness, gpu, &program, &array);
    let title = "100,000 particles: a persistent stream, or pack and `glBufferSubData`";
    report.row([
        title.into(),
        times.show("persistent"),
        times.show("sub-data"),
        ratio(times.ratio("sub-data", "persistent")),
    ]);
    let title = "the same, with the orphaning fallback";
    report.row([
        title.into(),
        times.show("orphaning"),
        times.show("sub-data"),
        ratio(times.ratio("sub-data", "orphaning")),
    ]);
    // SAFETY: the context is current.
    assert_eq!(unsafe { gpu.gl().get_error() }, glow::NO_ERROR);
    report
}

/// Makes a draw as cheap for the driver as it can be, so that our share shows. Returns the renderer.
fn discard_everything(gpu: &Gpu) -> String {
    let gl = gpu.gl();
    // SAFETY: the context is current.
    unsafe {
        gl.bind_framebuffer(glow::FRAMEBUFFER, gl.create_framebuffer().ok());
        let pixel = gl.create_renderbuffer().ok();
        gl.bind_renderbuffer(glow::RENDERBUFFER, pixel);
        gl.renderbuffer_storage(glow::RENDERBUFFER, glow::RGBA8, 1, 1);
        gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, pixel);
        gl.enable(glow::RASTERIZER_DISCARD);
        gl.get_parameter_string(glow::RENDERER)
    }
}

#[inline(always)]
fn raw_upload(gl: &glow::Context, buffer: glow::Buffer, offset: i32, bytes: &[u8]) {
    // SAFETY: the context is current, and the buffer has room.
    unsafe {
        gl.bind_buffer(COPY_WRITE_BUFFER, Some(buffer));
        gl.buffer_sub_data_u8_slice(COPY_WRITE_BUFFER, offset, bytes);
    }
}

fn write(harness: &Harness, gpu: &Gpu) -> Times {
    let camera = many::<plain::Camera>(1)[0];
    let mut buffer = UniformBuffer::new(gpu, &camera).unwrap();
    let gl = &**gpu.gl();
    let raw = buffer.raw();
    let ours = contestant("ours", |()| buffer.write(black_box(&camera)).unwrap());
    harness.race(
        "write",
        &mut (),
        &mut [ours, contestant("raw", |()| raw_upload(gl, raw, 0, bytes_of(&black_box(&camera).padded())))],
    )
}

fn set(harness: &Harness, gpu: &Gpu) -> Times {
    let camera = many::<plain::Camera>(1)[0];
    let mut buffer = UniformBuffer::new(gpu, &camera).unwrap();
    let gl = &**gpu.gl();
    let raw = buffer.raw();
    let ours = contestant("ours", |()| buffer.set(field!(plain::Camera, projection), black_box(&camera.view)).unwrap());
    harness.race(
        "set",
        &mut (),
        &mut [ours, contestant("raw", |()| raw_upload(gl, raw, 64, bytes_of(black_box(&camera.view))))],
    )
}

fn matrices(harness: &Harness, gpu: &Gpu) -> Times {
    let matrices = &many::<plain::Matrix>(10_000)[..];
    let mut buffer = StorageBuffer::new(gpu, matrices).unwrap();
    let gl = &**gpu.gl();
    let raw = buffer.raw();
    let ours = contestant("ours", |()| buffer.write(black_box(matrices)).unwrap());
    let raw = contestant("raw", |()| raw_upload(gl, raw, 0, bytemuck::cast_slice(black_box(matrices))));
    harness.race("matrices", &mut (), &mut [ours, raw])
}

fn indices(harness: &Harness, gpu: &Gpu) -> Times {
    let indices = &many::<u32>(300_000)[..];
    let mut buffer = IndexBuffer::new(gpu, indices).unwrap();
    let gl = &**gpu.gl();
    let raw = buffer.raw();
    let ours = contestant("ours", |()| buffer.write(black_box(indices)).unwrap());
    let raw = contestant("raw", |()| raw_upload(gl, raw, 0, bytemuck::cast_slice(black_box(indices))));
    harness.race("indices", &mut (), &mut [ours, raw])
}

/// Rust orders its fields so that the padding comes last.
#[derive(Vertex)]
struct PaddedAtTheEnd {
    position: [f32; 3],
    #[layout(normalized)]
    color: [u8; 3],
    uv: [f32; 2],
    id: u16,
}

#[derive(Vertex)]
#[repr(C)]
struct PaddedBetween {
    position: [f32; 3],
    #[layout(normalized)]
    color: [u8; 3],
    uv: [f32; 2],
    id: u16,
}

/// Raw glow uploads bytes that were packed beforehand.
fn padded_vertices<V: Vertex>(harness: &Harness, gpu: &Gpu, vertex: fn([f32; 3]) -> V) -> Times {
    let vertices = Vec::from_iter(many(50_000).into_iter().map(vertex));
    let packed = vertex::bytes(&vertices).into_owned();
    let mut buffer = VertexBuffer::new(gpu, &vertices).unwrap();
    let gl = &**gpu.gl();
    let raw = buffer.raw();
    let ours = contestant("ours", |()| buffer.write(black_box(&vertices)).unwrap());
    let raw = contestant("raw", |()| raw_upload(gl, raw, 0, black_box(&packed)));
    harness.race("padded vertices", &mut (), &mut [ours, raw])
}

fn draw(harness: &Harness, gpu: &Gpu, program: &Program, array: &VertexArray) -> Times {
    let particles = StorageBuffer::new(gpu, &many::<plain::Particle>(1)).unwrap();
    particles.attach(program, "Particles", 0).unwrap();
    let gl = &**gpu.gl();
    // SAFETY: the context is current, and the array has three vertices.
    let raw = contestant("raw", |()| unsafe {
        gl.bind_vertex_array(Some(array.raw()));
        gl.draw_arrays(glow::TRIANGLES, 0, 3);
    });
    harness.race("draw", &mut (), &mut [contestant("ours", |()| array.draw(Primitive::Triangles).unwrap()), raw])
}

fn per_object(harness: &Harness, gpu: &Gpu) -> Times {
    #[derive(Std140, Clone, Copy, bytemuck::NoUninit)]
    #[repr(C)]
    struct Object {
        model: [[f32; 4]; 4],
        tint: [f32; 4],
    }
    let objects: Vec<_> = many(10_000).into_iter().map(|model| Object { model, tint: [1.0; 4] }).collect();
    let mut blocks = UniformArray::new(gpu, &objects).unwrap();
    let gl = &**gpu.gl();
    let buffer = blocks.raw();
    let stride = blocks.stride();
    let raw = contestant("raw", |()| {
        for (index, object) in black_box(&objects).iter().enumerate() {
            raw_upload(gl, buffer, (index * stride) as i32, bytes_of(object));
        }
    });
    harness.race("per object", &mut (), &mut [contestant("ours", |()| blocks.write(black_box(&objects)).unwrap()), raw])
}

/// Each frame is an upload, and a draw that reads it.
fn stream(harness: &Harness, gpu: &Gpu, program: &Program, array: &VertexArray) -> Times {
    let particles = &many::<plain::Particle>(100_000)[..];
    let streamer = |name, mode| {
        let mut stream = StorageStream::with_mode(gpu, particles, mode).unwrap();
        stream.attach(program, "Particles", 0).unwrap();
        contestant(name, move |()| {
            stream
                .bind(0)
                .and_then(|()| stream.write(black_box(particles)))
                .and_then(|()| array.draw(Primitive::Triangles))
                .unwrap();
        })
    };
    let buffer = StorageBuffer::new(gpu, particles).unwrap();
    let mut bytes = layout_runtime::std430::to_vec(particles);
    let sub_data = contestant("sub-data", |()| {
        layout_runtime::std430::write(black_box(particles), &mut bytes).unwrap();
        raw_upload(gpu.gl(), buffer.raw(), 0, &bytes);
        buffer.bind(0).and_then(|()| array.draw(Primitive::Triangles)).unwrap();
    });
    harness.race(
        "stream",
        &mut (),
        &mut [streamer("persistent", StreamMode::Persistent), streamer("orphaning", StreamMode::Orphaning), sub_data],
    )
}
