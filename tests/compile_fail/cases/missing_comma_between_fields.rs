#[derive(layout_runtime::Std140)]
pub struct Light {
    pub power: f32
    pub range: f32,
}

fn main() {
    let _ = layout_runtime::std140::size_of::<Light>();
}
