use layout_runtime::Std140;

#[allow(conflicting_repr_hints)]
#[derive(Std140)]
#[repr(u32)]
#[repr(u8)]
enum Mode {
    Off,
}

fn main() {}
