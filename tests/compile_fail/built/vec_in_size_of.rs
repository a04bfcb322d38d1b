use layout_runtime::*;

#[derive(Std140, Std430)]
struct Skin {
    bones: Vec<[[f32; 4]; 4]>,
}

fn main() {
    let _ = std140::size_of::<Skin>();
}
