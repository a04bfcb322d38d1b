//! What the modes and `allow` do with a finding, what its message says, and the checks with few cases.

use crate::checks::assert_no_draw;
use crate::{bits, firsts, ids, report_of};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, expect_warning, on_every_context};

on_every_context!(
    allow_waives_one_check_of_one_program,
    a_waived_type_still_needs_enough_bytes,
    a_buffer_at_the_wrong_binding,
    a_forgotten_bind,
    a_location_that_moved,
    long_reports_are_cut,
    an_attach_against_the_shaders_binding,
    an_atomic_counter_with_no_buffer,
    an_incomplete_framebuffer,
    the_drivers_warnings,
);

/// Asserts that `result` is the finding `check`, with a message that holds each of `parts`. Returns the message.
#[track_caller]
pub(crate) fn assert_finds<T>(result: Result<T, Error>, check: Check, parts: &[&str]) -> String {
    let message = result.as_ref().err().map(Error::to_string).unwrap_or_default();
    assert_refused(result, parts);
    assert!(message.ends_with(&format!("Check::{check:?}")), "not {check:?}:\n{message}");
    message
}

/// Asserts that only `Strict` refuses `call`, which has the finding `check`. Returns the message.
#[track_caller]
pub(crate) fn assert_only_strict_refuses(
    gpu: &Gpu,
    call: impl Fn() -> Result<(), Error>,
    check: Check,
    parts: &[&str],
) -> String {
    let message = assert_finds(call(), check, parts);
    expect_warning(check);
    for mode in [DrawChecks::Off, DrawChecks::Warn, DrawChecks::Refuse] {
        gpu.check_draws(mode);
        call().unwrap();
    }
    gpu.check_draws(DrawChecks::Strict);
    message
}

/// Draws one point with `program`, which has no inputs and is in use.
pub(crate) fn draw(gpu: &Gpu, program: impl ProgramHandle) -> Result<(), Error> {
    VertexArray::builder(gpu).build(program)?.draw_range(Primitive::Points, 0..1)
}

#[derive(Std140)]
struct Fog {
    density: u32,
}

const WORDS: &str = "layout(std140) uniform Any { uint word; };";

fn allow_waives_one_check_of_one_program(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let other = context.probe(WORDS, "word");
    let own = context.raw_probe(WORDS, "word", |_| {});
    let fog = UniformBuffer::new(gpu, &Fog { density: 7 }).unwrap();
    fog.bind(0).unwrap();
    assert_finds(draw(gpu, own), Check::BlockMismatch, &["`Any`"]);
    gpu.allow(own, Check::BlockMismatch).unwrap();
    draw(gpu, own).unwrap();
    gpu.verify_bindings(own).unwrap();
    assert_eq!(firsts(canvas.take_drawn()), [7]);

    other.bind();
    assert_finds(draw(gpu, &other), Check::BlockMismatch, &[]);
    gpu.allow(&other, Check::BlockMismatch).unwrap();
    draw(gpu, &other).unwrap();
    drop(fog);
    assert_finds(draw(gpu, &other), Check::MissingBuffer, &[]);

    // SAFETY: the context stays current.
    let second = unsafe { Gpu::new(gpu.gl().clone()) }.unwrap();
    assert!(matches!(second.allow(&other, Check::MissingBuffer), Err(Error::OtherGpu)));
}

fn a_waived_type_still_needs_enough_bytes(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let program = context.probe("layout(std140) uniform Any { uvec4 words[64]; };", "words[63]");
    let fog = UniformBuffer::new(gpu, &Fog { density: 7 }).unwrap();
    fog.bind(0).unwrap();
    gpu.allow(&program, Check::BlockMismatch).unwrap();
    assert_finds(draw(gpu, &program), Check::ShortBuffer, &["needs 1024 bytes"]);
}

fn a_buffer_at_the_wrong_binding(context: &Context) {
    #[derive(Std140)]
    struct Camera {
        exposure: f32,
    }
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let camera_block = "layout(std140) uniform Camera { float exposure; };";
    let fog_block = "layout(std140) uniform Fog { uint density; };";
    let program = context.probe(&format!("{camera_block} {fog_block}"), "exposure, density, 0, 0");
    let camera = UniformBuffer::new(gpu, &Camera { exposure: 1.0 }).unwrap();
    let fog = UniformBuffer::new(gpu, &Fog { density: 7 }).unwrap();
    camera.attach(&program, "Camera", 2).unwrap();
    fog.attach(&program, "Fog", 3).unwrap();
    let stray = UniformBuffer::new(gpu, &Fog { density: 8 }).unwrap();
    stray.bind(2).unwrap();
    let message = assert_finds(draw(gpu, &program), Check::BlockMismatch, &["matches `Fog`, which reads binding 3"]);
    assert!(!message.contains("field"), "{message}");

    // The block that the buffer matches is in another program.
    let alone = context.probe(camera_block, "exposure");
    camera.attach(&alone, "Camera", 3).unwrap();
    fog.bind(3).unwrap();
    let message = assert_finds(draw(gpu, &alone), Check::BlockMismatch, &["was attached to `Fog`"]);
    assert!(!message.contains("field"), "{message}");

    // Nothing shows that this buffer is meant for another block, so its type may be what is wrong.
    stray.bind(3).unwrap();
    assert_finds(draw(gpu, &alone), Check::BlockMismatch, &["add a field for `exposure`"]);
}

fn a_forgotten_bind(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let meant = context.probe("in uint id;", "id");
    let mut array = VertexArray::builder(gpu).vertices(&ids(gpu, [7])).build(&meant).unwrap();
    let _earlier = context.probe("in uint tag;", "tag");
    let message = assert_finds(array.draw(Primitive::Points), Check::InputMismatch, &["`tag`"]);
    assert!(message.starts_with("the array was built for another program"), "{message}");
    assert_no_draw(&canvas, &array, &["`bind` it"]);
    let _same_inputs = context.probe("in uint id; uniform uint gain;", "id * gain");
    let message = assert_finds(array.draw(Primitive::Points), Check::UnsetUniform, &["`gain`"]);
    assert!(message.starts_with("the array was built for another program"), "{message}");
    meant.bind();
    array.relink(&meant).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [7]);
}

fn a_location_that_moved(context: &Context) {
    #[derive(Vertex)]
    struct Corner {
        #[layout(location = 0)]
        tangent: [f32; 4],
        #[layout(location = 1)]
        tex_coord: [f32; 4],
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let corners = VertexBuffer::new(gpu, &[Corner { tangent: [1.0; 4], tex_coord: [2.0; 4] }]).unwrap();
    let stale = context.probe("layout(location = 0) in vec4 texCoord;", "bits(texCoord)");
    let array = VertexArray::builder(gpu).vertices(&corners).build(&stale).unwrap();
    let parts = ["`tex_coord` has location 1", "`texCoord` at 0, which `tangent` feeds"];
    assert_only_strict_refuses(gpu, || array.draw(Primitive::Points), Check::MisplacedInput, &parts);
    assert_eq!(canvas.take_drawn(), [bits([1.0; 4])]);

    // No field has this name, so the location alone decides.
    let _renamed = context.probe("layout(location = 0) in vec4 direction;", "bits(direction)");
    assert_eq!(canvas.points(&array), [bits([1.0; 4])]);
}

fn long_reports_are_cut(context: &Context) {
    let names = Vec::from_iter((0..30).map(|index| format!("value{index}")));
    let program = context.probe(&format!("uniform uint {};", names.join(", ")), &names.join(" + "));
    let report = report_of(PlainUniforms::<Fog>::new(&context.gpu, &program));
    assert_eq!([report.faults().len(), report.help().len()], [30; 2]);
    let text = report.to_string();
    assert_eq!(text.lines().filter(|line| line.starts_with("  value")).count(), 10, "{text}");
    assert_eq!(text.matches("help: ").count(), 10, "{text}");
    assert_eq!(text.matches("and 20 more").count(), 2, "{text}");
    let _canvas = Canvas::new(&context.gpu);
    assert_finds(draw(&context.gpu, &program), Check::UnsetUniform, &["and 20 more", "and the rest"]);
    assert_refused(program.set_uniform("value29x", &1_u32), &["it has `value29`, ", "and 20 more"]);
}

fn an_attach_against_the_shaders_binding(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    let program = context.probe("layout(std140, binding = 1) uniform Fog { uint density; };", "density");
    let fog = UniformBuffer::new(gpu, &Fog { density: 7 }).unwrap();
    let parts = ["`Fog` has `binding = 1`", "attached at 0"];
    assert_finds(fog.attach(&program, "Fog", 0), Check::OverriddenBinding, &parts);
    assert_finds(gpu.attach_uniform_block::<Fog>(&program, "Fog", 0), Check::OverriddenBinding, &parts);
    // Neither call has moved the block or bound the buffer.
    assert_finds(draw(gpu, &program), Check::MissingBuffer, &["at binding 1"]);
    fog.attach(&program, "Fog", 1).unwrap();
    assert_only_strict_refuses(gpu, || fog.attach(&program, "Fog", 0), Check::OverriddenBinding, &parts);
    fog.bind(0).unwrap();
    draw(gpu, &program).unwrap();

    let program = context.probe(
        "layout(std140, binding = 2) uniform Fog { uint density; } fogs[2];",
        "fogs[0].density, fogs[1].density, 0, 0",
    );
    let fogs = UniformArray::new(gpu, &[1, 2].map(|density| Fog { density })).unwrap();
    assert_finds(fogs.attach_array(&program, "Fog", 3), Check::OverriddenBinding, &["`Fog[0]` has `binding = 2`"]);
    assert_finds(fog.attach(&program, "Fog[1]", 2), Check::OverriddenBinding, &["`binding = 3`"]);
    fogs.attach_array(&program, "Fog", 2).unwrap();
}

fn an_atomic_counter_with_no_buffer(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    // SAFETY: the context stays current.
    let without_loader = unsafe { Gpu::new(context.gpu.gl().clone()) }.unwrap();
    without_loader.check_draws(DrawChecks::Strict);
    let text = "layout(local_size_x = 1) in; layout(binding = 0) uniform atomic_uint kept; void main() { atomicCounterIncrement(kept); }";
    for gpu in [&context.gpu, &without_loader] {
        let program = Program::builder(gpu).compute(&context.glsl(text)).build().unwrap();
        assert_finds(program.dispatch([1; 3]), Check::MissingCounterBuffer, &["`kept`", "binding 0"]);
        let counter = StorageBuffer::new(gpu, &0_u32).unwrap();
        // SAFETY: the buffer is alive, and holds one counter.
        unsafe { gpu.gl().bind_buffer_base(glow::ATOMIC_COUNTER_BUFFER, 0, Some(counter.raw())) };
        program.dispatch([1; 3]).unwrap();
    }
}

fn an_incomplete_framebuffer(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let program = context.probe("", "1");
    // SAFETY: the framebuffer is the test's own.
    unsafe { gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, gl.create_framebuffer().ok()) };
    for mode in [DrawChecks::Refuse, DrawChecks::Strict] {
        gpu.check_draws(mode);
        assert_finds(draw(gpu, &program), Check::IncompleteFramebuffer, &["it has no attachment"]);
        VertexArray::builder(gpu).build(&program).unwrap().bind().unwrap();
    }
    // SAFETY: the renderbuffer is the test's own.
    unsafe {
        let empty = gl.create_renderbuffer().ok();
        gl.bind_renderbuffer(glow::RENDERBUFFER, empty);
        gl.framebuffer_renderbuffer(glow::DRAW_FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, empty);
    }
    assert_finds(draw(gpu, &program), Check::IncompleteFramebuffer, &["give each attachment a size"]);
    let _canvas = Canvas::new(gpu);
    // SAFETY: only the draw framebuffer matters.
    unsafe { gl.bind_framebuffer(glow::READ_FRAMEBUFFER, gl.create_framebuffer().ok()) };
    draw(gpu, &program).unwrap();
}

fn the_drivers_warnings(context: &Context) {
    let gpu = &context.gpu;
    let _canvas = Canvas::new(gpu);
    // GLSL requires a warning for this. The second build would come from the driver's cache, which keeps no log.
    let text =
        context.glsl("void main() { gl_Position = vec4(0); }").replacen('\n', "\n#extension GL_EXT_absent : warn\n", 1);
    let fragment = context.glsl("out uvec4 pixel; void main() { pixel = uvec4(1); }");
    for _ in 0..2 {
        let program = Program::builder(gpu).vertex(&text).fragment(&fragment).build().unwrap();
        // SAFETY: every context has a vendor.
        if unsafe { gpu.gl().get_parameter_string(glow::VENDOR) } == "Mozilla" {
            return assert_eq!(program.log(), "", "Firefox gives no log for a shader that compiles");
        }
        assert!(
            program.log().contains("<vertex shader>:2: warning") && program.log().contains("2 | #extension"),
            "{}",
            program.log()
        );
        program.bind();
        assert_only_strict_refuses(gpu, || draw(gpu, &program), Check::ShaderWarning, &["GL_EXT_absent"]);
    }
    // Only Mesa is known to warn about this. Others may refuse the program, or say nothing.
    if context.renderer().contains("Mesa") && !context.renderer().contains("ANGLE") {
        let fragment = "in vec4 color; out uvec4 pixel; void main() { pixel = uvec4(color); }";
        for _ in 0..2 {
            let program =
                context.stages("out vec4 color; void main() { gl_Position = vec4(0); }", fragment).build().unwrap();
            program.bind();
            let message = assert_finds(draw(gpu, &program), Check::ShaderWarning, &[]);
            assert_eq!(message.matches("varying color not written").count(), 1, "{message}");
        }
    }
}
