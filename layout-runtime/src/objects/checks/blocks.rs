//! Checks that each of a program's blocks has a live buffer that matches it.

use super::finding::Finding;
use crate::driver::{Error, Linked, matching::find_block::FoundBlock, reflect::blocks::ActiveBlock};
use crate::objects::gpu::Gpu;
use crate::objects::registry::blocks::BlockLayout;
use crate::objects::registry::programs::{ProgramBlock, VerifiedLayout};
use crate::verify::{Report, names};
use layout_glsl::Stage;
use std::cell::{Cell, RefCell};
use std::rc::Weak;

/// What is wrong at a block's binding point.
struct BindingProblem {
    /// What the binding point has, or `None` if it has no buffer.
    found: Option<String>,
    fixes: Vec<String>,
}

impl BindingProblem {
    fn new(found: Option<&str>, fix: String) -> Self {
        Self { found: found.map(String::from), fixes: vec![fix] }
    }
}

/// Works out what only a link can change about `blocks`.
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
    blocks.into_iter().map(describe).collect()
}

/// Adds a finding for each block that would read the wrong data. With a `stage`, only its blocks are checked.
pub(crate) fn check(
    gpu: &Gpu,
    program: &Linked<'_>,
    blocks: &[ProgramBlock],
    stage: Option<Stage>,
    findings: &mut Vec<Finding>,
) -> Result<(), Error> {
    for ProgramBlock { active, binding, .. } in blocks {
        let is_used = stage.is_none_or(|stage| program.block_is_used_by(active, stage));
        binding.set(if is_used { Some(program.block_binding(active)?) } else { None });
    }
    for block in blocks {
        let Some(binding) = block.binding.get() else { continue };
        let Some(BindingProblem { found, fixes }) = problem(gpu, program, blocks, block, binding)? else { continue };
        let ActiveBlock { name, kind, .. } = &block.active;
        let mut report = Report::new("the program's blocks do not all have a buffer that matches them".into());
        report.add(name.clone(), found, Some(format!("{kind} at binding {binding}")));
        fixes.into_iter().for_each(|fix| report.advise(fix));
        findings.push(Finding::Mismatch(report));
    }
    Ok(())
}

/// Whether two blocks read the same binding point, although the shader's source does not give it to both.
fn collide(block: &ProgramBlock, other: &ProgramBlock) -> bool {
    let is_shared = other.binding == block.binding && other.active.kind == block.active.kind;
    let is_meant = block.declared_binding.is_some() && block.declared_binding == other.declared_binding;
    is_shared && other.active.index != block.active.index && !is_meant
}

/// What is wrong with the buffer that `block`, which is one of `blocks`, finds at `binding`.
fn problem(
    gpu: &Gpu,
    program: &Linked<'_>,
    blocks: &[ProgramBlock],
    block: &ProgramBlock,
    binding: u32,
) -> Result<Option<BindingProblem>, Error> {
    let ActiveBlock { name, kind, .. } = &block.active;
    let Some(bound) = program.driver.bound_range(*kind, binding)? else {
        let fix = format!("`attach` a buffer to `{name}`, and keep it alive: a buffer that is dropped is unbound");
        return Ok(Some(BindingProblem::new(None, fix)));
    };
    let buffer = gpu.registry().buffers.get(bound.buffer);
    let registered = buffer.as_ref().and_then(|buffer| buffer.block_at(bound.start));
    // This is `None` for bytes that hold no block of ours, such as a buffer of the user's own.
    let contents = registered.as_ref().and_then(Weak::upgrade);
    if registered.is_some() && contents.is_none() {
        let fix = format!("keep the buffer of `{name}` alive for as long as it is attached");
        return Ok(Some(BindingProblem::new(Some("a dropped range"), fix)));
    }
    // Every block starts at binding 0, so a collision there is a forgotten `attach`. At another binding, two blocks
    // may be meant as views of one buffer.
    let is_mistake = |other: &&ProgramBlock| match &contents {
        Some(contents) if contents.was_attached_to(name) => false,
        Some(contents) => binding == 0 || contents.was_attached_to(&other.active.name),
        None => binding == 0 || other.size != block.size,
    };
    if let Some(other) = blocks.iter().filter(|other| collide(block, other)).find(is_mistake) {
        let found = contents.map_or_else(|| "another buffer".into(), |contents| contents.description());
        let other = &other.active.name;
        let fix = format!(
            "`{name}` and `{other}` both read binding {binding}; `attach` a buffer to each, at bindings of their own"
        );
        return Ok(Some(BindingProblem::new(Some(&found), fix)));
    }
    if let Some(contents) = contents {
        if !contents.has_value_at(bound.start) {
            let fix =
                format!("the `UniformArray` of `{name}` has no value at byte {}; `bind` one that it has", bound.start);
            return Ok(Some(BindingProblem::new(Some("no value"), fix)));
        }
        if let Some(mut fixes) = layout_fixes(program, block, &contents.layout)? {
            fixes.insert(
                0,
                format!("binding {binding} holds a buffer that does not match `{name}`; `attach` the right one"),
            );
            return Ok(Some(BindingProblem { found: Some(contents.description()), fixes }));
        }
    }
    let whole = buffer.map_or_else(|| program.driver.bound_buffer_size(*kind, binding), |buffer| buffer.size.get());
    size_problem(program, block, bound.reach(whole))
}

/// The advice for a buffer of `layout`, or `None` if that matches `block`. Each layout is verified only once.
fn layout_fixes(
    program: &Linked<'_>,
    block: &ProgramBlock,
    layout: &BlockLayout,
) -> Result<Option<Vec<String>>, Error> {
    if let Some(known) = block.verified.borrow().iter().find(|known| known.layout.is_same(layout)) {
        return Ok(known.fixes.clone());
    }
    let fixes = match layout.verify(program, &FoundBlock::Active(block.active.clone())) {
        Err(Error::Mismatch(report)) => Some(report.help().to_vec()),
        other => other.map(|()| None)?,
    };
    block.verified.borrow_mut().push(VerifiedLayout { layout: layout.clone(), fixes: fixes.clone() });
    Ok(fixes)
}

/// Checks that `bytes` are enough for `block`.
fn size_problem(program: &Linked<'_>, block: &ProgramBlock, bytes: usize) -> Result<Option<BindingProblem>, Error> {
    if bytes >= block.size {
        return Ok(None);
    }
    let needed = block.least_size.get().map_or_else(|| program.least_block_size(&block.active), Ok)?;
    block.least_size.set(Some(needed));
    let fix = || format!("`{}` needs {needed} bytes; bind that many", block.active.name);
    Ok((bytes < needed).then(|| BindingProblem::new(Some(&format!("{bytes} bytes")), fix())))
}
