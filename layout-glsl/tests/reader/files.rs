use crate::{assert_says, spelled};
use layout_glsl::{Error, Options, Shader};
use std::fs;

/// Reads the first of the files, with `lib` as the search path.
pub(crate) fn read_files(files: &[(&str, &[u8])]) -> Result<Shader, Error> {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    for (name, bytes) in files {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), bytes).unwrap();
    }
    let path = root.join(files[0].0);
    layout_glsl::read_file(&path, &Options { include: vec![root.join("lib")], root: root.into(), ..Options::default() })
}

#[test]
fn includes_are_found_beside_the_file_and_on_the_path() {
    let shader = read_files(&[
        ("a.vert", b"#include \"near.glsl\"\n#include <near.glsl>\n#include \"deep/once.glsl\"\n#include <deep/../deep/once.glsl>"),
        ("near.glsl", b"uniform int beside;"),
        ("lib/near.glsl", b"uniform int on_path;"),
        ("lib/deep/once.glsl", b"#pragma once\n#include \"guarded.glsl\"\n#include \"guarded.glsl\"\nuniform int once;"),
        ("lib/deep/guarded.glsl", b"#ifndef G\n#define G\n#include \"guarded.glsl\"\nuniform int guarded;\n#endif"),
    ])
    .unwrap();
    assert_eq!(spelled(&shader.uniforms), "int beside; int on_path; int guarded; int once");
    assert_eq!(shader.uniforms[2].place.to_string().replace('\\', "/"), "lib/deep/guarded.glsl:4");
    assert_eq!(shader.includes.len(), 4);
}

#[cfg(unix)]
#[test]
fn a_linked_file_keeps_the_includes_beside_each_link() {
    use layout_glsl::{Piece, ProgramText, Source};

    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    fs::write(root.join("common.glsl"), "#include \"config.glsl\"").unwrap();
    let mut text = ProgramText::default();
    for name in ["first", "second"] {
        let own = root.join(name);
        fs::create_dir(&own).unwrap();
        std::os::unix::fs::symlink("../common.glsl", own.join("common.glsl")).unwrap();
        fs::write(own.join("config.glsl"), format!("uniform int {name};")).unwrap();
        fs::write(own.join("a.vert"), "#include \"common.glsl\"").unwrap();
        text.pieces.push(Piece::new(Source::load(&own.join("a.vert"), root).unwrap()));
    }
    text.options.library = text.library().unwrap().into();
    folder.close().unwrap();
    let shaders = text.read(&layout_glsl::AnyCompiler).unwrap();
    assert_eq!(Vec::from_iter(shaders.iter().map(|shader| spelled(&shader.uniforms))), ["int first", "int second"]);
}

#[test]
fn a_missing_include_says_where_it_was_looked_for() {
    assert_says(
        &read_files(&[("a.vert", b"\n#include \"gone.glsl\"")]).unwrap_err(),
        &["a.vert:2", "gone.glsl", "lib"],
    );
}

#[test]
fn every_encoding_gives_the_same() {
    let text = "#version 330\n// Größe\n#define N \\\n 2\nuniform float a[N];\n";
    let utf16 =
        |bom: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(format!("{bom}{text}").encode_utf16().flat_map(bytes));
    for bytes in [
        text.into(),
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.chars().map(|character| character as u8).collect(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
    ] {
        for files in [&[("a.vert", &bytes[..])][..], &[("a.vert", b"#include \"b\""), ("b", &bytes)]] {
            let uniforms = read_files(files).unwrap().uniforms;
            assert_eq!((spelled(&uniforms), uniforms[0].place.line), ("float[2] a".into(), 5));
        }
    }
}
