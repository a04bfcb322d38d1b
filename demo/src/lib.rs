//! Scenes that prove `layout-runtime` on a real driver. They know nothing of a command line or a
//! window, so any host can run them.

mod audit;
mod frame;
mod glsl;
mod meshes;
mod scenes;
mod size;

pub use audit::{Audit, Row, Table};
pub use frame::Frame;
pub use glsl::Glsl;
pub use scenes::{Opened, Scene, SceneName};
pub use size::Size;
