//! A block or a member that the source declares and the driver leaves out.

use super::assert_only_advice;
use super::loader::{Access, Played, play};
use crate::report_of;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    uniform_blocks,
    storage_blocks,
    arrays_of_blocks,
    members_of_uniform_blocks,
    members_of_storage_blocks,
    a_moved_member_is_refused,
    reflected_buffers,
    unknown_source,
);

#[derive(Std140, Std430, Clone, Copy)]
struct Sun {
    color: [u32; 4],
    power: u32,
}

#[derive(Std140, Std430, Clone, Copy, Default)]
struct WrongSun {
    color: [u32; 4],
    power: f32,
}

const SUN: Sun = Sun { color: [1, 2, 3, 4], power: 5 };
const SUN_BLOCK: &str = "layout(std140) uniform Sun { uvec4 color; uint power; };";

fn without(block: &'static str) -> Played {
    Played { edit: Some((block, "")), ..Played::default() }
}

fn omitting(omits: &'static [&'static str]) -> Played {
    Played { omits, ..Played::default() }
}

/// The name of the buffer at a binding point, or 0.
fn bound(context: &Context, parameter: u32, binding: u32) -> u32 {
    // SAFETY: the context is current, and has the binding point.
    unsafe { context.gpu.gl().get_parameter_indexed_i32(parameter, binding) as u32 }
}

fn uniform_blocks(context: &Context) {
    let with_instance = "layout(std140) uniform Sun { uvec4 color; uint power; } sun;";
    let shared = "uniform Sun { uvec4 color; uint power; };";
    for block in [SUN_BLOCK, with_instance, shared] {
        play(context, without(block), Access::Loader, |context| {
            let gpu = &context.gpu;
            let canvas = Canvas::new(gpu);
            let program = context.probe(block, "7");
            assert_eq!(gpu.reflect(&program).unwrap().uniform_blocks, []);

            let buffer = UniformBuffer::new(gpu, &SUN).unwrap();
            let array = UniformArray::new(gpu, &[SUN]).unwrap();
            let mut stream = UniformStream::new(gpu, &SUN).unwrap();
            buffer.attach(&program, "Sun", 1).unwrap();
            array.attach(&program, "sun", 2).unwrap();
            stream.attach(&program, "Sun", 3).unwrap();
            stream.write(&SUN).unwrap();
            gpu.verify_uniform_block::<Sun>(&program, "Sun").unwrap();
            assert_eq!(gpu.attach_uniform_block::<Sun>(&program, "Sun", 4).unwrap(), 32);
            gpu.verify_bindings(&program).unwrap();
            assert_eq!(canvas.probe(&program, 1), [[7; 4]]);

            let wrong = UniformBuffer::new(gpu, &WrongSun::default()).unwrap();
            assert_only_advice(wrong.attach(&program, "Sun", 4), "`power` is `uint`");
            assert_only_advice(gpu.verify_uniform_block::<WrongSun>(&program, "Sun"), "`power` is `uint`");
            assert_refused(buffer.attach(&program, "Son", 4), &["no uniform block `Son`; it has uniform block `Sun`"]);
            assert_refused(buffer.attach(&program, "Sun[0]", 4), &["no uniform block"]);
            assert_refused(array.attach_array(&program, "Sun", 4), &["no uniform block"]);
            assert_refused(buffer.attach(&program, "Sun", 100_000), &["BINDINGS"]);
            assert_eq!(
                [1, 2, 3, 4].map(|binding| bound(context, glow::UNIFORM_BUFFER_BINDING, binding)),
                [buffer.raw().0.get(), array.raw().0.get(), stream.raw().0.get(), 0]
            );
        });
    }
}

fn storage_blocks(context: &Context) {
    if !context.profile.is_modern() {
        return assert_refused(StorageBuffer::new(&context.gpu, &SUN), &["storage buffers"]);
    }
    let block = "layout(std430, binding = 1) buffer Extra { uint numbers[]; };";
    // ANGLE leaves this block out by itself.
    for played in [without(block), Played::default()] {
        play(context, played, Access::Loader, |context| {
            let gpu = &context.gpu;
            let program = context.compute(&format!("{block} void main() {{}}"));
            let stream = StorageStream::new(gpu, &vec![1_u32]).unwrap();
            stream.attach(&program, "Extra", 1).unwrap();
            assert_eq!(bound(context, glow::SHADER_STORAGE_BUFFER_BINDING, 1), stream.raw().0.get());
            let buffer = StorageBuffer::new(gpu, &vec![1_u32]).unwrap();
            buffer.attach(&program, "Extra", 1).unwrap();
            assert_eq!(bound(context, glow::SHADER_STORAGE_BUFFER_BINDING, 1), buffer.raw().0.get());
            program.dispatch([1, 1, 1]).unwrap();

            gpu.verify_storage_block::<[u32]>(&program, "Extra").unwrap();
            assert!(gpu.attach_storage_block::<[u32]>(&program, "Extra", 1).unwrap() >= 4);
            assert_only_advice(gpu.verify_storage_block::<[f32]>(&program, "Extra"), "`uint[]`");
            assert_only_advice(gpu.verify_storage_block_std140::<[u32]>(&program, "Extra"), "the block is `std430`");
            assert_refused(gpu.verify_uniform_block::<u32>(&program, "Extra"), &["a `StorageBuffer`"]);
        });
    }
}

fn arrays_of_blocks(context: &Context) {
    let block = "layout(std140) uniform Sun { uvec4 color; uint power; } suns[3];";
    let trimmed = Played { edit: Some(("suns[3]", "suns[2]")), ..Played::default() };
    for (played, value, seen, last) in [(without(block), "0", 0, 3), (trimmed, "suns[1].power", 11, 2)] {
        play(context, played, Access::Loader, |context| {
            let gpu = &context.gpu;
            let canvas = Canvas::new(gpu);
            let program = context.probe(block, value);
            let wrong = UniformArray::new(gpu, &[WrongSun::default(); 3]).unwrap();
            assert_only_advice(wrong.attach_array(&program, "Sun", 1), "`power` is `uint`");
            let mut suns = UniformArray::new(gpu, &[SUN]).unwrap();
            assert_refused(suns.attach_array(&program, "Sun", 1), &["the buffer holds 1"]);
            assert_eq!(bound(context, glow::UNIFORM_BUFFER_BINDING, 1), 0);

            suns.write(&[10, 11, 12].map(|power| Sun { power, ..SUN })).unwrap();
            suns.attach_array(&program, "Sun", 1).unwrap();
            assert_eq!(bound(context, glow::UNIFORM_BUFFER_START, last) as usize, (last as usize - 1) * suns.stride());
            assert_eq!(bound(context, glow::UNIFORM_BUFFER_BINDING, last + 1), 0);
            assert_eq!(canvas.probe(&program, 1), [[seen; 4]]);

            suns.attach(&program, "Sun[2]", 5).unwrap();
            for name in ["Sun", "Sun[3]", "Sun[01]", "Sun[2][0]", "Sun[2].power"] {
                assert_refused(suns.attach(&program, name, 5), &["no uniform block"]);
            }
            assert_refused(suns.attach_array(&program, "Son", 1), &["no uniform block"]);
        });
    }
    // An element that the driver has left out needs no value while others are active.
    play(context, trimmed, Access::Loader, |context| {
        let program = context.probe(block, "suns[1].power");
        UniformArray::new(&context.gpu, &[SUN; 2]).unwrap().attach_array(&program, "Sun", 1).unwrap();
    });
}

#[derive(Std140, Std430, Clone, Copy)]
struct Scene<S> {
    first: u32,
    key: S,
    suns: [S; 3],
    turn: [[f32; 2]; 2],
    used: u32,
    last: u32,
}

const SCENE: Scene<Sun> = Scene { first: 6, key: SUN, suns: [SUN; 3], turn: [[0.0; 2]; 2], used: 7, last: 8 };
const SCENE_MEMBERS: &str = "uint first; Sun key; Sun suns[3]; mat2 turn; uint used; uint last;";
const SUN_STRUCT: &str = "struct Sun { uvec4 color; uint power; };";
const OMISSIONS: [&[&str]; 10] = [
    &["first"],
    &["turn"],
    &["last"],
    &["key"],
    &["color"],
    &["power"],
    &["suns[0]"],
    &["suns[1].power", "suns[2]"],
    &["first", "key", "suns", "turn", "last"],
    &[""],
];

fn members_of_uniform_blocks(context: &Context) {
    for omits in OMISSIONS {
        play(context, omitting(omits), Access::Loader, |context| {
            let gpu = &context.gpu;
            let canvas = Canvas::new(gpu);
            for (instance, name, value) in [("", "B", "used"), ("b", "B", "b.used"), ("b[1]", "B[0]", "b[0].used")] {
                let block = format!("{SUN_STRUCT} layout(std140) uniform B {{ {SCENE_MEMBERS} }} {instance};");
                let program = context.probe(&block, value);
                let buffer = UniformBuffer::new(gpu, &SCENE).unwrap();
                buffer.attach(&program, name, 1).unwrap_or_else(|error| panic!("{omits:?}: {error}"));
                assert_eq!(canvas.probe(&program, 1), [[7; 4]]);

                let report = report_of(gpu.verify_uniform_block::<Scene<WrongSun>>(&program, name));
                let members = Vec::from_iter(report.faults().iter().map(|fault| &fault.member));
                assert_eq!(members, ["key.power", "suns[0].power"], "{omits:?}: {report}");
            }
        });
    }
}

fn members_of_storage_blocks(context: &Context) {
    #[derive(Std430)]
    struct Sky<S> {
        count: u32,
        all: Vec<S>,
    }
    if !context.profile.is_modern() {
        return assert_refused(StorageBuffer::new(&context.gpu, &SUN), &["storage buffers"]);
    }
    for omits in OMISSIONS.into_iter().chain([&["count"][..], &["all"]]) {
        play(context, omitting(omits), Access::Loader, |context| {
            let gpu = &context.gpu;
            let program = context.compute(&format!(
                "{SUN_STRUCT} layout(std430, binding = 0) buffer B {{ {SCENE_MEMBERS} }} b;
                layout(std430, binding = 1) buffer Sky {{ uint count; Sun all[]; }};
                void main() {{ count = b.used + uint(all.length()); }}"
            ));
            let scene = StorageBuffer::new(gpu, &SCENE).unwrap();
            scene.attach(&program, "B", 0).unwrap_or_else(|error| panic!("{omits:?}: {error}"));
            for len in [2, 0] {
                let sky = StorageBuffer::new(gpu, &Sky { count: 0, all: vec![SUN; len] }).unwrap();
                sky.attach(&program, "Sky", 1).unwrap_or_else(|error| panic!("{omits:?}: {error}"));
                program.dispatch([1, 1, 1]).unwrap_or_else(|error| panic!("{omits:?}: {error}"));
                assert_eq!(sky.read().unwrap().count as usize, 7 + len);
            }
            assert_only_advice(gpu.verify_storage_block::<Sky<WrongSun>>(&program, "Sky"), "`all[0].power` is `uint`");
        });
    }
}

fn a_moved_member_is_refused(context: &Context) {
    for moved in ["used", "suns[2].power"] {
        let played = Played { offset: Some((moved, |offset| offset + 4)), ..omitting(&["first", "last"]) };
        play(context, played, Access::Loader, |context| {
            let program =
                context.probe(&format!("{SUN_STRUCT} layout(std140) uniform B {{ {SCENE_MEMBERS} }};"), "used");
            let outcome = context.gpu.verify_uniform_block::<Scene<Sun>>(&program, "B");
            assert_only_advice(outcome, "the Rust type matches the shader's text");
        });
    }
}

fn reflected_buffers(context: &Context) {
    // The second program's block is spelt otherwise, so the played driver leaves it whole.
    let whole = "layout(std140) uniform  Sun { uvec4 Color; uint Power; };";
    for played in [without(SUN_BLOCK), omitting(&["power"]), omitting(&["color", "power"])] {
        play(context, played, Access::Loader, |context| {
            let gpu = &context.gpu;
            let canvas = Canvas::new(gpu);
            let depth = context.probe(SUN_BLOCK, "0");
            let buffer = ReflectedBuffer::new(gpu, &depth, "Sun", &SUN).unwrap();
            buffer.attach(&depth, "Sun", 2).unwrap();
            assert_eq!(bound(context, glow::UNIFORM_BUFFER_BINDING, 2), buffer.raw().0.get());
            let lit = context.probe(whole, "Color.yzw, Power");
            buffer.attach(&lit, "Sun", 1).unwrap();
            assert_eq!(canvas.probe(&lit, 1), [[2, 3, 4, 5]]);
        });
    }
    let shared = "struct Sun { uvec4 color; uint power; }; uniform B { uint first; Sun key; Sun suns[3]; mat2 turn; uint used; uint last; };";
    play(context, without(shared), Access::Loader, |context| {
        let gpu = &context.gpu;
        let program = context.probe(shared, "0");
        ReflectedBuffer::new(gpu, &program, "B", &SCENE).unwrap().attach(&program, "B", 1).unwrap();
        assert_refused(ReflectedBuffer::new(gpu, &program, "C", &SCENE), &["no uniform block `C`"]);
        let wrong = Scene {
            first: 0,
            key: WrongSun::default(),
            suns: [WrongSun::default(); 3],
            turn: [[0.0; 2]; 2],
            used: 0,
            last: 0,
        };
        assert_refused(ReflectedBuffer::new(gpu, &program, "B", &wrong), &["key.power", "suns[2].power"]);
    });
}

fn unknown_source(context: &Context) {
    play(context, without(SUN_BLOCK), Access::GlowAlone, |context| {
        let program = context.raw_probe(SUN_BLOCK, "0", |_| {});
        assert_refused(
            context.gpu.verify_uniform_block::<Sun>(program, "Sun"),
            &["no uniform block `Sun`; it has none"],
        );
    });
    play(context, omitting(&["power"]), Access::GlowAlone, |context| {
        let program = context.raw_probe(SUN_BLOCK, "color", |_| {});
        assert_only_advice(context.gpu.verify_uniform_block::<Sun>(program, "Sun"), "the driver has left it out");
    });
    // With a loader, the source of the user's own program is read from its shaders.
    play(context, omitting(&["power"]), Access::Loader, |context| {
        context.gpu.verify_uniform_block::<Sun>(context.raw_probe(SUN_BLOCK, "color", |_| {}), "Sun").unwrap();
    });
}
