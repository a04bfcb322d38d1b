use layout_runtime::Std140;

#[derive(Std140)]
struct Meters(f32);

fn main() {}
