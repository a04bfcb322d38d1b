//! What only a native context has of the checks: pipelines, labels, names that are used again, and standard error.

use crate::checks::assert_no_draw;
use crate::findings::{assert_finds, draw};
use crate::streams::OUTGROWS_A_STREAM;
use crate::{Id, firsts, ids};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::{Canvas, Context, assert_refused, on_every_context, spy};

on_every_context!(
    pipelines,
    labels,
    glow_alone,
    plain_uniforms_of_a_program_that_is_gone,
    a_changed_uniform_among_many,
    a_block_that_changed_in_a_relink,
    a_warning_that_a_relink_corrects,
    a_stream_that_grows_twice_between_draws,
    configure_takes_only_this_contexts_programs,
    a_lost_context_is_an_error_from_the_start,
    the_callers_errors_stay,
);

#[derive(Std140)]
struct Fog {
    density: u32,
}

const FOG: &str = "layout(std140) uniform Fog { uint density; };";

/// A function that glow lacks.
///
/// # Safety
/// `F` is its type, and the context has it.
unsafe fn function<F>(context: &Context, name: &std::ffi::CStr) -> F {
    // SAFETY: the caller's promise.
    unsafe { std::mem::transmute_copy(&context.owner.proc_address(name)) }
}

fn pipelines(context: &Context) {
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let stage = |stage, body: &str| Program::builder(gpu).source(stage, &context.glsl(body)).build().unwrap();
    let per_vertex =
        if context.profile.is_es() { "" } else { "out gl_PerVertex { vec4 gl_Position; float gl_PointSize; };" };
    let vertex = |location: u32| {
        let main = "void main() { passed = id; gl_PointSize = 1.0; gl_Position = vec4(0.01, 0.01, 0, 1); }";
        let ends = format!("layout(location = {location}) in uint id; layout(location = 0) flat out uint passed;");
        stage(Stage::Vertex, &format!("{per_vertex} {ends} {main}"))
    };
    let first = vertex(0);
    let second = vertex(1);
    let main = "void main() { pixel = uvec4(passed, density, 0, 0); }";
    let fragment =
        stage(Stage::Fragment, &format!("{FOG} layout(location = 0) flat in uint passed; out uvec4 pixel; {main}"));
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [7])).build(&first).unwrap();
    // SAFETY: the types are those of the specification, and the programs are separable.
    let use_stage = unsafe {
        let generate: unsafe extern "system" fn(i32, *mut u32) = function(context, c"glGenProgramPipelines");
        let bind: unsafe extern "system" fn(u32) = function(context, c"glBindProgramPipeline");
        let use_stages: unsafe extern "system" fn(u32, u32, u32) = function(context, c"glUseProgramStages");
        let mut pipeline = 0;
        generate(1, &mut pipeline);
        bind(pipeline);
        move |bit, program: &Program| use_stages(pipeline, bit, program.raw().0.get())
    };
    use_stage(glow::FRAGMENT_SHADER_BIT, &fragment);
    assert_no_draw(&canvas, &array, &["pipeline has no vertex shader"]);
    use_stage(glow::VERTEX_SHADER_BIT, &first);
    assert_no_draw(&canvas, &array, &["`attach` a buffer to `Fog`"]);
    let fog = UniformBuffer::new(gpu, &Fog { density: 3 }).unwrap();
    fog.attach(&fragment, "Fog", 2).unwrap();
    assert_eq!(canvas.points(&array), [[7, 3, 0, 0]]);
    let unset = "uniform mat2 turn; uniform sampler2D map; out uvec4 pixel;
        void main() { pixel = uvec4(turn[0], textureSize(map, 0)); }";
    let unset = stage(Stage::Fragment, unset);
    use_stage(glow::FRAGMENT_SHADER_BIT, &unset);
    assert_finds(array.bind(), Check::UnsetUniform, &["`turn`"]);
    unset.set_uniform("turn", &[[1.0_f32; 2]; 2]).unwrap();
    assert_finds(array.bind(), Check::MissingTexture, &["`map`"]);
    use_stage(glow::VERTEX_SHADER_BIT, &second);
    assert_no_draw(&canvas, &array, &["other locations"]);
}

fn labels(context: &Context) {
    let gpu = &context.gpu;
    let name = if context.profile.is_es() { c"glGetObjectLabelKHR" } else { c"glGetObjectLabel" };
    let label = |buffer: glow::Buffer| {
        let mut text = [0_u8; 256];
        let mut len = 0;
        // SAFETY: the type is that of the specification, and each of the test's drivers has KHR_debug.
        unsafe {
            let get: unsafe extern "system" fn(u32, u32, i32, *mut i32, *mut u8) = function(context, name);
            get(glow::BUFFER, buffer.0.get(), 256, &mut len, text.as_mut_ptr());
        }
        String::from_utf8_lossy(&text[..len as usize]).into_owned()
    };
    assert_eq!(label(UniformBuffer::new(gpu, &Fog { density: 0 }).as_ref().unwrap().raw()), "UniformBuffer<Fog>");
    assert_eq!(label(IndexBuffer::new(gpu, &[0_u16]).as_ref().unwrap().raw()), "IndexBuffer<u16>");
    let mut stream = VertexStream::new(gpu, &[Id { id: 0 }]).unwrap();
    stream.write(&vec![Id { id: 0 }; OUTGROWS_A_STREAM]).unwrap();
    assert_eq!(label(stream.raw()), "VertexStream<Id>");

    gpu.check_draws(DrawChecks::Off);
    let early = ids(gpu, [0]);
    assert_eq!(label(early.raw()), "");
    gpu.check_draws(DrawChecks::Warn);
    assert_eq!(label(early.raw()), "VertexBuffer<Id>");
}

fn glow_alone(context: &Context) {
    // SAFETY: the context stays current.
    let gpu = &unsafe { Gpu::new(context.gpu.gl().clone()) }.unwrap();
    gpu.check_draws(DrawChecks::Strict);
    let canvas = Canvas::new(gpu);
    let program = context.raw_probe(&format!("in uint id; {FOG}"), "id, density, 0, 0", |_| {});
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [7])).build(program).unwrap();
    assert_no_draw(&canvas, &array, &["`attach` a buffer to `Fog`"]);
    assert_refused(gpu.verify_bindings(program), &["`attach` a buffer to `Fog`"]);
    let fog = UniformBuffer::new(gpu, &Fog { density: 3 }).unwrap();
    fog.attach(program, "Fog", 1).unwrap();
    assert_eq!(canvas.points(&array), [[7, 3, 0, 0]]);
    gpu.verify_bindings(program).unwrap();
    context.assert_no_error();
    if !context.profile.is_modern() {
        return;
    }
    let text = format!(
        "layout(local_size_x = 1) in; {FOG} layout(std430, binding = 0) buffer N {{ uint n; }}; void main() {{ n = density; }}"
    );
    let compute = Program::builder(gpu).compute(&context.glsl(&text)).build().unwrap();
    #[derive(Std140)]
    struct Count {
        n: u32,
    }
    assert_refused(PlainUniforms::<Count>::new(gpu, &compute), &["`n` is a member of the storage block `N`"]);
    let result = StorageBuffer::new(gpu, &0_u32).unwrap();
    result.bind(0).unwrap();
    assert_refused(compute.dispatch([1; 3]), &["`attach` a buffer to `Fog`"]);
    fog.attach(&compute, "Fog", 1).unwrap();
    compute.dispatch([1; 3]).unwrap();
    assert_eq!(result.read().unwrap(), 3);
}

/// Gives `program` the shaders of a new probe, as a reload does, and as a new program with its name would have.
fn reload(context: &Context, program: glow::Program, declarations: &str, value: &str) {
    let gl = context.gpu.gl();
    let shaders = |program: glow::Program| {
        let mut names = [0; 2];
        // SAFETY: the type is that of the specification, and a probe has two shaders.
        unsafe {
            let get: unsafe extern "system" fn(u32, i32, *mut i32, *mut u32) =
                function(context, c"glGetAttachedShaders");
            get(program.0.get(), 2, &mut 0, names.as_mut_ptr());
        }
        names.map(|name| glow::NativeShader(name.try_into().unwrap()))
    };
    let donor = context.raw_probe(declarations, value, |_| {});
    // SAFETY: the programs are the test's own.
    unsafe {
        shaders(program).into_iter().for_each(|shader| gl.detach_shader(program, shader));
        shaders(donor).into_iter().for_each(|shader| gl.attach_shader(program, shader));
        gl.link_program(program);
        gl.use_program(Some(program));
    }
}

fn plain_uniforms_of_a_program_that_is_gone(context: &Context) {
    #[derive(Std140)]
    struct Tuning {
        gain: u32,
        bias: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let first = "uniform uint gain; uniform uint bias;";
    let value = "gain, bias, 0, 0";
    let tuning = Tuning { gain: 7, bias: 2 };
    let sees = |program| {
        VertexArray::builder(gpu).build(program).unwrap().draw_range(Primitive::Points, 0..1).unwrap();
        canvas.take_drawn()
    };
    // Which locations a linker gives is its own affair, so the values arrive or are refused.
    let assert_right_or_refused = |uniforms: &PlainUniforms<Tuning>, program| match uniforms.set(&tuning) {
        Ok(()) => assert_eq!(sees(program), [[7, 2, 0, 0]]),
        Err(error) => assert!(error.to_string().contains("deleted"), "{error}"),
    };
    let old = context.raw_probe(first, value, |_| {});
    let uniforms = PlainUniforms::new(gpu, old).unwrap();
    reload(context, old, first, value);
    uniforms.set(&tuning).unwrap();
    assert_eq!(sees(old), [[7, 2, 0, 0]]);
    reload(context, old, "uniform uint bias; uniform uint gain;", value);
    assert_right_or_refused(&uniforms, old);
    reload(context, old, "uniform float gain; uniform uint bias;", value);
    for _ in 0..3 {
        assert_refused(uniforms.set(&tuning), &["`gain` has changed", "make a new `PlainUniforms`"]);
    }
    reload(context, old, first, value);
    uniforms.set(&tuning).unwrap();
    assert_eq!(sees(old), [[7, 2, 0, 0]]);

    // SAFETY: the program is the test's own.
    unsafe {
        gpu.gl().use_program(None);
        gpu.gl().delete_program(old);
    }
    assert_right_or_refused(&uniforms, context.raw_probe("uniform uint bias; uniform uint gain;", value, |_| {}));
}

fn a_changed_uniform_among_many(context: &Context) {
    #[derive(Std140)]
    struct Item {
        value: u32,
    }
    #[derive(Std140)]
    struct Many {
        items: [Item; 40],
        last: u32,
    }
    let declare = |ty| format!("struct Item {{ uint value; }}; uniform Item items[40]; uniform {ty} last;");
    let sum = String::from_iter((0..40).map(|index| format!("items[{index}].value + "))) + "uint(last)";
    let program = context.raw_probe(&declare("uint"), &sum, |_| {});
    let uniforms = PlainUniforms::new(&context.gpu, program).unwrap();
    let many = Many { items: std::array::from_fn(|_| Item { value: 0 }), last: 1 };
    uniforms.set(&many).unwrap();
    reload(context, program, &declare("float"), &sum);
    for _ in 0..4 {
        assert_refused(uniforms.set(&many), &["has changed"]);
    }
}

fn a_block_that_changed_in_a_relink(context: &Context) {
    #[derive(Std140)]
    struct Pair {
        near: u32,
        far: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.raw_probe("layout(std140) uniform Pair { uint near; uint far; };", "near, far, 0, 0", |_| {});
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(program).unwrap();
    let pair = UniformBuffer::new(gpu, &Pair { near: 1, far: 2 }).unwrap();
    pair.attach(program, "Pair", 0).unwrap();
    assert_eq!(canvas.points(&array), [[1, 2, 0, 0]]);
    reload(context, program, "layout(std140) uniform Pair { uint far; uint near; };", "near, far, 0, 0");
    assert_no_draw(&canvas, &array, &["does not match `Pair`"]);
}

fn a_warning_that_a_relink_corrects(context: &Context) {
    let gpu = &context.gpu;
    let gl = gpu.gl();
    let _canvas = Canvas::new(gpu);
    let program = context.raw_probe("", "1", drop);
    let mut shaders = [0; 2];
    // SAFETY: the type is that of the specification, and the program and its two shaders are the test's own.
    unsafe {
        let get: unsafe extern "system" fn(u32, i32, *mut i32, *mut u32) = function(context, c"glGetAttachedShaders");
        get(program.0.get(), 2, &mut 0, shaders.as_mut_ptr());
        let vertex = glow::NativeShader(shaders[0].try_into().unwrap());
        let body = context.glsl("flat out uvec4 probed; void main() { probed = uvec4(1); gl_Position = vec4(0); }");
        // Mesa's cache keeps no warnings, so the text must be new to it.
        let unique = format!("\n#extension GL_EXT_absent : warn // {:?}\n", std::time::SystemTime::now());
        gl.shader_source(vertex, &body.replacen('\n', &unique, 1));
        gl.compile_shader(vertex);
        gl.link_program(program);
    }
    assert_finds(draw(gpu, program), Check::ShaderWarning, &["GL_EXT_absent"]);
    reload(context, program, "", "1");
    draw(gpu, program).unwrap();
}

fn a_stream_that_grows_twice_between_draws(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("in uint id;", "id");
    let mut stream = VertexStream::new(gpu, &[Id { id: 1 }; 2]).unwrap();
    let array = VertexArray::builder(gpu).vertices(&stream).build(&program).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [1; 2]);
    // SAFETY: takes no object.
    unsafe { gpu.gl().bind_vertex_array(None) };
    stream.write(&vec![Id { id: 2 }; OUTGROWS_A_STREAM]).unwrap();
    stream.write(&vec![Id { id: 2 }; 4 * OUTGROWS_A_STREAM]).unwrap();
    stream.write(&[Id { id: 3 }; 8]).unwrap();
    assert_eq!(firsts(canvas.points(&array)), [3; 8]);
}

fn configure_takes_only_this_contexts_programs(context: &Context) {
    let other = Context::newest(context.gpu.version().api);
    // SAFETY: the context is current wherever this `Gpu` is used, its drop included.
    let wrapped = unsafe { Gpu::new(other.gpu.gl().clone()) }.unwrap();
    let stages = |gpu, input| {
        let vertex = context.glsl(&format!("in uint {input}; void main() {{ gl_Position = vec4({input}); }}"));
        Program::builder(gpu).vertex(&vertex).fragment(&context.glsl("void main() {}")).build().unwrap()
    };
    let foreign = [stages(&wrapped, "tag"), stages(&other.gpu, "id")];
    let here = Context::newest(context.gpu.version().api);
    let own = stages(&here.gpu, "id");
    let vertices = ids(&here.gpu, [0]);
    let gl = here.gpu.gl();
    // SAFETY: `here` is current.
    unsafe {
        gl.bind_vertex_array(gl.create_vertex_array().ok());
        gl.bind_buffer(glow::ARRAY_BUFFER, Some(vertices.raw()));
        for program in &foreign {
            assert!(matches!(vertex::configure::<Id>(gl, program), Err(Error::OtherGpu)));
        }
        vertex::configure::<Id>(gl, &own).unwrap();
    }
    other.gpu.gl();
    drop(foreign);
    context.owner.gpu().gl();
}

fn a_lost_context_is_an_error_from_the_start(context: &Context) {
    context.spied(spy::Device::default(), |context| {
        let program = context.probe("in uint id;", "id");
        let array = VertexArray::builder(&context.gpu).vertices(&ids(&context.gpu, [0])).build(&program).unwrap();
        let gl = context.gpu.gl();
        spy::lose_context(true);
        // SAFETY: the context is current.
        unsafe {
            assert!(matches!(vertex::configure::<Id>(gl, &program), Err(Error::ContextLost)));
            assert!(matches!(Gpu::new(gl.clone()), Err(Error::ContextLost)));
        }
        assert!(matches!(array.bind(), Err(Error::ContextLost)));
        spy::lose_context(false);
    });
}

fn the_callers_errors_stay(context: &Context) {
    let gpu = &context.gpu;
    let program = context.probe("in uint id;", "id");
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(&program).unwrap();
    // SAFETY: GL refuses the name.
    unsafe {
        gpu.gl().enable(0);
        array.bind().unwrap();
        assert_eq!(gpu.gl().get_error(), glow::INVALID_ENUM);
    }
}

#[test]
fn the_default_warns_once_and_draws() {
    if let Some(printed) = layout_tests::printed_by("checks_native::the_default_warns_once_and_draws") {
        let times = usize::from(cfg!(debug_assertions));
        assert_eq!(printed.matches("warning: ").count(), 3 * times, "{printed}");
        assert_eq!(printed.matches("and 2 more").count(), 2 * times, "{printed}");
        assert_eq!(printed.matches("does not match `Fog`").count(), times, "{printed}");
        assert_eq!(printed.matches("no program is in use").count(), times, "{printed}");
        return;
    }
    let context = Context::newest(Api::Gles);
    let gpu = &context.gpu;
    gpu.check_draws(DrawChecks::default());
    let canvas = Canvas::new(gpu);
    let program = context.probe_stages(FOG, "density").build().unwrap();
    let array = VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(&program).unwrap();
    (0..3).for_each(|_| array.bind().unwrap());
    program.bind();
    let wrong = UniformBuffer::new(gpu, &1.0_f32).unwrap();
    wrong.bind(0).unwrap();
    (0..3).for_each(|_| assert_eq!(firsts(canvas.points(&array)), [1.0_f32.to_bits()]));

    // Twelve samplers have no texture, which is one warning.
    let sizes = Vec::from_iter((0..12).map(|index| format!("textureSize(maps[{index}], 0).x")));
    let sampling = context.probe("uniform highp sampler2D maps[12];", &sizes.join(" + "));
    sampling.set_uniform("maps", &[1; 12]).unwrap();
    (0..3).for_each(|_| array.bind().unwrap());
}
