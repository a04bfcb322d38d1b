//! Runs `examples/cube` on an X server, as a user would. `.ci/cube` adds this to its copy of the example, as a test.

mod model;
mod picture;
mod screen;

use model::{Face, Model};
use screen::{Screen, Size};
use std::collections::BTreeSet;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{fs, io::Read};
use x11rb::protocol::xproto::Window;

/// Only a failing run waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Tries until `attempt` succeeds, so that a slow machine only takes longer.
fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Result<T, String>) -> T {
    let start = Instant::now();
    loop {
        match attempt() {
            Ok(value) => return value,
            Err(reason) => assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}: {reason}"),
        }
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// The running example, which a failed test does not leave behind.
struct Example(Child);

struct Ending {
    status: ExitStatus,
    errors: String,
}

impl Example {
    /// Runs from a folder that has no shaders.
    fn start(prepare: impl FnOnce(&mut Command) -> &mut Command) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cube"));
        command.current_dir("/").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET").stderr(Stdio::piped());
        Self(prepare(&mut command).spawn().unwrap())
    }

    fn ending(&mut self) -> Option<Ending> {
        let status = self.0.try_wait().unwrap()?;
        let mut errors = String::new();
        if let Some(mut pipe) = self.0.stderr.take() {
            pipe.read_to_string(&mut errors).unwrap();
        }
        Some(Ending { status, errors })
    }

    fn assert_running(&mut self) {
        if let Some(Ending { status, errors }) = self.ending() {
            panic!("the example ended early, with {status}:\n{errors}");
        }
    }

    fn window(&mut self, screen: &Screen) -> Window {
        eventually("a window", || {
            self.assert_running();
            screen.shown_window().ok_or("none is shown".into())
        })
    }

    fn wait(&mut self) -> Ending {
        eventually("the example to end", || self.ending().ok_or("it still runs".into()))
    }

    fn assert_ends_well(mut self) {
        let Ending { status, errors } = self.wait();
        assert!(status.success(), "{status}:\n{errors}");
        assert!(!errors.contains("layout-runtime"), "a check at the draw found something:\n{errors}");
    }

    fn assert_fails_with(mut self, message: &str) {
        let Ending { status, errors } = self.wait();
        assert_eq!(status.code(), Some(1), "{errors}");
        assert!(errors.lines().any(|line| line.starts_with("error: ") && line.contains(message)), "{errors}");
    }
}

impl Drop for Example {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The faces in view, if the window shows the cube as it should be at some moment of its spin.
fn faces_shown(example: &mut Example, screen: &Screen, window: Window) -> Result<BTreeSet<Face>, String> {
    example.assert_running();
    screen.while_frozen(|| {
        let picture = screen.picture(window);
        picture.compare(&Model::at(picture.likeliest_moment()))
    })
}

#[test]
fn draws_every_face_and_follows_a_resize() {
    let screen = Screen::connect();
    let mut example = Example::start(|command| command);
    let window = example.window(&screen);
    eventually("the cube", || faces_shown(&mut example, &screen, window));

    screen.resize(window, Size { width: 200, height: 240 });
    let mut seen = BTreeSet::new();
    eventually("each face, in the resized window", || {
        seen.extend(faces_shown(&mut example, &screen, window)?);
        if seen.len() == Face::ALL.len() { Ok(()) } else { Err(format!("only {seen:?} came into view")) }
    });

    screen.ask_to_close(window);
    example.assert_ends_well();
}

#[test]
fn follows_a_saved_shader_and_outlives_a_mistake() {
    let screen = Screen::connect();
    let log = concat!(env!("CARGO_TARGET_TMPDIR"), "/cube-errors.txt");
    let mut example = Example::start(|command| command.stderr(fs::File::create(log).unwrap()));
    let window = example.window(&screen);
    eventually("the cube", || faces_shown(&mut example, &screen, window));

    let shader = concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/cube.frag");
    let original = fs::read_to_string(shader).unwrap();
    let white_pixels = || screen.picture(window).colors.iter().filter(|color| color.min_element() == 255.0).count();
    assert_eq!(white_pixels(), 0);
    fs::write(shader, original.replace("vec4(lit_color, 1.0)", "vec4(1.0)")).unwrap();
    eventually("a white cube", || (white_pixels() > 1000).then_some(()).ok_or("it has its colours".into()));

    fs::write(shader, original.replace("vec4(lit_color, 1.0)", "misspelt")).unwrap();
    eventually("the error", || {
        let errors = fs::read_to_string(log).unwrap();
        if errors.contains("cube.frag:8") && errors.contains("misspelt") { Ok(()) } else { Err(errors) }
    });
    let first = screen.picture(window).colors;
    eventually("the old cube to spin on", || {
        example.assert_running();
        (screen.picture(window).colors != first && white_pixels() > 1000).then_some(()).ok_or("it does not".into())
    });

    fs::write(shader, original).unwrap();
    eventually("the cube as it was", || faces_shown(&mut example, &screen, window));
}

#[test]
fn ends_on_escape() {
    let screen = Screen::connect();
    let mut example = Example::start(|command| command);
    let window = example.window(&screen);
    // winit shows a window before it listens to it.
    eventually("the cube", || faces_shown(&mut example, &screen, window));
    screen.press_escape(window);
    example.assert_ends_well();
}

#[test]
fn says_that_there_is_no_display() {
    Example::start(|command| command.env_remove("DISPLAY")).assert_fails_with("DISPLAY");
}

#[test]
fn says_that_the_driver_is_too_old() {
    Example::start(|command| command.env("MESA_GL_VERSION_OVERRIDE", "2.1"))
        .assert_fails_with("cannot start OpenGL 3.3");
}
