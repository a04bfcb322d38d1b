//! Finds a block by the name that the user gave: among the active ones, or else among those that the source declares.

use crate::driver::reflect::{blocks::ActiveBlock, names::element_names};
use crate::driver::{Error, Linked, error::spelling_help};
use crate::verify::{BlockKind, names};
use layout_glsl::{Interface, Type, Variable};

/// A block, or one element of an array of blocks.
pub(crate) enum FoundBlock<'a> {
    Active(ActiveBlock),
    /// The source declares it, and the driver has left it out since no shader uses it.
    Omitted {
        name: String,
        declared: &'a layout_glsl::Block,
    },
}

impl FoundBlock<'_> {
    pub(crate) fn name(&self) -> &str {
        let (Self::Active(ActiveBlock { name, .. }) | Self::Omitted { name, .. }) = self;
        name
    }

    pub(crate) fn active(&self) -> Option<&ActiveBlock> {
        if let Self::Active(block) = self { Some(block) } else { None }
    }
}

/// One element of an array of blocks.
pub(crate) struct BlockElement<'a> {
    /// Its index in the array. An array of arrays counts row by row.
    pub index: usize,
    pub block: FoundBlock<'a>,
}

impl Linked<'_> {
    /// The block that `name` stands for.
    pub(crate) fn find_block(&self, kind: BlockKind, name: &str) -> Result<FoundBlock<'_>, Error> {
        let blocks = self.blocks(kind)?;
        let found = names::find(&blocks, name, |block| &block.name).filter(|block| self.may_name(name, &block.name));
        if let Some(block) = found {
            return Ok(FoundBlock::Active(block.clone()));
        }
        let declared = || {
            let declared = self.find_declared(kind, name.split('[').next()?)?;
            let element = self.elements(kind, declared).find(|element| names::alike(element, name))?;
            Some(self.declared_element(&blocks, kind, element, declared))
        };
        // Without the source, a name that the driver has cut short is completed by the one that the user gave.
        let cut_short = || {
            let index = (self.may_cut_names() && !name.contains('\0')).then(|| self.block_index(kind, name))??;
            blocks.iter().find(|block| block.index == index && name.starts_with(&block.name))?;
            Some(FoundBlock::Active(ActiveBlock { kind, index, name: name.into() }))
        };
        declared().or_else(cut_short).ok_or_else(|| self.no_such_block(kind, name))
    }

    /// The elements of the array of uniform blocks `name`. Without the source, those are only the active ones.
    pub(crate) fn find_block_array(&self, name: &str) -> Result<Vec<BlockElement<'_>>, Error> {
        let kind = BlockKind::Uniform;
        let mut blocks = self.blocks(kind)?;
        let mut arrays =
            Vec::from_iter(blocks.iter().filter_map(|block| Some(block.name.split_once('[')?.0.to_owned())));
        arrays.dedup();
        let active = names::find(&arrays, name, |array| array).filter(|array| self.may_name(name, array));
        let has_lengths = |block: &&layout_glsl::Block| !block.lengths.is_empty() && !block.lengths.contains(&None);
        if let Some(declared) = self.find_declared(kind, active.map_or(name, |array| array)).filter(has_lengths) {
            let element =
                |(index, name)| BlockElement { index, block: self.declared_element(&blocks, kind, name, declared) };
            return Ok(self.elements(kind, declared).enumerate().map(element).collect());
        }
        let array = active.ok_or_else(|| self.no_such_block(kind, &format!("{name}[0]")))?;
        blocks.retain(|block| names::first_segment(&block.name).name == array);

        let indices =
            Vec::from_iter(blocks.iter().map(|block| names::indices(names::first_segment(&block.name).brackets)));
        let len =
            |depth: usize| indices.iter().filter_map(|indices| indices.get(depth)).max().map_or(1, |last| last + 1);
        let flatten =
            |indices: &[usize]| indices.iter().enumerate().fold(0, |flat, (depth, index)| flat * len(depth) + index);
        let element =
            |(indices, block): (&Vec<_>, _)| BlockElement { index: flatten(indices), block: FoundBlock::Active(block) };
        Ok(indices.iter().zip(blocks).map(element).collect())
    }

    /// The declaration of `block` in the program's source, if that is known.
    pub(crate) fn declaration(&self, block: &ActiveBlock) -> Option<&layout_glsl::Block> {
        self.declared_of_kind(block.kind).find(|declared| declared.name == names::first_segment(&block.name).name)
    }

    /// The binding point that the source gives `block`. The elements of an array take one after another, row by row.
    pub(crate) fn declared_binding(&self, block: &FoundBlock<'_>) -> Option<u32> {
        let declared = match block {
            FoundBlock::Active(block) => self.declaration(block)?,
            FoundBlock::Omitted { declared, .. } => declared,
        };
        let indices = names::indices(names::first_segment(block.name()).brackets);
        let element = names::flat_index(&declared.lengths, &indices)?;
        declared.binding?.checked_add(element.try_into().ok()?)
    }

    fn declared_of_kind(&self, kind: BlockKind) -> impl Iterator<Item = &layout_glsl::Block> {
        let interface = match kind {
            BlockKind::Uniform => Interface::Uniform,
            BlockKind::Storage => Interface::Storage,
        };
        self.declared_blocks().into_iter().flatten().filter(move |block| block.interface == interface)
    }

    /// Each declared block that a Rust type can be verified against. One that several stages declare comes once.
    fn readable_blocks(&self, kind: BlockKind) -> Vec<&layout_glsl::Block> {
        let mut all = Vec::from_iter(self.declared_of_kind(kind).filter(|block| block.problem.is_none()));
        all.sort_by_key(|block| &block.name);
        all.dedup_by_key(|block| &block.name);
        all
    }

    fn find_declared(&self, kind: BlockKind, name: &str) -> Option<&layout_glsl::Block> {
        let all = self.readable_blocks(kind);
        names::find(&all, name, |block| &block.name).copied().filter(|block| self.may_name(name, &block.name))
    }

    /// The names of the elements of `declared`. An unused array may have any length, so this ends with the first
    /// element for which no binding point is left.
    fn elements(&self, kind: BlockKind, declared: &layout_glsl::Block) -> impl Iterator<Item = String> {
        element_names(declared).take(self.driver.limits.of_block(kind).bindings.max.saturating_add(1))
    }

    /// The element `name` of `declared`. The driver is also asked for it by name, so that a block which is among the
    /// `active` ones under a wrong name is not taken for an omitted one.
    fn declared_element<'a>(
        &self,
        active: &[ActiveBlock],
        kind: BlockKind,
        name: String,
        declared: &'a layout_glsl::Block,
    ) -> FoundBlock<'a> {
        let listed = active.iter().find(|block| block.name == name).map(|block| block.index);
        match listed.or_else(|| self.block_index(kind, &name)).filter(|&index| (index as usize) < active.len()) {
            Some(index) => FoundBlock::Active(ActiveBlock { kind, index, name }),
            None => FoundBlock::Omitted { name, declared },
        }
    }

    /// Whether the name `wanted` may stand for the block `found`. Names match loosely, but not if the source declares
    /// another block of exactly the wanted name.
    fn may_name(&self, wanted: &str, found: &str) -> bool {
        let wanted = names::first_segment(wanted).name;
        wanted == names::first_segment(found).name || !self.declares_block(wanted)
    }

    fn no_such_block(&self, kind: BlockKind, name: &str) -> Error {
        let mut existing = Vec::from_iter(self.listable_blocks().into_iter().map(|block| (block.kind, block.name)));
        for kind in [BlockKind::Uniform, BlockKind::Storage] {
            for element in self.readable_blocks(kind).into_iter().flat_map(|block| self.elements(kind, block)) {
                let entry = (kind, element);
                if !existing.contains(&entry) {
                    existing.push(entry);
                }
            }
        }
        let help = if existing.iter().any(|(other_kind, other)| *other_kind != kind && names::alike(other, name)) {
            "a `uniform` block takes a `UniformBuffer`, and a `buffer` block a `StorageBuffer`".into()
        } else {
            let existing = existing.iter().map(|(_, name)| name.as_str());
            self.other_meaning(name).unwrap_or_else(|| spelling_help(name, existing))
        };
        Error::NoSuchBlock { kind, name: name.into(), existing, help }
    }

    /// What the source declares under `name`, which is no block's, and what to do about it.
    fn other_meaning(&self, name: &str) -> Option<String> {
        let is_named = |other: &str| names::alike(other, name);
        let has_type = |variable: &Variable| matches!(&variable.ty, Type::Struct(inner) if is_named(&inner.name));
        for block in self.declared_blocks().into_iter().flatten().filter(|block| !is_named(&block.name)) {
            let meaning = if block.instance.as_deref().is_some_and(is_named) {
                "the instance name of"
            } else if block.members.iter().any(has_type) {
                "a struct in"
            } else if block.members.iter().any(|member| is_named(&member.name)) {
                "a member of"
            } else {
                continue;
            };
            return Some(format!("`{name}` is {meaning} the block `{}`; give that name", block.name));
        }
        let uniforms = self.declared_uniforms();
        let meant = uniforms.variables().filter(|uniform| has_type(uniform) || is_named(&uniform.name));
        let uniform = meant.min_by_key(|uniform| &uniform.name)?;
        let meaning = if has_type(uniform) { "a struct" } else { "a plain uniform" };
        Some(format!(
            "`{name}` is {meaning}, not a block, so it takes no buffer; call `set_uniform(\"{}\", ..)`, or use `PlainUniforms`",
            uniform.name
        ))
    }
}
