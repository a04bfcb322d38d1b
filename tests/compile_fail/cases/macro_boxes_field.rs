use layout_runtime::Std140;

#[derive(Std140)]
#[layout_rewrite::swap(f64, Box<f64>)]
struct Light {
    power: f64,
}

fn main() {}
