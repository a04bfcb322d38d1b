use crate::{assert_says, read, source, spelled, try_read};
use layout_glsl::{Interface, Options, Packing, Stage};

#[test]
fn declarators_and_both_array_spellings() {
    let shader = read("uniform B { highp float a, b[2]; vec2[3] c, d[4]; mat2x3 e; dmat4x4 f; } b[2][3];");
    assert_eq!(spelled(&shader.blocks[0].members), "float a; float[2] b; vec2[3] c; vec2[4][3] d; mat2x3 e; dmat4 f");
    assert_eq!(shader.blocks[0].lengths, [Some(2), Some(3)]);
}

#[test]
fn defaults_hold_until_they_are_changed() {
    let shader = read(
        "#version 450
        uniform A { mat4 m; };
        layout(std140, row_major) uniform;
        uniform B { mat4 m; layout(column_major) mat4 n; };
        buffer C { mat4 m; };
        layout(std430) buffer;
        restrict layout(packed) readonly layout(STD140, binding = 1 + 2) buffer D { mat4 m; };
        buffer E { mat4 m[]; };",
    );
    let facts = shader.blocks.iter().map(|block| (block.packing, block.members[0].row_major));
    use Packing::*;
    assert_eq!(
        Vec::from_iter(facts),
        [(Shared, false), (Std140, true), (Shared, false), (Std140, false), (Std430, false)]
    );
    assert!(!shader.blocks[1].members[1].row_major);
    assert_eq!(shader.blocks[3].binding, Some(3));
}

#[test]
fn vulkan_is_known_by_its_syntax() {
    let text = "#version 450
        uniform A { float a; };
        buffer B { float b; };
        #ifdef VULKAN
        uniform C { float c; };
        #endif\n";
    assert_eq!(read(text).blocks.len(), 2);
    let by_option = layout_glsl::read(&source(text), &Options { vulkan: true, ..Options::default() }).unwrap();
    let by_set = read(&format!("{text}layout(set = 0, binding = 0) uniform sampler2D s;"));
    for shader in [by_option, by_set] {
        let packings = Vec::from_iter(shader.blocks.iter().map(|block| block.packing));
        assert_eq!(packings, [Packing::Std140, Packing::Std430, Packing::Std140]);
    }
    let push = &read("#version 450\nlayout(push_constant) uniform P { float p; };").blocks[0];
    assert_eq!((push.interface, push.packing), (Interface::PushConstant, Packing::Std430));
}

#[test]
fn lengths_are_constant_expressions() {
    for (expression, len) in [
        ("N * 2 + 1", 7),
        ("(M << 2) % 5", 3),
        ("N > 2 ? 0x10 : 010", 16),
        ("010u", 8),
        ("int(2.9)", 2),
        ("max(N, 5)", 5),
        ("-7 / -2", 3),
        ("uint(-1) >> 30", 3),
        ("~-4 & 7 | 8 ^ 1", 11),
        ("table.length()", 2),
    ] {
        let text = format!(
            "#define M 2\nconst int K = 1, N = K + M;\nconst float table[] = float[](1., 2.);\nuniform B {{ float a[{expression}]; }};"
        );
        let block = &read(&text).blocks[0];
        assert_eq!((&block.problem, &block.members[0].lengths[..]), (&None, &[Some(len)][..]), "{expression}");
    }
}

#[test]
fn what_cannot_be_known_spoils_one_block() {
    for (declaration, cause) in [
        ("layout(scalar) uniform Bad { float a; };", "scalar"),
        ("layout(std140) uniform Bad { float16_t a; };", "float16_t"),
        ("layout(std430) buffer Bad { u8vec4 a; };", "u8vec4"),
        ("layout(buffer_reference) buffer Ref { int r; }; layout(std430) buffer Bad { Ref a; };", "reference"),
        ("layout(std140) uniform Bad { float a[COUNT]; };", "COUNT"),
        ("layout(std140) uniform Bad { float a[gl_MaxDrawBuffers]; };", "gl_MaxDrawBuffers"),
        ("layout(std140) uniform Bad { float a[1 / 0]; };", "zero"),
        ("layout(std140) uniform Bad { float a[1 - 1]; };", "at least 1"),
        ("layout(std140) uniform Bad { Missing a; };", "Missing"),
        ("struct S { float a[N]; }; layout(std140) uniform Bad { S s; };", "`N`"),
    ] {
        let shader = read(&format!("#version 450\n{declaration}\nlayout(std140) uniform Good {{ float b; }};"));
        let problem = |name| &shader.blocks.iter().find(|block| block.name == name).unwrap().problem;
        assert_says(problem("Bad").as_ref().unwrap_or_else(|| panic!("{declaration}")), &["test.glsl:2", cause]);
        assert_eq!(problem("Good"), &None);
    }
}

#[test]
fn inputs_of_each_version() {
    let old =
        read("#version 100\nprecision mediump float;\nattribute vec3 a, b;\nvarying vec2 c;\nuniform sampler2D s;");
    assert_eq!((spelled(&old.inputs), spelled(&old.uniforms)), ("vec3 a; vec3 b".into(), "sampler2D s".into()));
    let new =
        "#version 450\nin layout(location = 2) mat3 m;\nout V { vec2 uv; } v;\ninvariant gl_Position;\nin float f;";
    let locations = Vec::from_iter(read(new).inputs.iter().map(|input| input.location));
    assert_eq!(locations, [Some(2), None]);
    for stage in [None, Some(Stage::Fragment)] {
        assert!(layout_glsl::read(&source(new), &Options { stage, ..Options::default() }).unwrap().inputs.is_empty());
    }
}

#[test]
fn function_bodies_are_skipped() {
    let shader = read(
        "float f(in float x[2], out vec2 y);
        struct S { float a; };
        S f2() { struct Local { int i; }; const int N = 9; { } return S(1.); }
        const int N = 2;
        uniform vec2 u[N] = vec2[](vec2(1, 2), vec2(3)), w = { 1, 2 };
        uniform struct { S s; } anonymous;",
    );
    assert_eq!(spelled(&shader.uniforms), "vec2[2] u; vec2 w; struct anonymous");
    assert!(shader.structs.iter().all(|inner| inner.name != "Local"));
}

#[test]
fn places_and_comments() {
    let shader = read(
        "#line 500\n// The lens.\nuniform B {\n  /* In metres. */\n  float a;\n  float b; // In stops.\n  float c;\n};",
    );
    let block = &shader.blocks[0];
    assert_eq!((block.place.to_string(), &*block.comment), ("test.glsl:3".into(), "The lens."));
    let members = Vec::from_iter(block.members.iter().map(|member| (member.place.line, &*member.comment)));
    assert_eq!(members, [(5, "In metres."), (6, "In stops."), (7, "")]);
}

#[test]
fn broken_syntax_names_its_line() {
    for text in [
        "\nuniform B { float a }",
        "\nuniform B { float a;",
        "\nvoid main() {",
        "\nuniform float a[2;",
        "\n/* open",
        "\nstruct ALIGN(16) S { int i; };",
    ] {
        assert_says(&try_read(text).expect_err(text), &["test.glsl:2"]);
    }
}

#[test]
fn foreign_characters_are_named() {
    for (text, code) in
        [("\n\u{1b}[31min vec2 a;", "U+001B"), ("\n\u{201c}in vec2 a;", "U+201C"), ("in vec2\ngr\u{f6}sse;", "U+00F6")]
    {
        assert_says(&try_read(text).expect_err(text), &["test.glsl:2", code]);
    }
}

#[test]
fn stages_by_name() {
    for (stage, names) in [
        (Some(Stage::Vertex), "a.vert a.glslv a_vs.glsl a.vs.glsl vertex.glsl A.VERT a.vert.glsl"),
        (Some(Stage::Geometry), "a.geo.glsl a.geom a_gs.glsl"),
        (Some(Stage::Fragment), "vertex.frag a-fragment.glsl a.glslf"),
        (None, "common.glsl a.h canvas.glsl vertex_helpers.glsl"),
    ] {
        names.split(' ').for_each(|name| assert_eq!(Stage::from_path(name), stage, "{name}"));
    }
}

#[test]
fn a_block_is_used_if_main_can_reach_its_names() {
    let is_used =
        |code: &str| read(&format!("uniform B {{ float a; }}; uniform I {{ float b; }} i;\n{code}")).blocks[0].is_used;
    for code in [
        "void main() { a; }",
        "#define A a\nvoid main() { A; }",
        "float f() { return 1.; } float f(int) { return a; } float g() { return f(1); } void main() { g(); }",
        "float[1] f() { return float[](a); } void main() { f(); }",
        "float copy = a; void main() {}",
        "float f() { return a; } float copy = f(); void main() {}",
        "subroutine float S(); subroutine(S) float f() { return a; } void main() {}",
        "void main() { float a = a; }",
        "void main() { { float a; } a; }",
        "void main() { a; float a; }",
        "void main() { for (float a = 0.; ;) {} a; }",
        "void main() { if (true) {} else float a; a; }",
        "void main() { struct S { float a; }; a; }",
        "void main() { float b[2] = { 1., 2. }; a; }",
        "float f(float a) { return a; } void main() { f(a); }",
        "float f() { return a; } void main() { float f(); f(); }",
        "float called_by_another_shader() { return a; }",
    ] {
        assert!(is_used(code), "{code}");
    }
    for code in [
        "void main() {}",
        "void main() { i.b; vec4(1).a; /* a */ }",
        "void main() { const highp float a = 1.; { float a; } a; }",
        "float f(int n, in float a) { return a; } void main() { f(1, 1.); }",
        "float f() { return a + f(); } void main() {}",
        "void main() {\n#if 0\na;\n#endif\n}",
    ] {
        assert!(!is_used(code), "{code}");
    }
}
