//! Macros: a value keeps its type, and the source is read as the driver read it.

use crate::firsts;
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    a_float_stays_a_float,
    a_bool_is_true_or_an_error,
    the_driver_decides_about_extensions,
    the_driver_decides_about_overflow,
    no_version,
    a_large_integer_keeps_its_bits,
    a_macro_for_one_shader
);

fn value_of(context: &Context, builder: ProgramBuilder) -> u32 {
    let canvas = Canvas::new(&context.gpu);
    let program = builder.build().unwrap();
    program.bind();
    firsts(canvas.probe(&program, 1))[0]
}

fn a_float_stays_a_float(context: &Context) {
    let ratio = || context.probe_stages("", "float(W / H) * 10.0");
    assert_eq!(value_of(context, ratio().define("W", 3.0_f32).define("H", 2.0_f64)), 15);
    assert_eq!(value_of(context, ratio().define("W", -3.0).define("H", -2.0)), 15);
    assert_eq!(value_of(context, ratio().define("W", 3).define("H", "2")), 10);
    for value in [0.0_f32, 2.5, 16_777_216.0, 1e20, 1e-20, 1e38] {
        assert_eq!(
            value_of(context, context.probe_stages("", "bits(X)").define("X", value)),
            value.to_bits(),
            "{value}"
        );
    }
    for value in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        assert_refused(ratio().define("W", value).build(), &["`W`", "no literal"]);
    }
    assert_eq!(value_of(context, context.probe_stages("const int inf = 4;", "X").define("X", "inf")), 4);
}

fn a_bool_is_true_or_an_error(context: &Context) {
    let branch = |test: &str| {
        context.probe_stages(&format!("#define ALIAS SHADOWS\n{test}\n#define V 1\n#else\n#define V 0\n#endif"), "V")
    };
    for test in ["#if SHADOWS", "#if !ALIAS", "#if 0\n#elif SHADOWS && 1"] {
        assert_refused(
            branch(test).define("SHADOWS", true).build(),
            &["`SHADOWS` is defined as a `bool`", "u32::from"],
        );
    }
    assert_eq!(value_of(context, branch("#if SHADOWS").define("SHADOWS", u32::from(true))), 1);
    assert_eq!(value_of(context, branch("#ifdef SHADOWS").define("SHADOWS", true)), 1);
    assert_eq!(value_of(context, context.probe_stages("", "SHADOWS ? 5 : 6").define("SHADOWS", true)), 5);
}

#[derive(Std140)]
struct Few {
    lights: [[f32; 4]; 8],
}

#[derive(Std140)]
struct Many {
    lights: [[f32; 4]; 16],
}

const SIZED: &str = "#define N 16\n#else\n#define N 8\n#endif\nuniform vec4 lights[N];";

/// Asserts that the struct of the length that the driver reports is taken, and the other one is not.
#[track_caller]
fn assert_follows_the_driver(gpu: &Gpu, program: &Program) -> usize {
    let len = gpu.reflect(program).unwrap().uniforms[0].array_len.unwrap();
    assert_eq!(PlainUniforms::<Few>::new(gpu, program).is_ok(), len == 8);
    assert_eq!(PlainUniforms::<Many>::new(gpu, program).is_ok(), len == 16);
    len
}

fn the_driver_decides_about_extensions(context: &Context) {
    let gpu = &context.gpu;
    let version = context.glsl("").lines().next().unwrap().to_owned();
    let program = |start: String| {
        let vertex = format!("{version}\n{start}\n{SIZED} void main() {{ gl_Position = lights[gl_VertexID]; }}");
        Program::builder(gpu)
            .vertex(&vertex)
            .fragment(&context.glsl("void main() {}"))
            .header("// any")
            .build()
            .unwrap()
    };
    let absent = program("#extension GL_EXT_that_no_driver_has : enable\n#ifdef GL_EXT_that_no_driver_has".into());
    assert_eq!(assert_follows_the_driver(gpu, &absent), 8);
    // Among these are extensions with a macro, with none, with one in other versions, and with one of another name.
    let mut names = vec![
        "ARB_texture_rectangle",
        "ARB_vertex_array_object",
        "ARB_shader_bit_encoding",
        "OES_standard_derivatives",
        "EXT_draw_buffers",
        "OES_EGL_image_external",
        "OVR_multiview2",
        "ANGLE_multi_draw",
        "EXT_color_buffer_float",
    ];
    names.extend(["ES", "core_profile", "FRAGMENT_PRECISION_HIGH"]);
    let lengths = names.iter().map(|name| assert_follows_the_driver(gpu, &program(format!("#ifdef GL_{name}"))));
    assert!(lengths.filter(|len| *len == 16).count() > 0);
}

fn the_driver_decides_about_overflow(context: &Context) {
    let mut tests =
        vec!["#if (0x80000001 & 0x80000000) > 0", "#if (1 << 30) * 4 > 0", "#if 1 << 31 > 0", "#if 2 * 3 == 6"];
    // GLSL ES has no `##`.
    tests.extend((!context.profile.is_es()).then_some("#define HAS(x) GL_##x\n#if HAS(ARB_texture_rectangle)"));
    let mut built = 0;
    for test in tests {
        let vertex = format!("{test}\n{SIZED} void main() {{ gl_Position = lights[gl_VertexID]; }}");
        // A compiler may refuse an overflow.
        if let Ok(program) = context.stages(&vertex, "void main() {}").build() {
            assert_follows_the_driver(&context.gpu, &program);
            built += 1;
        }
    }
    assert!(built > 1);
}

fn a_large_integer_keeps_its_bits(context: &Context) {
    let builder = context.probe_stages("const int MASK = W;", "uint(MASK) >> 28");
    let program = builder.define("W", 0xB000_0000_u32).build().unwrap();
    // Mesa warns that the literal is negative.
    context.gpu.allow(&program, Check::ShaderWarning).unwrap();
    program.bind();
    assert_eq!(Canvas::new(&context.gpu).probe(&program, 1)[0][0], 0xB);
}

fn a_macro_for_one_shader(context: &Context) {
    let both = context.glsl(
        "#ifdef VERTEX
        flat out uint seen; void main() { seen = N; gl_PointSize = 1.0; gl_Position = vec4(0.01, 0.01, 0, 1); }
        #else
        flat in uint seen; out uvec4 pixel; void main() { pixel = uvec4(seen + N); }
        #endif",
    );
    let builder = || Program::builder(&context.gpu).define("N", "1u");
    let vertex = builder().vertex(&both).define_for_last("VERTEX", 1).define_for_last("N", "20u");
    assert_eq!(value_of(context, vertex.fragment(&both)), 21);
    assert_refused(builder().define_for_last("VERTEX", 1).build(), &["has no shader before it"]);
}

fn no_version(context: &Context) {
    let vertex = format!("#ifdef GL_ES\n{SIZED} attribute float i; void main() {{ gl_Position = lights[int(i)]; }}");
    let builder = Program::builder(&context.gpu).vertex(&vertex).fragment("void main() { gl_FragColor = vec4(1); }");
    let len = assert_follows_the_driver(&context.gpu, &builder.build().unwrap());
    assert_eq!(len == 16, context.profile.is_es());
}
