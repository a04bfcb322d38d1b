#[derive(layout_runtime::Std140)]
struct Block<T> {
    #[layout(as = [f32; 3])]
    eye: T,
}

fn main() {
    let _ = layout_runtime::std140::read::<Block<(f32, f32, f32)>>(&[]);
}
