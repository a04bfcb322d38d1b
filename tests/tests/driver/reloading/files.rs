//! The files that a reload reads, and those that it lists.

use super::{Edited, fragment_stage};
use layout_runtime::__private::{Embedded, EmbeddedFile, EmbeddedPiece};
use layout_runtime::{Error, Stage};
use layout_tests::{Canvas, Context, assert_refused, on_every_context};
use std::fs;

on_every_context!(
    the_same_options,
    files_after_a_failure,
    files_as_editors_save_them,
    half_of_a_file_of_two_stages,
    strings_have_nothing_to_reload,
    embedded_text_reloads_from_its_files
);

fn the_same_options(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    // Each test has a process of its own, so it may change the working directory.
    std::env::set_current_dir(&root).unwrap();
    fs::create_dir("lib").unwrap();
    fs::write("lib/value.glsl", "#define INCLUDED 1").unwrap();
    fs::write("header.glsl", "#define HEADER 2").unwrap();
    let text = context.probe_vertex_text("#include <value.glsl>\nin uint id;", "INCLUDED, HEADER, DEFINED, id");
    fs::write("probe.txt", text).unwrap();
    let builder = fragment_stage(context).file_as(Stage::Vertex, "probe.txt").define_for_last("DEFINED", 3);
    let mut program = builder.header_file("./header.glsl").include("lib").attribute_location("id", 6).build().unwrap();
    std::env::set_current_dir("/").unwrap();
    let files = ["probe.txt", "header.glsl", "lib/value.glsl"].map(|name| root.join(name));
    assert_eq!(program.files(), files);
    assert!(!program.reload().unwrap());

    let array = layout_runtime::VertexArray::builder(&context.gpu).vertices(&crate::ids(&context.gpu, [4]));
    let array = array.build(&program).unwrap();
    program.bind();
    fs::write(&files[2], "#define INCLUDED 10").unwrap();
    assert!(program.reload().unwrap());
    fs::write(&files[1], "#define HEADER 20").unwrap();
    assert!(program.reload().unwrap());
    assert_eq!(canvas.points(&array), [[10, 20, 3, 4]]);
    assert_eq!(context.gpu.reflect(&program).unwrap().attributes[0].location, 6);
    assert_eq!(program.files(), files);
    fs::write(&files[2], "oops").unwrap();
    assert_refused(program.reload(), &["\nlib/value.glsl:1"]);
}

fn files_after_a_failure(context: &Context) {
    let mut shader = Edited::new(context, "", "0");
    let [probe, old, new, deeper] = ["probe.vert", "old.glsl", "new.glsl", "deeper.glsl"].map(|name| shader.path(name));
    fs::write(&old, "").unwrap();
    shader.edit("#include \"old.glsl\"", "1").unwrap();
    assert_eq!(shader.program.files(), [&*probe, &old]);

    assert_refused(shader.edit("#include \"new.glsl\"", "1"), &["cannot find \"new.glsl\""]);
    assert_eq!(shader.program.files(), [&*probe, &old]);
    fs::write(&new, "#include \"deeper.glsl\"").unwrap();
    for mistake in ["oops", "#if", "\0\0\0\x01binary"] {
        fs::write(&deeper, mistake).unwrap();
        assert_refused(shader.program.reload(), &["deeper.glsl"]);
        assert_eq!(shader.program.files(), [&*probe, &old, &new, &deeper]);
    }
    fs::remove_file(&deeper).unwrap();
    assert_refused(shader.program.reload(), &["cannot find \"deeper.glsl\""]);
    assert_eq!(shader.program.files(), [&*probe, &old, &new, &deeper]);
    fs::write(&deeper, "const int mended = 1;").unwrap();
    assert!(shader.program.reload().unwrap());
    assert_eq!(shader.program.files(), [&*probe, &new, &deeper]);

    // An editor may empty or remove a file for a moment while it saves.
    fs::write(&probe, "").unwrap();
    assert_refused(shader.program.reload(), &["probe.vert", "empty"]);
    fs::remove_file(&probe).unwrap();
    assert!(matches!(shader.program.reload(), Err(Error::Io { path, .. }) if path == probe));
    assert_eq!(shader.program.files(), [&*probe, &new, &deeper]);
}

fn files_as_editors_save_them(context: &Context) {
    let mut shader = Edited::new(context, "", "0");
    let text = format!("\u{feff}{}", context.probe_vertex_text("", "0")).replace('\n', "\r\n");
    for bytes in [text.clone().into_bytes(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        fs::write(shader.path("probe.vert"), bytes).unwrap();
        assert!(!shader.program.reload().unwrap());
    }
}

fn half_of_a_file_of_two_stages(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let file = tempfile::NamedTempFile::with_suffix(".glsl").unwrap();
    let vertex = format!("#type vertex\n{}\n", context.probe_vertex_text("", "5"));
    fs::write(&file, format!("{vertex}#type fragment\n{}", context.glsl(Context::PROBE_FRAGMENT))).unwrap();
    let mut program = layout_runtime::Program::builder(&context.gpu).file(file.path()).build().unwrap();
    program.bind();
    fs::write(&file, vertex).unwrap();
    // ES 3.0 cannot even build such a program, and says that.
    let cause = if context.profile == layout_tests::Profile::Es30 { "without both" } else { "no longer have" };
    assert_refused(program.reload(), &[cause, "a fragment shader"]);
    assert_eq!(canvas.probe(&program, 1), [[5; 4]]);
}

fn strings_have_nothing_to_reload(context: &Context) {
    let mut program = context.probe("", "0");
    assert!(program.files().is_empty());
    assert!(!program.reload().unwrap());
}

/// The test cannot edit the files of a real `shader_types!`, so it writes what that would generate. The test
/// `text::a_built_in_program_reloads` has the real one.
fn embedded_text_reloads_from_its_files(context: &Context) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("step.vert");
    let text = context.glsl("void main() { gl_Position = vec4(0); }");
    let file =
        EmbeddedFile { name: "step.vert", text: text.clone().leak(), path: Some(path.display().to_string().leak()) };
    let pieces = &[EmbeddedPiece { file: 0, stage: Some(Stage::Vertex), defines: &[] }];
    let embedded =
        Embedded { files: vec![file].leak(), pieces, headers: &[], defines: &[], links: &[], root: "", include: &[] };
    let mut program = embedded.builder(&context.gpu).fragment(&context.glsl("void main() {}")).build().unwrap();
    assert_eq!(program.files(), [&*path]);
    assert_refused(program.reload(), &["cannot read", "step.vert", "the files that it was compiled from"]);
    fs::write(&path, &text).unwrap();
    assert!(!program.reload().unwrap());
    fs::write(
        &path,
        text.replace("void main() { gl_Position = vec4(0)", "in vec4 place; void main() { gl_Position = place"),
    )
    .unwrap();
    assert!(program.reload().unwrap());
    assert_eq!(context.gpu.reflect(&program).unwrap().attributes[0].name, "place");
}
