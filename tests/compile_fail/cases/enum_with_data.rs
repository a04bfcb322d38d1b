use layout_runtime::Std140;

#[derive(Std140)]
#[repr(u32)]
enum Light {
    Off,
    On(f32),
}

fn main() {}
