use layout_runtime::Std140;

#[derive(Std140)]
#[layout(transparent)]
struct Span {
    from: f32,
    to: f32,
}

fn main() {}
