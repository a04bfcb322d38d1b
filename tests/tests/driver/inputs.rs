//! Vertex inputs that a driver describes only in part.

use crate::{Id, bits};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;
use layout_tests::spy::Device;
use layout_tests::{Canvas, Context, Profile, assert_refused, on_every_context};

on_every_context!(
    doubles_get_no_defaults,
    later_components,
    arrays_listed_in_part,
    spir_v,
    no_vertex_stage,
    a_buffer_at_location_0
);

fn first<V: Vertex>(context: &Context, program: impl ProgramHandle, vertex: V) -> Result<[u32; 4], Error> {
    let gpu = &context.gpu;
    let canvas = Canvas::new(&context.gpu);
    Ok(canvas.points(&VertexArray::builder(gpu).vertices(&VertexBuffer::new(gpu, &[vertex])?).build(program)?)[0])
}

/// The same context, with nothing but glow and no knowledge of its programs.
fn bare(context: &Context) -> Gpu {
    // SAFETY: the context stays current.
    unsafe { Gpu::new(context.gpu.gl().clone()) }.unwrap()
}

fn doubles_get_no_defaults(context: &Context) {
    #[derive(Vertex)]
    struct V<T> {
        a: T,
    }
    #[derive(Vertex)]
    struct Located {
        #[layout(location = 0)]
        a: f64,
    }
    if context.profile != Profile::Gl45 {
        return assert_refused(VertexBuffer::<V<f64>>::new(&context.gpu, &[]), &["doubles"]);
    }
    let gpu = &context.gpu;
    let program = context.probe("layout(location = 0) in dvec4 a;", "a");
    assert_refused(gpu.verify_vertex::<V<[f64; 3]>>(&program), &["no default components", "`[f64; 4]`"]);
    assert_refused(gpu.verify_vertex::<Located>(&program), &["no default components"]);
    assert_refused(
        gpu.verify_vertex::<V<[[f64; 2]; 2]>>(&context.probe("in dmat2x3 a;", "a[0] + a[1], 0")),
        &["`[[f64; 3]; 2]`"],
    );
    assert_eq!(
        first(context, &context.probe("in dvec2 a;", "a, 0, 0"), V { a: [5.0_f64, 6.0, 7.0] }).unwrap(),
        [5, 6, 0, 0]
    );
}

fn later_components(context: &Context) {
    #[derive(Vertex)]
    struct Named {
        uv: [f32; 2],
    }
    #[derive(Vertex)]
    struct Located<T> {
        #[layout(location = 0)]
        both: T,
    }
    let input = "layout(location = 0, component = 2) in vec2 uv;";
    if context.profile != Profile::Gl45 {
        return assert_refused(context.probe_stages(input, "uv, 0, 0").build(), &["does not compile"]);
    }
    let gpu = &context.gpu;
    let program = context.probe(input, "uv, 0, 0");
    let parts = ["`uv` starts at `component = 2`"];
    assert_refused(gpu.verify_vertex::<Named>(&program), &parts);
    assert_refused(gpu.verify_vertex::<Located<[f32; 2]>>(&program), &parts);
    assert_refused(VertexArray::builder(gpu).constant("uv", &[5.0_f32, 6.0]).build(&program), &["component"]);
    // With no source, the driver is asked.
    // SAFETY: the context stays current.
    let asking = unsafe { Gpu::from_loader(|name| context.owner.proc_address(name)) }.unwrap();
    assert_refused(asking.verify_vertex::<Named>(program.raw()), &parts);

    let shared = context.probe(&format!("layout(location = 0) in vec2 xy; {input}"), "xy, uv");
    // Mesa warns about the shared location.
    gpu.allow(&shared, Check::ShaderWarning).unwrap();
    assert_eq!(first(context, &shared, Located { both: [1.0_f32, 2.0, 5.0, 6.0] }).unwrap(), [1, 2, 5, 6]);
}

fn arrays_listed_in_part(context: &Context) {
    #[derive(Vertex)]
    struct Rows {
        a: Array<[f32; 4], 4>,
    }
    let input = "in vec4 a[2][2];";
    if context.profile != Profile::Gl45 {
        return assert_refused(context.probe_stages(input, "a[1][0]").build(), &["does not compile"]);
    }
    context.spied(Device { drops_first_row: true, ..Device::default() }, |context| {
        let program = context.probe(input, "bits(a[1][0].xy), bits(a[1][1].xy)");
        let rows = Rows { a: Array([1.0, 2.0, 3.0, 4.0].map(|x| [x; 4])) };
        assert_eq!(first(context, &program, rows).unwrap(), bits([3.0, 3.0, 4.0, 4.0]));
        assert_refused(bare(context).verify_vertex::<Rows>(program.raw()), &["`a` without its first elements"]);
    });
}

/// `layout(location = 0) in ivec4 p; void main() { gl_Position = vec4(p); }`, with no names.
fn module() -> Vec<u32> {
    let instructions: [(u32, &[u32]); 22] = [
        (17, &[1]),                                           // Capability Shader
        (14, &[0, 1]),                                        // MemoryModel Logical GLSL450
        (15, &[0, 1, u32::from_le_bytes(*b"main"), 0, 2, 3]), // EntryPoint Vertex
        (71, &[2, 30, 0]),                                    // Decorate Location 0
        (71, &[3, 11, 0]),                                    // Decorate BuiltIn Position
        (19, &[4]),                                           // TypeVoid
        (33, &[5, 4]),                                        // TypeFunction
        (21, &[6, 32, 1]),                                    // TypeInt
        (23, &[7, 6, 4]),                                     // TypeVector
        (22, &[8, 32]),                                       // TypeFloat
        (23, &[9, 8, 4]),                                     // TypeVector
        (32, &[10, 1, 7]),                                    // TypePointer Input
        (32, &[11, 3, 9]),                                    // TypePointer Output
        (59, &[10, 2, 1]),                                    // Variable
        (59, &[11, 3, 3]),                                    // Variable
        (54, &[4, 1, 0, 5]),                                  // Function
        (248, &[12]),                                         // Label
        (61, &[7, 13, 2]),                                    // Load
        (111, &[9, 14, 13]),                                  // ConvertSToF
        (62, &[3, 14]),                                       // Store
        (253, &[]),                                           // Return
        (56, &[]),                                            // FunctionEnd
    ];
    let words = instructions
        .iter()
        .flat_map(|(code, operands)| [&[(operands.len() as u32 + 1) << 16 | code], *operands].concat());
    [0x0723_0203, 0x1_0000, 0, 15, 0].into_iter().chain(words).collect()
}

fn spir_v(context: &Context) {
    #[derive(Vertex)]
    struct Located<T> {
        #[layout(location = 0)]
        p: [T; 4],
    }
    if context.profile != Profile::Gl45 {
        return assert!(context.gpu.version().major < 4);
    }
    type Binary = unsafe extern "system" fn(i32, *const u32, u32, *const u32, i32);
    type Specialize = unsafe extern "system" fn(u32, *const std::ffi::c_char, u32, *const u32, *const u32);
    let gpu = &context.gpu;
    let gl = context.gpu.gl();
    let words = module();
    // SAFETY: the context is current, and the functions are those of `GL_ARB_gl_spirv`.
    let program = unsafe {
        let binary =
            std::mem::transmute::<*const std::ffi::c_void, Binary>(context.owner.proc_address(c"glShaderBinary"));
        let specialize = std::mem::transmute::<*const std::ffi::c_void, Specialize>(
            context.owner.proc_address(c"glSpecializeShaderARB"),
        );
        let shader = gl.create_shader(glow::VERTEX_SHADER).unwrap();
        let program = gl.create_program().unwrap();
        binary(1, &shader.0.get(), glow::SHADER_BINARY_FORMAT_SPIR_V, words.as_ptr(), 4 * words.len() as i32);
        specialize(shader.0.get(), c"main".as_ptr(), 0, std::ptr::null(), std::ptr::null());
        gl.attach_shader(program, shader);
        gl.link_program(program);
        program
    };
    gpu.verify_vertex::<Located<i32>>(program).unwrap();
    assert_refused(gpu.verify_vertex::<Located<f32>>(program), &["ivec4 at location 0", "`[i32; 4]`"]);
    assert_refused(gpu.verify_vertex::<Id>(program), &["SPIR-V", "`#[layout(location = 0)]`"]);
    assert_refused(bare(context).verify_vertex::<Located<i32>>(program), &["SPIR-V", "with_loader"]);
}

fn no_vertex_stage(context: &Context) {
    let gpu = &context.gpu;
    let fragment = Program::builder(gpu)
        .fragment(&context.glsl("flat in uint id; out uvec4 pixel; void main() { pixel = uvec4(id); }"))
        .build();
    if context.profile == Profile::Es30 {
        return assert_refused(fragment, &["OpenGL ES 3.1"]);
    }
    let fragment = fragment.unwrap();
    let parts = ["no vertex shader to check `Id`"];
    assert_refused(gpu.verify_vertex::<Id>(&fragment), &parts);
    assert_refused(gpu.verify_vertex::<Id>(fragment.raw()), &parts);
    if context.profile.is_modern() {
        assert_refused(first(context, &context.compute("void main() {}"), Id { id: 0 }), &parts);
        // SAFETY: the context stays current.
        let asking = unsafe { Gpu::from_loader(|name| context.owner.proc_address(name)) }.unwrap();
        assert_refused(asking.verify_vertex::<Id>(fragment.raw()), &parts);
    }
    gpu.verify_vertex::<Id>(&context.probe("", "0")).unwrap();
}

/// The manual's two ways to keep a constant off location 0.
fn a_buffer_at_location_0(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let in_the_shader = context.probe_stages("in uint a; layout(location = 0) in uint id;", "a, id, 0, 0");
    let on_the_builder = context.probe_stages("in uint a; in uint id;", "a, id, 0, 0").attribute_location("id", 0);
    for builder in [in_the_shader, on_the_builder] {
        let program = builder.build().unwrap();
        program.bind();
        // SAFETY: the program is linked.
        assert_eq!(unsafe { gpu.gl().get_attrib_location(program.raw(), "id") }, Some(0));
        let array = VertexArray::builder(gpu).vertices(&crate::ids(gpu, [7])).constant("a", &3_u32);
        assert_eq!(canvas.points(&array.build(&program).unwrap()), [[3, 7, 0, 0]]);
    }
}
