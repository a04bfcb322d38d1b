use cgmath::Vector3;

#[derive(layout_runtime::Vertex)]
struct Corner {
    position: Vector3<f32>,
}

fn main() {}
