use crate::{Outcome, demo_in};
use layout_runtime::{Error, Gpu, Program};
use std::{fs, path::Path};

/// What `inspect --rust` prints for the two shaders, compiled as it stands.
#[expect(unreachable_pub, reason = "it is made for pasting anywhere")]
mod printed {
    include!("shaders/scene.rs");
}

const SHADERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/demo/shaders");

fn inspect(arguments: &[&str]) -> Outcome {
    demo_in(SHADERS.as_ref(), &[&["inspect"], arguments].concat(), &[])
}

#[test]
fn the_printed_structs_compile_and_verify() -> Result<(), Error> {
    assert_eq!(inspect(&["--rust", "scene.vert", "scene.frag"]).expect(0, &[]).out, include_str!("shaders/scene.rs"));

    let gpu = Gpu::headless()?;
    let folder = Path::new(SHADERS);
    let program = Program::builder(&gpu).file(folder.join("scene.vert")).file(folder.join("scene.frag")).build()?;
    gpu.verify_uniform_block::<printed::SceneData>(&program, "scene_data")?;
    gpu.verify_uniform_block::<printed::VertexBlock>(&program, "Vertex[1]")?;
    gpu.verify_storage_block::<printed::Cones>(&program, "Cones")?;
    gpu.verify_storage_block_std140::<printed::Samples>(&program, "Samples")?;
    layout_runtime::PlainUniforms::<printed::Uniforms>::new(&gpu, &program)?;
    gpu.verify_vertex::<printed::Inputs>(&program)
}

#[test]
fn a_lone_shader_is_enough() {
    inspect(&["scene.vert"])
        .expect(0, &["boneIds     uint[2]", "uniform block Vertex[0]: 32 bytes, 0 wasted", "padding"]);
    inspect(&["scene.frag"]).expect(0, &["albedo   sampler2D", "storage block Cones"]);
}

#[test]
fn unusable_files_name_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let run = |name: &str, bytes: Option<&[u8]>| {
        bytes.inspect(|bytes| fs::write(folder.path().join(name), bytes).unwrap());
        demo_in(folder.path(), &["inspect", "--rust", name], &[])
    };
    run("missing.vert", None).expect(4, &["cannot read missing.vert"]);
    run("empty.vert", Some(b"")).expect(4, &["empty.vert", "is empty"]);
    run("binary.frag", Some(b"\x7fELF\x02\x01\0\0\x03")).expect(4, &["binary.frag", "binary data"]);
    run("huge.frag", Some(&vec![b'\n'; 5 << 20])).expect(4, &["huge.frag", "4 MiB"]);
    run("wrong.frag", Some(b"#version 330\nvoid main() { nope; }"))
        .expect(1, &["wrong.frag:2", "void main() { nope; }"]);
}
