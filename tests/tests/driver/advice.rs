//! A learner's first mistakes. Each test makes one, reads the advice, and follows it until the shader sees the values.

use crate::findings::{assert_finds, draw};
use crate::samplers::bind_texture;
use crate::{firsts, report_of};
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    a_struct_taken_for_something_else,
    names_that_nearly_match,
    an_array_of_structs,
    what_the_builder_is_given
);

const MATERIAL: &str = "struct Material { highp sampler2D diffuse; float shininess; }; uniform Material material;";
const SHININESS: &str = "material.shininess + float(textureSize(material.diffuse, 0).x > 4096)";

#[derive(Std140, Std430)]
struct Material {
    diffuse: i32,
    shininess: f32,
}

fn a_struct_taken_for_something_else(context: &Context) {
    #[derive(Std140)]
    struct Uniforms {
        material: Material,
    }
    #[derive(Std140)]
    struct Maps {
        diffuse: i32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let material = |shininess| Material { diffuse: 1, shininess };
    let buffer = UniformBuffer::new(gpu, &material(7.0)).unwrap();
    let program = context.probe(MATERIAL, SHININESS);
    let set_uniform = "call `set_uniform(\"material\", ..)`";
    bind_texture(gpu, 1, glow::TEXTURE_2D);

    assert_refused(PlainUniforms::<Material>::new(gpu, &program), &["the type of the uniform `material`", set_uniform]);
    assert_refused(buffer.attach(&program, "Material", 0), &["`Material` is a struct, not a block", set_uniform]);
    program.set_uniform("material", &material(2.0)).unwrap();
    assert_eq!(firsts(canvas.probe(&program, 1)), [2]);
    PlainUniforms::new(gpu, &program).unwrap().set(&Uniforms { material: material(3.0) }).unwrap();
    assert_eq!(firsts(canvas.probe(&program, 1)), [3]);

    let program = context.probe("uniform float time;", "time");
    assert_refused(buffer.attach(&program, "time", 0), &["is a plain uniform", "`set_uniform(\"time\", ..)`"]);

    // A sampler needs no field, so this mistake shows only at the draw.
    let maps = "struct Maps { highp sampler2D diffuse; }; uniform Maps maps;";
    let program = context.probe(maps, "textureSize(maps.diffuse, 0).x");
    PlainUniforms::new(gpu, &program).unwrap().set(&Maps { diffuse: 1 }).unwrap();
    bind_texture(gpu, 0, glow::TEXTURE_2D);
    assert_finds(draw(gpu, &program), Check::MisspeltSampler, &["the type of the uniform `maps`"]);

    let block = "struct Paint { int diffuse; float shininess; }; layout(std140) uniform Surface { Paint top; } ubo;";
    let program = context.probe(block, "ubo.top.shininess");
    for (name, meaning) in [("ubo", "the instance name of"), ("Paint", "a struct in"), ("top", "a member of")] {
        assert_refused(buffer.attach(&program, name, 0), &[&format!("`{name}` is {meaning} the block `Surface`")]);
    }
    assert_refused(program.set_uniform("Surface", &material(1.0)), &["`Surface` is the uniform block", "`attach`"]);
    assert_refused(buffer.attach(&program, "Surfase", 0), &["the nearest name is `Surface`"]);
    buffer.attach(&program, "Surface", 0).unwrap();
    assert_eq!(firsts(canvas.probe(&program, 1)), [7]);
}

fn names_that_nearly_match(context: &Context) {
    #[derive(Vertex)]
    struct Corner {
        pos: f32,
        tex_coords: f32,
    }
    #[derive(Vertex)]
    #[layout(prefix = "a")]
    struct Prefixed {
        pos: f32,
        tex_coords: f32,
    }
    #[derive(Std140)]
    struct Light {
        power: f32,
        radious: f32,
    }
    #[derive(Std140)]
    #[layout(prefix = "u_")]
    struct Renamed {
        power: f32,
        #[layout(name = "radius")]
        radious: f32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);

    let program = context.probe(&format!("{MATERIAL} uniform float weights[2];"), &format!("{SHININESS} + weights[1]"));
    for (wrong, right) in [
        ("material.shinyness", "material.shininess"),
        ("shininess", "material.shininess"),
        ("materal", "material"),
        ("wieghts", "weights"),
    ] {
        assert_refused(program.set_uniform(wrong, &1.0_f32), &[&format!("the nearest name is `{right}`")]);
    }
    assert_refused(program.set_uniform("material.diffuse", &-1), &["a unit cannot be negative"]);
    assert_refused(program.set_uniform("exposure", &1.0_f32), &["help: check the name"]);
    assert_refused(program.set_uniform("material.diffuse", &glow::TEXTURE1), &["give 1, not GL_TEXTURE1"]);
    let with_enum = Material { diffuse: glow::TEXTURE0 as i32, shininess: 0.0 };
    assert_refused(program.set_uniform("material", &with_enum), &["give 0, not GL_TEXTURE0"]);
    assert!(!program.set_uniform("material.diffuse", &9999).unwrap_err().to_string().contains("help"));
    bind_texture(gpu, 1, glow::TEXTURE_2D);
    program.set_uniform("material.diffuse", &1).unwrap();
    program.set_uniform("material.shininess", &4.0_f32).unwrap();
    program.set_uniform("weights", &Array([0.0_f32, 1.0])).unwrap();
    assert_eq!(firsts(canvas.probe(&program, 1)), [5]);

    let program = context.probe("in float aPos; in float aTexCoords;", "aPos + aTexCoords");
    let report = report_of(gpu.verify_vertex::<Corner>(&program));
    assert_eq!(report.help().len(), 2);
    assert!(
        report.help().iter().all(|help| help.contains("add `#[layout(prefix = \"a\")]` to the struct")),
        "{report}"
    );
    let corners = VertexBuffer::new(gpu, &[Prefixed { pos: 1.0, tex_coords: 2.0 }]).unwrap();
    assert_eq!(firsts(canvas.points(&VertexArray::builder(gpu).vertices(&corners).build(&program).unwrap())), [3]);
    // `pos` feeds an input already, so it is not offered for another.
    let program = context.probe("in float pos; in float aPos; in float texCoords;", "pos + aPos + texCoords");
    assert!(report_of(gpu.verify_vertex::<Corner>(&program)).help()[0].starts_with("add a field of type `f32` with"));
    let program = context.probe("in float aPosition; in float aTexCoords;", "aPosition + aTexCoords");
    assert_refused(gpu.verify_vertex::<Prefixed>(&program), &["add `#[layout(name = \"aPosition\")]`; if not"]);
    #[derive(Vertex)]
    struct Long {
        position: f32,
    }
    let program = context.probe("in float aPos;", "aPos");
    assert_refused(gpu.verify_vertex::<Long>(&program), &["if `position` is the shader's `aPos`"]);

    let program = context.probe("uniform float u_power, radius;", "u_power + radius");
    let advice = ["add `#[layout(prefix = \"u_\")]`", "if `radious` is the shader's `radius`, add `#[layout(name = "];
    assert_refused(PlainUniforms::<Light>::new(gpu, &program), &advice);
    PlainUniforms::new(gpu, &program).unwrap().set(&Renamed { power: 2.0, radious: 4.0 }).unwrap();
    assert_eq!(firsts(canvas.probe(&program, 1)), [6]);
}

fn an_array_of_structs(context: &Context) {
    #[derive(Std140)]
    struct Lamp {
        diffuse: i32,
        power: f32,
    }
    #[derive(Std140)]
    struct Misnamed {
        lamps: [Lamp; 2],
    }
    let gpu = &context.gpu;
    let lamps = "struct Lamp { int diffuse; float power; }; uniform Lamp pointLamps[2];";
    let sum = "pointLamps[0].power + pointLamps[1].power + float(pointLamps[1].diffuse)";
    let program = context.probe(lamps, sum);
    let rename = "if `lamps` is the shader's `pointLamps`, add `#[layout(name = \"pointLamps\")]`; if not, add a field for \
                  `pointLamps`;";
    let report = report_of(PlainUniforms::<Misnamed>::new(gpu, &program));
    assert!(matches!(report.help(), [only] if only.starts_with(rename)), "{report}");
    assert_refused(program.set_uniform("pointLamps[2].power", &1.0_f32), &["less than the array's length"]);

    // `Material` shares only one of its names with `Lamp`.
    let program = context.probe(&format!("{lamps} {MATERIAL}"), &format!("{sum} + {SHININESS}"));
    let message = report_of(PlainUniforms::<Material>::new(gpu, &program)).to_string();
    assert!(
        message.contains("type of the uniform `material`") && !message.contains("uniform `pointLamps`"),
        "{message}"
    );
}

fn what_the_builder_is_given(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let builder = || Program::builder(gpu).fragment(&context.glsl(Context::PROBE_FRAGMENT));
    let seen = |builder: ProgramBuilder| {
        let program = builder.build().unwrap();
        program.bind();
        firsts(canvas.probe(&program, 1))
    };
    let text = context.probe_vertex_text("", "LIGHTS");

    let apart = "give the two apart, as in `define(\"LIGHTS\", \"4\")`";
    for name in ["LIGHTS = 4", "LIGHTS=4", "LIGHTS 4"] {
        assert_refused(builder().vertex(&text).define(name, "").build(), &[apart]);
    }
    assert_eq!(seen(builder().vertex(&text).define("LIGHTS", "4")), [4]);

    let (_, bare) = text.split_once('\n').unwrap();
    let version = if context.profile.is_es() { "#version 300 es" } else { "#version 330 core" };
    let with_bare = || builder().vertex(bare).define("LIGHTS", 5);
    assert_refused(with_bare().build(), &["has no `#version`", &format!("`.header(\"{version}\")`")]);
    assert_eq!(seen(with_bare().header(version)), [5]);
    assert!(!builder().vertex(&text).build().unwrap_err().to_string().contains("help"));

    for path in ["shaders/lit.vert", r"C:\My shaders\lit.vs"] {
        assert_refused(builder().vertex(path).header(version).build(), &["a path goes to `file`"]);
    }
    assert_refused(builder().file(&text).build(), &["text goes to `vertex`"]);
    #[cfg(not(target_family = "wasm"))]
    {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("lit.vert");
        std::fs::write(&path, &text).unwrap();
        assert_eq!(seen(builder().file(&path).define("LIGHTS", 6)), [6]);
    }
}
