//! `verify_bindings` finds each block that would read the wrong bytes.

use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::{Context, assert_refused, on_every_context};

on_every_context!(each_mistake, every_kind_of_buffer, buffers_of_the_users_own, storage_blocks);

#[derive(Std140)]
struct Fog {
    density: f32,
}

#[derive(Std140)]
struct Camera {
    exposure: f32,
}

const BLOCKS: &str =
    "layout(std140) uniform Fog { float density; }; layout(std140) uniform Camera { float exposure; };";
const FOG: Fog = Fog { density: 0.0 };
const CAMERA: Camera = Camera { exposure: 0.0 };

fn faulty(context: &Context, program: &Program) -> Vec<String> {
    match context.gpu.verify_bindings(program) {
        Ok(()) => Vec::new(),
        Err(Error::Mismatch(report)) => report.faults().iter().map(|fault| fault.member.clone()).collect(),
        Err(other) => panic!("{other}"),
    }
}

fn each_mistake(context: &Context) {
    let gpu = &context.gpu;
    let program = context.probe(BLOCKS, "density, exposure, 0, 0");
    assert_eq!(faulty(context, &program), ["Camera", "Fog"]);

    let fog = UniformBuffer::new(gpu, &FOG).unwrap();
    let camera = UniformBuffer::new(gpu, &CAMERA).unwrap();
    fog.attach(&program, "Fog", 0).unwrap();
    assert_eq!(faulty(context, &program), ["Camera"]);
    assert_refused(gpu.verify_bindings(&program), &["`Camera` and `Fog` both read binding 0", "a buffer of `Fog`"]);
    camera.attach(&program, "Camera", 0).unwrap();
    assert_eq!(faulty(context, &program), ["Fog"]);
    fog.attach(&program, "Fog", 1).unwrap();
    assert_eq!(faulty(context, &program), [""; 0]);

    camera.bind(1).unwrap();
    assert_refused(gpu.verify_bindings(&program), &["does not match `Fog`", "a buffer of `Camera`"]);
    fog.bind(1).unwrap();
    drop(fog);
    assert_refused(gpu.verify_bindings(&program), &["`attach` a buffer to `Fog`"]);

    let shared = SharedBuffer::new(gpu).unwrap();
    shared.uniform(&FOG).unwrap().attach(&program, "Fog", 1).unwrap();
    assert_refused(gpu.verify_bindings(&program), &["a dropped range", "`Fog`"]);
}

fn every_kind_of_buffer(context: &Context) {
    let gpu = &context.gpu;
    let program = context.probe(BLOCKS, "density, exposure, 0, 0");
    let mut stream = UniformStream::new(gpu, &FOG).unwrap();
    let array = UniformArray::new(gpu, &[CAMERA, CAMERA]).unwrap();
    stream.attach(&program, "Fog", 2).unwrap();
    array.attach(&program, "Camera", 3).unwrap();
    stream.write(&FOG).unwrap();
    array.bind(1, 3).unwrap();
    let watched = [glow::UNIFORM_BUFFER_BINDING, glow::COPY_READ_BUFFER_BINDING, glow::CURRENT_PROGRAM];
    let before = watched.map(|parameter| context.object(parameter));
    gpu.verify_bindings(&program).unwrap();
    assert_eq!(watched.map(|parameter| context.object(parameter)), before);

    // One buffer that was attached to two blocks on purpose.
    let twins = context.probe(
        "layout(std140) uniform A { float density; } a; layout(std140) uniform B { float density; } b;",
        "a.density, b.density, 0, 0",
    );
    stream.attach(&twins, "A", 0).unwrap();
    assert_eq!(faulty(context, &twins), ["B"]);
    stream.attach(&twins, "B", 0).unwrap();
    gpu.verify_bindings(&twins).unwrap();
}

fn buffers_of_the_users_own(context: &Context) {
    let gpu = &context.gpu;
    let gl = context.gpu.gl();
    let program = context.probe("layout(std140) uniform B { vec4 v[5]; };", "v[gl_VertexID]");
    assert_eq!(gpu.attach_uniform_block::<[[f32; 4]; 5]>(&program, "B", 2).unwrap(), 80);
    for (size, fits) in [(64, false), (80, true)] {
        // SAFETY: the context is current.
        unsafe {
            gl.bind_buffer_base(glow::UNIFORM_BUFFER, 2, gl.create_buffer().ok());
            gl.buffer_data_size(glow::UNIFORM_BUFFER, size, glow::STATIC_DRAW);
        }
        if fits {
            gpu.verify_bindings(&program).unwrap()
        } else {
            assert_refused(gpu.verify_bindings(&program), &["64 bytes", "needs 80"])
        }
    }
}

fn storage_blocks(context: &Context) {
    let gpu = &context.gpu;
    if !context.profile.is_modern() {
        return gpu.verify_bindings(&context.probe("", "0")).unwrap();
    }
    let program = context.compute("layout(std430, binding = 1) buffer B { uint n[]; }; void main() { n[0] = 1u; }");
    assert_eq!(faulty(context, &program), ["B"]);
    let mut right = StorageStream::<[u32]>::new(gpu, &[]).unwrap();
    let wrong = StorageBuffer::new(gpu, &vec![0.0_f32]).unwrap();
    right.attach(&program, "B", 1).unwrap();
    right.write(&[0; 999]).unwrap();
    gpu.verify_bindings(&program).unwrap();
    // SAFETY: the context stays current.
    assert_refused(unsafe { Gpu::new(gpu.gl().clone()) }.unwrap().verify_bindings(program.raw()), &["with_loader"]);
    wrong.bind(1).unwrap();
    assert_refused(gpu.verify_bindings(&program), &["does not match `B`", "`Vec<u32>`"]);
}
