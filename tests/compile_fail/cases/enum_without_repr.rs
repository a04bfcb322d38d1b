use layout_runtime::Std140;

#[derive(Std140)]
enum Mode {
    Flat,
    Smooth,
}

fn main() {}
