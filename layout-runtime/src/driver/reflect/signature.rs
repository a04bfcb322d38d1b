//! Detects that a GL name no longer stands for the same program. The user may relink a program of their own, or delete
//! it, and some drivers then give its name to the next one.

use super::uniforms::LocatedUniform;
use crate::driver::{Backend, Linked, hash::Digest};
use glow::HasContext;
use std::cell::{Cell, OnceCell};

/// A comparison at a draw takes this many variables, and the next comparison goes on from there.
const VARIABLES_PER_DRAW: usize = 16;

/// A comparison before uniforms are set takes this many of them. It is bounded since Mesa searches a list for each.
const UNIFORMS_PER_SET: usize = 256;

/// Variables beyond this count are hashed lazily, since Mesa takes quadratic time to query them all.
const EAGER_VARIABLES: usize = 1024;

/// One of a program's lists of resources.
#[derive(Clone, Copy, Debug)]
enum Interface {
    Inputs,
    UniformBlocks,
    StorageBlocks,
    Uniforms,
    BufferVariables,
}

impl Interface {
    const OUTLINE: [Self; 3] = [Self::Inputs, Self::UniformBlocks, Self::StorageBlocks];
    const VARIABLES: [Self; 2] = [Self::Uniforms, Self::BufferVariables];

    fn code(self) -> u32 {
        match self {
            Self::Inputs => glow::PROGRAM_INPUT,
            Self::UniformBlocks => glow::UNIFORM_BLOCK,
            Self::StorageBlocks => glow::SHADER_STORAGE_BLOCK,
            Self::Uniforms => glow::UNIFORM,
            Self::BufferVariables => glow::BUFFER_VARIABLE,
        }
    }

    /// The properties to hash, which only a link can change.
    fn properties(self, has_components: bool) -> &'static [u32] {
        use glow::{ARRAY_SIZE, ARRAY_STRIDE, BLOCK_INDEX, IS_ROW_MAJOR, LOCATION, OFFSET, TYPE};
        match self {
            Self::Inputs if has_components => &[TYPE, ARRAY_SIZE, LOCATION, glow::LOCATION_COMPONENT],
            Self::Inputs => &[TYPE, ARRAY_SIZE, LOCATION],
            Self::UniformBlocks | Self::StorageBlocks => &[glow::BUFFER_DATA_SIZE],
            Self::Uniforms => &[TYPE, ARRAY_SIZE, BLOCK_INDEX, OFFSET, IS_ROW_MAJOR],
            Self::BufferVariables => &[TYPE, ARRAY_SIZE, ARRAY_STRIDE, BLOCK_INDEX, OFFSET, IS_ROW_MAJOR],
        }
    }
}

#[derive(Debug)]
struct HashedVariable {
    interface: Interface,
    index: u32,
    digest: OnceCell<Digest>,
}

/// Hashes of a program's interface, to compare it with later.
#[derive(Debug)]
pub(crate) struct Signature {
    /// One hash of the inputs, the blocks and the number of variables.
    outline: Digest,
    variables: Vec<HashedVariable>,
    per_comparison: usize,
    /// The first variable of the next comparison.
    next: Cell<usize>,
}

impl Signature {
    /// The signature of all the program's variables.
    pub(crate) fn of(program: &Linked<'_>) -> Self {
        let variables_of =
            |interface| (0..program.count(interface)).map(move |index| HashedVariable::new(interface, index));
        Self::new(program, Interface::VARIABLES.into_iter().flat_map(variables_of).collect(), VARIABLES_PER_DRAW)
    }

    /// The signature of only these uniforms, beside the outline.
    pub(crate) fn of_uniforms(program: &Linked<'_>, uniforms: &[LocatedUniform]) -> Self {
        let variables = uniforms.iter().map(|uniform| HashedVariable::new(Interface::Uniforms, uniform.index));
        Self::new(program, variables.collect(), UNIFORMS_PER_SET)
    }

    fn new(program: &Linked<'_>, variables: Vec<HashedVariable>, per_comparison: usize) -> Self {
        let signature = Self { outline: program.outline(), variables, per_comparison, next: Cell::new(0) };
        signature.variables.iter().take(EAGER_VARIABLES).for_each(|variable| _ = variable.is_unchanged_in(program));
        signature
    }

    /// Compares the outline and some of the variables, so a change to one variable of many may take several calls to
    /// show.
    pub(crate) fn matches(&self, program: &Linked<'_>) -> bool {
        let first = self.next.get();
        let end = self.variables.len().min(first + self.per_comparison);
        let is_same = self.outline == program.outline()
            && self.variables[first..end].iter().all(|variable| variable.is_unchanged_in(program));
        // After a difference, the next call compares the same variables, and so gives the same answer.
        if is_same {
            self.next.set(if end == self.variables.len() { 0 } else { end });
        }
        is_same
    }
}

impl HashedVariable {
    fn new(interface: Interface, index: u32) -> Self {
        Self { interface, index, digest: OnceCell::new() }
    }

    /// Compares the hash with the one from the first call.
    fn is_unchanged_in(&self, program: &Linked<'_>) -> bool {
        let now = program.digest(self.interface, self.index);
        *self.digest.get_or_init(|| now) == now
    }
}

/// With a loader, and GL 4.3 or ES 3.1, these queries allocate nothing. glow's own queries allocate for each name.
impl Linked<'_> {
    fn outline(&self) -> Digest {
        let mut outline = Digest::of(Interface::VARIABLES.map(|interface| self.count(interface)));
        for interface in Interface::OUTLINE {
            outline = (0..self.count(interface))
                .fold(outline, |rest, index| Digest::of((rest, self.digest(interface, index))));
        }
        outline
    }

    /// A hash of the inputs that uses only glow, so that it is the same with and without a loader.
    pub(crate) fn inputs_digest(&self) -> Digest {
        // SAFETY: the program is linked.
        let count = unsafe { self.driver.gl.get_active_attributes(self.raw) };
        Digest::of(Vec::from_iter((0..count).map(|index| self.digest_by_glow(Interface::Inputs, index))))
    }

    fn count(&self, interface: Interface) -> u32 {
        let gl = self.driver.gl;
        // SAFETY: the program is linked.
        unsafe {
            match (self.resources(), interface) {
                (Ok(resources), _) => resources.count(interface.code()),
                (Err(_), Interface::Inputs) => gl.get_active_attributes(self.raw),
                (Err(_), Interface::Uniforms) => gl.get_active_uniforms(self.raw),
                (Err(_), Interface::UniformBlocks) => {
                    gl.get_program_parameter_i32(self.raw, glow::ACTIVE_UNIFORM_BLOCKS) as u32
                }
                (Err(_), Interface::StorageBlocks | Interface::BufferVariables) => 0,
            }
        }
    }

    /// Hashes one entry of `interface`. `index` is below the interface's count.
    fn digest(&self, interface: Interface, index: u32) -> Digest {
        let Ok(resources) = self.resources() else { return self.digest_by_glow(interface, index) };
        let properties = interface.properties(self.driver.capabilities.quirks.input_components);
        resources.digest(interface.code(), index, properties)
    }

    fn digest_by_glow(&self, interface: Interface, index: u32) -> Digest {
        let gl = self.driver.gl;
        let program = self.raw;
        // SAFETY: the index is below the driver's count, and each name is the driver's own.
        unsafe {
            match interface {
                Interface::Inputs => Digest::of(self.attribute_by_glow(index).map(|input| {
                    Digest::of((&input.name, input.ty, input.size, gl.get_attrib_location(program, &input.name)))
                })),
                Interface::Uniforms => Digest::of(self.uniform_list()(index).map(|uniform| {
                    let place = self.driver.uniform_query(self).ok().map(|query| {
                        [glow::UNIFORM_BLOCK_INDEX, glow::UNIFORM_OFFSET, glow::UNIFORM_IS_ROW_MAJOR]
                            .map(|property| query(index, property))
                    });
                    Digest::of((&uniform.name, uniform.ty, uniform.size, place))
                })),
                // glow's query for a block's name would clear the caller's GL errors, so only its size is hashed.
                _ => {
                    Digest::of(gl.get_active_uniform_block_parameter_i32(program, index, glow::UNIFORM_BLOCK_DATA_SIZE))
                }
            }
        }
    }
}
