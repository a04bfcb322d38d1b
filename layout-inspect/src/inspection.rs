//! The declarations of some files, with each block laid out.

use layout_glsl::rust::{Destination, Generated, Math, generate};
use layout_glsl::{Error, Packing, Shader, Variable};
use layout_runtime::__private::lay_out;
use layout_runtime::Block;
use std::collections::{HashMap, HashSet};

/// Displays as tables and byte maps.
#[derive(Debug)]
pub struct Inspection {
    pub(crate) shaders: Vec<Shader>,
    uniforms: Vec<Variable>,
    /// One that several files declare alike is here once.
    pub blocks: Vec<Inspected>,
}

/// One block.
#[derive(Debug)]
pub struct Inspected {
    /// As the shader has it.
    pub declared: layout_glsl::Block,
    /// `None` if the driver chooses.
    pub layout: Result<Option<Block>, Error>,
    pub(crate) vulkan: bool,
}

impl Inspection {
    /// Lays out each block.
    pub fn new(shaders: Vec<Shader>) -> Self {
        let mut blocks = Vec::<Inspected>::new();
        let mut by_name = HashMap::<_, Vec<usize>>::new();
        for shader in &shaders {
            for declared in &shader.blocks {
                let block = Inspected {
                    declared: declared.clone(),
                    layout: lay_out(declared, shader.vulkan),
                    vulkan: shader.vulkan,
                };
                let namesakes = by_name.entry(&declared.name).or_default();
                // Eight are more than the stages of any program.
                if let Some(&earlier) = namesakes.iter().take(8).find(|&&earlier| blocks[earlier].is_like(&block)) {
                    let binding = &mut blocks[earlier].declared.binding;
                    *binding = binding.or(declared.binding);
                } else {
                    namesakes.push(blocks.len());
                    blocks.push(block);
                }
            }
        }
        let uniforms = shaders.iter().flat_map(Shader::linked_uniforms).collect();
        Self { shaders, uniforms, blocks }
    }

    /// Those of all the vertex shaders.
    pub fn inputs(&self) -> Vec<&Variable> {
        distinct(self.shaders.iter().flat_map(|shader| &shader.inputs))
    }

    /// Those outside blocks.
    pub fn uniforms(&self) -> Vec<&Variable> {
        distinct(self.uniforms.iter())
    }

    /// What could not be laid out or read, by name.
    pub fn problems(&self) -> Vec<(&str, &Error)> {
        let blocks = self.blocks.iter().filter_map(|block| Some((&*block.declared.name, block.layout.as_ref().err()?)));
        let variables = self.inputs().into_iter().chain(self.uniforms());
        blocks.chain(variables.filter_map(|variable| Some((&*variable.name, variable.problem()?)))).collect()
    }

    /// What may not have been read. What several stages share is here once.
    pub fn notes(&self) -> Vec<&Error> {
        let mut seen = HashSet::new();
        seen.extend(self.problems().into_iter().map(|(_, problem)| problem.to_string()));
        self.shaders.iter().flat_map(|shader| &shader.notes).filter(|note| seen.insert(note.to_string())).collect()
    }

    /// Structs that match, to be pasted.
    pub fn rust(&self) -> Generated {
        let mut shaders = self.shaders.clone();
        for shader in &mut shaders {
            // The reader does no arithmetic, so it has not seen a wrong `offset`.
            for block in &mut shader.blocks {
                // The struct for a `shared` or `packed` block derives `Std140`.
                let packing = if block.packing.is_open() { Packing::Std140 } else { block.packing };
                block.problem = lay_out(&layout_glsl::Block { packing, ..block.clone() }, shader.vulkan).err();
            }
        }
        generate(&shaders, Math::Arrays, Destination::Pasted)
    }
}

impl Inspected {
    /// Such as ``std140 uniform block `Camera`, binding 0, in mesh.vert:4``.
    pub fn title(&self) -> String {
        let layout_glsl::Block { name, packing, interface, place, lengths, binding, .. } = &self.declared;
        let brackets: String = lengths.iter().map(|len| len.map_or("[]".into(), |len| format!("[{len}]"))).collect();
        let binding = binding.map(|binding| format!(", binding {binding},")).unwrap_or_default();
        format!("{packing} {interface} {name}{brackets}{binding} in {place}")
    }

    /// What to do about a block that has no layout of its own.
    pub fn advice(&self) -> Option<&'static str> {
        self.declared.packing.is_open().then_some(match self.declared.interface {
            layout_glsl::Interface::Uniform => {
                "The driver chooses its offsets. Add `layout(std140)` to it, or fill it with a `ReflectedBuffer`."
            }
            _ => "The driver chooses its offsets. Add `layout(std430)` to it.",
        })
    }

    fn is_like(&self, other: &Self) -> bool {
        let members = |block: &Self| {
            Vec::from_iter(block.declared.members.iter().map(|member| (member.name.clone(), member.type_name())))
        };
        (self.declared.interface, self.declared.packing, &self.layout)
            == (other.declared.interface, other.declared.packing, &other.layout)
            && members(self) == members(other)
    }
}

fn distinct<'a>(variables: impl Iterator<Item = &'a Variable>) -> Vec<&'a Variable> {
    let mut seen = HashSet::new();
    variables.filter(|variable| seen.insert((&variable.name, variable.type_name(), variable.location))).collect()
}
