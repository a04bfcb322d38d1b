//! The objects of one sequence, each beside what the model knows of it.

use super::dice::Dice;
use super::draws::Pixel;
use super::handles::Handle;
use super::kinds::{BLOCK_WORDS, Kind};
use super::log;
use super::programs::{Block, Input, Interface, Linked, Locations, Origin, Point, ShaderFiles, Tint};
use layout_runtime::{DrawChecks, PlainUniforms, SharedBuffer, VertexArray};
use layout_tests::{Canvas, Context};
use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BufferId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ProgramId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ArrayId(pub usize);

pub(super) struct Contents {
    pub kind: Kind,
    pub words: Vec<u32>,
}

/// What a binding point holds. Only a `UniformArray` has a `value` other than 0.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub buffer: BufferId,
    pub value: usize,
}

pub(super) struct Program {
    pub linked: Linked,
    /// Its shaders, if it was built from files.
    pub files: Option<ShaderFiles>,
    pub origin_setter: PlainUniforms<Origin>,
    pub tint_setter: PlainUniforms<Tint>,
    pub interface: Interface,
    pub was_reloaded: bool,
    /// The binding point of each block that has been attached.
    pub points: BTreeMap<Block, Point>,
    pub tint: u32,
}

/// What an array has for one input. The divisor is `None` for a buffer that advances with each vertex.
#[derive(Clone, Copy, Debug)]
pub(super) enum Feed {
    Buffer { buffer: BufferId, divisor: Option<usize> },
    Constant(u32),
}

pub(super) struct Array {
    pub handle: VertexArray,
    pub feeds: BTreeMap<Input, Feed>,
    pub indices: Option<BufferId>,
    /// The program for which it was built or last relinked.
    pub program: ProgramId,
    /// The inputs that this program had then.
    pub linked_for: Locations,
    /// That program had been reloaded, so the array may also feed inputs that it no longer had.
    pub may_feed_more: bool,
}

pub(super) struct World<'a> {
    pub context: &'a Context,
    pub canvas: &'a Canvas,
    pub dice: &'a Dice,
    pub checks: DrawChecks,
    pub kinds: Vec<Kind>,
    /// Most lists have this length, so that most draws of a whole array are in range.
    pub usual_len: usize,
    pub shared: SharedBuffer,
    /// Every buffer that was made, since an array may go on reading one whose handle is dropped.
    pub contents: BTreeMap<BufferId, Contents>,
    pub handles: BTreeMap<BufferId, Box<dyn Handle>>,
    pub programs: BTreeMap<ProgramId, Program>,
    pub arrays: BTreeMap<ArrayId, Array>,
    pub bound: BTreeMap<Point, Bound>,
    pub in_use: Option<ProgramId>,
    /// The compute program, which is built for the first dispatch.
    pub inverter: OnceCell<layout_runtime::Program>,
    /// What has been drawn since the canvas was last read, by the pixel's number.
    pub pixels: BTreeMap<usize, Pixel>,
    /// The pixel at which the next draw starts.
    pub origin: usize,
    pub draws: u64,
    pub last_written: Cell<Option<BufferId>>,
    last_id: usize,
    last_array: Cell<Option<ArrayId>>,
    last_input: Cell<Option<Input>>,
}

impl<'a> World<'a> {
    pub(super) fn new(context: &'a Context, canvas: &'a Canvas, dice: &'a Dice, checks: DrawChecks) -> Self {
        log(format!("check_draws({checks:?})"));
        context.gpu.check_draws(checks);
        Self {
            context,
            canvas,
            dice,
            checks,
            kinds: Kind::all(context),
            usual_len: 3 + dice.up_to(5),
            shared: SharedBuffer::new(&context.gpu).unwrap(),
            contents: BTreeMap::new(),
            handles: BTreeMap::new(),
            programs: BTreeMap::new(),
            arrays: BTreeMap::new(),
            bound: BTreeMap::new(),
            in_use: None,
            inverter: OnceCell::new(),
            pixels: BTreeMap::new(),
            origin: 0,
            draws: 0,
            last_written: Cell::new(None),
            last_id: 0,
            last_array: Cell::new(None),
            last_input: Cell::new(None),
        }
    }

    pub(super) fn new_id(&mut self) -> usize {
        self.last_id += 1;
        self.last_id
    }

    /// One of the buffers that still have a handle, of a kind that `fits`.
    pub(super) fn pick_buffer(&self, fits: impl Fn(Kind) -> bool) -> Option<BufferId> {
        self.dice.pick(self.handles.keys().copied().filter(|buffer| fits(self.contents[buffer].kind)))
    }

    pub(super) fn pick_program(&self) -> Option<ProgramId> {
        self.dice.pick(self.programs.keys().copied())
    }

    pub(super) fn pick_array(&self) -> Option<ArrayId> {
        self.dice.pick_again(&self.last_array, self.arrays.keys().copied())
    }

    pub(super) fn pick_input(&self) -> Input {
        self.dice.pick_again(&self.last_input, Input::ALL).unwrap()
    }

    /// `len` words for a buffer of this kind. Indices stay below the largest `u8`, which would restart a primitive.
    pub(super) fn words(&self, kind: Kind, len: usize) -> Vec<u32> {
        let last_vertex = self.dice.one_of([1, self.usual_len - 1, self.usual_len - 1, self.usual_len + 2]);
        let word = |_| if kind.is_indices() { self.dice.up_to(last_vertex) as u32 } else { self.dice.word() };
        (0..len).map(word).collect()
    }

    /// Whole contents for a buffer of this kind. A few are long enough to make it grow, and a few are empty.
    pub(super) fn whole_contents(&self, kind: Kind) -> Vec<u32> {
        let len = match self.dice.up_to(7) {
            0 => self.dice.up_to(self.usual_len),
            1 | 2 => self.usual_len + self.dice.up_to(40),
            _ => self.usual_len,
        };
        match kind {
            Kind::UniformArray => self.words(kind, len * BLOCK_WORDS),
            _ if kind.can_be_zeroed() && self.dice.one_in(5) => {
                vec![0; if kind.has_fixed_size() { BLOCK_WORDS } else { len }]
            }
            _ if kind.has_fixed_size() => self.words(kind, BLOCK_WORDS),
            _ => self.words(kind, len),
        }
    }

    /// The words that `block` reads, or `None` if it is not attached or its binding point has no value.
    pub(super) fn block_words(&self, program: ProgramId, block: Block) -> Option<Vec<u32>> {
        let Bound { buffer, value } = self.bound.get(self.programs[&program].points.get(&block)?)?;
        let Contents { kind, words } = &self.contents[buffer];
        match kind {
            Kind::List(_) | Kind::List140 => Some([&[words.len() as u32], &words[..]].concat()),
            _ => words.chunks(BLOCK_WORDS).nth(*value).map(Vec::from),
        }
    }
}
