fn upload(points: &[[f32; 3]]) {
    let _ = layout_runtime::vertex::bytes(points);
}

fn main() {}
