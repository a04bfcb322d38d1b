//! What is known about a program's plain uniforms, samplers and images.

use crate::driver::{Uniform, textures::TextureTarget};
use crate::layout::GlslType;
use crate::verify::Report;
use std::cell::{Cell, RefCell};
use std::{collections::HashMap, ffi::CString, rc::Rc};

/// How far a uniform is known to be set. For an array, setting any element counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum UniformState {
    #[default]
    Untouched,
    /// The user's code has a field or a name for it, and has not set it yet.
    Named,
    /// This crate last set it to a matrix of zeros.
    ZeroMatrix,
    /// It needs no further check.
    Set,
}

/// One uniform's state, which the code that sets it shares with the checks.
pub(crate) type SharedState = Rc<Cell<UniformState>>;

/// The state of each uniform, by the driver's name for it.
#[derive(Debug, Default)]
pub(crate) struct UniformStates(RefCell<HashMap<String, SharedState>>);

impl UniformStates {
    pub(crate) fn of(&self, name: &str) -> SharedState {
        self.0.borrow_mut().entry(name.into()).or_default().clone()
    }

    /// Like `of`, and records that the user's code has a field or a name for the uniform.
    pub(crate) fn named(&self, name: &str) -> SharedState {
        let state = self.of(name);
        if state.get() == UniformState::Untouched {
            state.set(UniformState::Named);
        }
        state
    }
}

/// An active plain uniform that is a scalar, vector or matrix, or an array of them.
#[derive(Debug)]
pub(crate) struct ProgramValue {
    pub uniform: Uniform,
    /// Its index among the active uniforms.
    pub index: u32,
    pub state: SharedState,
    pub has_initialiser: bool,
    /// The source is known, and gives it no `location` through which raw calls could set it.
    pub needs_lookup: bool,
}

/// An active sampler or image, or one element of an array of them.
#[derive(Debug)]
pub(crate) struct ProgramSampler {
    pub name: CString,
    pub ty: GlslType,
    /// This is `None` for an image.
    pub target: Option<TextureTarget>,
    /// Its index among the active uniforms.
    pub index: u32,
    /// This is `None` in a program of the user's own, where a relink may end a location at any time.
    pub location: Option<glow::UniformLocation>,
    pub state: SharedState,
    /// The source is known, and gives it no `binding` and no `location`.
    pub needs_lookup: bool,
    /// The unit that it reads during the current check. `None` if no stage in use has it.
    pub unit: Cell<Option<u32>>,
}

/// A report to give at a draw if nothing has set the uniform by then.
#[derive(Debug)]
pub(crate) struct Misspelling {
    pub state: SharedState,
    /// The location of a sampler or an image. For an array it is that of the last element, since the first is often
    /// meant to be on unit 0.
    pub sampler: Option<glow::UniformLocation>,
    pub report: Report,
}
