use layout_runtime::Std140;

#[derive(Std140)]
#[layout_rewrite::add(label: String)]
struct Light {
    power: f32,
}

fn main() {}
