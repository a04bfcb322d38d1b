use layout_runtime::Vertex;

#[derive(Vertex)]
#[layout(transparent)]
struct Id(#[layout(as = u32)] u8);

fn main() {}
