#[derive(layout_runtime::Std140)]
struct Counted<T> {
    count: T,
}

fn main() {
    layout_runtime::std140::size_of::<Counted<usize>>();
}
