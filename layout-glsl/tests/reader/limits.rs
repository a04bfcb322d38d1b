//! Each of these would take minutes, gigabytes or the whole stack, if it were not refused.

use crate::files::read_files;
use crate::{assert_says, try_read};
use layout_glsl::rust;

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(line).collect()
}

#[test]
fn includes() {
    let cycle = read_files(&[("a.vert", b"#include \"b\""), ("b", b"#include \"a.vert\"")]);
    assert_says(&cycle.unwrap_err(), &["32"]);
    let texts =
        Vec::from_iter((0..30).map(|level| (level.to_string(), format!("#include \"{}\"\n", level + 1).repeat(2))));
    let mut files = Vec::from_iter(texts.iter().map(|(name, text)| (&**name, text.as_bytes())));
    files.push(("30", b";"));
    assert_says(&read_files(&files).unwrap_err(), &["4096"]);
    assert_says(&read_files(&[("a.vert", &vec![b' '; 5 << 20])]).unwrap_err(), &["4 MiB"]);
    let large = [b"//".as_slice(), &vec![b'x'; 3 << 20]].concat();
    assert_says(&read_files(&[("a.vert", &b"#include \"b\"\n".repeat(9)), ("b", &large)]).unwrap_err(), &["16 MiB"]);
}

#[test]
fn macros_that_double() {
    let objects = numbered(40, |level| format!("#define M{level} M{0} M{0}\n", level - 1));
    for text in [
        format!("#define M0 x\n{objects}M40"),
        format!("#define M0\n{objects}M40"),
        format!("#define M0 +1\n{objects}#if M40\n#endif"),
        format!("#define D(x) x x\n{}x{}", "D(".repeat(40), ")".repeat(40)),
    ] {
        assert_says(&try_read(&text).unwrap_err(), &["test.glsl:", "1,000,000"]);
    }
    let pasted = format!("#define J(x) x ## x\n#define D(x) J(x)\n{}x{}", "D(".repeat(40), ")".repeat(40));
    assert_says(&try_read(&pasted).unwrap_err(), &["1024"]);
}

/// The first reason why the text, or a part of it, was refused.
fn refusal(text: &str) -> layout_glsl::Error {
    try_read(text).map_or_else(Some, |shader| shader.blocks[0].problem.clone()).expect("it was accepted")
}

#[test]
fn nesting() {
    const DEEP: usize = 20_000;
    let block = |len: String| format!("uniform B {{ float a[{len}]; }};");
    let chain = numbered(DEEP, |level| format!("struct S{level} {{ S{} s; }};", level - 1));
    for text in [
        block(format!("{}1{}", "(".repeat(DEEP), ")".repeat(DEEP))),
        block(format!("{}1", "- ".repeat(DEEP))),
        block(format!("{}1", "1 ? 1 : ".repeat(DEEP))),
        block("1][".repeat(DEEP) + "1"),
        format!("#if {}1\n#endif", "!".repeat(DEEP)),
        "#if 1\n".repeat(DEEP),
        format!("#define F(x) x\n{}x{}", "F(".repeat(200), ")".repeat(200)),
        format!("uniform B {{ {}int i;{} }};", "struct { ".repeat(DEEP), "} s;".repeat(DEEP)),
        format!("struct S0 {{ int i; }}; {chain} uniform B {{ S{DEEP} s; }};"),
    ] {
        assert_says(&refusal(&text), &["limit of"]);
    }
}

#[test]
fn structs_that_double() {
    let structs = numbered(40, |level| format!("struct S{level} {{ S{} a, b; }};", level - 1));
    assert_says(&refusal(&format!("struct S0 {{ int i; }}; {structs} uniform B {{ S40 s; }};")), &["250,000"]);
}

/// Only the struct that is too large is left out.
#[test]
fn fields_of_a_generated_struct() {
    let generated = |count| {
        let uniforms = numbered(count, |index| format!("uniform float u{index};\n"));
        let shader = try_read(&format!("{uniforms}layout(std140) uniform Small {{ float a; }};")).unwrap();
        rust::generate(&[shader], rust::Math::Arrays, rust::Destination::Pasted)
    };
    assert!(generated(16_384).missing.is_empty());
    let too_many = generated(16_385);
    let [(name, error)] = &too_many.missing[..] else { panic!("{:?}", too_many.missing) };
    assert_eq!(name, "Uniforms");
    assert_says(error, &["16385 fields", "the limit is 16384", "into an array"]);
    assert!(too_many.source.contains("struct Small"));
}

#[test]
fn constants_that_double_or_nest() {
    let doubling = numbered(15, |level| {
        format!(
            "struct S{level} {{ S{0} a[4]; }}; const S{level} c{level} = {{{{ c{0}, c{0}, c{0}, c{0} }}}};",
            level - 1
        )
    });
    let shader = try_read(&format!("struct S0 {{ int i; }}; const S0 c0 = S0(1); {doubling} uniform S15 u = c15;"));
    assert!(matches!(shader.unwrap().uniforms[0].initial, Some(layout_glsl::Initial::Unknown)));
    let nesting = numbered(20_000, |level| format!("const Missing c{level} = {{ c{} }};", level - 1));
    assert_says(&refusal(&format!("{nesting} uniform B {{ float a[c20000]; }};")), &["cannot be worked out"]);
}
