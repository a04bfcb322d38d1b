//! Shader files, as editors save them.

use layout_runtime::{Error, Program, Stage};
use layout_tests::{Context, assert_refused, on_every_context};
use std::fs;

on_every_context!(
    every_encoding_loads_the_same,
    errors_name_the_file_and_line,
    unusable_files_name_the_cause,
    headers_and_stages_from_files
);

fn load(context: &Context, name: &str, bytes: &[u8]) -> Result<Program, Error> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    Program::builder(&context.gpu).file(folder.path().join(name)).fragment(&context.glsl("void main() {}")).build()
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let crlf = text.replace('\n', "\r\n");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let utf32 = |text: &str, bytes: fn(u32) -> [u8; 4]| text.chars().map(u32::from).flat_map(bytes).collect();
    let with_comment = |bytes: &[u8]| text.split('é').map(str::as_bytes).collect::<Vec<_>>().join(bytes);
    vec![
        text.into(),
        marked.clone().into(),
        crlf.clone().into(),
        text.replace('\n', "\r").into(),
        format!("{text}\u{1a}").into(),
        text.replace("in vec4", "in\u{a0}vec4").into(),
        utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf32(&marked, u32::to_le_bytes),
        utf32(&marked, u32::to_be_bytes),
        // Windows-1252, and a Shift JIS character whose second byte is a backslash.
        with_comment(b"\xe9"),
        with_comment(b"\x95\x5c"),
    ]
}

fn every_encoding_loads_the_same(context: &Context) {
    let text = context.glsl("// café\nin vec4 position;\nvoid main() { gl_Position = position; }\n");
    for (index, bytes) in encodings(&text).iter().enumerate() {
        let program = load(context, "a.VERT.glsl", bytes).unwrap_or_else(|error| panic!("encoding {index}: {error}"));
        assert_eq!(context.gpu.reflect(&program).unwrap().attributes[0].name, "position");
    }
}

fn errors_name_the_file_and_line(context: &Context) {
    for bytes in encodings(&context.glsl("// café\nvoid main() {\n  oops();\n}\n")) {
        assert_refused(load(context, "broken.vert", &bytes), &["broken.vert:5: error", "5 | oops();"]);
    }
    let minus = context.glsl("void main() { gl_Position = vec4(−1); }");
    assert_refused(load(context, "a.vert", minus.as_bytes()), &["a.vert:3", "`−` is not ASCII"]);
    let coloured = context.glsl("\x1b[32mvoid main() {}");
    assert_refused(load(context, "a.vert", coloured.as_bytes()), &["a.vert:3", "a control character"]);
}

fn unusable_files_name_the_cause(context: &Context) {
    let cases: [(&str, &[u8], &str); 7] = [
        ("a.vert", b"", "empty"),
        ("a.vert", b"\xef\xbb\xbf\r\n", "empty"),
        ("a.vert", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        ("a.vert", b"\x03\x02\x23\x07\0\0\x01\0", "SPIR-V"),
        ("a.vert", b"\xff\xfe#\0v", "UTF-16"),
        ("a.vert", &vec![b' '; (4 << 20) + 1], "4 MiB"),
        ("a.txt", b"void main() {}", "extension"),
    ];
    for (name, bytes, cause) in cases {
        assert_refused(load(context, name, bytes), &[name, cause]);
    }
    let builder = || Program::builder(&context.gpu);
    assert_refused(builder().file("no/such.vert").build(), &["cannot read no/such.vert"]);
    assert_refused(builder().file_as(Stage::Vertex, "tests").build(), &["cannot read tests"]);
}

fn headers_and_stages_from_files(context: &Context) {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("empty.glsl"), "").unwrap();
    fs::write(
        path("both.glsl"),
        "#shader vertex\nvoid main() { gl_Position = PLACE; }\n#shader fragment\nvoid main() {}",
    )
    .unwrap();
    let builder = || Program::builder(&context.gpu).file(path("both.glsl")).header_file(path("empty.glsl"));
    for bytes in encodings(&context.glsl("// é\nuniform vec4 place;\n#define PLACE place")) {
        fs::write(path("common.glsl"), bytes).unwrap();
        let program = builder().header_file(path("common.glsl")).build().unwrap();
        assert_eq!(context.gpu.reflect(&program).unwrap().uniforms[0].name, "place");
    }
    assert_refused(builder().header_file(path("absent.glsl")).build(), &["cannot read", "absent.glsl"]);
    assert_refused(builder().header(&context.glsl("")).build(), &["both.glsl:2", "PLACE"]);
}
