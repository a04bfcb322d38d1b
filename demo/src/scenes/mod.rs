//! The scenes. Each file is an example of the public API.

mod culling;
mod instances;
mod interleaved;
mod mismatch;
mod particles;
mod terrain;
mod torus;

mod triangle;
mod ubo_cubes;

use crate::{Audit, Frame, Glsl};
use layout_runtime::{Error, Gpu};
use std::fmt;

/// One picture, which moves with time.
pub trait Scene {
    /// The GLSL that its shaders need.
    fn glsl() -> Glsl
    where
        Self: Sized,
    {
        Glsl::V330
    }

    /// Makes its programs and buffers.
    fn new(gpu: &Gpu) -> Result<Self, Error>
    where
        Self: Sized;

    /// Draws into the bound framebuffer.
    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error>;

    /// Sets its blocks and vertex types beside the driver's.
    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error>;

    /// Text that goes with its tables.
    fn remark(&self) -> Option<String> {
        None
    }
}

/// A scene, or why the context cannot run it.
pub enum Opened {
    /// Ready to draw.
    Scene(Box<dyn Scene>),
    /// A line that names what the context lacks.
    LeftOut(String),
}

/// A scene that is not yet opened. Displays as its name.
#[derive(Clone, Copy)]
pub struct SceneName {
    name: &'static str,
    summary: &'static str,
    glsl: fn() -> Glsl,
    new: fn(&Gpu) -> Result<Box<dyn Scene>, Error>,
}

impl SceneName {
    /// Every scene, the simplest first.
    pub const ALL: [Self; 9] = [
        Self::of::<triangle::Triangle>(
            "triangle",
            "Red, green and blue corners, from separate position and colour buffers",
        ),
        Self::of::<interleaved::Interleaved>("interleaved", "An indexed cube, from one interleaved buffer"),
        Self::of::<ubo_cubes::UboCubes>("ubo-cubes", "Four programs that share one uniform buffer"),
        Self::of::<terrain::Terrain>(
            "terrain",
            "A height field in GLSL 150, with positions and then colours in one buffer",
        ),
        Self::of::<torus::Torus>("torus", "Diffuse, specular, two-sided and flat lighting"),
        Self::of::<instances::Instances>("instances", "10,000 cubes in one draw"),
        Self::of::<particles::Particles>("particles", "A fountain, advanced by a compute shader"),
        Self::of::<culling::Culling>(
            "culling",
            "Culled on the GPU for one indirect draw on the left, and drawn one by one on the right",
        ),
        Self::of::<mismatch::Mismatch>(
            "mismatch",
            "A naive repr(C) upload on the left, and the derived one on the right",
        ),
    ];

    const fn of<S: Scene + 'static>(name: &'static str, summary: &'static str) -> Self {
        Self { name, summary, glsl: S::glsl, new: |gpu| Ok(Box::new(S::new(gpu)?)) }
    }

    /// The scene of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|scene| scene.name == name)
    }

    /// One word.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it shows.
    pub fn summary(self) -> &'static str {
        self.summary
    }

    /// Whether the context has all that the scene needs.
    pub fn runs_on(self, gpu: &Gpu) -> bool {
        (self.glsl)().missing(gpu).is_none()
    }

    /// Makes the scene, if the context can run it.
    pub fn open(self, gpu: &Gpu) -> Result<Opened, Error> {
        match (self.glsl)().missing(gpu) {
            Some(missing) => Ok(Opened::LeftOut(format!("{self}: left out, since {} has no {missing}", gpu.version()))),
            None => (self.new)(gpu).map(Opened::Scene),
        }
    }
}

impl fmt::Display for SceneName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
