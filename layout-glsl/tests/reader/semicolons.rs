//! A missing `;` is an error, and text that only resembles one is not.

use crate::{assert_says, read, spelled, try_read};

const BEFORE: &str = "#version 450\nstruct Known { int i; }; subroutine void Step(); out vec4 earlier;\n";

/// `@` stands for a letter that keeps the names of two declarations apart.
const DECLARATIONS: [&str; 20] = [
    "in vec3 @",
    "out vec2 @[2]",
    "layout(location = 1) flat out Known @",
    "uniform mat4 @",
    "const int @ = 3",
    "const vec2 @ = vec2(1)",
    "float @[] = { 1., 2. }",
    "Known @",
    "struct @ { float f; }",
    "struct { float f; } @",
    "layout(std140) uniform @ { float f@; }",
    "out @ { float f; } i@",
    "precision highp float",
    "layout(std140) uniform",
    "layout(std430) buffer",
    "float @(in float x)",
    "void @()",
    "invariant gl_Position",
    "invariant earlier",
    "subroutine uniform Step @",
];

#[test]
fn between_any_two_declarations() {
    for first in DECLARATIONS {
        let first = first.replace('@', "a");
        for second in
            DECLARATIONS.map(|second| second.replace('@', "b") + ";").into_iter().chain(["void main() {}".into()])
        {
            read(&format!("{BEFORE}{first};\n{second}"));
            let text = format!("{BEFORE}{first}\n{second}");
            // These pairs have the syntax of one declaration, and the reader loses nothing.
            let is_struct = first.starts_with("layout") && !first.contains('{') && second.starts_with("struct");
            let is_uniform = first.ends_with("uniform") && (second == "Known b;" || second.starts_with("float b[]"));
            if is_struct || is_uniform {
                continue;
            }
            assert_says(&try_read(&text).expect_err(&text), &["test.glsl:3", "`;`"]);
        }
    }
}

#[test]
fn where_a_uniform_would_be_lost() {
    for text in ["out\nuniform float b;", "varying\nuniform float b;", "uniform Undeclared a\nconst int b = 1;"] {
        assert_says(&try_read(&format!("{BEFORE}{text}")).expect_err(text), &["test.glsl:3", "`;`"]);
    }
}

#[test]
fn a_plain_uniform_may_have_the_layout_of_a_block() {
    for packing in ["std140", "shared", "packed"] {
        assert_eq!(spelled(&read(&format!("layout({packing}) uniform\nmat4 m;")).uniforms), "mat4 m");
    }
}

#[test]
fn among_members() {
    for outer in ["struct S", "uniform B", "buffer B", "out B"] {
        for members in ["float a\nfloat b;", "Known a[2]\nhighp vec2 b;", "float a, b\n", "struct { int i } a;\n"] {
            let text = format!("{BEFORE}{outer} {{ {members} }};");
            assert_says(&try_read(&text).expect_err(&text), &["test.glsl:3", "`;`"]);
        }
    }
}

#[test]
fn valid_text_that_resembles_it() {
    for text in [
        "uniform float sample, buffer[2], shared; struct S { float patch; } precise; float image2D(float x) { return x; }",
        "uniform A { float a; } shared; uniform sampler { float b; } dvec2[2];",
        "struct buffer { int i; }; uniform buffer b; buffer f() { return b; }",
        "layout(std140) uniform\nB\n{ layout(row_major) uniform mat4 m; }\nb\n;",
        "layout(location = 0) in\nvec4 a; uniform layout(location = 1)\nhighp vec4 b; flat varying out vec4 c;",
        "const vec2 a = true ? vec2(1) : -vec2(2), b[2] = vec2[2](a, a); float[2] f(), g;",
        "struct S { int i; } f() { return S(1); } uniform S s;",
        "subroutine void T(); layout(index = 0) subroutine(T) void f() {} layout(location = 0) subroutine uniform T t;",
        "void main() [[subgroup_uniform_control_flow]] {}",
        "varying flat out vec4 a[]; varying centroid out vec4 b;",
        "layout(location = 0) const uniform float a = 1.; uniform highp const float b = 1.;",
        "layout(buffer_reference) buffer N; layout(buffer_reference, std430) buffer\nN;",
        // The program supplies these macros.
        "out HIGH vec4 a SEMANTIC; out V { vec2 uv; MORE }; DECLARE(x)\nvoid main() {}",
    ] {
        read(text);
    }
}
