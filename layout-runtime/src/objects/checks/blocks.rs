//! Checks that each of a program's blocks has a live buffer that matches it.

use super::{finding::Findings, list::Check};
use crate::driver::{Error, Linked, matching::find_block::FoundBlock, reflect::blocks::ActiveBlock};
use crate::objects::gpu::Gpu;
use crate::objects::registry::blocks::{BlockInfo, BlockLayout};
use crate::objects::registry::programs::{ProgramBlock, VerifiedLayout};
use crate::verify::{Report, names};
use layout_glsl::Stage;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

/// Works out what only a link can change about those of `blocks` that need a buffer.
pub(crate) fn describe(program: &Linked<'_>, blocks: Vec<ActiveBlock>) -> Vec<ProgramBlock> {
    let declared_binding = |active: &ActiveBlock| {
        let is_later_element = names::split_element(&active.name).is_some_and(|(_, index)| index > 0);
        program.declaration(active).filter(|_| !is_later_element)?.binding
    };
    let describe = |active| ProgramBlock {
        size: program.block_size(&active).unwrap_or(0),
        declared_binding: declared_binding(&active),
        active,
        least_size: Cell::new(None),
        binding: Cell::new(None),
        verified: RefCell::default(),
    };
    let needs_buffer = |active: &ActiveBlock| {
        program.driver.capabilities.quirks.unused_blocks_need_buffers
            || !program.never_uses_block(names::first_segment(&active.name).name)
    };
    blocks.into_iter().filter(needs_buffer).map(describe).collect()
}

/// Adds a finding for each block that would read the wrong data. With a `stage`, only its blocks are checked.
pub(crate) fn check(
    gpu: &Gpu,
    program: &Linked<'_>,
    blocks: &[ProgramBlock],
    stage: Option<Stage>,
    findings: &mut Findings<'_>,
) -> Result<(), Error> {
    for ProgramBlock { active, binding, .. } in blocks {
        let is_used = stage.is_none_or(|stage| program.block_is_used_by(active, stage));
        binding.set(if is_used { Some(program.block_binding(active)?) } else { None });
    }
    for block in blocks {
        let Some(binding) = block.binding.get() else { continue };
        BoundBlock { program, blocks, block, binding }.check(gpu, findings)?;
    }
    Ok(())
}

/// Whether two blocks read the same binding point, although the shader's source does not give it to both.
fn collide(block: &ProgramBlock, other: &ProgramBlock) -> bool {
    let is_shared = other.binding == block.binding && other.active.kind == block.active.kind;
    let is_meant = block.declared_binding.is_some() && block.declared_binding == other.declared_binding;
    is_shared && other.active.index != block.active.index && !is_meant
}

/// One of a program's `blocks`, with the binding point that it reads.
struct BoundBlock<'a> {
    program: &'a Linked<'a>,
    blocks: &'a [ProgramBlock],
    block: &'a ProgramBlock,
    binding: u32,
}

impl BoundBlock<'_> {
    /// Adds a finding for the first thing that is wrong with the block's buffer, and that is not waived.
    #[inline]
    fn check(&self, gpu: &Gpu, findings: &mut Findings<'_>) -> Result<(), Error> {
        let Self { program, block, binding, .. } = *self;
        let ActiveBlock { name, kind, .. } = &block.active;
        let Some(bound) = program.driver.bound_range(*kind, binding)? else {
            let fix =
                || format!("`attach` a buffer to `{name}`, and keep it alive: a buffer that is dropped is unbound");
            findings.add(Check::MissingBuffer, || self.report(None, [fix()]));
            return Ok(());
        };
        let buffer = gpu.registry().buffers.get(bound.buffer);
        let registered = buffer.as_ref().and_then(|buffer| buffer.block_at(bound.start));
        // This is `None` for bytes that hold no block of ours, such as a buffer of the user's own.
        let contents = registered.as_ref().and_then(Weak::upgrade);
        if registered.is_some() && contents.is_none() {
            let fix = || format!("keep the buffer of `{name}` alive for as long as it is attached");
            findings.add(Check::MissingBuffer, || self.report(Some("a dropped range".into()), [fix()]));
            return Ok(());
        }
        if let Some(other) =
            self.shares_binding_with(contents.as_ref()).filter(|_| findings.wants(Check::SharedBinding))
        {
            let found = contents.map_or_else(|| "another buffer".into(), |contents| contents.description());
            let fix = format!(
                "`{name}` and `{other}` both read binding {binding}; `attach` a buffer to each, at bindings of their own"
            );
            findings.add(Check::SharedBinding, || self.report(Some(found), [fix]));
            return Ok(());
        }
        if let Some(contents) = contents {
            let start = bound.start;
            if !contents.has_value_at(start) {
                let fix =
                    || format!("the `UniformArray` of `{name}` has no value at byte {start}; `bind` one that it has");
                findings.add(Check::MissingBuffer, || self.report(Some("no value".into()), [fix()]));
                return Ok(());
            }
            if findings.wants(Check::BlockMismatch) {
                if let Some(fixes) = layout_fixes(program, block, &contents)? {
                    let fixes = self.mismatch_advice(&contents, fixes);
                    findings.add(Check::BlockMismatch, || self.report(Some(contents.description()), fixes));
                    return Ok(());
                }
            }
        }
        let whole = buffer.map_or_else(|| program.driver.bound_buffer_size(*kind, binding), |buffer| buffer.size.get());
        self.check_size(bound.reach(whole), findings)
    }

    /// The name of another block that reads this binding point by mistake.
    #[inline]
    fn shares_binding_with(&self, contents: Option<&Rc<BlockInfo>>) -> Option<&str> {
        let Self { blocks, block, binding, .. } = *self;
        // Every block starts at binding 0, so a collision there is a forgotten `attach`. At another binding, two blocks
        // may be meant as views of one buffer.
        let is_mistake = |other: &&ProgramBlock| match contents {
            Some(contents) if contents.was_attached_to(&block.active.name) => false,
            Some(contents) => binding == 0 || contents.was_attached_to(&other.active.name),
            None => binding == 0 || other.size != block.size,
        };
        Some(&blocks.iter().filter(|other| collide(block, other)).find(is_mistake)?.active.name)
    }

    /// The advice for `contents` that do not match. `layout_fixes` would change the Rust type, so they are left out if
    /// that type is evidently meant for another block.
    #[cold]
    fn mismatch_advice(&self, contents: &BlockInfo, layout_fixes: Vec<String>) -> Vec<String> {
        let Self { program, blocks, block, binding } = *self;
        let name = &block.active.name;
        let wrong = format!("binding {binding} holds a buffer that does not match `{name}`; `attach` the right one");
        let matching =
            blocks.iter().filter(|other| other.active.kind == block.active.kind && is_match(program, other, contents));
        let meant = matching.min_by_key(|other| !contents.was_attached_to(&other.active.name));
        let meant = meant.and_then(|other| Some((&other.active.name, program.block_binding(&other.active).ok()?)));
        let advice = match (meant, contents.meant_for_other_than(name)) {
            (Some((other, reads)), _) => vec![format!(
                "the buffer at binding {binding} matches `{other}`, which reads binding {reads}; `bind` it there"
            )],
            (None, Some(other)) => vec![format!(
                "the buffer at binding {binding} was attached to `{other}`; all programs share the binding points, so give \
                 `{name}` and `{other}` different ones, or `bind` each buffer before its draws"
            )],
            (None, None) => layout_fixes,
        };
        [vec![wrong], advice].concat()
    }

    /// Checks that `bytes` are enough for the block.
    #[inline]
    fn check_size(&self, bytes: usize, findings: &mut Findings<'_>) -> Result<(), Error> {
        let Self { program, block, .. } = *self;
        if bytes >= block.size {
            return Ok(());
        }
        let needed = block.least_size.get().map_or_else(|| program.least_block_size(&block.active), Ok)?;
        block.least_size.set(Some(needed));
        if bytes < needed {
            let fix = || format!("`{}` needs {needed} bytes; bind that many", block.active.name);
            findings.add(Check::ShortBuffer, || self.report(Some(format!("{bytes} bytes")), [fix()]));
        }
        Ok(())
    }

    /// `found` is what the binding point has, or `None` if it has no buffer.
    fn report(&self, found: Option<String>, fixes: impl IntoIterator<Item = String>) -> Report {
        let ActiveBlock { name, kind, .. } = &self.block.active;
        let mut report = Report::new("the program's blocks do not all have a buffer that matches them".into());
        report.add(name.clone(), found, Some(format!("{kind} at binding {}", self.binding)));
        fixes.into_iter().for_each(|fix| report.advise(fix));
        report
    }
}

fn is_match(program: &Linked<'_>, block: &ProgramBlock, contents: &BlockInfo) -> bool {
    matches!(layout_fixes(program, block, contents), Ok(None))
}

/// The advice for `contents`, or `None` if they suit `block`. Each layout is verified only once.
fn layout_fixes(
    program: &Linked<'_>,
    block: &ProgramBlock,
    contents: &BlockInfo,
) -> Result<Option<Vec<String>>, Error> {
    // A depth pass may declare just the start of a block. But that may also be chance, if the buffer is another
    // block's.
    let fixes_of = |known: &VerifiedLayout| {
        let is_part = known.has_only_extra_fields && contents.meant_for_other_than(&block.active.name).is_none();
        if is_part { None } else { known.fixes.clone() }
    };
    let layout = &contents.layout;
    let mut verified = block.verified.borrow_mut();
    if let Some(known) = verified.iter().find(|known| known.layout.is_same(layout)) {
        return Ok(fixes_of(known));
    }
    let report = match layout.verify(program, &FoundBlock::Active(block.active.clone())) {
        Err(Error::Mismatch(report)) => Some(report),
        other => other.map(|()| None)?,
    };
    let is_extra = |report: &Report| report.faults().iter().all(|fault| fault.shader.is_none());
    verified.push(VerifiedLayout {
        layout: layout.clone(),
        has_only_extra_fields: matches!(layout, BlockLayout::Standard(_)) && report.as_ref().is_some_and(is_extra),
        fixes: report.map(|report| report.help().to_vec()),
    });
    Ok(verified.last().and_then(fixes_of))
}
