//! `set_uniform` with a struct, or an array of structs.

use crate::findings::{assert_finds, draw};
use crate::samplers::bind_texture;
use crate::{firsts, report_of};
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    every_kind_of_member,
    arrays_of_structs,
    structs_inside_structs,
    wrong_structs,
    samplers_in_a_struct,
    generated_structs
);

fn every_kind_of_member(context: &Context) {
    #[derive(Std430)]
    struct Material {
        on: bool,
        weights: Array<f32, 3>,
        pairs: Array<[u32; 2], 2>,
        colors: Array<[f32; 3], 2>,
        turn: [[f32; 2]; 2],
        basis: [[f32; 3]; 3],
        #[layout(row_major)]
        wide: [[f32; 2]; 3],
        unused: f32,
    }
    let declarations = "struct Material {
            mat3x2 wide; mat3 basis; mat2 turn; vec3 colors[2]; uvec2 pairs[2]; float weights[3]; bool on; float unused;
        };
        uniform Material m;
        uvec4 row(int index) {
            return uvec4[](uvec4(m.on, m.weights[0], m.weights[1], m.weights[2]), uvec4(m.pairs[0], m.pairs[1]),
                uvec4(m.colors[0].z, m.colors[1]), uvec4(m.turn[0], m.turn[1]), uvec4(m.basis[1].x, m.basis[2]),
                uvec4(m.wide[0], m.wide[2]))[index];
        }";
    let program = context.probe(declarations, "row(gl_VertexID)");
    let material = Material {
        on: true,
        weights: Array([2.0, 3.0, 4.0]),
        pairs: Array([[5, 6], [7, 8]]),
        colors: Array([[0.0, 0.0, 9.0], [10.0, 11.0, 12.0]]),
        turn: [[13.0, 14.0], [15.0, 16.0]],
        basis: [[0.0; 3], [17.0, 0.0, 0.0], [18.0, 19.0, 20.0]],
        wide: [[21.0, 22.0], [0.0; 2], [23.0, 24.0]],
        unused: 0.0,
    };
    program.set_uniform("M", &material).unwrap();
    assert_eq!(Canvas::new(&context.gpu).probe(&program, 6).concat(), Vec::from_iter(1..=24));
}

#[derive(Std430, Clone, Copy)]
struct Light {
    power: u32,
    color: [f32; 3],
}

fn light(power: u32) -> Light {
    Light { power, color: [0.0, 0.0, 10.0 * power as f32] }
}

const LIGHT: &str = "struct Light { vec3 color; uint power; };";

fn arrays_of_structs(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let declarations = format!("{LIGHT} uniform Light lights[4], lights_2, idle[2];");
    let program = context.probe(&declarations, "lights[gl_VertexID].power + uint(lights[gl_VertexID].color.z)");
    let seen = || firsts(canvas.probe(&program, 4));
    program.set_uniform("lights", &[1, 2, 3, 4].map(light)).unwrap();
    assert_eq!(seen(), [11, 22, 33, 44]);
    program.set_uniform("lights", &[5, 6].map(light)[..]).unwrap();
    program.set_uniform("lights", &Vec::<Light>::new()).unwrap();
    assert_eq!(seen(), [55, 66, 33, 44]);
    program.set_uniform("lights[3]", &light(7)).unwrap();
    program.set_uniform("lights[1]", &[8].map(light)).unwrap();
    assert_eq!(seen(), [55, 88, 33, 77]);
    program.set_uniform("lights[2]", &vec![light(1), light(2)]).unwrap();
    program.set_uniform("idle", &[light(9); 2]).unwrap();
    program.set_uniform("lights_2", &light(9)).unwrap();
    assert_eq!(seen(), [55, 88, 11, 22]);

    assert_refused(program.set_uniform("lights", &[light(9); 5][..]), &["`lights`", "of 4", "of 5"]);
    assert_refused(program.set_uniform("lights[2]", &[light(9); 3][..]), &["of 2", "of 3"]);
    assert_refused(program.set_uniform("lights[2]", &[light(9); 3]), &["`Light[2]`", "`Light[3]`"]);
    assert_refused(program.set_uniform("lights", &[light(9); 3]), &["`Light[4]`", "or a slice"]);
    assert_refused(program.set_uniform("lights", &light(9)), &["`Light[4]`"]);
    assert_refused(program.set_uniform("lights_2", &[light(9); 1]), &["give one struct"]);
    for name in ["lights[4]", "lights[0][0]", "lights[", "lights.", "lamp", "", "lights\0"] {
        assert_refused(program.set_uniform(name, &light(9)), &["has no plain uniform"]);
    }
    assert_eq!(seen(), [55, 88, 11, 22]);
}

fn structs_inside_structs(context: &Context) {
    #[derive(Std430)]
    struct Room {
        lamps: [Light; 2],
        id: u32,
    }
    let canvas = Canvas::new(&context.gpu);
    let declarations = format!("{LIGHT} struct Room {{ Light lamps[2]; uint id; }}; uniform Room rooms[2];");
    let program = context.probe(
        &declarations,
        "rooms[gl_VertexID].id, rooms[gl_VertexID].lamps[0].power, rooms[gl_VertexID].lamps[1].color.z, 0",
    );
    let room = |id| Room { lamps: [id + 1, id + 2].map(light), id };
    program.set_uniform("rooms", &[room(1), room(4)]).unwrap();
    assert_eq!(canvas.probe(&program, 2), [[1, 2, 30, 0], [4, 5, 60, 0]]);
    program.set_uniform("rooms[1].lamps", &[7, 8].map(light)).unwrap();
    program.set_uniform("Rooms[0].Lamps[1]", &light(9)).unwrap();
    assert_eq!(canvas.probe(&program, 2), [[1, 2, 90, 0], [4, 7, 80, 0]]);
}

fn wrong_structs(context: &Context) {
    #[derive(Std430)]
    struct Dim {
        power: f32,
    }
    let declarations =
        format!("{LIGHT} uniform Light sun; uniform float gain; layout(std140) uniform B {{ Light held; }};");
    let program = context.probe(&declarations, "sun.color * gain, sun.power + held.power");
    let report = report_of(program.set_uniform("sun", &Dim { power: 1.0 }));
    assert_eq!(Vec::from_iter(report.faults().iter().map(|fault| &fault.member)), ["sun.color", "sun.power"]);
    assert_eq!(report.help()[0], "add a field for `sun.color` of type `[f32; 3]`");
    assert_refused(program.set_uniform("gain", &light(1)), &["`float` in the shader", "`Light`"]);
    assert_refused(program.set_uniform("held", &light(1)), &["a member of the uniform block `B`"]);
}

fn samplers_in_a_struct(context: &Context) {
    #[derive(Std430)]
    struct Material {
        maps: Array<i32, 2>,
        gain: u32,
    }
    #[derive(Std430)]
    struct Misspelt {
        mpas: Array<i32, 2>,
        gain: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = || {
        let declarations = "struct Material { highp sampler2D maps[2]; uint gain; }; uniform Material material;";
        context
            .probe(declarations, "material.gain, textureSize(material.maps[0], 0).x, textureSize(material.maps[1], 0)")
    };
    let right = program();
    right.set_uniform("material", &Material { maps: Array([1, 2]), gain: 5 }).unwrap();
    assert_refused(
        right.set_uniform("material", &Material { maps: Array([1, -1]), gain: 6 }),
        &["the unit of `material.maps`"],
    );
    bind_texture(gpu, 1, glow::TEXTURE_2D);
    assert_finds(draw(gpu, &right), Check::MissingTexture, &["`material.maps[1]`", "unit 2"]);
    bind_texture(gpu, 2, glow::TEXTURE_2D);
    assert_eq!(firsts(canvas.probe(&right, 1)), [5]);

    let wrong = program();
    wrong.set_uniform("material", &Misspelt { mpas: Array([1, 2]), gain: 5 }).unwrap();
    assert_finds(draw(gpu, &wrong), Check::MisspeltSampler, &["if `mpas` is the shader's `maps`"]);
}

fn generated_structs(context: &Context) {
    mod types {
        layout_runtime::shader_types!(
            text(
                "struct Fog { uint density; }; uniform Fog fog; layout(std430) buffer B { uint n; };",
                stage = compute
            ),
            derive(layout_runtime::Std430),
        );
    }
    let program = context.probe("struct Fog { uint density; }; uniform Fog fog;", "fog.density");
    program.set_uniform("fog", &types::Fog { density: 7 }).unwrap();
    assert_eq!(firsts(Canvas::new(&context.gpu).probe(&program, 1)), [7]);
}
