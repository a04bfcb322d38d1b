//! Finds the block, struct, inputs or uniforms in a shader file that a type is compared with, and generates the
//! comparison. Which derives the type has is left to `compare`.

use super::declared::{MemberOrder, declarations};
use super::load::{Loaded, listed};
use super::request::Request;
use crate::expand::Standard;
use crate::model::Struct;
use layout_glsl::rust::letters;
use layout_glsl::{Block, Interface, Named, Packing, Shader, Stage, Variable};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{HashMap, HashSet};
use syn::{Error, LitStr, Result};

/// A type, and one of the shader files that it is compared with.
pub(super) struct ShaderComparison<'a> {
    /// The type's name in GLSL.
    pub name: &'a str,
    pub structure: &'a Struct<'a>,
    pub request: &'a Request,
    /// Where errors about the file are shown.
    pub literal: &'a LitStr,
    pub file: &'a Loaded,
}

/// The result of looking in a file for a type's block or its vertex inputs.
pub(super) enum Found {
    /// Statements that compare `__shapes` or `__attributes`, and record a mismatch in `__mismatch`.
    Comparison(TokenStream),
    /// The file has nothing to compare with. The string says why.
    Nothing(String),
}

/// Who chooses a block's offsets.
#[derive(Clone, Copy)]
enum Offsets {
    Standard(Standard),
    Driver,
}

/// How a shader's blocks of one standard use a struct. It is emitted as the runtime crate's `StructUse`.
struct StructUse {
    standard: Standard,
    row_major: bool,
    is_element: bool,
}

impl ShaderComparison<'_> {
    /// Generates the comparison with the block or struct that has the type's name.
    pub(super) fn block(&self) -> Result<Found> {
        let found =
            Vec::from_iter(self.file.stages.iter().filter_map(|shader| Some((shader, shader.named(self.name)?))));
        // Text before the first stage mark, such as `#type vertex`, is part of every stage. So prefer the stages that
        // use the struct.
        let is_used = |(shader, named): &&(&Shader, Named<'_>)| match named {
            Named::Block(_) => true,
            Named::Struct(inner) => shader.is_for_uniforms(inner) || !shader.uses(inner).is_empty(),
        };
        let Some(first) = found.first() else { return Ok(Found::Nothing(self.no_such_block())) };
        let used = Some(Vec::from_iter(found.iter().filter(is_used))).filter(|used| !used.is_empty());
        let compare = |(shader, named): &(&Shader, Named<'_>)| match named {
            Named::Block(block) => self.with_block(block),
            Named::Struct(inner) => self.with_struct(shader, inner),
        };
        used.unwrap_or(vec![first]).into_iter().map(compare).collect::<Result<_>>().map(Found::Comparison)
    }

    pub(super) fn uniforms(&self) -> Result<TokenStream> {
        let mut seen = HashSet::new();
        // One stage is enough to give a uniform its initial value, and then it needs no field.
        let initials: HashMap<_, _> =
            self.plain_uniforms().filter_map(|uniform| Some((&uniform.name, uniform.initial.as_ref()?))).collect();
        let complete =
            |uniform: &Variable| Variable { initial: initials.get(&uniform.name).copied().cloned(), ..uniform.clone() };
        let uniforms =
            &Vec::from_iter(self.plain_uniforms().filter(|uniform| seen.insert(&uniform.name)).map(complete));
        self.require_known(uniforms, |uniform| uniform.problem().cloned())?;
        self.refuse_block_members()?;
        let title = format!("the plain uniforms of {} ({})", self.file.name, names(uniforms));
        let declarations = declarations(&title, &Vec::from_iter(uniforms), MemberOrder::ByName);
        let coverage = self.coverage();
        Ok(quote!(__layout::FirstMismatch::uniforms(__mismatch, __shapes, #declarations, #coverage);))
    }

    fn plain_uniforms(&self) -> impl Iterator<Item = &Variable> {
        self.file.stages.iter().flat_map(|shader| &shader.uniforms)
    }

    fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.file.stages.iter().flat_map(|shader| &shader.blocks)
    }

    /// Refuses a field that has the name of a block's member and of no plain uniform. Any other field that the file
    /// lacks may be a plain uniform of another stage.
    fn refuse_block_members(&self) -> Result<()> {
        let plain: HashSet<_> = self.plain_uniforms().map(|uniform| letters(&uniform.name)).collect();
        let taken: HashMap<_, _> =
            self.blocks().flat_map(|block| block.global_names().map(move |name| (letters(name), block))).collect();
        for field in &self.structure.members {
            let name = letters(&field.glsl_name);
            if let Some(Block { interface, name: block, place, .. }) =
                taken.get(&name).filter(|_| !plain.contains(&name))
            {
                let message = format!(
                    "`{}` belongs to the {interface} `{block}` in {place}, and is not a plain uniform; put it in a \
                     buffer, and `attach` that to `{block}`",
                    field.glsl_name
                );
                return Err(Error::new_spanned(&field.member, message));
            }
        }
        Ok(())
    }

    pub(super) fn inputs(&self) -> Result<Found> {
        let shader = self.file.vertex_stage();
        let name = &self.file.name;
        let cause = match shader.stage {
            Some(Stage::Vertex) if !shader.inputs.is_empty() => return self.with_inputs().map(Found::Comparison),
            Some(Stage::Vertex) => {
                format!("{name} has no vertex inputs; check the file and its `define`s{}", self.file.notes())
            }
            Some(stage) => format!("{name} is a {stage}, so it has no vertex inputs; name the vertex shader"),
            None => format!("the name of {name} gives no stage; write `shader(.., stage = vertex)`"),
        };
        Ok(Found::Nothing(cause))
    }

    /// Whether the shader has the type as a block or struct, and none of its inputs is named like a field. The inputs
    /// then come from another type.
    pub(super) fn is_only_stored(&self) -> bool {
        self.file.stages.iter().any(|shader| shader.named(self.name).is_some())
            && !self.file.vertex_stage().inputs.iter().any(|input| self.has_field(input))
    }

    pub(super) fn refuse(&self, message: impl ToString) -> Error {
        Error::new_spanned(self.literal, message.to_string())
    }

    fn with_block(&self, block: &Block) -> Result<TokenStream> {
        let title = format!("the {} `{}` in {}", block.interface, block.name, block.place);
        let members = block.members_by_offset();
        Ok(match self.offsets_of(block)? {
            Offsets::Standard(standard) => {
                let declarations = declarations(&title, &members, MemberOrder::AsDeclared);
                quote!(__layout::FirstMismatch::block(__mismatch, __shapes, #declarations, #standard);)
            }
            Offsets::Driver => {
                let declarations = declarations(&title, &members, MemberOrder::ByName);
                quote!(__layout::FirstMismatch::reflected_block(__mismatch, __shapes, #declarations);)
            }
        })
    }

    fn with_struct(&self, shader: &Shader, inner: &layout_glsl::Struct) -> Result<TokenStream> {
        inner.problem.as_ref().map_or(Ok(()), |problem| Err(self.refuse(problem)))?;
        let title = format!("the struct `{}` in {}", inner.name, inner.place);
        let declarations = |order| declarations(&title, &Vec::from_iter(&inner.members), order);
        if shader.is_for_uniforms(inner) {
            let declarations = declarations(MemberOrder::ByName);
            let coverage = quote!(__layout::Coverage::Whole);
            return Ok(quote!(__layout::FirstMismatch::uniforms(__mismatch, __shapes, #declarations, #coverage);));
        }
        let block_uses = shader.uses(inner);
        let mut uses = self.standard_uses(&block_uses);
        match block_uses.first() {
            // No block in this file uses the struct. It may be in a header, for blocks of either standard elsewhere.
            None => {
                let both = [Standard::Std140, Standard::Std430];
                uses.extend(both.map(|standard| StructUse { standard, row_major: false, is_element: false }));
            }
            Some(first) if uses.is_empty() => {
                self.offsets_of(first.block)?;
                let declarations = declarations(MemberOrder::ByName);
                return Ok(quote!(__layout::FirstMismatch::reflected_struct(__mismatch, __shapes, #declarations);));
            }
            Some(_) => {}
        }
        let declarations = declarations(MemberOrder::AsDeclared);
        let uses = uses.iter().map(|StructUse { standard, row_major, is_element }| {
            let majority = if *row_major { quote!(RowMajor) } else { quote!(ColumnMajor) };
            quote!(__layout::StructUse { standard: #standard, majority: __layout::Majority::#majority, is_element: #is_element })
        });
        Ok(quote!(__layout::FirstMismatch::structure(__mismatch, __shapes, #declarations, &[#(#uses),*]);))
    }

    /// Merges `block_uses` into one `StructUse` for each standard, with the majority of the first use under that
    /// standard.
    fn standard_uses(&self, block_uses: &[layout_glsl::Use<'_>]) -> Vec<StructUse> {
        let mut uses: Vec<StructUse> = Vec::new();
        for usage in block_uses {
            let Ok(Offsets::Standard(standard)) = self.offsets_of(usage.block) else { continue };
            match uses.iter_mut().find(|earlier| earlier.standard == standard) {
                Some(earlier) => earlier.is_element |= usage.is_element,
                None => {
                    uses.push(StructUse { standard, row_major: usage.member.row_major, is_element: usage.is_element })
                }
            }
        }
        uses
    }

    fn with_inputs(&self) -> Result<TokenStream> {
        let inputs = &self.file.vertex_stage().inputs;
        self.require_known(inputs, |input| if input.component > 0 { None } else { input.why_unfed() })?;
        let title = format!("the inputs of {} ({})", self.file.name, names(inputs));
        let mut sorted = Vec::from_iter(inputs);
        sorted.sort_by_cached_key(|input| letters(&input.name));
        let order = inputs.iter().filter_map(|input| sorted.iter().position(|other| other.name == input.name));
        let declarations = declarations(&title, &sorted, MemberOrder::ByName);
        let coverage = self.coverage();
        Ok(quote!(__layout::FirstMismatch::inputs(__mismatch, __attributes, #declarations, [#(#order),*], #coverage);))
    }

    fn offsets_of(&self, block: &Block) -> Result<Offsets> {
        let Block { name, place, packing, interface, .. } = block;
        block.problem.as_ref().map_or(Ok(()), |problem| Err(self.refuse(problem)))?;
        let fix = match (&self.request.reflected, packing, interface) {
            (Some(_), _, Interface::Uniform) => return Ok(Offsets::Driver),
            (Some(word), ..) => {
                let message = format!("a `ReflectedBuffer` fills uniform blocks only, and `{name}` is a {interface}");
                return Err(Error::new_spanned(word, message));
            }
            (None, Packing::Std140, _) => return Ok(Offsets::Standard(Standard::Std140)),
            (None, Packing::Std430, _) => return Ok(Offsets::Standard(Standard::Std430)),
            (None, _, Interface::Uniform) => {
                "`layout(std140)` to it, or write `shader(.., reflected)` if a `ReflectedBuffer` fills it"
            }
            (None, ..) => "`layout(std430)` or `layout(std140)` to it",
        };
        let message = format!("`{name}` in {place} is `{packing}`, which leaves the layout to the driver; add {fix}");
        Err(self.refuse(message))
    }

    fn no_such_block(&self) -> String {
        let blocks = self.blocks().map(|block| &*block.name);
        let structs = self.file.stages.iter().flat_map(|shader| &shader.structs).map(|inner| &*inner.name);
        let mut seen = HashSet::new();
        let existing = listed(blocks.chain(structs).filter(|name| !name.is_empty() && seen.insert(*name)));
        let mut help = String::from("`#[layout(name = \"..\")]` gives the type another name in GLSL");
        if self.plain_uniforms().next().is_some() {
            help += "; for its plain uniforms, write `shader(.., uniforms)`";
        }
        format!(
            "{} has no block or struct `{}`; it has {existing}\nhelp: {help}{}",
            self.file.name,
            self.name,
            self.file.notes()
        )
    }

    fn has_field(&self, variable: &Variable) -> bool {
        self.structure.members.iter().any(|field| letters(&field.glsl_name) == letters(&variable.name))
    }

    fn coverage(&self) -> TokenStream {
        if self.request.partial.is_some() {
            quote!(__layout::Coverage::Partial)
        } else {
            quote!(__layout::Coverage::Whole)
        }
    }

    /// Fails on the first variable that has a `problem`. With `partial`, variables that have no field are ignored.
    fn require_known(
        &self,
        variables: &[Variable],
        problem: fn(&Variable) -> Option<layout_glsl::Error>,
    ) -> Result<()> {
        let is_ours = |variable| self.request.partial.is_none() || self.has_field(variable);
        let first = variables.iter().find_map(|variable| problem(variable).filter(|_| is_ours(variable)));
        first.map_or(Ok(()), |problem| Err(self.refuse(problem)))
    }
}

fn names(variables: &[Variable]) -> String {
    listed(variables.iter().map(|variable| &*variable.name))
}
