//! The scenes. Each file is an example of the public API.

mod instances;
mod interleaved;
mod mismatch;
mod particles;
mod terrain;
mod torus;
mod torus_lights;
mod triangle;
mod ubo_cubes;

use crate::{audit::Audit, failure::Failure, glsl::Glsl, host::Frame};
use clap::ValueEnum;
use layout_runtime::{Error, Gpu};
use std::fmt;

pub(crate) trait Scene {
    /// The GLSL that its shaders need.
    fn glsl() -> Glsl
    where
        Self: Sized,
    {
        Glsl::V330
    }

    fn new(gpu: &Gpu) -> Result<Self, Error>
    where
        Self: Sized;

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error>;

    /// Prints its blocks and vertex types beside the driver's.
    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Failure>;

    /// Text that goes with its picture.
    fn remark(&self) -> Option<String> {
        None
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum SceneName {
    /// Red, green and blue corners, from separate position and colour buffers
    Triangle,
    /// An indexed cube, from one interleaved buffer
    Interleaved,
    /// Four programs that share one uniform buffer
    UboCubes,
    /// A height field in GLSL 150, with positions and then colours in one buffer
    Terrain,
    /// Diffuse, specular, two-sided and flat lighting
    Torus,
    /// 10,000 cubes in one draw
    Instances,
    /// A fountain, advanced by a compute shader
    Particles,
    /// A naive repr(C) upload on the left, and the derived one on the right
    Mismatch,
}

impl SceneName {
    /// The scene; or, if the context cannot run it, a line that says why it is left out.
    pub(crate) fn open_or_report(self, gpu: &Gpu) -> Result<Option<Box<dyn Scene>>, Failure> {
        match self {
            Self::Triangle => self.open::<triangle::Triangle>(gpu),
            Self::Interleaved => self.open::<interleaved::Interleaved>(gpu),
            Self::UboCubes => self.open::<ubo_cubes::UboCubes>(gpu),
            Self::Terrain => self.open::<terrain::Terrain>(gpu),
            Self::Torus => self.open::<torus::Torus>(gpu),
            Self::Instances => self.open::<instances::Instances>(gpu),
            Self::Particles => self.open::<particles::Particles>(gpu),
            Self::Mismatch => self.open::<mismatch::Mismatch>(gpu),
        }
    }

    fn open<S: Scene + 'static>(self, gpu: &Gpu) -> Result<Option<Box<dyn Scene>>, Failure> {
        match S::glsl().missing(gpu) {
            Some(missing) => say!("{self}: left out, since {} has no {missing}", gpu.version()).map(|()| None),
            None => Ok(Some(Box::new(S::new(gpu)?))),
        }
    }
}

impl fmt::Display for SceneName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}
