//! A struct as a program's plain uniforms.

use crate::report_of;
use crate::samplers::bind_texture;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(every_kind_arrives, what_needs_a_field, wrong_fields, units, lifetimes, advice_for_structs);

#[derive(Std140, Clone, Copy)]
struct Light {
    color: [f32; 3],
    weights: Array<f32, 2>,
    on: bool,
}

fn advice_for_structs(context: &Context) {
    #[derive(Std140)]
    struct Lamp {
        power: u32,
    }
    #[derive(Std140)]
    struct Lamps {
        lamps: [Lamp; 5],
    }
    let declarations = "struct Lamp { uint power; }; uniform Lamp sun; layout(std140) uniform B { Lamp lamps[8]; };";
    let program = context.probe(declarations, "sun.power + lamps[7].power");
    assert_refused(program.set_uniform("sun", &1_u32), &["`sun.power`", "that is a struct"]);
    assert_refused(context.gpu.verify_uniform_block::<Lamps>(&program, "B"), &["change the field to `[Lamp; 8]`"]);
}

fn every_kind_arrives(context: &Context) {
    #[derive(Std140)]
    #[layout(prefix = "u_")]
    struct Material {
        removed: [f32; 4],
        lights: [Light; 2],
        basis: [[f32; 3]; 3],
        #[layout(row_major)]
        rows: [[[f32; 3]; 2]; 2],
        pairs: [[i32; 2]; 3],
        #[layout(as = u32)]
        last: u8,
    }
    let declarations = "struct Light { bool on; float weights[2]; vec3 color; };
        uniform uint uLast; uniform Light uLights[2]; uniform mat3 uBasis; uniform mat2x3 uRows[2]; uniform ivec2 uPairs[3]; uniform vec4 uRemoved;
        vec4 seen(int i) {
            if (i < 2) return vec4(uLights[i].color.z, uLights[i].weights[0], uLights[i].weights[1], uLights[i].on);
            if (i < 5) return vec4(uBasis[i - 2], uPairs[i - 2].y);
            return vec4(uRows[(i - 5) / 2][(i - 5) % 2], uLast);
        }";
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    let program = context.probe(declarations, "seen(gl_VertexID)");
    let material = Material {
        removed: [0.0; 4],
        lights: [1.0, 4.0].map(|n| Light { color: [0.0, 0.0, n], weights: Array([n + 1.0, n + 2.0]), on: n > 1.0 }),
        basis: [[11.0, 12.0, 13.0], [14.0, 15.0, 16.0], [17.0, 18.0, 19.0]],
        rows: [[[21.0, 22.0, 23.0], [24.0, 25.0, 26.0]], [[27.0, 28.0, 29.0], [30.0, 31.0, 32.0]]],
        pairs: [[0, 41], [0, 42], [0, 43]],
        last: 50,
    };
    let expected = [
        [1, 2, 3, 0],
        [4, 5, 6, 1],
        [11, 12, 13, 41],
        [14, 15, 16, 42],
        [17, 18, 19, 43],
        [21, 22, 23, 50],
        [24, 25, 26, 50],
        [27, 28, 29, 50],
        [30, 31, 32, 50],
    ];
    PlainUniforms::new(gpu, &program).unwrap().set(&material).unwrap();
    assert_eq!(canvas.probe(&program, 9), expected);

    // A program of the user's own, while another is in use.
    let own = context.raw_probe(declarations, "seen(gl_VertexID)", drop);
    program.bind();
    let in_use = context.object(glow::CURRENT_PROGRAM);
    PlainUniforms::new(gpu, own).unwrap().set(&material).unwrap();
    assert_eq!(context.object(glow::CURRENT_PROGRAM), in_use);
    // SAFETY: the context is current.
    unsafe { gpu.gl().use_program(Some(own)) };
    assert_eq!(canvas.probe(&program, 9), expected);
}

fn what_needs_a_field(context: &Context) {
    #[derive(Std140)]
    struct Misspelt {
        colour: [f32; 4],
        trimmed: [u32; 8],
    }
    let declarations = "uniform vec4 color; uniform uint trimmed[8]; uniform sampler2D image; struct Fog { float near; }; uniform Fog fog[2];";
    let gpu = &context.gpu;
    let program = context.probe(declarations, "color.x, trimmed[1], textureSize(image, 0).x, fog[1].near");
    let report = report_of(PlainUniforms::<Misspelt>::partial(gpu, &program, &["fog"]));
    assert_eq!(Vec::from_iter(report.faults().iter().map(|fault| &fault.member)), ["color"]);
    assert_eq!(
        report.help(),
        [
            "if `colour` is the shader's `color`, add `#[layout(name = \"color\")]`; if not, add a field for `color` of type \
          `[f32; 4]`; if other code sets it, name it in `PlainUniforms::partial`"
        ]
    );
    assert_refused(
        PlainUniforms::<Misspelt>::partial(gpu, &program, &["color"]),
        &["fog[1].near", "add a field for `fog`"],
    );
    let uniforms = PlainUniforms::partial(gpu, &program, &["color", "fog"]).unwrap();
    uniforms.set(&Misspelt { colour: [9.0; 4], trimmed: [1, 2, 3, 4, 5, 6, 7, 8] }).unwrap();
    gpu.allow(&program, Check::UnsetUniform).unwrap();
    bind_texture(gpu, 0, glow::TEXTURE_2D);
    let [color, trimmed, ..] = Canvas::new(gpu).probe(&program, 1)[0];
    assert_eq!([color, trimmed], [0, 2]);
}

fn wrong_fields(context: &Context) {
    #[derive(Std140)]
    struct One<T> {
        a: T,
    }
    fn refused<T: Std140>(context: &Context, declaration: &str, value: &str, parts: &[&str]) {
        assert_refused(PlainUniforms::<One<T>>::new(&context.gpu, &context.probe(declaration, value)), parts);
    }
    refused::<[f32; 3]>(context, "uniform vec4 a;", "a", &["`a` is `vec4`", "`[f32; 4]`"]);
    refused::<[f32; 3]>(context, "uniform float a[3];", "a[gl_VertexID]", &["`Array<f32, 3>`"]);
    refused::<[f32; 5]>(context, "uniform float a[6];", "a[0]", &["`[f32; 6]`"]);
    refused::<[f32; 7]>(context, "uniform float a[6];", "a[0]", &["`[f32; 6]`"]);
    refused::<f32>(context, "uniform sampler2D a;", "textureSize(a, 0).x", &["its unit"]);
    refused::<f32>(context, "struct S { float b; }; uniform S a;", "a.b", &["`a.b`"]);
    refused::<Light>(context, "uniform float a;", "a", &["Light", "`f32`"]);
}

fn units(context: &Context) {
    #[derive(Std140)]
    struct Textures {
        before: u32,
        maps: Array<i32, 2>,
    }
    let gpu = &context.gpu;
    let gl = context.gpu.gl();
    let program = context.probe(
        "uniform uint before; uniform sampler2D maps[2];",
        "before, textureSize(maps[0], 0).x, textureSize(maps[1], 0)",
    );
    [3, 5].into_iter().for_each(|unit| bind_texture(gpu, unit, glow::TEXTURE_2D));
    let textures = PlainUniforms::new(gpu, &program).unwrap();
    textures.set(&Textures { before: 1, maps: Array([3, 5]) }).unwrap();
    assert_refused(textures.set(&Textures { before: 2, maps: Array([4, -1]) }), &["the unit of `maps`"]);
    let mut unit = [0];
    // SAFETY: the context is current, and a sampler is one integer.
    unsafe {
        gl.get_uniform_i32(program.raw(), &gl.get_uniform_location(program.raw(), "maps[1]").unwrap(), &mut unit)
    };
    assert_eq!((unit, Canvas::new(gpu).probe(&program, 1)[0][0]), ([5], 1));
}

fn lifetimes(context: &Context) {
    #[derive(Std140)]
    struct Borrowed<'a> {
        n: &'a u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    let program = context.probe("uniform uint n;", "n");
    let uniforms = PlainUniforms::<Borrowed<'static>>::new(gpu, &program).unwrap();
    let point = VertexArray::builder(gpu).build(&program).unwrap();
    gpu.allow(&program, Check::DroppedProgram).unwrap();
    drop(program);
    for n in 1..3 {
        uniforms.set(&Borrowed { n: &n }).unwrap();
        point.draw_range(Primitive::Points, 0..1).unwrap();
        assert_eq!(canvas.take_drawn(), [[n; 4]]);
    }
    let own = context.raw_probe("uniform uint n;", "n", drop);
    let orphaned = PlainUniforms::new(gpu, own).unwrap();
    // SAFETY: the context is current.
    unsafe {
        gpu.gl().use_program(None);
        gpu.gl().delete_program(own);
    }
    assert_refused(orphaned.set(&Borrowed { n: &0 }), &["deleted"]);
}
