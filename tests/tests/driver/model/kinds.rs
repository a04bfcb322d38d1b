//! The kinds of buffer, and what each can do. To the model, every buffer holds a list of words.

use super::programs::{Block, Input, Target};
use crate::streams::modes;
use layout_runtime::StreamMode;
use layout_tests::Context;

/// The number of words in a block of fixed size.
pub(super) const BLOCK_WORDS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Uniform(Memory),
    UniformArray,
    Reflected,
    Storage(Memory),
    /// A std430 storage block that ends in a runtime-sized array.
    List(Memory),
    /// The same in std140.
    List140,
    Vertices(Input, Memory),
    /// A `ByteBuffer` in which the attributes of all the inputs are interleaved.
    Bytes,
    Indices(Width, Memory),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Memory {
    Own,
    /// A range of a `SharedBuffer`.
    Shared,
    Stream(StreamMode),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Width {
    U8,
    U16,
    U32,
}

/// How a buffer describes its vertices. `replace` takes a buffer that describes them as the old one did.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Description {
    VertexStruct,
    StorageBlock,
    ByteAttribute,
}

impl Kind {
    /// Every kind that the context has.
    pub(super) fn all(context: &Context) -> Vec<Self> {
        let mut kinds = vec![Self::UniformArray, Self::Reflected, Self::List140, Self::Bytes];
        for memory in modes(context).into_iter().map(Memory::Stream).chain([Memory::Own, Memory::Shared]) {
            kinds.extend([Self::Uniform(memory), Self::Storage(memory)]);
            kinds.extend(Input::ALL.map(|input| Self::Vertices(input, memory)));
            if memory != Memory::Shared {
                kinds.push(Self::List(memory));
                kinds.extend([Width::U8, Width::U16, Width::U32].map(|width| Self::Indices(width, memory)));
            }
        }
        kinds.retain(|kind| context.profile.is_modern() || !kind.is_storage());
        kinds
    }

    /// The blocks that it can be attached to.
    pub(super) fn blocks(self) -> &'static [Block] {
        match self {
            Self::Uniform(_) | Self::UniformArray => &[Block::Single, Block::Left, Block::Right],
            Self::Reflected => &[Block::Loose],
            Self::Storage(_) => &[Block::Stored],
            Self::List(_) => &[Block::List],
            Self::List140 => &[Block::List140],
            Self::Vertices(..) | Self::Bytes | Self::Indices(..) => &[],
        }
    }

    /// `None` if it cannot feed that input.
    pub(super) fn description(self, input: Input) -> Option<Description> {
        match (self, input) {
            (Self::Vertices(own, _), _) if own == input => Some(Description::VertexStruct),
            (Self::List(Memory::Own), Input::Number) | (Self::List140, Input::Pair) => Some(Description::StorageBlock),
            (Self::Bytes, _) => Some(Description::ByteAttribute),
            _ => None,
        }
    }

    pub(super) fn is_storage(self) -> bool {
        self.blocks().iter().any(|block| block.target() == Target::Storage)
    }

    pub(super) fn is_indices(self) -> bool {
        matches!(self, Self::Indices(..))
    }

    pub(super) fn has_fixed_size(self) -> bool {
        match self {
            Self::Uniform(_) | Self::Reflected | Self::Storage(_) => true,
            Self::UniformArray | Self::List(_) | Self::List140 => false,
            Self::Vertices(..) | Self::Bytes | Self::Indices(..) => false,
        }
    }

    /// `None` for a kind that always has a buffer of its own.
    pub(super) fn memory(self) -> Option<Memory> {
        match self {
            Self::Uniform(memory)
            | Self::Storage(memory)
            | Self::List(memory)
            | Self::Vertices(_, memory)
            | Self::Indices(_, memory) => Some(memory),
            Self::UniformArray | Self::Reflected | Self::List140 | Self::Bytes => None,
        }
    }

    pub(super) fn is_stream(self) -> bool {
        matches!(self.memory(), Some(Memory::Stream(_)))
    }

    /// Whether a buffer of this kind whose words are all 0 is made by `zeroed`.
    pub(super) fn can_be_zeroed(self) -> bool {
        matches!(self, Self::Storage(Memory::Own) | Self::List(Memory::Own))
    }

    pub(super) fn can_extend(self) -> bool {
        matches!(self, Self::Vertices(..) | Self::Indices(..)) && !self.is_stream()
    }
}
