//! Checks that a draw reads nothing past a buffer.

use super::VertexArray;
use super::input::{Rate, VertexInput};
use crate::driver::{Error, Limit, error::within};
use crate::objects::buffer::index::IndexData;
use std::ops::Range;

impl VertexArray {
    #[inline(always)]
    pub(super) fn per_vertex(&self) -> impl Iterator<Item = &VertexInput> {
        self.buffers.iter().filter(|buffer| buffer.rate == Rate::Vertex)
    }

    #[inline(always)]
    pub(super) fn check_vertices(&self, what: &str, vertices: &Range<usize>) -> Result<(), Error> {
        // A buffer that feeds nothing is never read.
        for VertexInput { data, .. } in self.per_vertex().filter(|buffer| buffer.is_read()) {
            within(|| format!("{what} of `{}`", data.ty.name), vertices.clone(), data.range.len())?;
        }
        check_span(what, vertices)
    }

    #[inline(always)]
    pub(super) fn check_indices(
        &self,
        indices: &IndexData,
        elements: &Range<usize>,
        base: usize,
        of_patches: bool,
    ) -> Result<(), Error> {
        within(|| "indices".into(), elements.clone(), indices.range.len())?;
        let limit = self.gpu.limits().index;
        let read = self.per_vertex().filter(|buffer| buffer.is_read());
        let available = read.map(|buffer| buffer.data.range.len()).fold(limit.max, usize::min).saturating_sub(base);
        let restart = || self.gpu.driver().restart_index(indices.fixed_restart_index, of_patches);
        let needed = indices.vertices_needed(elements.clone(), available, restart);
        if needed > available {
            let end = base.saturating_add(needed);
            self.check_vertices("indexed vertices", &(base..end))?;
            limit.allow("the largest index", end - 1)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn check_instances(&self, instances: &Range<usize>) -> Result<(), Error> {
        check_span("instances", instances)?;
        for buffer in self.buffers.iter().filter(|buffer| buffer.is_read()) {
            let Rate::Instance { divisor } = buffer.rate else { continue };
            let name = &buffer.data.ty.name;
            if instances.start % divisor != 0 {
                return Err(Error::Usage(format!(
                    "instances {instances:?} start within an element of `{name}`; \
                     start at a multiple of its divisor, {divisor}"
                )));
            }
            let elements = instances.start / divisor..instances.end.div_ceil(divisor);
            within(|| format!("instance elements of `{name}`"), elements, buffer.data.range.len())?;
        }
        Ok(())
    }
}

/// Refuses a range that runs backwards, or that GL cannot count.
#[inline(always)]
pub(super) fn check_span(what: &str, range: &Range<usize>) -> Result<(), Error> {
    if range.end > Limit::I32.max {
        return Limit::I32.allow(format_args!("the end of the {what}"), range.end);
    }
    within(|| what.into(), range.clone(), range.end)
}
