//! Values that would not reach the shader: an error where that is certain, and a finding where it may be meant.

use crate::checks::assert_no_draw;
use crate::samplers::bind_texture;
use crate::{bits, ids, report_of};
use layout_runtime::glow::HasContext;
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    a_misspelt_sampler,
    samplers_that_are_meant_to_have_no_field,
    a_misspelt_field_beside_a_constant,
    a_located_field_in_a_constants_place,
    a_matrix_needs_all_its_rows,
    a_plain_field_that_names_a_block_member,
    one_wrong_type_in_a_wrapped_struct,
);

const SAMPLERS: &str = "uniform highp sampler2D albedo_map; uniform highp sampler2D normal_map;";
const SAMPLED: &str = "texture(albedo_map, vec2(0)) + texture(normal_map, vec2(0))";

#[derive(Std140)]
struct Misspelt {
    albedo_map: i32,
    nromal_map: i32,
}

fn one_point(gpu: &Gpu, program: &Program) -> VertexArray {
    VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(program).unwrap()
}

fn a_misspelt_sampler(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe(SAMPLERS, SAMPLED);
    let array = one_point(gpu, &program);
    PlainUniforms::new(gpu, &program).unwrap().set(&Misspelt { albedo_map: 0, nromal_map: 1 }).unwrap();
    assert_no_draw(&canvas, &array, &["`normal_map` is on unit 0", "if `nromal_map` is the shader's `normal_map`"]);

    #[derive(Std140)]
    struct Outer {
        material: Misspelt,
    }
    let program = context.probe(
        "struct M { highp sampler2D albedo_map; highp sampler2D normal_map; }; uniform M material;",
        "texture(material.albedo_map, vec2(0)) + texture(material.normal_map, vec2(0))",
    );
    PlainUniforms::<Outer>::new(gpu, &program).unwrap();
    assert_no_draw(&canvas, &array, &["`material.normal_map` is on unit 0", "name = \"normal_map\""]);
}

fn samplers_that_are_meant_to_have_no_field(context: &Context) {
    #[derive(Std140)]
    struct Normals {
        normal_map: i32,
    }
    #[derive(Std140)]
    struct NoStray {
        albedo_map: i32,
        gain: f32,
    }
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let _canvas = Canvas::new(gpu);
    [0, 2].into_iter().for_each(|unit| bind_texture(gpu, unit, glow::TEXTURE_2D));
    let misspelt = |program: &Program| drop(PlainUniforms::<Misspelt>::new(gpu, program).unwrap());
    // SAFETY: the program is in use, and has that sampler.
    let set_raw = |program: &Program| unsafe {
        gl.uniform_1_i32(gl.get_uniform_location(program.raw(), "normal_map").as_ref(), 2)
    };
    let set_by_name = |program: &Program| program.set_uniform("normal_map", &0).unwrap();
    let other_struct = |program: &Program| drop(PlainUniforms::<Normals>::new(gpu, program).unwrap());
    type Step<'a> = &'a dyn Fn(&Program);
    let ways: [&[Step<'_>]; 6] = [
        &[&misspelt, &set_raw],
        &[&misspelt, &set_by_name],
        &[&set_by_name, &misspelt],
        &[&misspelt, &other_struct],
        &[&|program| drop(PlainUniforms::<Misspelt>::partial(gpu, program, &["normal_map"]).unwrap())],
        &[&|program| drop(PlainUniforms::<NoStray>::new(gpu, program).unwrap())],
    ];
    for steps in ways {
        let program = context.probe(SAMPLERS, SAMPLED);
        // No step gives both samplers a unit.
        gpu.allow(&program, Check::UnsetSamplers).unwrap();
        steps.iter().for_each(|step| step(&program));
        one_point(gpu, &program).bind().unwrap();
    }
    let mut declarations = vec![format!("{SAMPLERS} uniform highp sampler2D nromal_map;")];
    if context.profile.is_modern() {
        declarations.push(SAMPLERS.replace("; ", "; layout(binding = 0) "));
    }
    for declarations in declarations {
        let program = context.probe(&declarations, SAMPLED);
        gpu.allow(&program, Check::UnsetSamplers).unwrap();
        misspelt(&program);
        one_point(gpu, &program).bind().unwrap();
    }
}

fn a_misspelt_field_beside_a_constant(context: &Context) {
    #[derive(Vertex)]
    struct Painted {
        colour: [f32; 4],
        id: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let vertices = VertexBuffer::new(gpu, &[Painted { colour: [2.0; 4], id: 0 }]).unwrap();
    let build = |program| VertexArray::builder(gpu).vertices(&vertices).constant("color", &[1.0_f32; 4]).build(program);
    let program = context.probe("in vec4 color;", "bits(color)");
    assert_no_draw(&canvas, &build(&program).unwrap(), &["takes a constant", "if `colour` is the shader's `color`"]);
    let program = context.probe("in vec4 color; in vec4 colour;", "bits(color)");
    assert_eq!(canvas.points(&build(&program).unwrap()), [bits([1.0; 4])]);
}

fn a_located_field_in_a_constants_place(context: &Context) {
    #[derive(Vertex)]
    struct Mesh {
        #[layout(location = 0)]
        normal: [f32; 4],
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let vertices = VertexBuffer::new(gpu, &[Mesh { normal: [2.0; 4] }]).unwrap();
    let build =
        |program, name| VertexArray::builder(gpu).vertices(&vertices).constant(name, &[1.0_f32; 4]).build(program);
    let parts = ["`color`", "location 0, which the field `normal` feeds"];

    let by_the_linker = context.probe("in vec4 color;", "bits(color)");
    assert_eq!(gpu.reflect(&by_the_linker).unwrap().attributes[0].location, 0);
    assert_refused(build(&by_the_linker, "color"), &parts);
    let by_the_user = context.probe("layout(location = 0) in vec4 color;", "bits(color)");
    assert_no_draw(&canvas, &build(&by_the_user, "color").unwrap(), &parts);
    let elsewhere = context.probe("layout(location = 1) in vec4 color;", "bits(color)");
    assert_eq!(canvas.points(&build(&elsewhere, "color").unwrap()), [bits([1.0; 4])]);
    let same_name = context.probe("in vec4 normal;", "bits(normal)");
    assert_eq!(canvas.points(&build(&same_name, "normal").unwrap()), [bits([2.0; 4])]);
}

fn a_matrix_needs_all_its_rows(context: &Context) {
    #[derive(Vertex)]
    struct Affine {
        model: [[f32; 3]; 4],
    }
    #[derive(Vertex)]
    struct Listed {
        model: Array<[f32; 3], 4>,
    }
    #[derive(Vertex)]
    struct Columns {
        #[layout(location = 0)]
        first: [[f32; 4]; 3],
        #[layout(location = 3)]
        last: [f32; 3],
    }
    let gpu = &context.gpu;
    let program = context.probe("layout(location = 0) in mat4 model;", "bits(model * vec4(1))");
    let parts = ["has 3 rows and `model` takes 4", "[[f32; 4]; 4]"];
    assert_refused(gpu.verify_vertex::<Affine>(&program), &parts);
    assert_refused(gpu.verify_vertex::<Listed>(&program), &parts);
    assert_refused(gpu.verify_vertex::<Columns>(&program), &["`last`"]);
    let constant = VertexArray::builder(gpu).constant("model", &[[0.0_f32; 3]; 4]);
    assert_refused(constant.build(&program), &["mat4x3", "give a `[[f32; 4]; 4]`"]);
}

fn a_plain_field_that_names_a_block_member(context: &Context) {
    #[derive(Std140)]
    struct Exposure {
        exposure: f32,
    }
    #[derive(Std140)]
    struct Whole {
        frame: Exposure,
    }
    let gpu = &context.gpu;
    let parts = ["the uniform block `Frame`", "`attach`"];
    let global = context.probe("layout(std140) uniform Frame { float exposure; };", "exposure");
    assert_refused(PlainUniforms::<Exposure>::new(gpu, &global), &parts);
    assert_refused(PlainUniforms::<Whole>::new(gpu, &global), &parts);
    PlainUniforms::<Exposure>::partial(gpu, &global, &["exposure"]).unwrap();
    let instance = "layout(std140) uniform Frame { float exposure; } frame;";
    assert_refused(PlainUniforms::<Exposure>::new(gpu, &context.probe(instance, "frame.exposure")), &parts);
    let also_plain = context.probe(&format!("{instance} uniform float exposure;"), "frame.exposure");
    PlainUniforms::<Exposure>::new(gpu, &also_plain).unwrap();
}

fn one_wrong_type_in_a_wrapped_struct(context: &Context) {
    #[derive(Std140)]
    struct Light {
        color: [f32; 3],
        power: f32,
    }
    let declarations = "struct Light { vec3 color; int power; }; layout(std140) uniform B { Light light; };";
    let verdict =
        context.gpu.verify_uniform_block::<Light>(&context.probe(declarations, "light.color, light.power"), "B");
    let report = report_of(verdict);
    assert_eq!(Vec::from_iter(report.faults().iter().map(|fault| &fault.member)), ["power"]);
}
