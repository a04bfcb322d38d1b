//! Plain uniforms that nothing has set, and matrices of zeros.

use crate::findings::{assert_finds, assert_only_strict_refuses, draw};
use crate::{bits, firsts};
use layout_runtime::glow::HasContext;
use layout_runtime::*;
use layout_tests::{Canvas, Context, on_every_context};

on_every_context!(
    each_type_must_be_set,
    a_second_program_has_its_own,
    a_struct_that_was_never_set,
    zero_that_was_set_with_the_checks_off,
    raw_calls_may_have_set_a_zero,
    a_value_that_raw_calls_set_unseen,
    matrices_of_zeros,
    unused_elements,
    initialisers,
    a_program_that_was_dropped,
);

const IDENTITY: [[f32; 2]; 2] = [[1.0, 0.0], [0.0, 1.0]];
const ZEROS: [[f32; 2]; 2] = [[0.0; 2]; 2];

fn each_type_must_be_set(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    macro_rules! case {
        ($declaration:literal, $value:literal, $data:expr) => {
            let program = context.probe(concat!("uniform ", $declaration, ";"), $value);
            assert_only_strict_refuses(gpu, || draw(gpu, &program), Check::UnsetUniform, &["set `u` with"]);
            program.set_uniform("u", $data).unwrap();
            draw(gpu, &program).unwrap();
        };
    }
    case!("float u", "u", &0.0_f32);
    case!("bool u", "u", &false);
    case!("bvec3 u", "u, 0", &[false; 3]);
    case!("ivec2 u", "u, u", &[0_i32; 2]);
    case!("uvec4 u", "u", &[0_u32; 4]);
    case!("uint u[3]", "u[0], u[1], u[2], 0", &[0_u32][..]);
    case!("uint u[3]", "u[0], u[1], u[2], 0", &Vec::<u32>::new());
    case!("mat2 u", "u[0], u[1]", &IDENTITY);
}

fn a_second_program_has_its_own(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let [scene, outline] = [(); 2].map(|()| context.probe("uniform uint camera, tint;", "camera, tint, 0, 0"));
    scene.set_uniform("camera", &1_u32).unwrap();
    outline.set_uniform("tint", &2_u32).unwrap();
    assert!(outline.set_uniform("camera", &1.0_f32).is_err());
    let message = assert_finds(draw(gpu, &outline), Check::UnsetUniform, &["`camera`"]);
    assert!(!message.contains("tint"), "{message}");
    assert!(canvas.take_drawn().is_empty());
    gpu.allow(&outline, Check::UnsetUniform).unwrap();
    assert_eq!(canvas.probe(&outline, 1), [[0, 2, 0, 0]]);
    scene.bind();
    assert_finds(draw(gpu, &scene), Check::UnsetUniform, &["`tint`"]);

    if context.profile.is_modern() {
        let program =
            context.compute("uniform uint n; layout(std430, binding = 0) buffer B { uint b; }; void main() { b = n; }");
        let buffer = StorageBuffer::new(gpu, &1_u32).unwrap();
        buffer.bind(0).unwrap();
        assert_only_strict_refuses(gpu, || program.dispatch([1; 3]), Check::UnsetUniform, &["`n`"]);
    }
}

#[derive(Std140, Default)]
struct Object {
    model: [[f32; 2]; 2],
    gain: f32,
}

const OBJECT: &str = "uniform mat2 model; uniform float gain;";
const READS_OBJECT: &str = "model[0], model[1].x, gain";

fn a_struct_that_was_never_set(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let program = context.probe(&format!("{OBJECT} uniform uint time;"), &format!("{READS_OBJECT} + float(time)"));
    let uniforms = PlainUniforms::partial(gpu, &program, &["time"]).unwrap();
    assert_finds(draw(gpu, &program), Check::UnsetUniform, &["`model`", "`gain`", "`time`"]);
    uniforms.set(&Object { model: IDENTITY, gain: 0.0 }).unwrap();
    let message = assert_finds(draw(gpu, &program), Check::UnsetUniform, &["`time`"]);
    assert!(!message.contains("gain"), "{message}");
}

fn zero_that_was_set_with_the_checks_off(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    gpu.check_draws(DrawChecks::Off);
    let program = context.probe(&format!("{OBJECT} uniform uint time;"), &format!("{READS_OBJECT} + float(time)"));
    let uniforms = PlainUniforms::partial(gpu, &program, &["time"]).unwrap();
    uniforms.set(&Object::default()).unwrap();
    uniforms.set(&Object { model: IDENTITY, gain: 0.0 }).unwrap();
    program.set_uniform("time", &0_u32).unwrap();
    gpu.check_draws(DrawChecks::Strict);
    draw(gpu, &program).unwrap();
}

fn raw_calls_may_have_set_a_zero(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let _canvas = Canvas::new(gpu);
    let ours = context.probe(OBJECT, READS_OBJECT);
    let own = context.raw_probe(OBJECT, READS_OBJECT, drop);
    for program in [own, ours.raw()] {
        // SAFETY: the program is linked, and has these uniforms.
        unsafe {
            if program != own {
                ours.bind();
            }
            gl.uniform_1_f32(gl.get_uniform_location(program, "gain").as_ref(), 0.0);
            let message = assert_finds(draw(gpu, program), Check::UnsetUniform, &["`model`"]);
            assert!(!message.contains("gain"), "{message}");
            gl.uniform_matrix_2_f32_slice(
                gl.get_uniform_location(program, "model").as_ref(),
                false,
                &[0.0, 0.0, 0.0, 1.0],
            );
        }
        draw(gpu, program).unwrap();
    }
    if context.profile.is_modern() {
        draw(gpu, &context.probe("layout(location = 3) uniform float gain;", "gain")).unwrap();
    }
}

fn a_value_that_raw_calls_set_unseen(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let _canvas = Canvas::new(gpu);
    let program = context.probe("uniform uint counts[3]; uniform bool on;", "counts[2] + counts[0], on, 0, 0");
    // SAFETY: the program in use has these uniforms.
    unsafe {
        let current = gl.get_parameter_program(glow::CURRENT_PROGRAM).unwrap();
        gl.uniform_1_u32(gl.get_uniform_location(current, "counts[2]").as_ref(), 7);
        assert_finds(draw(gpu, &program), Check::UnsetUniform, &["`on`"]);
        gl.uniform_1_i32(gl.get_uniform_location(current, "on").as_ref(), 1);
    }
    draw(gpu, &program).unwrap();
}

fn matrices_of_zeros(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let program = context.probe(OBJECT, READS_OBJECT);
    let uniforms = PlainUniforms::new(gpu, &program).unwrap();
    for _ in 0..2 {
        uniforms.set(&Object::default()).unwrap();
        assert_only_strict_refuses(gpu, || draw(gpu, &program), Check::ZeroMatrix, &["`model`", "`Default`"]);
        program.set_uniform("model", &IDENTITY).unwrap();
        draw(gpu, &program).unwrap();
        program.set_uniform("model", &[[-0.0_f32; 2]; 2]).unwrap();
        assert_finds(draw(gpu, &program), Check::ZeroMatrix, &["`model`"]);
        uniforms.set(&Object { model: IDENTITY, gain: 0.0 }).unwrap();
        draw(gpu, &program).unwrap();
    }

    let skinned = context.probe("uniform mat2 bones[3];", "bones[gl_VertexID][0], 0, 0");
    skinned.set_uniform("bones", &[ZEROS; 3]).unwrap();
    assert_finds(draw(gpu, &skinned), Check::ZeroMatrix, &["`bones`"]);
    skinned.set_uniform("bones[1]", &IDENTITY).unwrap();
    skinned.set_uniform("bones[2]", &ZEROS).unwrap();
    draw(gpu, &skinned).unwrap();
}

fn unused_elements(context: &Context) {
    #[derive(Std430, Clone, Copy, Default)]
    struct Light {
        space: [[f32; 2]; 2],
        power: f32,
    }
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let probe = || {
        let lights = "struct Light { mat2 space; float power; }; uniform Light lights[3];";
        context.probe(lights, "lights[gl_VertexID].space[0], lights[gl_VertexID].power, 0")
    };
    let lit = Light { space: IDENTITY, power: 1.0 };
    let program = probe();
    assert_finds(draw(gpu, &program), Check::UnsetUniform, &["`lights[0].power`", "`lights[2].space`"]);
    program.set_uniform("lights[0]", &lit).unwrap();
    program.set_uniform("lights[1].space", &IDENTITY).unwrap();
    let message = assert_finds(draw(gpu, &program), Check::UnsetUniform, &["`lights[1].power`"]);
    assert!(!message.contains("lights[2]"), "{message}");
    program.set_uniform("lights[1].power", &0.0_f32).unwrap();
    draw(gpu, &program).unwrap();
    // An element that comes into use later is checked too.
    program.set_uniform("lights[2].power", &1.0_f32).unwrap();
    assert_finds(draw(gpu, &program), Check::UnsetUniform, &["`lights[2].space`"]);

    let program = probe();
    program.set_uniform("lights", &Vec::<Light>::new()).unwrap();
    draw(gpu, &program).unwrap();
    program.set_uniform("lights[0]", &Light::default()).unwrap();
    (0..2).for_each(|_| drop(assert_finds(draw(gpu, &program), Check::ZeroMatrix, &["`lights[0].space`"])));

    let program = probe();
    program.set_uniform("lights", &[Light::default(); 3]).unwrap();
    assert_finds(draw(gpu, &program), Check::ZeroMatrix, &["`lights[0].space`"]);
    program.set_uniform("lights", &[lit, Light::default(), Light::default()]).unwrap();
    draw(gpu, &program).unwrap();
}

fn initialisers(context: &Context) {
    #[derive(Std140)]
    struct Tint {
        tint: f32,
    }
    #[derive(Std140)]
    struct Misspelt {
        tint: f32,
        gian: f32,
    }
    // ES has no initialisers.
    if context.profile.is_es() {
        return;
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let declarations = "uniform float tint, gain = 2.0, bias = 0.0; struct S { float a; }; uniform S s = S(0.0);";
    let program = context.probe(declarations, "bits(vec4(tint, gain, bias, s.a))");
    PlainUniforms::new(gpu, &program).unwrap().set(&Tint { tint: 1.0 }).unwrap();
    assert_eq!(canvas.probe(&program, 1), [bits([1.0, 2.0, 0.0, 0.0])]);

    let program = context.probe("uniform float tint, gain = 2.0;", "tint + gain");
    PlainUniforms::new(gpu, &program).unwrap().set(&Misspelt { tint: 1.0, gian: 3.0 }).unwrap();
    assert_only_strict_refuses(
        gpu,
        || draw(gpu, &program),
        Check::MisspeltUniform,
        &["if `gian` is the shader's `gain`"],
    );
    PlainUniforms::<Misspelt>::partial(gpu, &program, &["gain"]).unwrap();
    assert_eq!(firsts(canvas.probe(&program, 1)), [3]);

    // Only one of the two stages has the initialiser.
    for [in_vertex, in_fragment] in [[" = 0.0", ""], ["", " = 0.0"]] {
        let vertex = format!("uniform float bias{in_vertex}; void main() {{ gl_Position = vec4(bias); }}");
        let fragment =
            format!("uniform float bias{in_fragment}; out uvec4 pixel; void main() {{ pixel = uvec4(bias); }}");
        let program = context.stages(&vertex, &fragment).build().unwrap();
        PlainUniforms::<Tint>::partial(gpu, &program, &[]).unwrap();
        program.bind();
        draw(gpu, &program).unwrap();
    }
}

fn a_program_that_was_dropped(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let old = context.probe(OBJECT, READS_OBJECT);
    let uniforms = PlainUniforms::new(gpu, &old).unwrap();
    let set = || uniforms.set(&Object { model: IDENTITY, gain: 1.0 });
    set().unwrap();
    let reloaded = context.probe(OBJECT, READS_OBJECT);
    drop(old);
    assert_only_strict_refuses(gpu, set, Check::DroppedProgram, &["make a new `PlainUniforms`"]);
    assert_finds(draw(gpu, &reloaded), Check::UnsetUniform, &["`gain`"]);
}
