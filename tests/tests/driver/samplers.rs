//! The units of samplers and images, and the textures on them.

use crate::findings::{assert_finds, assert_only_strict_refuses, draw};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::{Canvas, Context, Profile, on_every_context};

on_every_context!(
    two_types_on_one_unit,
    two_types_of_one_texture,
    samplers_in_unused_elements,
    samplers_that_were_never_given_a_unit,
    each_kind_needs_its_texture,
    a_textures_name_for_its_unit,
    the_samplers_of_a_program_that_was_linked_again,
    images,
);

/// Binds a new texture with no contents. Whether a texture is complete is not checked.
pub(crate) fn bind_texture(gpu: &Gpu, unit: u32, target: u32) {
    let gl = gpu.gl();
    // SAFETY: the tests give only units and targets that the context has.
    unsafe {
        gl.active_texture(glow::TEXTURE0 + unit);
        gl.bind_texture(target, gl.create_texture().ok());
    }
}

fn two_types_on_one_unit(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let _canvas = Canvas::new(gpu);
    for (ty, target) in [("sampler3D", glow::TEXTURE_3D), ("samplerCube", glow::TEXTURE_CUBE_MAP)] {
        let declarations = format!("uniform highp sampler2D ramp; uniform highp {ty} others[2];");
        let value = "textureSize(ramp, 0).x, textureSize(others[0], 0).x, textureSize(others[1], 0).x, 0";
        let program = context.probe(&declarations, value);
        let array = VertexArray::builder(gpu).build(&program).unwrap();
        bind_texture(gpu, 0, glow::TEXTURE_2D);
        bind_texture(gpu, 1, target);
        program.set_uniform("others", &Array([1, 1])).unwrap();
        array.bind().unwrap();

        // SAFETY: the program is in use, and has that sampler.
        unsafe { gl.uniform_1_i32(gl.get_uniform_location(program.raw(), "others[1]").as_ref(), 0) };
        layout_tests::expect_warning(Check::MissingTexture);
        layout_tests::expect_warning(Check::SamplerConflict);
        let parts = ["ramp ", "others[1] ", "texture unit 0"];
        let message = assert_finds(draw(gpu, &program), Check::SamplerConflict, &parts);
        assert!(!message.contains("others[0]"), "{message}");
        gpu.check_draws(DrawChecks::Refuse);
        assert_finds(draw(gpu, &program), Check::SamplerConflict, &parts);
        // The units may still change before a draw of the user's own.
        array.bind().unwrap();
        gpu.check_draws(DrawChecks::Strict);
    }
}

fn two_types_of_one_texture(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    bind_texture(gpu, 0, glow::TEXTURE_2D);
    let program = context.probe("uniform highp sampler2D base; uniform highp sampler2DShadow overlay;", READS_TWO);
    program.set_uniform("base", &0).unwrap();
    assert_finds(draw(gpu, &program), Check::MixedSamplers, &["sampler2DShadow"]);
    // ANGLE rejects this draw with a GL error. Mesa draws, and so `Refuse` must let it through.
    if !cfg!(target_family = "wasm") && !context.renderer().contains("ANGLE") {
        gpu.check_draws(DrawChecks::Refuse);
        draw(gpu, &program).unwrap();
    }
}

fn samplers_in_unused_elements(context: &Context) {
    #[derive(Std430)]
    struct Layer {
        map: i32,
    }
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let declarations = "struct Layer { highp sampler2D map; }; uniform Layer layers[3];";
    let program = context.probe(
        declarations,
        "textureSize(layers[0].map, 0), textureSize(layers[1].map, 0) + textureSize(layers[2].map, 0)",
    );
    assert_finds(draw(gpu, &program), Check::UnsetSamplers, &["layers[2].map"]);
    program.set_uniform("layers", &[Layer { map: 1 }][..]).unwrap();
    let message = assert_finds(draw(gpu, &program), Check::MissingTexture, &["`layers[0].map`"]);
    assert!(!message.contains("layers[1]"), "{message}");
    bind_texture(gpu, 1, glow::TEXTURE_2D);
    draw(gpu, &program).unwrap();
}

const TWO: &str = "uniform sampler2D base, overlay;";
const READS_TWO: &str = "textureSize(base, 0), textureSize(overlay, 0)";

fn samplers_that_were_never_given_a_unit(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    [0, 1].into_iter().for_each(|unit| bind_texture(gpu, unit, glow::TEXTURE_2D));
    for unit in [0, 1] {
        let program = context.probe(TWO, READS_TWO);
        assert_only_strict_refuses(gpu, || draw(gpu, &program), Check::UnsetSamplers, &["base ", "overlay "]);
        program.set_uniform("overlay", &unit).unwrap();
        draw(gpu, &program).unwrap();
    }
    let array = context.probe("uniform sampler2D maps[2];", "textureSize(maps[0], 0), textureSize(maps[1], 0)");
    assert_finds(draw(gpu, &array), Check::UnsetSamplers, &["maps[0] ", "maps[1] "]);

    draw(gpu, &context.probe("uniform sampler2D only;", "textureSize(only, 0), 0, 0")).unwrap();
    // Raw calls may have put both on unit 0.
    draw(gpu, context.raw_probe(TWO, READS_TWO, drop)).unwrap();
    if context.profile.is_modern() {
        draw(gpu, &context.probe(&format!("layout(binding = 0) {TWO}"), READS_TWO)).unwrap();
    }
}

fn each_kind_needs_its_texture(context: &Context) {
    struct Kind {
        sampler: &'static str,
        target: u32,
        name: &'static str,
        has_levels: bool,
    }
    let kind = |sampler, target, name, has_levels| Kind { sampler, target, name, has_levels };
    let mut kinds = vec![
        kind("sampler2D", glow::TEXTURE_2D, "2D", true),
        kind("sampler2DShadow", glow::TEXTURE_2D, "2D", true),
        kind("isampler3D", glow::TEXTURE_3D, "3D", true),
        kind("samplerCubeShadow", glow::TEXTURE_CUBE_MAP, "CUBE_MAP", true),
        kind("usampler2DArray", glow::TEXTURE_2D_ARRAY, "2D_ARRAY", true),
    ];
    if context.profile != Profile::Es30 {
        kinds.push(kind("sampler2DMS", glow::TEXTURE_2D_MULTISAMPLE, "2D_MULTISAMPLE", false));
    }
    if matches!(context.profile, Profile::Gl45 | Profile::Es32) {
        kinds.push(kind("samplerCubeArray", glow::TEXTURE_CUBE_MAP_ARRAY, "CUBE_MAP_ARRAY", true));
        kinds.push(kind("sampler2DMSArray", glow::TEXTURE_2D_MULTISAMPLE_ARRAY, "2D_MULTISAMPLE_ARRAY", false));
        kinds.push(kind("samplerBuffer", glow::TEXTURE_BUFFER, "BUFFER", false));
    }
    if !context.profile.is_es() {
        kinds.push(kind("sampler1D", glow::TEXTURE_1D, "1D", true));
        kinds.push(kind("sampler1DArrayShadow", glow::TEXTURE_1D_ARRAY, "1D_ARRAY", true));
        kinds.push(kind("sampler2DRect", glow::TEXTURE_RECTANGLE, "RECTANGLE", false));
    }
    let gpu = &context.gpu;
    for (unit, Kind { sampler, target, name, has_levels }) in (1..).zip(kinds) {
        let level = if has_levels { ", 0" } else { "" };
        let program = context.probe(&format!("uniform highp {sampler} map;"), &format!("int(textureSize(map{level}))"));
        let array = VertexArray::builder(gpu).build(&program).unwrap();
        program.set_uniform("map", &unit).unwrap();
        bind_texture(gpu, unit, if target == glow::TEXTURE_3D { glow::TEXTURE_2D } else { glow::TEXTURE_3D });
        bind_texture(gpu, 0, target);
        assert_finds(
            array.bind(),
            Check::MissingTexture,
            &["`map`", &format!("`GL_TEXTURE_{name}` while `GL_TEXTURE0 + {unit}`")],
        );
        assert_eq!(context.state(glow::ACTIVE_TEXTURE) as u32, glow::TEXTURE0);
        bind_texture(gpu, unit, target);
        bind_texture(gpu, 15, target);
        array.bind().unwrap();
        assert_eq!(context.state(glow::ACTIVE_TEXTURE) as u32, glow::TEXTURE15);
    }
}

fn a_textures_name_for_its_unit(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let program = context.probe("uniform sampler2D sprite;", "textureSize(sprite, 0), 0, 0");
    bind_texture(gpu, 0, glow::TEXTURE_2D);
    draw(gpu, &program).unwrap();
    program.set_uniform("sprite", &1).unwrap();
    assert_only_strict_refuses(
        gpu,
        || draw(gpu, &program),
        Check::MissingTexture,
        &["`sprite`", "not the texture's name"],
    );
    gpu.allow(&program, Check::MissingTexture).unwrap();
    draw(gpu, &program).unwrap();
}

/// WebGL raises an error for a location from an earlier link.
fn the_samplers_of_a_program_that_was_linked_again(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let _canvas = Canvas::new(gpu);
    let program = context.raw_probe("uniform sampler2D sprite;", "textureSize(sprite, 0), 0, 0", drop);
    bind_texture(gpu, 2, glow::TEXTURE_2D);
    // SAFETY: the program is the test's own, and is in use.
    unsafe {
        gl.uniform_1_i32(gl.get_uniform_location(program, "sprite").as_ref(), 2);
        draw(gpu, program).unwrap();
        gl.link_program(program);
    }
    assert_finds(draw(gpu, program), Check::MissingTexture, &["unit 0"]);
}

fn images(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let kernel = |first: &str, second: &str| {
        context.compute(&format!(
            "layout(r32ui{first}) uniform highp uimage2D source; layout(r32ui{second}) uniform highp uimage2D target;
            void main() {{ imageStore(target, ivec2(0), imageLoad(source, ivec2(0))); }}"
        ))
    };
    // SAFETY: the texture is the test's own, and the unit exists.
    let bind = |unit| unsafe {
        let texture = gl.create_texture().ok();
        gl.bind_texture(glow::TEXTURE_2D, texture);
        gl.tex_storage_2d(glow::TEXTURE_2D, 1, glow::R32UI, 1, 1);
        gl.bind_image_texture(unit, texture, 0, false, 0, glow::READ_WRITE, glow::R32UI);
    };
    bind(0);
    assert_finds(kernel("", "").dispatch([1; 3]), Check::UnsetSamplers, &["source ", "target "]);
    let program = kernel("", ", binding = 1");
    assert_finds(program.dispatch([1; 3]), Check::MissingTexture, &["`target`", "image unit 1"]);
    bind(1);
    program.dispatch([1; 3]).unwrap();
}
