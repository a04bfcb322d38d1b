//! The `show` command.

use crate::failure::Failure;
use crate::host::{Visibility, Window};
use layout_demo::{Frame, Opened, Scene, SceneName, Size};
use layout_runtime::{Api, Gpu};
use std::{num::NonZeroU64, time::Instant};
use winit::application::ApplicationHandler;
use winit::event::{KeyEvent, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::{Key, NamedKey};
use winit::platform::run_on_demand::EventLoopExtRunOnDemand;
use winit::window::WindowId;

/// The fields drop in order, and GL objects need their context.
struct Player {
    scene: Box<dyn Scene>,
    gpu: Gpu,
    window: Window,
    start: Instant,
    shown: u64,
    limit: Option<NonZeroU64>,
    outcome: Result<(), Failure>,
}

pub(crate) fn run(api: Api, name: SceneName, size: Size, limit: Option<NonZeroU64>) -> Result<(), Failure> {
    let (mut events, window) =
        Window::open(api, &format!("layout-demo: {name}"), size, Visibility::Shown).map_err(Failure::NoWindow)?;
    // SAFETY: `Player` drops the `Gpu` and the scene before the window, as does an early return.
    let gpu = unsafe { window.gpu() }?;
    let scene = match name.open(&gpu)? {
        Opened::Scene(scene) => scene,
        Opened::LeftOut(why) => return Err(Failure::Refused(why)),
    };
    let mut player = Player { scene, gpu, window, start: Instant::now(), shown: 0, limit, outcome: Ok(()) };
    // Running on demand keeps the connection to the display open until the window has gone.
    events.run_app_on_demand(&mut player).map_err(|error| Failure::NoWindow(error.to_string()))?;
    player.outcome?;
    say!("{name}: {} frames", player.shown)
}

impl Player {
    fn redraw(&mut self) -> Result<(), Failure> {
        // A minimised window has no pixels.
        let Some(size) = self.window.fit_surface() else { return Ok(()) };
        self.scene.draw(&Frame::begin(&self.gpu, size, self.start.elapsed().as_secs_f32()))?;
        self.shown += 1;
        self.window.present().map_err(Failure::NoWindow)
    }
}

impl ApplicationHandler for Player {
    fn resumed(&mut self, _: &ActiveEventLoop) {
        self.window.request_redraw();
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested
            | WindowEvent::KeyboardInput {
                event: KeyEvent { logical_key: Key::Named(NamedKey::Escape), .. }, ..
            } => events.exit(),
            WindowEvent::Resized(_) => self.window.request_redraw(),
            WindowEvent::RedrawRequested if !events.exiting() => {
                self.outcome = self.redraw();
                if self.outcome.is_err() || self.limit.is_some_and(|limit| self.shown >= limit.get()) {
                    events.exit();
                }
            }
            _ => {}
        }
    }
}
