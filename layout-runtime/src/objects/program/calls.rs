//! The `glUniform*` calls that set uniforms from the fields of a packed struct.

use crate::driver::reflect::uniforms::LocatedUniform;
use crate::driver::uniforms::Call;
use crate::driver::{Driver, Error, Limit, Linked};
use crate::objects::checks::{misspelt, values};
use crate::objects::gpu::Gpu;
use crate::objects::registry::uniforms::{SharedState, UniformState};
use crate::verify::leaves::Matches;
use std::{cell::Cell, ops::Range};

/// The number of words from one vector to the next, in an array or a matrix that has padding.
const VECTOR_WORDS: usize = 4;

#[derive(Debug)]
pub(super) struct UniformCalls {
    /// In the order of their words.
    calls: Vec<UniformCall>,
    units: Vec<UnitWord>,
    /// The most words that have been set and recorded for the checks. While those are off, no call is recorded twice.
    recorded: Cell<Option<usize>>,
}

/// A word of the packed value that must be a texture or image unit.
#[derive(Debug)]
struct UnitWord {
    word: usize,
    limit: Limit,
    name: String,
}

/// One call of `glUniform*`.
#[derive(Debug)]
struct UniformCall {
    location: glow::UniformLocation,
    function: Call,
    by_row: bool,
    is_matrix: bool,
    /// The uniform's words in the packed value, after `compact` has removed the padding.
    words: Range<usize>,
    /// The number of words in each vector, if there is padding between the vectors.
    padded: Option<usize>,
    state: SharedState,
}

impl UniformCalls {
    /// The calls for those of `uniforms` that `matches` gives a field in the Rust type named `rust`. It also tells the
    /// checks which uniforms the user's code means to set, and which may have a misspelt field.
    pub(super) fn new<'a>(
        gpu: &Gpu,
        program: &Linked<'_>,
        rust: &str,
        uniforms: impl IntoIterator<Item = &'a LocatedUniform>,
        matches: &Matches,
    ) -> Result<Self, Error> {
        let info = gpu.registry().programs.get(program);
        let mut calls = Vec::new();
        let mut units = Vec::new();
        for (index, LocatedUniform { uniform, location, .. }) in uniforms.into_iter().enumerate() {
            if matches.unset.contains(&index) {
                misspelt::note(program, &info, uniform, rust, &matches.unmatched);
                continue;
            }
            let state = info.uniform_states.named(&uniform.name);
            let Some(found) = matches.found[index] else { continue };
            let by_row = found.matrix.is_some_and(|matrix| matrix.majority.is_row_major());
            let vectors = if by_row { found.ty.rows } else { found.ty.columns };
            let len = if by_row { found.ty.columns } else { found.ty.rows };
            let start = found.offset / 4;
            let stride = found.matrix.map_or(found.stride, |matrix| matrix.stride) / 4;
            let vectors = vectors * uniform.array_len.unwrap_or(1);
            if let Some(limit) = uniform.units(&program.driver)? {
                let unit = |element| UnitWord { word: start + element * stride, limit, name: uniform.name.clone() };
                units.extend((0..vectors).map(unit));
            }
            calls.push(UniformCall {
                location: Clone::clone(location),
                function: uniform.call()?,
                by_row,
                is_matrix: uniform.is_matrix(),
                words: start..start + vectors * len,
                padded: (vectors > 1 && len < stride).then_some(len),
                state,
            });
        }
        calls.sort_by_key(|call| call.words.start);
        Ok(Self { calls, units, recorded: Cell::new(None) })
    }

    pub(super) fn len(&self) -> usize {
        self.calls.len()
    }

    /// Sets the uniforms from `words`, or none of them if a unit does not exist. `words` may end after any element of
    /// an array of structs, and the later elements are then left alone.
    ///
    /// # Safety
    /// `program` is the one that the calls were made for, and is still linked.
    #[inline(always)]
    pub(super) unsafe fn upload(
        &self,
        gpu: &Gpu,
        driver: Driver<'_>,
        program: glow::Program,
        words: &mut [u32],
    ) -> Result<(), Error> {
        let end = words.len();
        for UnitWord { word, limit, name } in self.units.iter().filter(|unit| unit.word < end) {
            limit.allow_index(format_args!("the unit of `{name}`"), words[*word] as usize)?;
        }
        let mut calls = &self.calls[..];
        if calls.last().is_some_and(|last| last.words.end > end) {
            calls = &calls[..calls.partition_point(|call| call.words.end <= end)];
        }
        // SAFETY: the caller's promise, and each call was verified against its uniform.
        unsafe {
            driver.with_setter(program, |setter| {
                for call in calls {
                    if let Some(len) = call.padded {
                        compact(&mut words[call.words.start..], call.words.len() / len, len);
                    }
                    setter.set(&call.location, call.function, call.by_row, &words[call.words.clone()]);
                }
            })?;
        }
        if gpu.checks_are_on() || Some(end) > self.recorded.get() {
            self.recorded.set(Some(end));
            calls
                .iter()
                .for_each(|call| call.state.set(values::state_after(call.is_matrix, &words[call.words.clone()])));
            let later = self.calls[calls.len()..].iter().filter(|call| call.state.get() == UniformState::Named);
            later.for_each(|call| call.state.set(UniformState::LeftOut));
        }
        Ok(())
    }
}

/// Removes the padding between `vectors` vectors of `len` words, since `glUniform*` takes them tightly packed.
#[inline]
fn compact(words: &mut [u32], vectors: usize, len: usize) {
    for vector in 1..vectors {
        // Copying all four words is one move. The extra ones are overwritten by the next vector, or never read.
        words.copy_within(vector * VECTOR_WORDS..(vector + 1) * VECTOR_WORDS, vector * len);
    }
}
