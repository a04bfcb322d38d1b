use layout_runtime::Std140;

#[derive(Std140)]
#[layout_rewrite::swap(u64, Box<u64>)]
struct Light {
    power: f32,
    #[layout(skip)]
    id: u64,
}

fn main() {}
