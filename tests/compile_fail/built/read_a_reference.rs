use layout_runtime::{Std140, std140};

#[derive(Std140)]
struct Block<'a> {
    bones: &'a [f32; 8],
}

fn main() {
    let _ = std140::read_into(&[], &mut Block { bones: &[0.0; 8] });
}
