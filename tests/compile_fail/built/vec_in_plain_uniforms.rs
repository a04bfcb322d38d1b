use layout_runtime::*;

#[derive(Std140, Std430)]
struct Skin {
    bones: Vec<[[f32; 4]; 4]>,
}

fn upload(uniforms: &PlainUniforms<Skin>, skin: &Skin) {
    let _ = uniforms.set(skin);
}

fn main() {
    std::hint::black_box(upload as fn(_, _));
}
