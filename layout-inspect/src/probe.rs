//! A program that has one block and nothing else, for when the user's files do not compile on this context.

use crate::leaves::leaves;
use layout_glsl::{Block, Interface, Packing, Scalar, Struct, Type, Variable};
use layout_runtime::{Api, Error, Gpu, Program};
use std::collections::HashMap;

pub(crate) fn program(gpu: &Gpu, block: &Block) -> Result<Program, Error> {
    let mut writer = Writer::default();
    let members = writer.members(block.members_by_offset());
    let is_uniform = block.interface == Interface::Uniform && block.packing != Packing::Std430;
    let keyword = if is_uniform { "uniform" } else { "buffer" };
    // It is the default, and WebGL refuses the word.
    let layout = if block.packing == Packing::Shared { String::new() } else { format!("layout({}) ", block.packing) };
    let declaration = format!("{}{layout}{keyword} {} {{\n{members}}} probed;\n", writer.structs, block.name);

    // A driver may remove what no shader reads.
    let all = leaves(&block.members, None);
    let read = all.iter().take(if block.packing.is_open() { all.len() } else { 1 });
    let sum: String = read
        .map(|leaf| format!(" + float(probed.{}{})", leaf.path, "[0]".repeat(leaf.declared.lengths.len())))
        .collect();

    let version = gpu.version();
    let mut header = match version.api {
        Api::Gles => format!("#version 3{}0 es\nprecision highp float;\nprecision highp int;\n", version.minor),
        _ => format!("#version {}{}0\n", version.major, version.minor),
    };
    if all
        .iter()
        .any(|leaf| matches!(leaf.declared.ty, Type::Value(ty) if matches!(ty.scalar, Scalar::Int64 | Scalar::UInt64)))
    {
        header += "#extension GL_ARB_gpu_shader_int64 : require\n";
    }
    let builder = Program::builder(gpu);
    if is_uniform {
        let vertex = format!("{header}{declaration}void main() {{ gl_Position = vec4(0.0{sum}); }}");
        builder.vertex(&vertex).fragment(&format!("{header}void main() {{}}")).build()
    } else {
        let start = "layout(local_size_x = 1) in;\nlayout(r32f) writeonly uniform highp image2D sink;";
        builder
            .compute(&format!(
                "{header}{start}\n{declaration}void main() {{ imageStore(sink, ivec2(0), vec4(0.0{sum})); }}"
            ))
            .build()
    }
}

#[derive(Default)]
struct Writer {
    structs: String,
    numbers: HashMap<*const Struct, usize>,
}

impl Writer {
    fn members(&mut self, members: Vec<&Variable>) -> String {
        let line = |member: &Variable| {
            let qualifiers = [
                (member.row_major && member.has_matrix()).then(|| "row_major".into()),
                member.offset.map(|offset| format!("offset = {offset}")),
                member.align.map(|align| format!("align = {align}")),
            ];
            let qualifiers = Vec::from_iter(qualifiers.into_iter().flatten()).join(", ");
            let layout = if qualifiers.is_empty() { qualifiers } else { format!("layout({qualifiers}) ") };
            let brackets = member.type_name().split_off(member.ty.to_string().len());
            format!("    {layout}{} {}{brackets};\n", self.type_name(&member.ty), member.name)
        };
        members.into_iter().map(line).collect()
    }

    fn type_name(&mut self, ty: &Type) -> String {
        let Type::Struct(inner) = ty else { return ty.to_string() };
        let key = std::sync::Arc::as_ptr(inner);
        if !self.numbers.contains_key(&key) {
            let members = self.members(inner.members.iter().collect());
            self.structs += &format!("struct Probed{} {{\n{members}}};\n", self.numbers.len());
            self.numbers.insert(key, self.numbers.len());
        }
        format!("Probed{}", self.numbers[&key])
    }
}
