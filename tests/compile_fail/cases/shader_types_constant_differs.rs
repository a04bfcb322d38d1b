layout_runtime::shader_types!(text("#define LIGHTS 4"), text("#define LIGHTS 8"), constants);

const _: i32 = LIGHTS;

fn main() {}
