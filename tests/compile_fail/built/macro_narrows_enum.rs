use layout_runtime::Std140;

#[derive(Std140)]
#[layout_rewrite::swap(u32, u8)]
#[repr(u32)]
enum Mode {
    Off,
    On,
}

fn main() {}
