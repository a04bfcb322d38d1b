layout_runtime::shader_types!("shaders/stop.frag", define = "QUALITY");

fn main() {}
