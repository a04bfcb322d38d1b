//! Building programs, setting plain uniforms, and reflection.

use crate::{bits, firsts};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Array, Check, Primitive, Program, Stage, Std430, VertexArray};
use layout_tests::{Canvas, Context, Profile, assert_refused, on_every_context};

on_every_context!(
    plain_uniforms,
    every_matrix,
    wrong_uniforms,
    more_stages,
    locations,
    failures,
    lone_stages,
    reflection
);

fn plain_uniforms(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    macro_rules! seen {
        ($data:expr, $name:literal, $declaration:literal, $value:literal) => {{
            let program = context.probe(concat!("uniform ", $declaration, ";"), $value);
            context.gpu.allow(&program, Check::UnsetUniform).unwrap();
            program.set_uniform($name, $data).unwrap();
            canvas.probe(&program, 1)[0]
        }};
    }
    assert_eq!(seen!(&0.5_f32, "model_scale", "float ModelScale", "bits(ModelScale)"), bits([0.5; 4]));
    assert_eq!(seen!(&[-1_i32, 2], "u", "ivec2 u", "u, 0, 0"), [u32::MAX, 2, 0, 0]);
    assert_eq!(seen!(&[16_777_217_u32, 1, 2, 3], "u", "uvec4 u", "u"), [16_777_217, 1, 2, 3]);
    assert_eq!(seen!(&[true, false, true], "u", "bvec3 u", "u, 0"), [1, 0, 1, 0]);
    assert_eq!(seen!(&[glam::Vec3::ONE, glam::vec3(2.0, 3.0, 4.0)], "u", "vec3 u[2]", "u[0].z, u[1]"), [1, 2, 3, 4]);
    assert_eq!(seen!(&[5_u32, 6][..], "u", "uint u[3]", "u[0], u[1], u[2], 0"), [5, 6, 0, 0]);
    assert_eq!(seen!(&7_u32, "u[1]", "uint u[3]", "u[0], u[1], u[2], 0"), [0, 7, 0, 0]);
    assert_eq!(seen!(&8_u32, "u[1].b", "struct S { uint a; uint b; } u[2]", "u[1].a, u[1].b, 0, 0"), [0, 8, 0, 0]);

    let sampling = context.probe("uniform sampler2D image;", "textureSize(image, 0), 0, 0");
    let _other = context.probe("", "0");
    let in_use = context.object(glow::CURRENT_PROGRAM);
    sampling.set_uniform("image", &3_u32).unwrap();
    assert_eq!(context.object(glow::CURRENT_PROGRAM), in_use);
    let gl = context.gpu.gl();
    let mut unit = [0];
    // SAFETY: the context is current, and a sampler is one integer.
    unsafe {
        gl.get_uniform_i32(sampling.raw(), &gl.get_uniform_location(sampling.raw(), "image").unwrap(), &mut unit)
    };
    assert_eq!(unit, [3]);
}

fn every_matrix(context: &Context) {
    #[derive(Std430)]
    #[layout(transparent)]
    struct ByRow<T>(#[layout(row_major)] T);

    fn check<const C: usize, const R: usize>(context: &Context) {
        let canvas = Canvas::new(&context.gpu);
        let program =
            context.probe(&format!("uniform mat{C}x{R} m;"), &format!("m[gl_VertexID / {R}][gl_VertexID % {R}]"));
        let from = |first: usize| -> [[f32; R]; C] {
            core::array::from_fn(|c| core::array::from_fn(|r| (first + c * R + r) as f32))
        };
        program.set_uniform("m", &from(0)).unwrap();
        assert!(firsts(canvas.probe(&program, C * R)).into_iter().eq(0..(C * R) as u32), "mat{C}x{R}");
        program.set_uniform("m", &ByRow(from(1))).unwrap();
        assert!(firsts(canvas.probe(&program, C * R)).into_iter().eq(1..=(C * R) as u32), "row-major mat{C}x{R}");
    }
    let sizes = [
        check::<2, 2>,
        check::<2, 3>,
        check::<2, 4>,
        check::<3, 2>,
        check::<3, 3>,
        check::<3, 4>,
        check::<4, 2>,
        check::<4, 3>,
        check::<4, 4>,
    ];
    sizes.iter().for_each(|check| check(context));
}

fn wrong_uniforms(context: &Context) {
    let declarations = "uniform mat4 model; uniform float w[3]; uniform sampler2D image;";
    let program = context.probe(declarations, "model[0].x, w[gl_VertexID], textureSize(image, 0)");
    assert_refused(program.set_uniform("model", &[[0.0_f32; 3]; 3]), &["`model` is `mat4`", "`mat3`"]);
    assert_refused(program.set_uniform("w", &[0.0_f32; 3]), &["`float[3]`", "`vec3`"]);
    assert_refused(program.set_uniform("w", &Array([0.0_f32; 2])), &["`float[2]`"]);
    assert_refused(program.set_uniform("w", &vec![0.0_f32; 4]), &["`float[4]`"]);
    assert_refused(program.set_uniform("image", &0.0_f32), &["`sampler2D`"]);
    assert_refused(program.set_uniform("image", &-1), &["GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS"]);
    for name in ["modle", "w[3]", "w\0"] {
        assert_refused(program.set_uniform(name, &0.0_f32), &["no plain uniform", "`image`, `model`, `w[3]`"]);
    }
    if context.profile == Profile::Gl45 {
        assert_refused(context.probe("uniform double d;", "d").set_uniform("d", &0.0_f64), &["move it into a block"]);
    }
}

fn more_stages(context: &Context) {
    let stages = |extra: &[(Stage, &str)]| {
        let builder = context.stages(
            "void main() { gl_Position = vec4(0); }",
            "flat in uint mark; out uvec4 pixel; void main() { pixel = uvec4(mark); }",
        );
        extra.iter().fold(builder, |builder, (stage, text)| builder.source(*stage, &context.glsl(text))).build()
    };
    let draw = |program: &Program, primitive| {
        let canvas = Canvas::new(&context.gpu);
        program.bind();
        VertexArray::builder(&context.gpu)
            .build(program)?
            .draw_range(primitive, 0..4)
            .map(|()| firsts(canvas.take_drawn()))
    };
    let geometry = "layout(lines_adjacency) in; layout(triangle_strip, max_vertices = 3) out; flat out uint mark;
        void main() {
            for (int i = 0; i < 3; i++) { mark = 5u; gl_Position = vec4(i == 1 ? 3 : -1, i == 2 ? 3 : -1, 0, 1); EmitVertex(); }
        }";
    let control = "layout(vertices = 1) out;
        void main() { gl_TessLevelInner[0] = gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = gl_TessLevelOuter[2] = 1.0; }";
    let evaluation = "layout(triangles) in; flat out uint mark; void main() { mark = 6u; gl_Position = vec4(gl_TessCoord.xy * 4.0 - 1.0, 0, 1); }";
    let plain = context.probe("", "0");
    let whole = Canvas::SIDE * Canvas::SIDE;

    let with_geometry = stages(&[(Stage::Geometry, geometry)]);
    if matches!(context.profile, Profile::Es30 | Profile::Es31) {
        assert_refused(with_geometry, &["geometry shaders", "OpenGL ES 3.2"]);
        assert_refused(draw(&plain, Primitive::LinesAdjacency), &["adjacency"]);
    } else {
        assert_eq!(draw(&with_geometry.unwrap(), Primitive::LinesAdjacency).unwrap(), vec![5; whole]);
    }
    let tessellated = stages(&[(Stage::TessControl, control), (Stage::TessEvaluation, evaluation)]);
    if matches!(context.profile, Profile::Gl45 | Profile::Es32) {
        let program = tessellated.unwrap();
        assert_eq!(draw(&program, Primitive::Patches(4)).unwrap(), vec![6; whole]);
        assert_refused(draw(&program, Primitive::Patches(1000)), &["GL_MAX_PATCH_VERTICES"]);
        assert_refused(draw(&program, Primitive::Patches(0)), &["at least one"]);
    } else {
        assert_refused(tessellated, &["tessellation", "OpenGL 4.0"]);
        assert_refused(draw(&plain, Primitive::Patches(3)), &["patches"]);
    }
    if context.profile.is_modern() {
        assert_refused(
            context.compute("void main() {}").dispatch([1, u32::MAX, 1]),
            &["GL_MAX_COMPUTE_WORK_GROUP_COUNT"],
        );
    } else {
        assert_refused(Program::builder(&context.gpu).compute("void main() {}").build(), &["compute shaders"]);
    }
    assert_refused(plain.dispatch([1, 1, 1]), &["compute shader"]);
}

fn locations(context: &Context) {
    let stages = || context.probe_stages("in uint a; layout(location = 1) in uint b;", "a, b, 0, 0");
    let program = stages().attribute_location("a", 7).attribute_location("unused", 3).build().unwrap();
    assert_eq!(context.gpu.reflect(&program).unwrap().attributes[1].location, 7);
    assert_refused(stages().attribute_location("b", 2).build(), &["`b`", "location 2", "at 1"]);
    assert_refused(stages().attribute_location("a", 999).build(), &["GL_MAX_VERTEX_ATTRIBS"]);
    for name in ["gl_a", "a\0"] {
        assert_refused(stages().attribute_location(name, 0).build(), &["another name"]);
    }

    let outputs = stages().output_location("pixel", 2).build();
    if context.profile.is_es() {
        return assert_refused(outputs, &["output locations", "OpenGL ES"]);
    }
    // SAFETY: the context is current.
    assert_eq!(unsafe { context.gpu.gl().get_frag_data_location(outputs.as_ref().unwrap().raw(), "pixel") }, 2);
    assert_refused(stages().output_location("pixel", 99).build(), &["GL_MAX_DRAW_BUFFERS"]);
}

fn failures(context: &Context) {
    let broken = context.stages("void main() {\n    gl_Position = positon;\n}", "void main() {}").build();
    assert_refused(broken, &["<vertex shader>:4: error", "4 | gl_Position = positon;"]);
    let unlinked = context.stages(
        "out vec2 lost; void main() { gl_Position = lost.xxxx; }",
        "in vec4 lost; out vec4 c; void main() { c = lost; }",
    );
    assert_refused(unlinked.build(), &["does not link", "lost"]);
    assert_refused(Program::builder(&context.gpu).build(), &["at least one shader"]);
    assert_refused(Program::builder(&context.gpu).vertex(" \n").build(), &["<vertex shader>", "empty"]);
}

fn lone_stages(context: &Context) {
    let vertex = context.glsl("in vec4 a; in vec4 b; out vec4 v; void main() { gl_Position = a; v = b; }");
    let program = Program::builder(&context.gpu).vertex(&vertex).build();
    match context.profile {
        Profile::Es30 => assert_refused(program, &["OpenGL ES 3.1"]),
        Profile::Gl33 => assert_eq!(context.gpu.reflect(&program.unwrap()).unwrap().attributes[0].name, "a"),
        _ => assert_eq!(context.gpu.reflect(&program.unwrap()).unwrap().attributes.len(), 2),
    }
}

fn reflection(context: &Context) {
    let declarations =
        "layout(location = 2) in mat2 twist; layout(location = 0) in ivec3 cell; uniform highp sampler2DArray layers;
        struct S { vec2 v; }; layout(std140) uniform B { float x; S s[2]; } b;";
    let program = context.probe(declarations, "twist[1].x, cell.x, textureSize(layers, 0).x, b.x");
    assert_eq!(
        context.gpu.reflect(&program).unwrap().to_string(),
        "attributes
  location   name    type
  0          cell    ivec3
  2          twist   mat2

uniforms
  name     type
  layers   sampler2DArray

uniform block B: 48 bytes, 28 wasted on padding
  member   type        offset   size   padding
  x        float       0        4      12
  s        struct[2]   16       32     0         stride 16
  s[0].v   vec2        16       8      8"
    );
}
