//! WebGL refuses a draw unless every block of the program in use has all its bytes. This finds that out first.
//!
//! Asking for a binding point's range or a buffer's size waits for the browser's GPU process, so the answers are
//! kept. Only a draw that they cannot vouch for asks again, so a refusal never rests on them.

use super::{BufferId, number, object, programs::current};
use crate::driver::{Device, Driver, Error};
use crate::verify::BlockKind;
use js_sys::WeakMap;
use std::collections::HashMap;
use web_sys::{WebGl2RenderingContext, WebGlBuffer};

/// What is known of the uniform binding points.
#[derive(Default)]
pub(super) struct Backing {
    points: HashMap<u32, Point>,
    /// Counts the times that a binding point got a range of another size.
    changes: u64,
    /// For each program, what `changes` was when its blocks were last found to be backed. Infinite if it has none.
    programs: Option<WeakMap>,
}

#[derive(Default)]
struct Point {
    /// What this crate last bound or found here.
    latest: Option<Range>,
    /// The size that each buffer's range had when the browser was asked, for those that raw calls bind.
    asked: Option<WeakMap>,
}

#[derive(Clone, Copy)]
struct Range {
    buffer: BufferId,
    size: usize,
}

impl Backing {
    fn note(&mut self, binding: u32, range: Range) {
        let previous = self.points.entry(binding).or_default().latest.replace(range);
        if previous.is_none_or(|previous| previous.size != range.size) {
            self.changes += 1;
        }
    }
}

impl Point {
    fn known_size(&self, buffer: &WebGlBuffer, id: BufferId) -> Option<usize> {
        let latest = self.latest.filter(|range| range.buffer == id);
        latest.map(|range| range.size).or_else(|| Some(self.asked.as_ref()?.get(buffer).as_f64()? as usize))
    }
}

impl Device {
    /// A binding point now has `size` bytes of `buffer`.
    pub(crate) fn note_binding(&self, binding: u32, buffer: BufferId, size: usize) {
        self.platform.backing.borrow_mut().note(binding, Range { buffer, size });
    }

    /// For any other change to what backs a block.
    pub(crate) fn forget_bindings(&self) {
        self.platform.backing.take();
    }
}

impl Driver<'_> {
    pub(crate) fn require_drawable(self) -> Result<(), Error> {
        self.require_alive()?;
        let Some(raw) = &self.platform.raw else { return Ok(()) };
        let Some(program) = current(raw) else {
            return Err(Error::Usage("no program is in use; call `bind` on one before drawing".into()));
        };
        let backing = &mut *self.platform.backing.borrow_mut();
        let backed_at = backing.programs.as_ref().and_then(|programs| programs.get(&program).as_f64());
        if backed_at >= Some(backing.changes as f64) {
            return Ok(());
        }
        let blocks = number(&raw.get_program_parameter(&program, glow::ACTIVE_UNIFORM_BLOCKS)) as u32;
        for block in 0..blocks {
            let ask = |name| raw.get_active_uniform_block_parameter(&program, block, name).map_or(0, |it| number(&it));
            let binding = ask(glow::UNIFORM_BLOCK_BINDING) as u32;
            let needed = ask(glow::UNIFORM_BLOCK_DATA_SIZE) as usize;
            // A program's first draw goes by the browser's word alone.
            let size = self.bound_size(raw, backing, binding, |known| backed_at.is_some() && known >= needed)?;
            if size < needed {
                let name = raw.get_active_uniform_block_name(&program, block).unwrap_or_default();
                return Err(Error::Usage(format!(
                    "uniform block `{name}` needs {needed} bytes, but binding {binding} has {size}; `attach` a buffer that matches it"
                )));
            }
        }
        // Chromium remembers a program's blocks, but waits each time to learn that there are none.
        let backed_at = if blocks == 0 { f64::INFINITY } else { backing.changes as f64 };
        backing.programs.get_or_insert_with(WeakMap::new).set(&program, &backed_at.into());
        Ok(())
    }

    /// The bytes at a binding point: the number that is known, if that `will_do`, or else the browser's.
    fn bound_size(
        self,
        raw: &WebGl2RenderingContext,
        backing: &mut Backing,
        binding: u32,
        will_do: impl FnOnce(usize) -> bool,
    ) -> Result<usize, Error> {
        let Some(buffer) = object::<WebGlBuffer>(raw.get_indexed_parameter(glow::UNIFORM_BUFFER_BINDING, binding))
        else {
            return Ok(0);
        };
        let id = self.platform.buffer_id(&buffer);
        let point = backing.points.entry(binding).or_default();
        let size = match point.known_size(&buffer, id).filter(|&known| will_do(known)) {
            Some(known) => known,
            None => {
                let bound = self.bound_range(BlockKind::Uniform, binding)?;
                let size = bound.map_or(0, |bound| bound.reach(self.bound_buffer_size(BlockKind::Uniform, binding)));
                point.asked.get_or_insert_with(WeakMap::new).set(&buffer, &(size as f64).into());
                size
            }
        };
        backing.note(binding, Range { buffer: id, size });
        Ok(size)
    }
}
