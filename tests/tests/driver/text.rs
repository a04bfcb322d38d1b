//! Text that is put together from headers, sections and includes: what is checked is what runs.

use crate::firsts;
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    a_built_in_program_runs,
    a_built_in_program_reloads,
    its_errors_name_the_users_file,
    pieces_have_their_own_options,
    defaults_are_the_shaders_own,
    one_stage_is_enough_for_a_qualifier,
    constants_and_lengths_are_the_drivers,
    a_header_with_code_and_an_extension,
    lines_keep_their_numbers,
    a_line_directive_may_name_a_file,
    the_version_comes_first,
    errors_around_a_version_that_moved,
    embedded_text_before_the_version,
    declarations_are_those_that_the_driver_got,
    lines_keep_their_numbers_in_old_glsl,
    shared_code_and_an_extension,
    one_file_by_two_paths,
    one_text_with_several_stages,
);

mod joined {
    layout_runtime::shader_types!(
        "shaders/joined/both.glsl",
        header = "#version 300 es",
        header_file = "shaders/joined/common.glsl",
        include = "shaders/joined/lib",
        define = "BIAS=0",
        derive(PartialOrd, Clone),
        constants,
        program,
    );
}

fn has_es_300(context: &Context) -> bool {
    context.profile != layout_tests::Profile::Gl33
}

fn a_built_in_program_runs(context: &Context) {
    let lengths: [usize; 3] = [joined::LAMPS, joined::PAIRS, joined::BONES];
    assert_eq!(lengths, [4, 2, 40]);
    assert_eq!((joined::SUN, joined::BIAS, joined::softShadows), (1_i32, 0_i32, true));
    assert_eq!([joined::GAMMA, joined::HALF_GAMMA], [2.25_f32, 1.125]);
    assert!(joined::Lamp::default() < joined::Lamp { power: 1, ..Default::default() });
    if !has_es_300(context) {
        return;
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let mut lamps = [joined::Lamp::default(); joined::LAMPS];
    lamps[1].power = 20;
    let mut skin = joined::Skin::default();
    skin.bones[39][0][0] = 3.0;
    let lamps = UniformBuffer::new(gpu, &joined::Lamps { lamps }).unwrap();
    let skin = UniformBuffer::new(gpu, &skin).unwrap();
    let vertices = VertexBuffer::new(gpu, &[joined::Inputs { id: 7 }]).unwrap();
    // The second takes an include that was not read when this was compiled.
    for (builder, extra) in [(joined::program(gpu), 0), (joined::program(gpu).define("OTHER", 1), 5)] {
        let program = builder.build().unwrap();
        lamps.attach(&program, "Lamps", 0).unwrap();
        skin.attach(&program, "Skin", 1).unwrap();
        program.bind();
        let array = VertexArray::builder(gpu).vertices(&vertices).build(&program).unwrap();
        assert_eq!(canvas.points(&array), [[7, 23, extra, 14]]);
    }
}

fn a_built_in_program_reloads(context: &Context) {
    if !has_es_300(context) {
        return;
    }
    let mut program = joined::program(&context.gpu).define("OTHER", 1).build().unwrap();
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders/joined");
    assert_eq!(program.files()[..2], [folder.join("both.glsl"), folder.join("common.glsl")]);
    assert!(program.files().iter().any(|file| file.starts_with(folder.join("lib"))));
    if cfg!(target_family = "wasm") {
        assert_refused(program.reload(), &["both.glsl", "the files that it was compiled from", "a browser"]);
    } else {
        assert!(!program.reload().unwrap());
    }
}

fn its_errors_name_the_users_file(context: &Context) {
    if has_es_300(context) {
        let broken = joined::program(&context.gpu).define("pixel", "2").build();
        assert_refused(
            broken,
            &["fragment shader does not compile", "shaders/joined/both.glsl:21", "21 | out uvec4 pixel;"],
        );
    }
}

fn pieces_have_their_own_options(context: &Context) {
    mod halves {
        layout_runtime::shader_types!(
            text(
                "flat out uint passed; void main() { passed = N; gl_PointSize = 1.0; gl_Position = vec4(0.01, 0.01, 0, 1); }",
                stage = vertex,
                define = "N=3u",
            ),
            text(
                "flat in uint passed; out uvec4 pixel; void main() { pixel = uvec4(passed, N, 0, 0); }",
                stage = fragment
            ),
            define = "N=4u",
            program,
        );
    }
    let canvas = Canvas::new(&context.gpu);
    let program = halves::program(&context.gpu).header(&context.glsl("")).build().unwrap();
    program.bind();
    assert_eq!(canvas.probe(&program, 1), [[3, 4, 0, 0]]);
}

fn defaults_are_the_shaders_own(context: &Context) {
    mod arrays {
        layout_runtime::shader_types!("shaders/joined/initial.vert", program);
    }
    mod vectors {
        layout_runtime::shader_types!("shaders/joined/initial.vert", math = glam);
    }
    // ES has no initialisers.
    if context.profile.is_es() {
        return;
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let fragment = "#version 330\nflat in uvec4 probed; out uvec4 pixel; void main() { pixel = probed; }";
    let program = arrays::program(gpu).fragment(fragment).build().unwrap();
    program.bind();
    gpu.allow(&program, Check::UnsetUniform).unwrap();
    let untouched = canvas.probe(&program, 8);
    assert_eq!(firsts(untouched.clone()), [2.5, -3.0, 2.0, 0.0, 5.0, 1e20, 2.0, 3.0].map(f32::to_bits));
    PlainUniforms::new(gpu, &program).unwrap().set(&arrays::Uniforms::default()).unwrap();
    assert_eq!(canvas.probe(&program, 8), untouched);
    PlainUniforms::new(gpu, &program).unwrap().set(&vectors::Uniforms::default()).unwrap();
    assert_eq!(canvas.probe(&program, 8), untouched);
}

fn one_stage_is_enough_for_a_qualifier(context: &Context) {
    mod linked {
        layout_runtime::shader_types!(
            text(
                "uniform sampler2D maps[2]; layout(location = 3) uniform vec4 tint; uniform vec4 offsets[];
                void main() { gl_Position = texture(maps[1], tint.xy); }",
                stage = vertex,
            ),
            text(
                "layout(binding = 2) uniform sampler2D maps[2]; uniform vec4 tint; uniform vec4 offsets[]; out vec4 pixel;
                void main() { pixel = texture(maps[0], tint.xy) + offsets[4]; }",
                stage = fragment,
            ),
            header = "#version 430",
            program,
        );
    }
    let values = linked::Uniforms { offsets: [[1.0; 4]; 5], ..Default::default() };
    assert_eq!(values.maps.0, [2, 3]);
    if context.profile != layout_tests::Profile::Gl45 {
        return;
    }
    let gpu = &context.gpu;
    let program = linked::program(gpu).build().unwrap();
    let uniforms = gpu.reflect(&program).unwrap().uniforms;
    assert_eq!(uniforms.iter().find(|uniform| uniform.name == "offsets").unwrap().array_len, Some(5));
    PlainUniforms::new(gpu, &program).unwrap().set(&values).unwrap();
    program.set_uniform("offsets[4]", &[2.0_f32; 4]).unwrap();

    // `gain` needs no field, although the first stage that declares it has no initialiser.
    let vertex = "layout(location = 1) uniform float gain; void main() { gl_Position = vec4(gain); }";
    let fragment = "uniform float gain = 2.0; out vec4 pixel; void main() { pixel = vec4(gain); }";
    PlainUniforms::<linked::Uniforms>::new(gpu, &context.stages(vertex, fragment).build().unwrap()).unwrap();
}

fn constants_and_lengths_are_the_drivers(context: &Context) {
    mod worked_out {
        layout_runtime::shader_types!(
            text(
                "#version 330
                const mat2 TURN = mat2(1, 2, 3, 4);
                uniform mat2 turn = TURN * transpose(TURN);
                uniform vec2 taps[int(pow(2.0, 3.0))];
                layout(std140) uniform Fade { vec4 steps[taps.length() + int(sqrt(17.0))]; };
                flat out uvec4 probed;
                void main() {
                    probed = uvec4(turn[0].y, turn[1].y, taps.length(), steps.length());
                    gl_Position = vec4(-31.0 / 32.0, 0.01, 0, 1);
                }",
                stage = vertex,
            ),
            program,
        );
    }
    // ES has no initialisers.
    if context.profile.is_es() {
        return;
    }
    let canvas = Canvas::new(&context.gpu);
    let fragment = "#version 330\nflat in uvec4 probed; out uvec4 pixel; void main() { pixel = probed; }";
    let program = worked_out::program(&context.gpu).fragment(fragment).build().unwrap();
    program.bind();
    context.gpu.allow(&program, Check::UnsetUniform).unwrap();
    let worked_out::Uniforms { turn, taps } = Default::default();
    let fade = worked_out::Fade::default();
    let buffer = UniformBuffer::new(&context.gpu, &fade).unwrap();
    buffer.attach(&program, "Fade", 0).unwrap();
    let ours = [turn[0][1] as u32, turn[1][1] as u32, taps.len() as u32, fade.steps.len() as u32];
    assert_eq!(canvas.probe(&program, 1), [ours]);
}

/// The first component of what a vertex shader gives, whose `#version` line has text before and after it.
fn value_of(
    context: &Context,
    before: &str,
    after: &str,
    value: &str,
    edit: impl Fn(ProgramBuilder) -> ProgramBuilder,
) -> u32 {
    let canvas = Canvas::new(&context.gpu);
    let version = context.glsl("").lines().next().unwrap().to_owned();
    let main =
        format!("void main() {{ seen = uint({value}); gl_PointSize = 1.0; gl_Position = vec4(0.01, 0.01, 0, 1); }}");
    let vertex = format!("{before}{version}{after}\nflat out uint seen; {main}");
    let fragment = context.glsl("flat in uint seen; out uvec4 pixel; void main() { pixel = uvec4(seen); }");
    let program = edit(Program::builder(&context.gpu).vertex(&vertex).fragment(&fragment)).build().unwrap();
    program.bind();
    firsts(canvas.probe(&program, 1))[0]
}

fn a_header_with_code_and_an_extension(context: &Context) {
    let header = |builder: ProgramBuilder| builder.header("precision highp float;\nconst int FROM_HEADER = 9;");
    let extension = "\n#if 1\n#extension GL_EXT_that_no_driver_has : enable /* two\nlines */\n#endif\n#if 0\n#extension GL_EXT_other : require\n#endif";
    // The driver warns about the extension.
    layout_tests::expect_warning(Check::ShaderWarning);
    context.gpu.check_draws(DrawChecks::Refuse);
    assert_eq!(value_of(context, "", extension, "FROM_HEADER", header), 9);
}

fn lines_keep_their_numbers(context: &Context) {
    let define = |builder: ProgramBuilder| builder.define("A", 1).define("B", 2).header("// one\n// two");
    assert_eq!(value_of(context, "", "", "__LINE__", |builder| builder), 2);
    assert_eq!(value_of(context, "", "", "__LINE__", define), 2);
    assert_eq!(value_of(context, "/* a\nlicence */ ", " /* and\nmore */", "__LINE__", define), 4);
    assert_eq!(value_of(context, "", "\n#line 100\n#pragma once", "__LINE__", define), 101);
}

fn a_line_directive_may_name_a_file(context: &Context) {
    let arb = "\n#extension GL_ARB_shading_language_include : require";
    let google = "\n#extension GL_GOOGLE_cpp_style_line_directive : require";
    for (extension, edit) in [arb, google, ""].into_iter().zip(EDITS.into_iter().rev()) {
        let after = format!("{extension}\n#line 7 3\n#line 40 \"lib/fog.glsl\"");
        assert_eq!(value_of(context, "", &after, "100 * __FILE__ + __LINE__", edit), 340, "{extension}");
    }
    assert_eq!(value_of(context, "", &format!("{arb}\n#line 1 \"fog.glsl\""), "5", |builder| builder), 5);
}

/// Text before `#version`, and the line that `#version` is then on. ANGLE takes it only on the first.
const BEFORE_VERSION: [(&str, u32); 10] = [
    ("", 1),
    ("\n", 2),
    ("\n\n\t  ", 3),
    ("// Licence\n", 2),
    ("/* a */ /* b */ ", 1),
    ("/* a\n#version 100\n*/\n\n", 5),
    ("/* a\nlicence */ ", 2),
    ("\u{feff}// \u{a9} 2026\r\n\r\n", 3),
    ("// This may include anything.\n", 2),
    ("#define EARLY\n", 2),
];

/// Each way in which the builder comes by the text for the driver.
const EDITS: [fn(ProgramBuilder) -> ProgramBuilder; 3] =
    [|builder| builder, |builder| builder.define("A", 1), |builder| builder.header("\n// one\nconst int TWO = 2;")];

fn the_version_comes_first(context: &Context) {
    for (before, line) in BEFORE_VERSION {
        for edit in EDITS {
            assert_eq!(value_of(context, before, "", "__LINE__", edit), line + 1, "{before:?}");
            assert_eq!(value_of(context, before, " /* and\nmore */", "__LINE__", edit), line + 2, "{before:?}");
        }
    }
}

fn errors_around_a_version_that_moved(context: &Context) {
    let version = context.glsl("").lines().next().unwrap().to_owned();
    for (before, line) in BEFORE_VERSION {
        for edit in EDITS {
            let assert_points_at = |text: &str, line: u32, quote: &str| {
                let builder = Program::builder(&context.gpu).vertex(&format!("{before}{text}"));
                let outcome = edit(builder.fragment(&context.glsl("void main() {}"))).build();
                assert_refused(outcome, &[&format!("<vertex shader>:{line}: "), &format!("{line} | {quote}")]);
            };
            assert_points_at(&format!("{version}\n\nvoid main() {{ oops(); }}"), line + 2, "void main() { oops(); }");
            assert_points_at("#version 459\nvoid main() {}", line, "#version 459");
        }
    }
}

fn embedded_text_before_the_version(context: &Context) {
    mod indented {
        layout_runtime::shader_types!(
            text(
                "
                // The fourth line has the code.
                #version 300 es
                flat out int line; void main() { line = __LINE__; gl_PointSize = 1.0; gl_Position = vec4(0.01, 0.01, 0, 1); }",
                stage = vertex,
            ),
            text(
                "
                #version 300 es
                flat in int line; out uvec4 pixel; void main() { pixel = uvec4(line, __LINE__, 0, 0); }",
                stage = fragment,
            ),
            program,
        );
    }
    if has_es_300(context) {
        let canvas = Canvas::new(&context.gpu);
        let program = indented::program(&context.gpu).build().unwrap();
        program.bind();
        assert_eq!(canvas.probe(&program, 1), [[4, 3, 0, 0]]);
    }
}

/// Only the declarations tell an unused uniform from a misspelt one.
fn declarations_are_those_that_the_driver_got(context: &Context) {
    let choice = "#if __VERSION__ >= 300 && WIDE\nuniform highp int chosen;\n#else\nuniform highp int other;\n#endif\n";
    let version = context.glsl("").lines().next().unwrap().to_owned();
    for start in [format!("{version}\n{choice}"), format!("{choice}{version}\n")] {
        let builder =
            Program::builder(&context.gpu).vertex(&format!("{start}void main() {{ gl_Position = vec4(0); }}"));
        let program = builder.fragment(&context.glsl("void main() {}")).define("WIDE", 1).build().unwrap();
        program.set_uniform("chosen", &1_i32).unwrap();
        assert_refused(program.set_uniform("other", &1_i32), &["`other`"]);
    }
}

fn lines_keep_their_numbers_in_old_glsl(context: &Context) {
    let version = if context.profile.is_es() { "#version 100" } else { "#version 150" };
    let vertex =
        format!("{version}\n\nuniform vec4 lines[__LINE__];\nvoid main() {{ gl_Position = lines[int(lines[0].x)]; }}");
    let builder = Program::builder(&context.gpu).vertex(&vertex).fragment(&format!("{version}\nvoid main() {{}}"));
    let program = builder.define("ANY", 1).build().unwrap();
    assert_eq!(context.gpu.reflect(&program).unwrap().uniforms[0].array_len, Some(3));
}

fn shared_code_and_an_extension(context: &Context) {
    let stage = "#extension GL_EXT_that_no_driver_has : enable\nvoid main() {";
    let text = context.glsl(&format!("#type vertex\n{stage} gl_Position = vec4(N); }}\n#type fragment\n{stage} }}"));
    let text = text.replacen("#type", "const int N = 1;\n#type", 1);
    Program::builder(&context.gpu).vertex(&text).fragment(&text).build().unwrap();
}

fn one_file_by_two_paths(context: &Context) {
    mod twice {
        layout_runtime::shader_types!("shaders/twice/a.vert", "shaders/twice/a.frag", program);
    }
    twice::program(&context.gpu).header(&context.glsl("")).build().unwrap();
}

fn one_text_with_several_stages(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let vertex = context.glsl(
        "flat out uint seen; void main() { seen = N; gl_PointSize = 1.0; gl_Position = vec4(0.01, 0.01, 0, 1); }",
    );
    let fragment = context.glsl("flat in uint seen; out uvec4 pixel; void main() { pixel = uvec4(seen + N); }");
    let builder = || Program::builder(&context.gpu);
    for mark in ["#type STAGE", "#shader STAGE", "#[STAGE]", "#pragma stage STAGE"] {
        let [first, second] = ["vertex", "fragment"].map(|stage| mark.replace("STAGE", stage));
        let text = format!("#define N 4u\n{first}\n{vertex}\n{second}\n{fragment}");
        let program = builder().vertex(&text).fragment(&text).build().unwrap();
        program.bind();
        assert_eq!(firsts(canvas.probe(&program, 1)), [8], "{mark}");
        assert_refused(builder().source(Stage::Compute, &text).build(), &["has no compute shader"]);
    }
}
