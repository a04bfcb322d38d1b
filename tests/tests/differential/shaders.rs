//! Programs around a random block, in the GLSL that the context has.

use crate::Case;
use crate::glsl::{self, Layout, is_uniform};
use crate::model::{Dialect, Struct};
use layout_runtime::{Check, Error, Gpu, Primitive, Program, StorageBuffer, VertexArray};
use layout_tests::{Canvas, Context, Profile};

pub(crate) fn can_declare(context: &Context, block: &Struct, layout: Layout) -> bool {
    match context.profile {
        Profile::Gl45 => true,
        Profile::Es31 | Profile::Es32 => block.dialect() <= Dialect::Es31,
        Profile::Es30 | Profile::Gl33 => block.dialect() == Dialect::Es30 && is_uniform(block, layout),
    }
}

/// Links a declaration into a program that uses the block.
pub(crate) fn link(context: &Context, declaration: &str, first_scalar: &str) -> Result<Program, Error> {
    let builder = Program::builder(&context.gpu);
    let main = format!("void main() {{ gl_Position = vec4(float({first_scalar})); }}");
    match context.profile {
        Profile::Gl45 => builder.vertex(&context.glsl(&format!("{declaration}\n{main}"))),
        // ES need not have storage blocks in a vertex shader.
        Profile::Es31 | Profile::Es32 => builder.compute(&context.glsl(&format!(
            "layout(local_size_x = 1) in; layout(r32f) writeonly uniform highp image2D sink;\n{declaration}
            void main() {{ imageStore(sink, ivec2(0), vec4(float({first_scalar}))); }}"
        ))),
        _ => context.stages(&format!("{}\n{main}", declaration.replace(", binding = 0", "")), "void main() {}"),
    }
    .build()
}

/// A random block may have `row_major` on a member that is no matrix, and compilers warn about that.
fn allow_warnings(gpu: &Gpu, program: &Program) {
    gpu.allow(program, Check::ShaderWarning).unwrap();
}

/// Has a shader copy out the bits of every scalar, and compares them with the value's.
pub(crate) fn read_back(context: &Context, case: &Case) -> Result<(), String> {
    let gpu = &context.gpu;
    let declaration = glsl::declaration(&case.model, case.derived.layout, case.instance);
    let (values, expected): (Vec<_>, Vec<_>) = glsl::words(&case.model, case.instance).into_iter().unzip();
    let copies: String = values.iter().enumerate().map(|(at, value)| format!("  seen[{at}] = {value};\n")).collect();
    let len = expected.len();
    let seen = if context.profile.is_modern() {
        let program = context.compute(&format!(
            "{declaration}\nlayout(std430, binding = 1) buffer Seen {{ uint seen[]; }};\nvoid main() {{\n{copies}}}"
        ));
        allow_warnings(gpu, &program);
        let seen = StorageBuffer::new(gpu, &vec![0_u32; len]).unwrap();
        seen.attach(&program, "Seen", 1).unwrap();
        (case.derived.upload)(gpu, &program, &case.model)
            .and_then(|_buffer| program.dispatch([1, 1, 1]).and_then(|()| seen.read()))
    } else {
        let canvas = Canvas::new(gpu);
        let side = Canvas::SIDE;
        let function =
            format!("{declaration}\nuint word(int at) {{ uint seen[{len}];\n{copies}return seen[at % {len}]; }}");
        let program = context.probe(&function, &format!("word(gl_InstanceID * {side} + gl_VertexID)"));
        allow_warnings(gpu, &program);
        (case.derived.upload)(gpu, &program, &case.model).and_then(|_buffer| {
            VertexArray::builder(gpu).build(&program)?.draw_instances(
                Primitive::Points,
                0..side,
                0..len.div_ceil(side),
            )?;
            Ok(canvas.take()[..len].iter().map(|pixel| pixel[0]).collect())
        })
    };
    if seen.as_ref().ok() == Some(&expected) {
        Ok(())
    } else {
        Err(format!("{}\n{declaration}\nexpected {expected:?}\nseen {seen:?}", case.label))
    }
}
