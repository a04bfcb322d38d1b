//! Plain uniforms through a reload.

use super::{Edited, Material};
use crate::bits;
use crate::samplers::bind_texture;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Check, DrawChecks, PlainUniforms, Std140, Std430};
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    every_type_keeps_its_last_value,
    values_set_while_unused,
    the_later_of_two_values_wins,
    the_last_value_follows_a_new_spelling,
    a_replaced_value_does_not_count,
    a_removed_uniform_is_no_mistake,
    raw_values,
    defaults_follow_the_shader_until_set,
    a_struct_must_cover_new_uniforms,
    a_setter_made_from_the_raw_name,
    unset_uniforms_are_still_found
);

#[derive(Std430)]
struct Light {
    color: [f32; 3],
    on: bool,
}

fn every_type_keeps_its_last_value(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let uniforms = "uniform mat2x3 basis; uniform ivec3 cells[2]; uniform uint mask; uniform sampler2D map;
        struct Light { vec3 color; bool on; }; uniform Light lights[2];";
    let value = "bits(basis[1][0] + lights[1].color.z), cells[1].x, mask, \
        (lights[1].on ? 10 : 0) + textureSize(map, 0).x";
    let mut shader = Edited::new(context, uniforms, value);
    let program = &shader.program;
    bind_texture(&context.gpu, 3, glow::TEXTURE_2D);
    for round in [0, 1] {
        let scale = round as f32;
        program.set_uniform("basis", &[[1.0, 2.0, 3.0], [4.0 * scale, 5.0, 6.0]]).unwrap();
        program.set_uniform("cells", &[[0; 3], [7 * round, 8, 9]][..]).unwrap();
        program.set_uniform("mask", &(u32::MAX * round as u32)).unwrap();
        program.set_uniform("map", &(3 * round)).unwrap();
        program.set_uniform("lights", &[0, 1].map(|_| Light { color: [0.5 * scale; 3], on: round == 1 })).unwrap();
    }
    let expected = [4.5_f32.to_bits(), 7, u32::MAX, 11];
    assert_eq!(shader.pixel_after(&canvas, &format!("// edited\n{uniforms}"), value), expected);
    assert_eq!(shader.pixel_after(&canvas, "", "0"), [0; 4]);
    assert_eq!(shader.pixel_after(&canvas, uniforms, value), expected);
    assert_refused(shader.edit(&uniforms.replace("bool on;", "bool on; float range;"), "lights[0].range"), &["range"]);
    assert_refused(shader.edit(&uniforms.replace("cells[2]", "cells[1]"), "cells[0], 0"), &["`cells`", "ivec3[1]"]);
}

fn values_set_while_unused(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let uniforms = "uniform uint time, tint; uniform uint steps[4];";
    let value = "time, tint, steps[0], steps[3]";
    let mut shader = Edited::new(context, uniforms, "steps[0]");
    let material = PlainUniforms::partial(gpu, &shader.program, &["time", "steps"]).unwrap();
    // The first values are set before the shader has ever used them, and the others while it lacks the declarations.
    for base in [10_u32, 20] {
        for number in [0, base] {
            shader.program.set_uniform("time", &number).unwrap();
            material.set(&Material { tint: number + 1 }).unwrap();
            shader.program.set_uniform("steps", &[number + 2, 0, 0, number + 3][..]).unwrap();
        }
        assert_eq!(shader.pixel_after(&canvas, uniforms, value), [base, base + 1, base + 2, base + 3]);
        assert_eq!(shader.pixel_after(&canvas, "", "0"), [0; 4]);
    }
    assert_refused(shader.program.set_uniform("tim", &1_u32), &["`tim`"]);
}

fn the_later_of_two_values_wins(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let uniforms = "uniform uint steps[4];";
    let mut shader = Edited::new(context, uniforms, "0");
    let set = |name, steps: &[u32]| shader.program.set_uniform(name, steps).unwrap();
    set("steps[1]", &[9]);
    set("steps", &[1, 2, 3, 4]);
    set("steps[2]", &[30]);
    set("steps", &[10]);
    assert_eq!(shader.pixel_after(&canvas, uniforms, "steps[0], steps[1], steps[2], steps[3]"), [10, 2, 30, 4]);
}

fn the_last_value_follows_a_new_spelling(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let mut shader =
        Edited::new(context, "uniform uint base_color; uniform sampler2D map;", "base_color, textureSize(map, 0), 0");
    for number in [1_u32, 5] {
        shader.program.set_uniform("base_color", &number).unwrap();
        shader.program.set_uniform("map", &number).unwrap();
    }
    bind_texture(&context.gpu, 5, glow::TEXTURE_CUBE_MAP);
    let edited = "uniform uint baseColor; uniform samplerCube map;";
    assert_eq!(shader.pixel_after(&canvas, edited, "baseColor, textureSize(map, 0), 0"), [5, 1, 1, 0]);
}

fn a_replaced_value_does_not_count(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let value = "steps[gl_VertexID], steps[1], steps[2], steps[3]";
    let mut shader = Edited::new(context, "uniform uint steps[8];", value);
    shader.program.set_uniform("steps", &[1_u32; 8][..]).unwrap();
    assert_refused(shader.edit("uniform uint steps[4];", value), &["`steps`", "uint[8]", "build the program anew"]);
    shader.program.set_uniform("steps", &[2_u32; 2][..]).unwrap();
    assert_eq!(shader.pixel_after(&canvas, "uniform uint steps[4];", value), [2, 2, 1, 1]);

    // A value of the wrong type is taken while its uniform is gone.
    assert!(shader.edit("", "0").unwrap());
    shader.program.set_uniform("steps", &0.5).unwrap();
    shader.program.set_uniform("steps", &[3_u32][..]).unwrap();
    assert_eq!(shader.pixel_after(&canvas, "uniform uint steps[4];", value), [3, 2, 1, 1]);
}

fn a_removed_uniform_is_no_mistake(context: &Context) {
    #[derive(Std140)]
    struct Settings {
        tint: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    // The members of the block have the names of the uniforms, and the sampler is meant to stay on unit 0.
    let kept = "layout(std140) uniform Paint { uint tint, time; } paint; uniform sampler2D map;";
    let all = format!("{kept} uniform uint tint, time, flash;");
    let value = "tint, time, flash, textureSize(map, 0).x";
    let mut shader = Edited::new(context, &all, value);
    bind_texture(gpu, 0, glow::TEXTURE_2D);
    let settings = PlainUniforms::partial(gpu, &shader.program, &["time", "flash"]).unwrap();
    shader.program.set_uniform("time", &2_u32).unwrap();
    assert!(shader.edit(kept, "textureSize(map, 0).x").unwrap());
    settings.set(&Settings { tint: 1 }).unwrap();
    shader.program.set_uniform("flash", &3_u32).unwrap();
    assert_eq!(shader.pixel(&canvas), [1; 4]);
    assert_refused(shader.program.set_uniform("Paint", &0_u32), &["`Paint`"]);
    assert_eq!(shader.pixel_after(&canvas, &all, value), [1, 2, 3, 1]);

    let moved = "uniform Moved { uint tint; };";
    let mut shader = Edited::new(context, "uniform uint tint;", "tint");
    let _settings = PlainUniforms::<Settings>::new(gpu, &shader.program).unwrap();
    assert_refused(shader.edit(moved, "tint"), &["`tint`", "`Moved`"]);
}

fn raw_values(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let canvas = Canvas::new(gpu);
    let uniforms = "uniform vec2 size; uniform int level, other;";
    let value = "bits(size), level, other";
    let mut shader = Edited::new(context, uniforms, value);
    shader.program.set_uniform("level", &5).unwrap();
    // SAFETY: the program is in use, and has these uniforms.
    unsafe {
        let location = |name| gl.get_uniform_location(shader.program.raw(), name);
        gl.uniform_2_f32(location("size").as_ref(), 1.5, -2.0);
        gl.uniform_1_i32(location("level").as_ref(), 0);
        gl.uniform_1_i32(location("other").as_ref(), 7);
    }
    let [width, height, ..] = bits([1.5, -2.0, 0.0, 0.0]);
    assert_eq!(shader.pixel_after(&canvas, "", "1"), [1; 4]);
    assert_eq!(shader.pixel_after(&canvas, uniforms, value), [width, height, 0, 7]);
    // A value is not given to a uniform of another type.
    assert_eq!(shader.pixel_after(&canvas, "uniform float other;", "bits(other)"), [0; 4]);
}

fn defaults_follow_the_shader_until_set(context: &Context) {
    // GLSL ES has no initialisers.
    if context.profile.is_es() {
        return;
    }
    let canvas = Canvas::new(&context.gpu);
    let uniforms = |default: u32| format!("uniform uint left = {default}u, right = {default}u;");
    let mut shader = Edited::new(context, &uniforms(1), "left, right, 0, 0");
    shader.program.set_uniform("right", &1_u32).unwrap();
    for default in [2, 3] {
        assert_eq!(shader.pixel_after(&canvas, &uniforms(default), "left, right, 0, 0"), [default, 1, 0, 0]);
    }
    for last in [0, 1] {
        let value = format!("left, right, 0, {last}");
        assert_eq!(shader.pixel_after(&canvas, "uniform uint left, right;", &value), [3, 1, 0, last]);
    }
    assert_eq!(shader.pixel_after(&canvas, &uniforms(4), "left, right, 0, 0"), [4, 1, 0, 0]);
}

fn a_struct_must_cover_new_uniforms(context: &Context) {
    #[derive(Std140)]
    struct Wider {
        tint: u32,
        glow: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let mut shader = Edited::new(context, "uniform uint tint;", "tint");
    let narrow = PlainUniforms::<Material>::new(gpu, &shader.program).unwrap();
    let wider = PlainUniforms::new(gpu, &shader.program).unwrap();
    wider.set(&Wider { tint: 1, glow: 2 }).unwrap();
    assert_refused(shader.edit("uniform uint tint, glow;", "tint, glow, 0, 0"), &["`Material`", "glow"]);
    drop(narrow);
    assert_eq!(shader.pixel_after(&canvas, "uniform uint tint, glow;", "tint, glow, 0, 0"), [1, 2, 0, 0]);
    wider.set(&Wider { tint: 3, glow: 4 }).unwrap();
    assert_eq!(shader.pixel(&canvas), [3, 4, 0, 0]);
}

fn a_setter_made_from_the_raw_name(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let mut shader = Edited::new(context, "uniform uint tint;", "tint");
    let material = PlainUniforms::partial(gpu, shader.program.raw(), &["before"]).unwrap();
    for (tint, checks) in [(1, DrawChecks::Strict), (2, DrawChecks::Off)] {
        gpu.check_draws(checks);
        shader.edit("uniform uint before, tint;", &format!("tint, before, {tint}, 0")).unwrap();
        material.set(&Material { tint }).unwrap();
        assert_eq!(shader.pixel(&canvas), [tint, 0, tint, 0]);
    }
}

fn unset_uniforms_are_still_found(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let mut shader = Edited::new(context, "uniform uint zero;", "zero");
    shader.program.set_uniform("zero", &0_u32).unwrap();
    assert_eq!(shader.pixel_after(&canvas, "uniform uint zero;", "zero + 1u"), [1; 4]);
    assert!(shader.edit("uniform uint zero, added;", "zero + added").unwrap());
    let message =
        crate::findings::assert_finds(crate::findings::draw(gpu, &shader.program), Check::UnsetUniform, &["`added`"]);
    assert!(!message.contains("`zero`"), "{message}");
}
