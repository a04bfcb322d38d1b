//! Reports that no program can have.

use super::assert_only_advice;
use super::loader::{Access, Change, MemberList, Played, play};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    wrong_lengths,
    a_cut_name_that_is_another_name,
    a_very_long_name,
    block_members_with_a_location,
    wrong_lists_of_members,
    impossible_offsets_and_strides,
    advice_without_the_source,
);

const LENGTHS: [Change; 4] = [|len| (len - 1).max(0), |len| len.min(4), |_| 0, |_| -1];

#[derive(Std140, Std430)]
struct Camera {
    eye: [u32; 3],
    exposures: Array<u32, 2>,
    turn: [[f32; 2]; 2],
}

#[derive(Std140)]
struct Plain {
    a_scale_with_the_longest_name: u32,
    bias: Array<u32, 2>,
}

#[derive(Vertex)]
struct Corner {
    position_of_the_corner: u32,
}

const CAMERA: Camera = Camera { eye: [1; 3], exposures: Array([2, 3]), turn: [[0.0; 2]; 2] };
const PLAIN: Plain = Plain { a_scale_with_the_longest_name: 4, bias: Array([0, 5]) };
const DECLARATIONS: &str = "layout(std140) uniform Camera { uvec3 eye; uint exposures[2]; mat2 turn; };
    layout(std140) uniform Lights { uint power; uint range; } lights[2];
    uniform uint a_scale_with_the_longest_name; uniform uint bias[2]; in uint position_of_the_corner;";
const VALUE: &str = "exposures[1] + lights[1].range, a_scale_with_the_longest_name, bias[1], position_of_the_corner";

/// Feeds a program of `DECLARATIONS` in each way that needs the driver's report, and reads back what arrives.
fn assert_all_arrives(context: &Context, program: impl ProgramHandle + Copy) -> impl Fn() -> Vec<[u32; 4]> {
    #[derive(Std140)]
    struct Light {
        power: u32,
        range: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let camera = UniformBuffer::new(gpu, &CAMERA).unwrap();
    camera.attach(program, "Camera", 1).unwrap();
    let lights = UniformArray::new(gpu, &[10, 20].map(|range| Light { power: 0, range })).unwrap();
    lights.attach_array(program, "Lights", 2).unwrap();
    PlainUniforms::new(gpu, program).unwrap().set(&PLAIN).unwrap();
    let corners = VertexBuffer::new(gpu, &[Corner { position_of_the_corner: 6 }]).unwrap();
    let array = VertexArray::builder(gpu).vertices(&corners).build(program).unwrap();
    assert_eq!(canvas.points(&array), [[23, 4, 5, 6]]);

    let reflected = ReflectedBuffer::new(gpu, program, "Camera", &CAMERA).unwrap();
    reflected.attach(program, "Camera", 1).unwrap();
    assert_eq!(canvas.points(&array), [[23, 4, 5, 6]]);
    assert_refused(gpu.verify_uniform_block::<Light>(program, "Camera"), &["add a field for `exposures`"]);
    move || {
        let _still_attached = (&reflected, &lights);
        canvas.points(&array)
    }
}

fn assert_a_built_program_works(context: &Context) {
    let program = context.probe(DECLARATIONS, VALUE);
    let draw = assert_all_arrives(context, &program);
    program.set_uniform("a_scale_with_the_longest_name", &7_u32).unwrap();
    program.set_uniform("bias[1]", &8_u32).unwrap();
    assert_eq!(draw(), [[23, 7, 8, 6]]);
    assert_refused(program.set_uniform("eye", &[0_u32; 3]), &["a member of the uniform block `Camera`"]);

    // `configure` has no loader, whichever `Gpu` has built the program.
    let gl = context.gpu.gl();
    // SAFETY: the context is current, and nothing is drawn from the empty buffer.
    unsafe {
        gl.bind_vertex_array(gl.create_vertex_array().ok());
        gl.bind_buffer(glow::ARRAY_BUFFER, gl.create_buffer().ok());
        vertex::configure::<Corner>(gl, &program).unwrap();
    }
}

/// A program of the user's own, whose source cannot be read.
fn detached(context: &Context) -> glow::Program {
    let program = context.raw_probe(DECLARATIONS, VALUE, |_| {});
    let get = context.owner.proc_address(c"glGetAttachedShaders");
    let mut shaders = [0; 2];
    // SAFETY: the function has this type, and the program has two shaders.
    unsafe {
        type Get = unsafe extern "system" fn(u32, i32, *mut i32, *mut u32);
        std::mem::transmute::<*const std::ffi::c_void, Get>(get)(program.0.get(), 2, &mut 0, shaders.as_mut_ptr());
        for shader in shaders {
            context.gpu.gl().detach_shader(program, glow::NativeShader(shader.try_into().unwrap()));
        }
    }
    program
}

/// Asserts that `played` does no harm with a loader or with the source, either of which is enough.
fn assert_harmless(context: &Context, played: Played) {
    play(context, played, Access::GlowAlone, assert_a_built_program_works);
    play(context, played, Access::Loader, |context| {
        assert_a_built_program_works(context);
        _ = assert_all_arrives(context, detached(context));
        if context.profile.is_modern() {
            let program = context.compute(
                "layout(std430, binding = 0) buffer Camera { uvec3 eye; uint exposures[2]; mat2 turn; };
                void main() { eye.x = exposures[1]; }",
            );
            let camera = StorageBuffer::new(&context.gpu, &CAMERA).unwrap();
            camera.attach(&program, "Camera", 0).unwrap();
            program.dispatch([1, 1, 1]).unwrap();
            assert_eq!(camera.read().unwrap().eye, [3, 1, 1]);
        }
    });
}

fn wrong_lengths(context: &Context) {
    for length in LENGTHS.map(Some) {
        assert_harmless(context, Played { length, ..Played::default() });
        // Only the whole source, read back from the shaders, can tell that `turn` exists.
        play(context, Played { length, omits: &["turn"], ..Played::default() }, Access::Loader, |context| {
            let program = context.raw_probe(DECLARATIONS, VALUE, |_| {});
            context.gpu.verify_uniform_block::<Camera>(program, "Camera").unwrap();
        });
    }
}

fn a_cut_name_that_is_another_name(context: &Context) {
    #[derive(Vertex)]
    struct Colors {
        vertex_color: u32,
        vertex_color2: u32,
    }
    for access in [Access::Loader, Access::GlowAlone] {
        play(context, Played { length: Some(LENGTHS[0]), ..Played::default() }, access, |context| {
            let gpu = &context.gpu;
            let canvas = Canvas::new(gpu);
            let program = context.probe(
                "in uint vertex_color; in uint vertex_color2; uniform uint scale; uniform uint scale2;",
                "vertex_color, vertex_color2, scale, scale2",
            );
            program.set_uniform("scale", &3_u32).unwrap();
            program.set_uniform("scale2", &4_u32).unwrap();
            let colors = VertexBuffer::new(gpu, &[Colors { vertex_color: 1, vertex_color2: 2 }]).unwrap();
            let array = VertexArray::builder(gpu).vertices(&colors).build(&program).unwrap();
            assert_eq!(canvas.points(&array), [[1, 2, 3, 4]]);
        });
    }
}

fn a_very_long_name(context: &Context) {
    play(context, Played { length: Some(|_| 0), ..Played::default() }, Access::Loader, |context| {
        let name = "n".repeat(600);
        let program = context.probe(&format!("uniform uint {name};"), &name);
        program.set_uniform(&name, &9_u32).unwrap();
        assert_eq!(Canvas::new(&context.gpu).probe(&program, 1), [[9; 4]]);
    });
}

fn block_members_with_a_location(context: &Context) {
    let played = Played { locates_everything: true, ..Played::default() };
    assert_harmless(context, played);
    play(context, played, Access::GlowAlone, |context| _ = assert_all_arrives(context, detached(context)));
}

fn wrong_lists_of_members(context: &Context) {
    for member_list in [MemberList::Unwritten, MemberList::Zeros, MemberList::Empty] {
        let played = Played { member_list, ..Played::default() };
        assert_harmless(context, played);
        play(context, played, Access::GlowAlone, |context| _ = assert_all_arrives(context, detached(context)));

        let moved = Played { offset: Some(("turn", |offset| offset + 16)), ..played };
        play(context, moved, Access::Loader, |context| {
            let outcome = context.gpu.verify_uniform_block::<Camera>(&context.probe(DECLARATIONS, VALUE), "Camera");
            assert_only_advice(outcome, "the Rust type matches the shader's text");
        });
    }
}

fn impossible_offsets_and_strides(context: &Context) {
    let no_offset = Played { offset: Some(("exposures[0]", |_| -1)), ..Played::default() };
    let no_strides = Played { stride: Some(|_| 0), ..Played::default() };
    for played in [no_offset, no_strides] {
        play(context, played, Access::Loader, |context| {
            assert_a_built_program_works(context);
            assert_only_advice(context.gpu.verify_uniform_block::<Camera>(detached(context), "Camera"), "impossible");

            let shared = context.probe(&DECLARATIONS.replace("std140", "shared"), VALUE);
            assert_only_advice(context.gpu.verify_uniform_block::<Camera>(&shared, "Camera"), "add `layout(std140)`");
        });
    }
    play(context, Played { stride: Some(|stride| 2 * stride), ..Played::default() }, Access::Loader, |context| {
        let outcome = context.gpu.verify_uniform_block::<Camera>(&context.probe(DECLARATIONS, VALUE), "Camera");
        assert_only_advice(outcome, "the Rust type matches the shader's text");
    });
}

fn advice_without_the_source(context: &Context) {
    for (index, length) in LENGTHS.map(Some).into_iter().enumerate() {
        play(context, Played { length, ..Played::default() }, Access::GlowAlone, |context| {
            let gpu = &context.gpu;
            let program = detached(context);
            assert_refused(gpu.verify_vertex::<Corner>(program), &["cuts short", "`Gpu::with_loader`"]);
            let plain = PlainUniforms::<Plain>::new(gpu, program);
            let block = gpu.verify_uniform_block::<Camera>(program, "Camera");
            // A name that lacks only its last character is completed.
            if index == 0 {
                plain.and(block).unwrap();
            } else {
                assert_refused(plain, &["cuts names short", "`Gpu::with_loader`"]);
                assert_only_advice(block, "impossible");
                assert_only_advice(ReflectedBuffer::new(gpu, program, "Camera", &CAMERA), "impossible");
            }
        });
    }
}
