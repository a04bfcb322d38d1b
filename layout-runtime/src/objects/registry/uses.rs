//! What the user has attached to, built for and set on a program, which a reload verifies and does again.
//!
//! An entry stays when an edit stops using its block, input or uniform, so that the edit back finds it.

use super::blocks::BlockLayout;
use crate::driver::hash::QuickMap;
use crate::layout::{GlslType, ValueType, block::shape::Shape};
use crate::verify::{BlockKind, Input, vertex::AttributeMap, vertex_type::VertexType};
use std::cell::{Cell, Ref, RefCell, RefMut};
use std::{collections::HashSet, rc::Rc};

#[derive(Debug)]
pub(crate) struct ProgramUses {
    /// The GL program that is current, which each reload replaces.
    pub program: Cell<glow::Program>,
    /// The number of reloads that have succeeded. A GL program's name cannot tell that, since drivers reuse names.
    pub reloads: Cell<u64>,
    /// The names of the blocks that any version before a reload has read.
    pub earlier_blocks: RefCell<HashSet<String>>,
    /// The same for the plain uniforms.
    pub earlier_uniforms: RefCell<HashSet<String>>,
    blocks: RefCell<Vec<BlockUse>>,
    vertices: RefCell<Vec<Rc<VertexUse>>>,
    /// The last location of each input that any version of the program had, with the latest first.
    inputs: RefCell<Vec<Input>>,
    /// The values by their uniform's name.
    values: RefCell<QuickMap<Box<str>, Vec<Rc<KeptValue>>>>,
    /// The number of values that have been kept.
    clock: Cell<u64>,
}

/// A block that was given a binding point.
#[derive(Debug)]
pub(crate) struct BlockUse {
    pub kind: BlockKind,
    pub name: String,
    pub binding: u32,
    /// The `binding` that the last version which read the block had in its text.
    pub declared: Option<u32>,
    /// The layout of each type that was attached to it. There is none if the shader or a raw call gave it the binding.
    pub layouts: Vec<BlockLayout>,
}

/// How vertex arrays feed the program. All that do so in the same way share one, and each holds its `Rc`.
#[derive(Debug, PartialEq)]
pub(crate) struct VertexUse {
    pub types: Vec<VertexType>,
    /// The names of the inputs that need no field.
    pub others: Vec<String>,
    /// The type of the constant for each of `others`. It is empty for `configure`.
    pub constants: Vec<ValueType>,
    pub map: AttributeMap,
    /// The vertex array is the user's own, so nothing tells when it is deleted.
    pub is_configured: bool,
}

/// A value that was given to plain uniforms.
#[derive(Debug)]
pub(crate) struct KeptValue {
    /// The uniform's name. It is empty for `PlainUniforms`.
    pub name: Box<str>,
    pub set_by: SetBy,
    /// The number of elements, if it is a slice or was read back from an array.
    pub len: usize,
    words: RefCell<Vec<u32>>,
    /// When it was kept, by the clock of its `ProgramUses`. Values may overlap, and the later one wins.
    time: Cell<u64>,
}

#[derive(Debug)]
pub(crate) enum SetBy {
    /// `set_uniform`. The words are in the layout of std430.
    SetUniform(&'static Shape),
    /// `PlainUniforms`, which holds the value's `Rc` while it lives. The words are in the layout of std140, and there
    /// are none until the first `set`.
    PlainUniforms(PlainUse),
    /// A reload, which read the value back from GL. The words are as `glUniform*` takes them.
    Reload { ty: GlslType, is_array: bool },
}

/// What a `PlainUniforms` was made with.
#[derive(Debug)]
pub(crate) struct PlainUse {
    pub shape: &'static Shape,
    /// The names of the uniforms that need no field.
    pub others: Vec<String>,
    /// The fields that the shader did not declare then. Only these can be misspelt.
    pub undeclared: Vec<String>,
}

impl SetBy {
    /// Compares types by address, which is quick. Equal types that this misses are only kept once more.
    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::SetUniform(own), Self::SetUniform(other)) => std::ptr::eq(*own, *other),
            (Self::PlainUniforms(own), Self::PlainUniforms(other)) => {
                std::ptr::eq(own.shape, other.shape) && own.others == other.others
            }
            (Self::Reload { ty, is_array }, Self::Reload { ty: other_ty, is_array: other_is_array }) => {
                ty == other_ty && is_array == other_is_array
            }
            _ => false,
        }
    }
}

impl KeptValue {
    pub(crate) fn words(&self) -> Vec<u32> {
        self.words.borrow().clone()
    }
}

impl ProgramUses {
    pub(crate) fn new(program: glow::Program) -> Self {
        Self {
            program: Cell::new(program),
            reloads: Cell::new(0),
            earlier_blocks: RefCell::default(),
            earlier_uniforms: RefCell::default(),
            blocks: RefCell::default(),
            vertices: RefCell::default(),
            inputs: RefCell::default(),
            values: RefCell::default(),
            clock: Cell::new(0),
        }
    }

    /// Whether an earlier version has read the uniform `name`, or a value was set under that name.
    pub(crate) fn had_uniform(&self, name: &str) -> bool {
        self.earlier_uniforms.borrow().contains(name) || self.has_value(name, |by| matches!(by, SetBy::SetUniform(_)))
    }

    pub(crate) fn blocks(&self) -> Ref<'_, Vec<BlockUse>> {
        self.blocks.borrow()
    }

    pub(crate) fn has_block(&self, kind: BlockKind, name: &str) -> bool {
        self.blocks().iter().any(|known| known.kind == kind && known.name == name)
    }

    /// The entry for a block that reads `binding`, which is a new one if there is none.
    pub(crate) fn block(&self, kind: BlockKind, name: &str, binding: u32) -> RefMut<'_, BlockUse> {
        RefMut::map(self.blocks.borrow_mut(), |blocks| {
            let index = blocks.iter().position(|known| known.kind == kind && known.name == name).unwrap_or_else(|| {
                blocks.push(BlockUse { kind, name: name.into(), binding, declared: None, layouts: Vec::new() });
                blocks.len() - 1
            });
            blocks[index].binding = binding;
            &mut blocks[index]
        })
    }

    /// Records that a block reads `binding`, and that it was verified against `layout`.
    pub(crate) fn note_attached(&self, kind: BlockKind, name: &str, binding: u32, layout: &BlockLayout) {
        let mut block = self.block(kind, name, binding);
        if !block.layouts.iter().any(|known| known.is_same(layout)) {
            block.layouts.push(layout.clone());
        }
    }

    /// Those of the vertex arrays that may still be alive.
    pub(crate) fn vertices(&self) -> Ref<'_, Vec<Rc<VertexUse>>> {
        self.vertices.borrow_mut().retain(|known| known.is_configured || Rc::strong_count(known) > 1);
        self.vertices.borrow()
    }

    /// Records a vertex array. A `configure` replaces the one before it of the same types.
    pub(crate) fn note_vertices(&self, new: VertexUse) -> Rc<VertexUse> {
        if let Some(same) = self.vertices().iter().find(|known| ***known == new) {
            return same.clone();
        }
        let mut all = self.vertices.borrow_mut();
        all.retain(|known| !(new.is_configured && known.is_configured && known.types == new.types));
        let new = Rc::new(new);
        all.push(new.clone());
        new
    }

    /// The inputs of the versions before the last reload, with the latest first.
    pub(crate) fn earlier_inputs(&self) -> Vec<Input> {
        self.inputs.borrow().clone()
    }

    /// Records the inputs of the current program, and returns those of every version.
    pub(crate) fn note_inputs(&self, mut current: Vec<Input>) -> Vec<Input> {
        let mut earlier = self.inputs.take();
        earlier.retain(|old| current.iter().all(|input| input.name != old.name));
        current.append(&mut earlier);
        self.inputs.replace(current.clone());
        current
    }

    /// Every value, with the oldest first.
    pub(crate) fn values(&self) -> Vec<Rc<KeptValue>> {
        let mut all = Vec::from_iter(self.values.borrow().values().flatten().cloned());
        all.sort_by_key(|value| value.time.get());
        all
    }

    /// Whether the uniform `name` has a value that `is_wanted` accepts.
    pub(crate) fn has_value(&self, name: &str, is_wanted: impl Fn(&SetBy) -> bool) -> bool {
        self.values.borrow().get(name).into_iter().flatten().any(|value| is_wanted(&value.set_by))
    }

    /// Whether `set_uniform` has since set the same name, with another type or length.
    pub(crate) fn is_replaced(&self, value: &KeptValue) -> bool {
        let is_later = |other: &Rc<KeptValue>| matches!(other.set_by, SetBy::SetUniform(_)) && other.time > value.time;
        self.values.borrow().get(&value.name).into_iter().flatten().any(is_later)
    }

    /// The entry for such a value, which is a new and empty one if there is none.
    #[inline]
    pub(crate) fn value(&self, name: &str, set_by: SetBy, len: usize) -> Rc<KeptValue> {
        let mut values = self.values.borrow_mut();
        let is_same = |known: &&Rc<KeptValue>| known.len == len && known.set_by.is_same(&set_by);
        if let Some(known) = values.get(name).into_iter().flatten().find(is_same) {
            return known.clone();
        }
        let new = Rc::new(KeptValue { name: name.into(), set_by, len, words: RefCell::default(), time: Cell::new(0) });
        values.entry(name.into()).or_default().push(new.clone());
        new
    }

    /// Makes `value` the latest one, and lets `pack` fill its `size` bytes.
    #[inline]
    pub(crate) fn keep(&self, value: &KeptValue, size: usize, pack: impl FnOnce(&mut [u8])) {
        // The words are taken out, since `pack` runs the user's conversions, which may set the same uniform.
        let mut words = value.words.take();
        words.resize(size / 4, 0);
        pack(bytemuck::cast_slice_mut(&mut words));
        value.words.replace(words);
        self.clock.set(self.clock.get() + 1);
        value.time.set(self.clock.get());
    }
}
