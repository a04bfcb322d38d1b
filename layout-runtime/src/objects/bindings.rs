//! Binding points: pointing a block at one for a buffer that the user owns, and checking them all.

use super::Gpu;
use super::buffer::binding::Binding;
use super::buffer::placement::require_placed;
use super::buffer::tenants::{Holds, Occupant};
use super::program::{ProgramHandle, linked};
use super::verification::verify_block;
use crate::driver::reflect::blocks::ActiveBlock;
use crate::driver::{Error, Feature, Linked};
use crate::layout::{Std140, Std140Layout, Std430, Std430Layout};
use crate::verify::block::Expected;
use crate::verify::{BlockKind, Report};

/// For a buffer of your own, which you fill with `std140::write` or `std430::write` and bind yourself.
impl Gpu {
    /// Verifies `T` against the uniform block `name`, and points that at `binding`. Returns the least
    /// number of bytes to bind there, which a driver may round up past the size of `T`.
    ///
    /// # Errors
    /// As for [`UniformBuffer::attach`](crate::UniformBuffer::attach).
    pub fn attach_uniform_block<T: Std140>(
        &self,
        program: impl ProgramHandle,
        name: &str,
        binding: u32,
    ) -> Result<usize, Error> {
        self.attach_block(&program, name, binding, Expected::of::<T, Std140Layout>(BlockKind::Uniform))
    }

    /// The same for a std430 storage block. A runtime-sized array counts as one element.
    ///
    /// # Errors
    /// As for [`StorageBuffer::attach`](crate::StorageBuffer::attach).
    pub fn attach_storage_block<T: Std430 + ?Sized>(
        &self,
        program: impl ProgramHandle,
        name: &str,
        binding: u32,
    ) -> Result<usize, Error> {
        self.attach_block(&program, name, binding, Expected::of::<T, Std430Layout>(BlockKind::Storage))
    }

    /// The same for a std140 storage block.
    ///
    /// # Errors
    /// As for [`StorageBuffer::attach`](crate::StorageBuffer::attach).
    pub fn attach_storage_block_std140<T: Std140 + ?Sized>(
        &self,
        program: impl ProgramHandle,
        name: &str,
        binding: u32,
    ) -> Result<usize, Error> {
        self.attach_block(&program, name, binding, Expected::of::<T, Std140Layout>(BlockKind::Storage))
    }

    fn attach_block(
        &self,
        program: &impl ProgramHandle,
        name: &str,
        binding: u32,
        expected: Expected,
    ) -> Result<usize, Error> {
        let (_, block) = Binding::assign(self, program, name, binding, expected)?;
        Ok(linked(self, program)?.block_size(&block)?.max(expected.shape.least_size()))
    }
}

impl Gpu {
    /// Checks that each of the program's active blocks has, at this moment, a live buffer that matches it.
    ///
    /// It finds a block that was never attached, two blocks on one binding, a buffer that was dropped,
    /// and one of another type. Of a buffer that this `Gpu` did not make, only the size is known. It asks
    /// the driver a lot, so call it after setting up or in a debug build. It changes no GL state.
    ///
    /// # Errors
    /// Each block that would read something else, in one report; or storage blocks cannot be listed.
    pub fn verify_bindings(&self, program: impl ProgramHandle) -> Result<(), Error> {
        let program = linked(self, &program)?;
        let mut blocks = program.blocks(BlockKind::Uniform)?;
        if self.supports(Feature::StorageBuffers) {
            blocks.extend(
                program
                    .blocks(BlockKind::Storage)
                    .or_else(|error| if program.declares_no_storage() { Ok(Vec::new()) } else { Err(error) })?,
            );
        }
        let bindings = blocks.iter().map(|block| program.block_binding(block)).collect::<Result<Vec<_>, _>>()?;
        let mut report = Report::new("the program's blocks do not all have a buffer that matches them".into());
        for (block, &binding) in blocks.iter().zip(&bindings) {
            let others = blocks
                .iter()
                .zip(&bindings)
                .filter(|(other, at)| (other.kind, **at) == (block.kind, binding) && other.name != block.name);
            let rival = others.map(|(other, _)| other.name.as_str()).next();
            if let Some((found, help)) = self.fault(&program, block, binding, rival)? {
                report.add(block.name.clone(), found, Some(format!("{} at binding {binding}", block.kind)));
                help.into_iter().for_each(|help| report.advise(help));
            }
        }
        Ok(report.into_result()?)
    }

    /// What is at `binding` and what to do, unless all is well. `rival` is another block that reads it.
    fn fault(
        &self,
        program: &Linked<'_>,
        block: &ActiveBlock,
        binding: u32,
        rival: Option<&str>,
    ) -> Result<Option<Fault>, Error> {
        let name = &block.name;
        let fault = |found: Option<&str>, help: String| Ok(Some((found.map(String::from), vec![help])));
        let Some(bound) = program.driver.bound_range(block.kind, binding)? else {
            return fault(
                None,
                format!("`attach` a buffer to `{name}`, and keep it alive: a buffer that is dropped is unbound"),
            );
        };
        let shared = |found: &str, rival: &str| {
            fault(
                Some(found),
                format!(
                    "`{name}` and `{rival}` both read binding {binding}; `attach` a buffer to each, at bindings of their own"
                ),
            )
        };
        let tenant = match (self.tenants().at(&bound.buffer, bound.start), rival) {
            (Occupant::Dropped, _) => {
                return fault(
                    Some("a dropped range"),
                    format!("keep the buffer of `{name}` alive for as long as it is attached"),
                );
            }
            (Occupant::Foreign, Some(rival)) => return shared("another buffer", rival),
            (Occupant::Foreign, None) => {
                let layout = program.block_layout(block)?;
                let tail = layout
                    .members
                    .last()
                    .filter(|last| last.dimensions.first().is_some_and(|outer| outer.len.is_none()));
                let needed = tail.map_or(layout.size, |tail| tail.offset);
                let help = format!("`{name}` needs {needed} bytes; bind that many");
                return if bound.size < needed {
                    fault(Some(&format!("{} bytes", bound.size)), help)
                } else {
                    Ok(None)
                };
            }
            (Occupant::Live(tenant), _) => tenant,
        };
        if let Some(rival) = rival.filter(|_| !tenant.was_attached_to(name)) {
            return shared(&tenant.type_name(), rival);
        }
        let verdict = match &tenant.holds {
            Holds::Standard(expected) => verify_block(program, block, Expected { kind: block.kind, ..*expected }),
            Holds::Reflected(shape, placement) => require_placed(program, block, shape, placement),
        };
        match verdict {
            Err(Error::Mismatch(report)) => {
                let first =
                    format!("binding {binding} holds a buffer that does not match `{name}`; `attach` the right one");
                Ok(Some((Some(tenant.type_name()), [&[first], report.help()].concat())))
            }
            other => other.map(|()| None),
        }
    }
}

type Fault = (Option<String>, Vec<String>);
