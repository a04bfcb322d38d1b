use layout_runtime::{Program, Std430, StorageBuffer, field};

#[derive(Std430)]
struct Work {
    groups: u32,
}

fn run(worker: &Program, work: &StorageBuffer<Work>) {
    let _ = unsafe { worker.dispatch_indirect(work, field!(Work, groups)) };
}

fn main() {
    std::hint::black_box(run as fn(_, _));
}
