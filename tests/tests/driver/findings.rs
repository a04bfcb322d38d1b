//! What the modes and `allow` do with a finding, and what its message says.

use crate::checks::assert_no_draw;
use crate::{bits, firsts, ids, report_of};
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    allow_waives_one_check_of_one_program,
    a_waived_type_still_needs_enough_bytes,
    a_buffer_at_the_wrong_binding,
    a_forgotten_bind,
    a_location_that_moved,
    long_reports_are_cut,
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
    assert_refused(program.set_uniform("value29x", &1_u32), &["it has `value29`, ", "and 20 more"]);
}
