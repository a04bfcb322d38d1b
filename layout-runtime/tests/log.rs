//! With the feature `log`, warnings go to that crate. The other tests read them from standard error, so this one is
//! built apart from them.

use layout_runtime::{DrawChecks, Gpu, Program, VertexArray};
use log::{Level, Log, Metadata, Record};
use std::sync::Mutex;

struct Recorder(Mutex<Vec<String>>);

impl Log for Recorder {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target() == "layout_runtime" && metadata.level() == Level::Warn
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) {
            self.0.lock().unwrap().push(record.args().to_string());
        }
    }

    fn flush(&self) {}
}

static RECORDER: Recorder = Recorder(Mutex::new(Vec::new()));

#[test]
fn a_finding_is_logged_once() {
    log::set_logger(&RECORDER).unwrap();
    log::set_max_level(log::LevelFilter::Warn);
    let gpu = Gpu::headless().unwrap();
    gpu.check_draws(DrawChecks::Warn);
    let shader = "#version 330\nlayout(std140) uniform Camera { vec4 eye; }; void main() { gl_Position = eye; }";
    let program = Program::builder(&gpu).vertex(shader).build().unwrap();
    let array = VertexArray::builder(&gpu).build(&program).unwrap();
    program.bind();
    (0..3).for_each(|_| array.bind().unwrap());

    let logged = RECORDER.0.lock().unwrap();
    assert_eq!(logged.len(), 1, "{logged:?}");
    assert!(logged[0].contains("`Camera`") && logged[0].ends_with("Check::MissingBuffer"), "{logged:?}");
}
