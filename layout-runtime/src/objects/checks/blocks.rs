//! Whether each of a program's blocks has a live buffer that matches it.

use super::Finding;
use crate::driver::reflect::blocks::ActiveBlock;
use crate::driver::{Error, Feature, Linked};
use crate::layout::block::rules::Standard;
use crate::layout::block::shape::Shape;
use crate::objects::Gpu;
use crate::objects::buffer::tenants::{Holds, Occupant, Placement, Tenant};
use crate::verify::{BlockKind, Report, names};
use layout_glsl::Stage;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

/// A program's active blocks.
#[derive(Debug)]
pub(crate) struct Blocks(Vec<Block>);

#[derive(Debug)]
struct Block {
    active: ActiveBlock,
    /// As the driver reports it, which counts one element of a runtime-sized array.
    size: usize,
    /// The `binding` in its source. The later elements of an array of blocks have none of their own.
    declared_binding: Option<u32>,
    /// The size without that element, or without the padding at the end of a storage block.
    least_size: OnceCell<usize>,
    /// Where it reads in the check that is under way. `None` if no stage in use has it.
    binding: Cell<Option<u32>>,
    verdicts: RefCell<Vec<Verdict>>,
}

/// What came of verifying one kind of contents against the block.
#[derive(Debug)]
struct Verdict {
    contents: Contents,
    /// `None` if they match.
    fixes: Option<Vec<String>>,
}

#[derive(Debug)]
enum Contents {
    Standard(Standard, &'static Shape),
    Reflected(&'static Shape, Placement),
}

/// What a binding point has in place of the right buffer.
struct Fault {
    found: Option<String>,
    fixes: Vec<String>,
}

impl Fault {
    fn new(found: Option<&str>, fix: String) -> Self {
        Self { found: found.map(String::from), fixes: vec![fix] }
    }
}

impl Blocks {
    pub(crate) fn all(program: &Linked<'_>) -> Result<Self, Error> {
        let mut blocks = program.blocks(BlockKind::Uniform)?;
        if program.driver.capabilities.supports(Feature::StorageBuffers) {
            let or_none = |error| if program.is_known_to_lack_storage() { Ok(Vec::new()) } else { Err(error) };
            blocks.extend(program.blocks(BlockKind::Storage).or_else(or_none)?);
        }
        Ok(Self::of(program, blocks))
    }

    pub(super) fn that_can_be_listed(program: &Linked<'_>) -> Self {
        Self::of(program, program.listable_blocks())
    }

    fn of(program: &Linked<'_>, blocks: Vec<ActiveBlock>) -> Self {
        let declared_binding = |active: &ActiveBlock| {
            let is_later_element = names::split_element(&active.name).is_some_and(|(_, index)| index > 0);
            program.declaration(active).filter(|_| !is_later_element)?.binding
        };
        let describe = |active| Block {
            size: program.block_size(&active).unwrap_or(0),
            declared_binding: declared_binding(&active),
            active,
            least_size: OnceCell::new(),
            binding: Cell::new(None),
            verdicts: RefCell::default(),
        };
        Self(blocks.into_iter().map(describe).collect())
    }

    /// Adds a finding for each block that would read something else. `only` leaves out the other stages' blocks.
    pub(crate) fn find(
        &self,
        gpu: &Gpu,
        program: &Linked<'_>,
        only: Option<Stage>,
        findings: &mut Vec<Finding>,
    ) -> Result<(), Error> {
        for Block { active, binding, .. } in &self.0 {
            let is_used = only.is_none_or(|stage| program.block_is_used_by(active, stage));
            binding.set(if is_used { Some(program.block_binding(active)?) } else { None });
        }
        for block in &self.0 {
            let Some(binding) = block.binding.get() else { continue };
            let Some(Fault { found, fixes }) = self.fault(gpu, program, block, binding)? else { continue };
            let ActiveBlock { name, kind, .. } = &block.active;
            let mut report = Report::new("the program's blocks do not all have a buffer that matches them".into());
            report.add(name.clone(), found, Some(format!("{kind} at binding {binding}")));
            fixes.into_iter().for_each(|fix| report.advise(fix));
            findings.push(Finding::Mismatch(report));
        }
        Ok(())
    }

    /// The other blocks that read the same binding point, unless the shader itself gives it to both.
    fn rivals(&self, block: &Block) -> impl Iterator<Item = &Block> {
        let shares = |other: &&Block| other.binding == block.binding && other.active.kind == block.active.kind;
        let is_meant =
            |other: &Block| block.declared_binding.is_some() && block.declared_binding == other.declared_binding;
        self.0.iter().filter(shares).filter(move |other| other.active.index != block.active.index && !is_meant(other))
    }

    fn fault(&self, gpu: &Gpu, program: &Linked<'_>, block: &Block, binding: u32) -> Result<Option<Fault>, Error> {
        let ActiveBlock { name, kind, .. } = &block.active;
        let Some(bound) = program.driver.bound_range(*kind, binding)? else {
            let fix = format!("`attach` a buffer to `{name}`, and keep it alive: a buffer that is dropped is unbound");
            return Ok(Some(Fault::new(None, fix)));
        };
        let shared = |found: &str, rival: &Block| {
            let rival = &rival.active.name;
            let fix = format!(
                "`{name}` and `{rival}` both read binding {binding}; `attach` a buffer to each, at bindings of their own"
            );
            Some(Fault::new(Some(found), fix))
        };
        let store = gpu.tenants().store(bound.buffer);
        let occupant = store.as_ref().map_or(Occupant::Foreign, |store| store.occupant(bound.start));
        // Every block starts at binding 0. Elsewhere two may be meant as views of one buffer.
        let rival = self.rivals(block).find(|rival| match &occupant {
            Occupant::Live(tenant) if tenant.was_attached_to(name) => false,
            Occupant::Live(tenant) => binding == 0 || tenant.was_attached_to(&rival.active.name),
            _ => binding == 0 || rival.size != block.size,
        });
        let fault = match (occupant, rival) {
            (Occupant::Dropped, _) => {
                let fix = format!("keep the buffer of `{name}` alive for as long as it is attached");
                Some(Fault::new(Some("a dropped range"), fix))
            }
            (Occupant::Foreign, rival) => rival.and_then(|rival| shared("another buffer", rival)),
            (Occupant::Live(tenant), Some(rival)) => shared(&tenant.type_name(), rival),
            (Occupant::Live(tenant), _) if !tenant.has_value_at(bound.start) => {
                let fix = format!(
                    "the `UniformArray` of `{name}` has no value at byte {}; `bind` one that it has",
                    bound.start
                );
                Some(Fault::new(Some("no value"), fix))
            }
            (Occupant::Live(tenant), _) => block.fixes_for(program, &tenant)?.map(|fixes| {
                let first =
                    format!("binding {binding} holds a buffer that does not match `{name}`; `attach` the right one");
                Fault { found: Some(tenant.type_name()), fixes: [first].into_iter().chain(fixes).collect() }
            }),
        };
        if fault.is_some() {
            return Ok(fault);
        }
        let whole = store.map_or_else(|| program.driver.bound_buffer_size(*kind, binding), |store| store.size());
        block.shortage(program, bound.reach(whole))
    }
}

impl Block {
    /// `None` if the tenant matches.
    fn fixes_for(&self, program: &Linked<'_>, tenant: &Tenant) -> Result<Option<Vec<String>>, Error> {
        if let Some(verdict) = self.verdicts.borrow().iter().find(|verdict| verdict.contents.are(&tenant.holds)) {
            return Ok(verdict.fixes.clone());
        }
        let outcome = tenant.holds.verify(program, &self.active);
        let fixes = match outcome {
            Err(Error::Mismatch(report)) => Some(report.help().to_vec()),
            other => other.map(|()| None)?,
        };
        self.verdicts.borrow_mut().push(Verdict { contents: Contents::of(&tenant.holds), fixes: fixes.clone() });
        Ok(fixes)
    }

    fn shortage(&self, program: &Linked<'_>, bytes: usize) -> Result<Option<Fault>, Error> {
        if bytes >= self.size {
            return Ok(None);
        }
        let needed = match self.least_size.get() {
            Some(known) => *known,
            None => program.least_block_size(&self.active).inspect(|&size| _ = self.least_size.set(size))?,
        };
        let fix = || format!("`{}` needs {needed} bytes; bind that many", self.active.name);
        Ok((bytes < needed).then(|| Fault::new(Some(&format!("{bytes} bytes")), fix())))
    }
}

impl Contents {
    fn of(holds: &Holds) -> Self {
        match holds {
            Holds::Standard(expected) => Self::Standard(expected.standard, expected.shape),
            Holds::Reflected(shape, placement) => Self::Reflected(shape, placement.clone()),
        }
    }

    #[inline]
    fn are(&self, holds: &Holds) -> bool {
        match (self, holds) {
            (Self::Standard(standard, shape), Holds::Standard(expected)) => {
                *standard == expected.standard && std::ptr::eq(*shape, expected.shape)
            }
            (Self::Reflected(shape, placement), Holds::Reflected(other_shape, other_placement)) => {
                std::ptr::eq(*shape, *other_shape) && Rc::ptr_eq(placement, other_placement)
            }
            _ => false,
        }
    }
}
