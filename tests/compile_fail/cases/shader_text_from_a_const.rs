#[derive(layout_runtime::Std140)]
#[layout(shader(text(VERTEX, stage = vertex)))]
struct Camera {
    exposure: f32,
}

fn main() {}
