//! The types of `shader_types!`, against the driver's account of the same files.

use layout_runtime::{PlainUniforms, Program, ReflectedBuffer};
use layout_tests::{Context, on_every_context};

mod mesh {
    layout_runtime::shader_types!(
        "shaders/mesh.vert",
        "shaders/mesh.frag",
        include = "shaders/lib",
        define = "LIGHTS=3"
    );
}

on_every_context!(generated_types_verify);

fn generated_types_verify(context: &Context) {
    let gpu = &context.gpu;
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders");
    let builder = Program::builder(gpu).header(&context.glsl("")).define("LIGHTS", 3).include(folder.join("lib"));
    let program = builder.file(folder.join("mesh.vert")).file(folder.join("mesh.frag")).build().unwrap();
    gpu.verify_uniform_block::<mesh::SceneData>(&program, "SceneData").unwrap();
    gpu.verify_uniform_block::<mesh::Sun>(&program, "Sun").unwrap();
    gpu.verify_vertex::<mesh::Inputs>(&program).unwrap();
    ReflectedBuffer::new(gpu, &program, "Loose", &mesh::Loose::default()).unwrap();
    PlainUniforms::<mesh::Uniforms>::new(gpu, &program).unwrap();
}
