//! Constant expressions in lengths and initialisers. The values follow chapters 5 and 8 of GLSL 4.60.

use crate::{assert_says, read, source, spelled};
use layout_glsl::{Initial, Literal, Options, Variable};

const GLOBALS: &str = "#version 450
    struct Ramp { float stops[5]; mat3x2 turn; int length; };
    uniform vec2 taps[6], grid[2][7];
    uniform Ramp ramps[3];
    uniform sampler2D maps[9];
    uniform int count;
    uniform Loose { vec4 bones[11]; };
    buffer Named { Ramp ramp; vec3 open[]; } named[4];
    out float distances[8];
    float scratch[] = float[](1., 2.);
    const int TABLE[][] = {{1, 2, 3}, {4, 5, 6}};
    const float ROOTS[] = float[](sqrt(2.), noise1(1.));
    const Ramp RAMP = Ramp(float[](1, 3, 5, 7, 9), mat3x2(1, 2, 3, 4, 5, 6), 12);
    const int SLOTS[gl_MaxDrawBuffers] = int[](1, 2, 3, 4, 5, 6, 7, 8);
    const float GAINS[gl_MaxDrawBuffers] = {1, 2, 3, 4, 5, 6, 7, 8};
    const ivec3 GROUP = ivec3(4, gl_MaxComputeWorkGroupSize.xy);
    const mat2 TURN = mat2(1, 2, 3, 4);
    const int TAPS = taps.length();\n";

fn last_uniform(declaration: &str) -> Variable {
    read(&format!("{GLOBALS}{declaration}")).uniforms.pop().unwrap()
}

#[track_caller]
fn assert_lengths(cases: &[(&str, u32)]) {
    for &(expression, len) in cases {
        let uniform = last_uniform(&format!("uniform float a[{expression}];"));
        assert_eq!((uniform.problem(), &uniform.lengths[..]), (None, &[Some(len)][..]), "{expression}");
    }
}

#[test]
fn length_of_arrays_vectors_and_matrices() {
    assert_lengths(&[
        ("TAPS", 6),
        ("taps[0].length()", 2),
        ("taps[0].xyx.length()", 3),
        ("grid.length() * 10 + grid[1].length()", 27),
        ("ramps[2].stops.length()", 5),
        ("ramps[0].turn.length() * 10 + ramps[0].turn[0].length()", 32),
        ("maps.length()", 9),
        ("bones.length()", 11),
        ("named.length() * 10 + named[0].ramp.stops.length()", 45),
        ("named[0].open[0].length()", 3),
        ("distances.length() + scratch.length()", 10),
        ("TABLE.length() * 10 + TABLE[0].length()", 23),
        ("ROOTS.length()", 2),
        ("RAMP.length", 12),
    ]);
}

#[test]
fn parts_of_constants_and_functions_in_lengths() {
    assert_lengths(&[
        ("TABLE[1][2]", 6),
        ("int(RAMP.stops[1] / 2 * 2)", 3),
        ("int(RAMP.turn[2].x)", 5),
        ("int(pow(2.0, 3.0))", 8),
        ("int(pow(vec2(2, 3), vec2(2)).y)", 9),
        ("int(exp2(4) + log2(8.0) + sqrt(9.0))", 22),
        ("int(sqrt(17.0))", 4),
        ("int(ceil(log(100.0) / log(2.0)))", 7),
        ("int(round(2.4) + roundEven(2.5) + fract(1.5) * 2)", 5),
        ("int(mod(7, 4) + mix(2.0, 6.0, 0.25) + step(1.0, 2.0))", 7),
        ("sign(-4) + findMSB(256) + bitCount(7u)", 10),
        ("int(length(vec2(3, 4)) + dot(vec2(1, 2), vec2(3)))", 14),
        ("sin(1.0) > 0.5 ? 2 : 3", 2),
    ]);
}

#[test]
fn arguments_take_the_type_of_the_overload() {
    assert_lengths(&[
        ("int(mix(1., 3, true) / 2 * 4)", 6),
        ("int(mix(0.5, 1, true) / 2 * 4)", 2),
        ("int(mix(ivec2(1, 3), vec2(0), bvec2(false)).y / 2 * 4)", 6),
        ("int(sign(5u) / 2 * 4)", 2),
        ("int(abs(5u) / 2 * 4)", 10),
        ("abs(-5) / 2 * 4", 8),
        ("clamp(-1, 0, 2u)", 2),
        ("int(dot(ivec2(65536, 0), ivec2(65536, 0)) / 65536)", 65536),
        ("int(length(ivec2(65536, 0)))", 65536),
        ("int(step(16777217, 16777216))", 1),
        ("int(step(0.lf, 1.lf) + 16777216) - 16777216", 1),
    ]);
}

#[test]
fn the_known_parts_of_a_constant_stay_known() {
    assert_lengths(&[
        ("GROUP.x", 4),
        ("int(vec3(4, normalize(vec2(1))).x)", 4),
        ("SLOTS[1]", 2),
        ("int(GAINS[2] / 2 * 2)", 3),
    ]);
}

#[test]
fn an_unknown_branch_still_gives_its_type() {
    assert_lengths(&[
        ("int((true ? 3 : normalize(1.)) / 2 * 2)", 3),
        ("int((false ? -normalize(vec2(1)).x * 2 : 3) / 2 * 2)", 3),
        ("int((true ? 3 : ROOTS[1]) / 2 * 2)", 3),
        ("(true ? 3 : gl_MaxDrawBuffers) / 2 * 2", 2),
        ("(true ? 3 : int(normalize(1.))) / 2 * 2", 2),
        ("(true ? 3 : normalize(vec2(1)).length()) / 2 * 2", 2),
        ("(true ? 3 : normalize(1.) > 0. ? 1 : 2) / 2 * 2", 2),
    ]);
}

#[test]
fn a_length_is_never_guessed() {
    for (expression, cause) in [
        ("count", "`count` is a variable"),
        ("int(taps[0].x)", "`taps` is a variable"),
        ("named[0].open.length()", "no constant value"),
        ("int(log(8.0) / log(2.0))", "how the compiler rounds"),
        ("int(round(2.5))", "how the compiler rounds"),
        ("int(pow(-2.0, 2.0))", "no defined result"),
        ("int(mix(1, 2, true) / 4 * 4)", "the version of GLSL"),
        ("int(mix(1, gl_MaxDrawBuffers, false) / 2 * 2)", "the version of GLSL"),
        ("GROUP.z", "`gl_MaxComputeWorkGroupSize`"),
        ("ivec3(noise2(1.0), 4).y", "`noise2(..)`"),
    ] {
        let uniform = last_uniform(&format!("uniform float a[{expression}];"));
        assert_says(uniform.problem().expect(expression), &[cause]);
    }
}

#[test]
fn initialisers_use_constants_of_every_type() {
    let cases: [(&str, &[f32]); 12] = [
        ("mat2 u = TURN", &[1., 2., 3., 4.]),
        ("mat2 u = -TURN * 2 + mat2(1)", &[-1., -4., -6., -7.]),
        ("mat2 u = TURN * transpose(TURN)", &[10., 14., 14., 20.]),
        ("mat3 u = mat3(TURN)", &[1., 2., 0., 3., 4., 0., 0., 0., 1.]),
        ("mat2 u = mat2(RAMP.turn)", &[1., 2., 3., 4.]),
        ("mat2 u[] = { TURN, { {5, 6}, TURN[0] } }", &[1., 2., 3., 4., 5., 6., 1., 2.]),
        ("vec2 u = RAMP.turn * vec3(1, 0, 10)", &[51., 62.]),
        ("vec3 u = vec2(1, 10) * RAMP.turn", &[21., 43., 65.]),
        ("vec4 u = vec4(TURN).wzyx", &[4., 3., 2., 1.]),
        ("float u[] = RAMP.stops", &[1., 3., 5., 7., 9.]),
        ("int u[2][3] = TABLE", &[1., 2., 3., 4., 5., 6.]),
        ("Ramp u = RAMP", &[1., 3., 5., 7., 9., 1., 2., 3., 4., 5., 6., 12.]),
    ];
    let number = |scalar: &Literal| match *scalar {
        Literal::Float(value) => value,
        Literal::Int(value) => value as f32,
        other => panic!("{other:?}"),
    };
    for (declaration, expected) in cases {
        let initial = last_uniform(&format!("uniform {declaration};")).initial;
        let Some(Initial::Known(scalars)) = initial else { panic!("{declaration}") };
        assert_eq!(Vec::from_iter(scalars.iter().map(number)), expected, "{declaration}");
    }
    for declaration in ["float u[] = ROOTS", "mat2 u = mat2(inverse(TURN))"] {
        assert!(matches!(last_uniform(&format!("uniform {declaration};")).initial, Some(Initial::Unknown)));
    }
}

#[test]
fn any_declaration_may_declare_a_struct() {
    for (qualifier, rest) in [("out", "t"), ("flat varying", "t[2]"), ("const", "t = Tint(vec4(1))"), ("", "t")] {
        let shader = read(&format!("{qualifier} struct Tint {{ vec4 rgba; }} {rest};\nuniform B {{ Tint base; }};"));
        assert_eq!((spelled(&shader.blocks[0].members), &shader.blocks[0].problem), ("Tint base".into(), &None));
        assert_eq!(shader.structs.len(), 1);
    }
    assert!(read("out struct Tint { vec4 rgba; } t;").structs.is_empty());
}

/// Lists the constants that Rust gets from `text`, and marks the lengths among them with `[]`.
fn shared(text: &str) -> String {
    let shader = layout_glsl::read(&source(text), &Options { constants: true, ..Options::default() }).unwrap();
    let spelled = shader.constants.iter().map(|constant| {
        format!("{}{} = {:?}", constant.name, if constant.is_length { "[]" } else { "" }, constant.value)
    });
    Vec::from_iter(spelled).join(", ")
}

#[test]
fn rust_gets_only_the_values_of_basic_expressions() {
    for (text, expected) in [
        ("const float SIDE = sqrt(16.), HALF = SIDE / 2, K = 2;\n#define AREA SIDE * SIDE", "K = Float(2.0)"),
        ("const float A = floor(2.5), B = floor(2), C = floor(vec2(1)).x;", "A = Float(2.0)"),
        ("const mat2 M = mat2(1), N = {{1, 2}, {3, 4}}; const float A = M[0][0], B = N[0][0];", ""),
        ("struct S { int i; }; const S s = S(1); const int A = s.i;", ""),
        ("uniform vec2 u[3]; const vec2 V = normalize(vec2(1)); const int A = u.length(), B = V.length();", ""),
        (
            "const float T[] = float[](sqrt(4.), 1), A = T[0], B = T[1]; const int N = T.length();",
            "B = Float(1.0), N = Int(2)",
        ),
        ("const float A = true ? 1. : sqrt(4.), B = (true ? 3 : sqrt(4.)) / 2;", "A = Float(1.0), B = Float(1.5)"),
        ("#define A (true ? 3 : 2. * sqrt(4.))", "A = Int(3)"),
        (
            "layout(local_size_x = 8, local_size_y = int(sqrt(4.))) in; const uint X = gl_WorkGroupSize.x, Y = gl_WorkGroupSize.y;",
            "X = UInt(8)",
        ),
        (
            "const int N = 2, M = 3; shared struct S { int i; } s; shared S all[N]; uniform int u[M];",
            "N = Int(2), M[] = Int(3)",
        ),
    ] {
        assert_eq!(shared(text), expected, "{text}");
    }
}
