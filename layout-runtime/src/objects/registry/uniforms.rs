//! What is known about a program's plain uniforms, samplers and images.

use crate::driver::{Uniform, hash::Digest, textures::TextureTarget};
use crate::layout::GlslType;
use crate::verify::Report;
use std::cell::{Cell, RefCell};
use std::{collections::HashMap, ffi::CString, ops::Range, rc::Rc};

/// How far a uniform is known to be set. For an array, setting any element counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum UniformState {
    #[default]
    Untouched,
    /// The user's code has a field or a name for it, and has not set it yet.
    Named,
    /// It is in an array of structs, past the end of the slice that was given for that.
    LeftOut,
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

/// An active plain uniform.
#[derive(Debug)]
pub(crate) struct ProgramUniform {
    pub uniform: Uniform,
    /// Its index among the active uniforms.
    pub index: u32,
    pub state: SharedState,
    /// The source gives it a value: an initialiser, or a sampler's `binding`.
    pub has_default: bool,
    /// The source is known and gives it no `location`, so raw calls need the program's name to set it.
    pub is_hidden: bool,
    /// The arrays of structs that it lies in, outermost first.
    pub arrays: Vec<EnclosingArray>,
    /// A hash of its name without the indices, which the same member of other elements shares.
    pub member: Digest,
}

/// An array of structs, and one of its elements. Each is a range of the program's uniforms, which are sorted by name.
#[derive(Debug)]
pub(crate) struct EnclosingArray {
    pub whole: Range<usize>,
    pub element: Range<usize>,
}

/// An active sampler or image, or one element of an array of them.
#[derive(Debug)]
pub(crate) struct ProgramSampler {
    pub name: CString,
    /// Its place among the program's uniforms.
    pub position: usize,
    pub ty: GlslType,
    pub kind: UnitKind,
    /// This is `None` in a program of the user's own, where a relink may end a location at any time.
    pub location: Option<glow::UniformLocation>,
    /// The unit that it reads during the current check. `None` if no stage in use has it.
    pub unit: Cell<Option<u32>>,
}

/// Texture units and image units are numbered apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnitKind {
    Texture(TextureTarget),
    Image,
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
