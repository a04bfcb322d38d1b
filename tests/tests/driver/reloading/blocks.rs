//! Blocks through a reload.

use super::{Edited, Fog};
use layout_runtime::glow::HasContext;
use layout_runtime::{Check, Program, ReflectedBuffer, StorageBuffer, UniformArray, UniformBuffer};
use layout_tests::{Canvas, Context, assert_refused, on_every_context};
use std::fs;

on_every_context!(
    every_way_to_attach,
    a_block_attached_while_unused,
    the_shaders_own_binding,
    a_renamed_block,
    a_compute_program
);

fn every_way_to_attach(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let blocks = "layout(std140) uniform Pair { uint density; } pair[2]; uniform Loose { uint density; } loose;
        layout(std140) uniform Own { uint density; } own; layout(std140) uniform Raw { uint density; } raw;";
    let value = "pair[0].density * 10u + pair[1].density, loose.density, own.density, raw.density";
    let mut shader = Edited::new(context, blocks, value);
    let program = &shader.program;
    let pair = UniformArray::new(gpu, &[Fog { density: 1 }, Fog { density: 2 }]).unwrap();
    pair.attach_array(program, "Pair", 1).unwrap();
    let loose = ReflectedBuffer::new(gpu, program, "Loose", &Fog { density: 3 }).unwrap();
    loose.attach(program, "Loose", 3).unwrap();
    let [own, raw] = [4, 5].map(|density| UniformBuffer::new(gpu, &Fog { density }).unwrap());
    gpu.attach_uniform_block::<Fog>(program.raw(), "own", 4).unwrap();
    own.bind(4).unwrap();
    raw.bind(5).unwrap();
    // SAFETY: the program has the block.
    unsafe {
        let index = gpu.gl().get_uniform_block_index(program.raw(), "Raw").unwrap();
        gpu.gl().uniform_block_binding(program.raw(), index, 5);
    }
    assert_eq!(shader.pixel_after(&canvas, "", "0"), [0; 4]);
    assert_eq!(shader.pixel_after(&canvas, blocks, value), [12, 3, 4, 5]);
    for name in ["Pair", "Loose", "Own"] {
        let moved = blocks.replace(&format!("{name} {{"), &format!("{name} {{ uint first;"));
        assert_refused(shader.edit(&moved, value), &[name, "first"]);
    }
}

fn a_block_attached_while_unused(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let block = "layout(std140) uniform Fog { uint density; };";
    let mut shader = Edited::new(context, block, "0");
    let fog = UniformBuffer::new(&context.gpu, &Fog { density: 6 }).unwrap();
    fog.attach(&shader.program, "Fog", 2).unwrap();
    assert_eq!(shader.pixel_after(&canvas, block, "density"), [6; 4]);
}

fn the_shaders_own_binding(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let block = |binding: u32| format!("layout(std140, binding = {binding}) uniform Fog {{ uint density; }};");
    let mut shader = Edited::new(context, &block(1), "density");
    let fogs = [1, 2].map(|density| UniformBuffer::new(gpu, &Fog { density }).unwrap());
    fogs[0].bind(1).unwrap();
    fogs[1].bind(2).unwrap();
    assert_eq!(shader.pixel_after(&canvas, &block(2), "density"), [2; 4]);
    // The block stays where it was while the text has no `binding`.
    for value in ["density", "density + 0u"] {
        assert_eq!(shader.pixel_after(&canvas, "layout(std140) uniform Fog { uint density; };", value), [2; 4]);
    }
    assert_eq!(shader.pixel_after(&canvas, &block(1), "density"), [1; 4]);
    assert_eq!(shader.pixel_after(&canvas, &block(2), "density"), [2; 4]);

    fogs[1].attach(&shader.program, "Fog", 2).unwrap();
    assert_refused(shader.edit(&block(1), "density"), &["has `binding = 1` in the shader, but is attached at 2"]);
    gpu.allow(&shader.program, Check::OverriddenBinding).unwrap();
    assert_eq!(shader.pixel_after(&canvas, &block(1), "density"), [2; 4]);
}

fn a_renamed_block(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let block = |name| format!("layout(std140) uniform {name} {{ uint density; }};");
    let mut shader = Edited::new(context, &block("ThickFog"), "density");
    let fogs = [1, 2].map(|density| UniformBuffer::new(&context.gpu, &Fog { density }).unwrap());
    fogs[0].attach(&shader.program, "ThickFog", 2).unwrap();
    assert!(shader.edit(&block("thick_fog"), "density").unwrap());
    assert_eq!(shader.pixel_after(&canvas, &block("ThickFog"), "density"), [1; 4]);
    fogs[1].attach(&shader.program, "ThickFog", 3).unwrap();
    assert_eq!(shader.pixel_after(&canvas, &block("ThickFog"), "density + 0u"), [2; 4]);
}

fn a_compute_program(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("step.comp");
    let save = |block: &str, body: &str| {
        fs::write(&path, context.glsl(&format!("layout(local_size_x = 1) in; {block} void main() {{ {body} }}")))
            .unwrap();
    };
    let block = "layout(std430, binding = 1) buffer Sum { uint sum; };";
    save(block, "sum += 1u;");
    let mut program = Program::builder(&context.gpu).file(&path).build().unwrap();
    let sum = StorageBuffer::new(&context.gpu, &5_u32).unwrap();
    sum.attach(&program, "Sum", 1).unwrap();
    save(block, "sum *= 3u;");
    assert!(program.reload().unwrap());
    save(&block.replace("= 1", "= 2"), "sum = 0u;");
    assert_refused(program.reload(), &["`Sum`", "binding"]);
    save("layout(std140) uniform Sum { uint sum; };", "");
    assert_refused(program.reload(), &["no storage block `Sum`"]);
    program.dispatch([1; 3]).unwrap();
    assert_eq!(sum.read().unwrap(), 15);
}
