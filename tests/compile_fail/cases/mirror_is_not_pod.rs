use layout_runtime::Vertex;

struct Theirs {
    pos: [f32; 2],
}

#[derive(Vertex)]
#[layout(mirror = Theirs)]
struct Ours {
    pos: [f32; 2],
}

fn main() {}
