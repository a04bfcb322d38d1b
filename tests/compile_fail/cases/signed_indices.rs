use layout_runtime::{Error, Gpu, IndexBuffer};

pub fn upload(gpu: &Gpu) -> Result<(), Error> {
    IndexBuffer::new(gpu, &[0, 1, 2]).map(drop)
}

fn main() {}
