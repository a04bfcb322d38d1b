use layout_runtime::Vertex;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Theirs {
    pos: [f32; 2],
    color: u32,
}

#[derive(Vertex)]
#[repr(C)]
#[layout(mirror = Theirs)]
struct Ours {
    pos: [f32; 2],
    #[layout(skip)]
    color: u32,
}

fn main() {}
