//! WebGL rejects a draw unless every uniform block of the program has a large enough range bound. This module finds
//! that out before the draw, so that the user gets an error.
//!
//! Asking for a binding point's range or a buffer's size waits for the browser's GPU process, and in WebKit so does
//! asking about a program's blocks. So the answers are cached. Whenever the cache suggests that a range is too small,
//! the browser is asked again before a draw is refused.

use super::context::{BufferId, number, object};
use super::programs::current;
use crate::driver::{Driver, Error};
use crate::verify::BlockKind;
use js_sys::{Uint32Array, WeakMap, wasm_bindgen::JsCast};
use std::collections::HashMap;
use web_sys::{WebGl2RenderingContext, WebGlBuffer, WebGlProgram};

/// What is known about the uniform buffer binding points.
#[derive(Default)]
pub(super) struct BindingCache {
    points: HashMap<u32, BindingPoint>,
    /// Counts the times that a binding point got a range of another size.
    changes: u64,
    /// For each program, the value of `changes` when its blocks last passed.
    programs: Option<WeakMap>,
    /// The `Blocks` of each program that has been asked about.
    blocks: Option<WeakMap>,
}

/// The binding and the size of each uniform block of a program, in an array that a `WeakMap` can hold.
struct Blocks(Uint32Array);

struct Block {
    index: u32,
    binding: u32,
    size: usize,
}

impl Blocks {
    fn ask(webgl: &WebGl2RenderingContext, program: &WebGlProgram) -> Self {
        let count = number(&webgl.get_program_parameter(program, glow::ACTIVE_UNIFORM_BLOCKS)) as u32;
        let numbers = Uint32Array::new_with_length(2 * count);
        for index in 0..count {
            let ask = |name| webgl.get_active_uniform_block_parameter(program, index, name).map_or(0, |it| number(&it));
            numbers.set_index(2 * index, ask(glow::UNIFORM_BLOCK_BINDING) as u32);
            numbers.set_index(2 * index + 1, ask(glow::UNIFORM_BLOCK_DATA_SIZE) as u32);
        }
        Self(numbers)
    }

    fn iter(&self) -> impl Iterator<Item = Block> {
        (0..self.0.length() / 2).map(|index| Block {
            index,
            binding: self.0.get_index(2 * index),
            size: self.0.get_index(2 * index + 1) as usize,
        })
    }
}

#[derive(Default)]
struct BindingPoint {
    /// The range that this crate last bound or found here.
    latest: Option<CachedRange>,
    /// The range's size that the browser reported for each buffer. This serves buffers that raw calls bind.
    asked: Option<WeakMap>,
}

#[derive(Clone, Copy)]
struct CachedRange {
    buffer: BufferId,
    size: usize,
}

impl BindingCache {
    pub(super) fn note(&mut self, binding: u32, buffer: BufferId, size: usize) {
        let previous = self.points.entry(binding).or_default().latest.replace(CachedRange { buffer, size });
        if previous.is_none_or(|previous| previous.size != size) {
            self.changes += 1;
        }
    }
}

impl BindingPoint {
    fn known_size(&self, buffer: &WebGlBuffer, id: BufferId) -> Option<usize> {
        let latest = self.latest.filter(|range| range.buffer == id);
        latest.map(|range| range.size).or_else(|| Some(self.asked.as_ref()?.get(buffer).as_f64()? as usize))
    }
}

pub(super) fn require_blocks_bound(driver: Driver<'_>, webgl: &WebGl2RenderingContext) -> Result<(), Error> {
    let Some(program) = current(webgl) else {
        return Err(Error::Usage("no program is in use; call `bind` on one before drawing".into()));
    };
    let cache = &mut *driver.platform.bindings.borrow_mut();
    let passed_at = cache.programs.as_ref().and_then(|programs| programs.get(&program).as_f64());
    if passed_at >= Some(cache.changes as f64) {
        return Ok(());
    }
    // A program's first draw does not trust the cache.
    let size_for = |cache: &mut BindingCache, block: &Block| {
        bound_size(driver, webgl, cache, block.binding, |known| passed_at.is_some() && known >= block.size)
    };
    let cached = cache.blocks.as_ref().and_then(|blocks| blocks.get(&program).dyn_into().ok()).map(Blocks);
    let fits = |block: Block| size_for(cache, &block).is_ok_and(|size| size >= block.size);
    if !cached.is_some_and(|blocks| blocks.iter().all(fits)) {
        let blocks = Blocks::ask(webgl, &program);
        cache.blocks.get_or_insert_with(WeakMap::new).set(&program, &blocks.0);
        for block in blocks.iter() {
            let size = size_for(cache, &block)?;
            let Block { index, binding, size: needed } = block;
            if size < needed {
                let name = webgl.get_active_uniform_block_name(&program, index).unwrap_or_default();
                return Err(Error::Usage(format!(
                    "uniform block `{name}` needs {needed} bytes, but binding {binding} has {size}; `attach` a buffer that matches it"
                )));
            }
        }
    }
    cache.programs.get_or_insert_with(WeakMap::new).set(&program, &(cache.changes as f64).into());
    Ok(())
}

/// The number of bytes at a binding point: the cached one if `is_enough` accepts it, and otherwise the browser's.
fn bound_size(
    driver: Driver<'_>,
    webgl: &WebGl2RenderingContext,
    cache: &mut BindingCache,
    binding: u32,
    is_enough: impl FnOnce(usize) -> bool,
) -> Result<usize, Error> {
    let Some(buffer) = object::<WebGlBuffer>(webgl.get_indexed_parameter(glow::UNIFORM_BUFFER_BINDING, binding)) else {
        return Ok(0);
    };
    let id = driver.platform.buffer_id(&buffer);
    let point = cache.points.entry(binding).or_default();
    let size = match point.known_size(&buffer, id).filter(|&known| is_enough(known)) {
        Some(known) => known,
        None => {
            let bound = driver.bound_range(BlockKind::Uniform, binding)?;
            let size = bound.map_or(0, |bound| bound.reach(driver.bound_buffer_size(BlockKind::Uniform, binding)));
            point.asked.get_or_insert_with(WeakMap::new).set(&buffer, &(size as f64).into());
            size
        }
    };
    cache.note(binding, id, size);
    Ok(size)
}
