//! Tells whether a name still stands for the same program. The user may link one of their own again, or delete
//! it, and some drivers then give its name to the next one.

use crate::driver::{Backend, Linked, hash::Digest};
use glow::HasContext;
use std::cell::{Cell, OnceCell};

/// A quick look compares this many variables, and the next look goes on from there.
const VARIABLES_AT_A_LOOK: usize = 16;

/// Past this many, a variable is first asked about when a look comes to it. Mesa takes quadratic time for them all.
const VARIABLES_AT_FIRST: usize = 1024;

/// One of the driver's lists about a program.
#[derive(Clone, Copy, Debug)]
enum List {
    Inputs,
    UniformBlocks,
    StorageBlocks,
    Uniforms,
    BufferVariables,
}

impl List {
    const OUTLINE: [Self; 3] = [Self::Inputs, Self::UniformBlocks, Self::StorageBlocks];
    const VARIABLES: [Self; 2] = [Self::Uniforms, Self::BufferVariables];

    fn interface(self) -> u32 {
        match self {
            Self::Inputs => glow::PROGRAM_INPUT,
            Self::UniformBlocks => glow::UNIFORM_BLOCK,
            Self::StorageBlocks => glow::SHADER_STORAGE_BLOCK,
            Self::Uniforms => glow::UNIFORM,
            Self::BufferVariables => glow::BUFFER_VARIABLE,
        }
    }

    /// What only a link can change.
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
struct Variable {
    list: List,
    index: u32,
    digest: OnceCell<Digest>,
}

/// A program's interface as it was.
#[derive(Debug)]
pub(crate) struct Signature {
    /// The inputs, the blocks and the number of variables.
    outline: Digest,
    variables: Vec<Variable>,
    next: Cell<usize>,
}

impl Signature {
    pub(crate) fn of(program: &Linked<'_>) -> Self {
        let variables_of =
            |list| (0..program.count(list)).map(move |index| Variable { list, index, digest: OnceCell::new() });
        let variables = List::VARIABLES.into_iter().flat_map(variables_of).collect();
        let signature = Self { outline: program.outline(), variables, next: Cell::new(0) };
        signature.variables.iter().take(VARIABLES_AT_FIRST).for_each(|variable| _ = variable.is_in(program));
        signature
    }

    /// Compares the outline, and some of the variables.
    pub(crate) fn matches(&self, program: &Linked<'_>) -> bool {
        let first = self.next.get();
        let end = self.variables.len().min(first + VARIABLES_AT_A_LOOK);
        let is_same = self.outline == program.outline()
            && self.variables[first..end].iter().all(|variable| variable.is_in(program));
        // After a difference, the next call compares the same variables, and so gives the same answer.
        if is_same {
            self.next.set(if end == self.variables.len() { 0 } else { end });
        }
        is_same
    }
}

impl Variable {
    fn is_in(&self, program: &Linked<'_>) -> bool {
        let now = program.digest(self.list, self.index);
        *self.digest.get_or_init(|| now) == now
    }
}

/// With a loader, and GL 4.3 or ES 3.1, these allocate nothing. glow's own queries allocate for each name.
impl Linked<'_> {
    fn outline(&self) -> Digest {
        let mut outline = Digest::of(List::VARIABLES.map(|list| self.count(list)));
        for list in List::OUTLINE {
            outline = (0..self.count(list)).fold(outline, |rest, index| Digest::of((rest, self.digest(list, index))));
        }
        outline
    }

    /// The inputs as any `glow::Context` for this GL context sees them.
    pub(crate) fn inputs_digest(&self) -> Digest {
        // SAFETY: the program is linked.
        let count = unsafe { self.driver.gl.get_active_attributes(self.raw) };
        Digest::of(Vec::from_iter((0..count).map(|index| self.digest_by_glow(List::Inputs, index))))
    }

    fn count(&self, list: List) -> u32 {
        let gl = self.driver.gl;
        // SAFETY: the program is linked.
        unsafe {
            match (self.resources(), list) {
                (Ok(resources), _) => resources.count(list.interface()),
                (Err(_), List::Inputs) => gl.get_active_attributes(self.raw),
                (Err(_), List::Uniforms) => gl.get_active_uniforms(self.raw),
                (Err(_), List::UniformBlocks) => {
                    gl.get_program_parameter_i32(self.raw, glow::ACTIVE_UNIFORM_BLOCKS) as u32
                }
                (Err(_), List::StorageBlocks | List::BufferVariables) => 0,
            }
        }
    }

    /// `index` is below the list's count.
    fn digest(&self, list: List, index: u32) -> Digest {
        let Ok(resources) = self.resources() else { return self.digest_by_glow(list, index) };
        let properties = list.properties(self.driver.capabilities.quirks.input_components);
        resources.digest(list.interface(), index, properties)
    }

    fn digest_by_glow(&self, list: List, index: u32) -> Digest {
        let gl = self.driver.gl;
        let program = self.raw;
        // SAFETY: the index is below the driver's count, and each name is the driver's own.
        unsafe {
            match list {
                List::Inputs => Digest::of(gl.get_active_attribute(program, index).map(|input| {
                    Digest::of((&input.name, input.atype, input.size, gl.get_attrib_location(program, &input.name)))
                })),
                List::Uniforms => Digest::of(gl.get_active_uniform(program, index).map(|uniform| {
                    let place = self.driver.uniform_query(self).ok().map(|query| {
                        [glow::UNIFORM_BLOCK_INDEX, glow::UNIFORM_OFFSET, glow::UNIFORM_IS_ROW_MAJOR]
                            .map(|property| query(index, property))
                    });
                    Digest::of((&uniform.name, uniform.utype, uniform.size, place))
                })),
                // glow's query for a block's name would take the caller's GL errors.
                _ => {
                    Digest::of(gl.get_active_uniform_block_parameter_i32(program, index, glow::UNIFORM_BLOCK_DATA_SIZE))
                }
            }
        }
    }
}
