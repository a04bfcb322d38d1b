use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    label: String,
}

fn main() {}
