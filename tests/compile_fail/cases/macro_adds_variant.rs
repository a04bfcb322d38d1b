use layout_runtime::Vertex;

#[derive(Vertex)]
#[layout_rewrite::add(Extra)]
#[repr(u32)]
enum Mode {
    Off,
}

fn main() {}
