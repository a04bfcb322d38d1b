use layout_runtime::Std140;

#[derive(Std140)]
union Bits {
    float: f32,
    int: u32,
}

fn main() {}
