//! Draws, each checked so that it reads nothing past a buffer.

use super::VertexArray;
use super::input::{Rate, VertexInput};
use super::primitive::Primitive;
use crate::driver::{Backend, Driver, Error, Limit, draws::Draw, reflect::inputs::DrawParameter};
use crate::objects::checks::list::CheckedCall;
use glow::HasContext;
use std::ops::Range;

/// How far a draw moves the start of its buffers. That stands in for a base vertex or a base instance.
#[derive(Clone, Copy, PartialEq)]
struct Shift {
    vertices: usize,
    instances: usize,
}

impl Shift {
    const NONE: Self = Self { vertices: 0, instances: 0 };
}

/// # Drawing
///
/// A draw uses whichever program is in use, so [bind](crate::Program::bind) that first. It never reads past a buffer,
/// and it makes the [checks](crate::Gpu::check_draws) that are on.
///
/// It leaves this array bound and its [constants](crate::VertexArrayBuilder::constant) set. On the
/// [`Pointer`](crate::AttributePath::Pointer) path it may change the `GL_ARRAY_BUFFER` binding.
impl VertexArray {
    /// Makes the array ready for a draw call of your own, such as `glMultiDrawElements`.
    ///
    /// It does all that comes before this type's own draws: it binds the array and its indices, follows buffers that
    /// have moved, sets the constants, and makes the checks. So put the program in use and set its uniforms first, and
    /// call it again after writing to a stream. An [`IndexStream`](crate::IndexStream)'s indices start at its `offset`.
    ///
    /// Your draw is not checked against the buffers' sizes.
    ///
    /// # Errors
    /// The checks refuse.
    pub fn bind(&self) -> Result<(), Error> {
        let driver = self.gpu.driver();
        driver.require_alive()?;
        self.make_ready_for_any_range(driver);
        self.gpu.check(driver, CheckedCall::SetUp, &|program, info, findings| {
            self.check_inputs(program, info, None, findings)
        })
    }

    /// Draws the whole mesh: all the indices if the array has some, and otherwise all the vertices.
    ///
    /// With no instance buffer, it draws the mesh once. Otherwise it draws as many instances as the buffers with the
    /// smallest divisor cover.
    ///
    /// # Errors
    /// Nothing is drawn if:
    /// - the draw would read past a buffer, as when an index names a vertex that is not there: [`Error::OutOfRange`]
    /// - the array has no indices and no per-vertex buffer to count; use [`draw_range`](Self::draw_range)
    /// - the context lacks the primitive, or the [checks](crate::Gpu::check_draws) refuse
    pub fn draw(&self, primitive: Primitive) -> Result<(), Error> {
        let longest = || self.per_vertex().map(|buffer| buffer.data.wanted_len()).max();
        match self.indices.as_ref().map(|indices| indices.range.len()).or_else(longest) {
            Some(count) => self.checked_draw(primitive, 0..count, self.all_instances(), 0),
            None => Err(Error::Usage("the array has no vertices or indices to count; use `draw_range`".into())),
        }
    }

    /// Draws part of the mesh, for all the instances.
    ///
    /// **If the array has indices, `elements` counts positions in the index buffer. If it has none, `elements` counts
    /// vertices.** It never counts bytes or triangles. GL's `first` and `count` become `first..first + count`.
    ///
    /// ```
    /// use layout_runtime::{Gpu, IndexBuffer, Primitive::Triangles, Program, Vertex, VertexArray, VertexBuffer};
    ///
    /// #[derive(Vertex)]
    /// struct Corner { position: [f32; 2] }
    ///
    /// # let gpu = Gpu::headless()?;
    /// # // SAFETY: the context is current. A headless one has no framebuffer of its own.
    /// # unsafe {
    /// #     use layout_runtime::glow::{self, HasContext};
    /// #     let gl = gpu.gl();
    /// #     let color = gl.create_renderbuffer().ok();
    /// #     gl.bind_renderbuffer(glow::RENDERBUFFER, color);
    /// #     gl.renderbuffer_storage(glow::RENDERBUFFER, glow::RGBA8, 1, 1);
    /// #     gl.bind_framebuffer(glow::FRAMEBUFFER, gl.create_framebuffer().ok());
    /// #     gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, color);
    /// # }
    /// # let program = Program::builder(&gpu).vertex("#version 330
    /// # in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }").build()?;
    /// let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|position| Corner { position });
    /// let vertices = VertexBuffer::new(&gpu, &corners)?;
    /// let indices = IndexBuffer::new(&gpu, &[0_u16, 1, 2, 2, 3, 0])?;
    /// program.bind();
    ///
    /// let indexed = VertexArray::builder(&gpu).vertices(&vertices).indices(&indices).build(&program)?;
    /// indexed.draw_range(Triangles, 3..6)?; // the last three indices: vertices 2, 3 and 0
    ///
    /// let plain = VertexArray::builder(&gpu).vertices(&vertices).build(&program)?;
    /// plain.draw_range(Triangles, 1..4)?; // vertices 1, 2 and 3
    /// let refusal = plain.draw_range(Triangles, 3..6).unwrap_err();
    /// assert_eq!(refusal.to_string(), "vertices of `Corner` 3..6 are needed, but the buffer holds 4");
    /// # Ok::<(), layout_runtime::Error>(())
    /// ```
    ///
    /// An empty range draws nothing. For an array with no buffers, the range gives the values of `gl_VertexID`.
    ///
    /// # Errors
    /// Nothing is drawn if the range runs backwards or would read past a buffer ([`Error::OutOfRange`]), the context
    /// lacks the primitive, or the [checks](crate::Gpu::check_draws) refuse.
    pub fn draw_range(&self, primitive: Primitive, elements: Range<usize>) -> Result<(), Error> {
        self.draw_instances(primitive, elements, self.all_instances())
    }

    /// Draws part of the mesh, for a range of the instances. `elements` counts indices or vertices, as in
    /// [`draw_range`](Self::draw_range).
    ///
    /// ```
    /// # use layout_runtime::{Error, Primitive, VertexArray};
    /// fn some_trees(forest: &VertexArray) -> Result<(), Error> {
    ///     forest.draw_instances(Primitive::Triangles, 0..36, 10..20) // 12 triangles, for instances 10 to 19
    /// }
    /// ```
    ///
    /// Instance `i` gets element `i / divisor` of each instance buffer, and `gl_InstanceID` counts from 0 at the start
    /// of the range. An array with no instance buffer can draw any number of instances.
    ///
    /// `gl_BaseInstance` is the start of the range. It is 0 beside a divisor above 1, where GL cannot set it, and on
    /// ANGLE, where that would also move `gl_InstanceID`. The [checks](crate::Check::MissingDrawParameter) report both.
    ///
    /// # Errors
    /// As for [`draw_range`](Self::draw_range), or `instances` does not start at a multiple of every divisor.
    pub fn draw_instances(
        &self,
        primitive: Primitive,
        elements: Range<usize>,
        instances: Range<usize>,
    ) -> Result<(), Error> {
        self.checked_draw(primitive, elements, instances, 0)
    }

    /// Draws a range of the indices, each with `base_vertex` added, for all the instances. That lets many
    /// meshes share one vertex buffer and one index buffer, while each counts its own vertices from 0.
    ///
    /// ```
    /// # use layout_runtime::{Error, Primitive, VertexArray};
    /// /// The buffers hold a cube of 24 vertices and 36 indices, and then a quad.
    /// fn quad(meshes: &VertexArray) -> Result<(), Error> {
    ///     meshes.draw_base_vertex(Primitive::Triangles, 36..42, 24)
    /// }
    /// ```
    ///
    /// Before ES 3.2 and on WebGL the buffers' start is moved instead, so `gl_VertexID` does not include the base.
    ///
    /// # Errors
    /// As for [`draw_range`](Self::draw_range), or the array has no indices.
    pub fn draw_base_vertex(
        &self,
        primitive: Primitive,
        elements: Range<usize>,
        base_vertex: usize,
    ) -> Result<(), Error> {
        self.draw_base_vertex_instances(primitive, elements, base_vertex, self.all_instances())
    }

    /// [`draw_base_vertex`](Self::draw_base_vertex) for a range of the instances, which means what it does in
    /// [`draw_instances`](Self::draw_instances). Meshes can then also share one instance buffer.
    ///
    /// ```
    /// # use layout_runtime::{Error, Primitive, VertexArray};
    /// fn ten_quads(meshes: &VertexArray) -> Result<(), Error> {
    ///     meshes.draw_base_vertex_instances(Primitive::Triangles, 36..42, 24, 10..20)
    /// }
    /// ```
    ///
    /// # Errors
    /// As for those two.
    pub fn draw_base_vertex_instances(
        &self,
        primitive: Primitive,
        elements: Range<usize>,
        base_vertex: usize,
        instances: Range<usize>,
    ) -> Result<(), Error> {
        if self.indices.is_none() {
            return Err(Error::Usage(
                "a base vertex is added to indices, and the array has none; use `draw_range` or `draw_instances`"
                    .into(),
            ));
        }
        Limit::I32.allow("the base vertex", base_vertex)?;
        self.checked_draw(primitive, elements, instances, base_vertex)
    }

    #[inline(always)]
    fn all_instances(&self) -> Range<usize> {
        let mut least_divisor = usize::MAX;
        let mut count = 1;
        for buffer in &self.buffers {
            let Rate::Instance { divisor } = buffer.rate else { continue };
            let covered = buffer.data.wanted_len().saturating_mul(divisor);
            if divisor < least_divisor || (divisor == least_divisor && covered > count) {
                least_divisor = divisor;
                count = covered;
            }
        }
        0..count
    }

    /// This is inlined, so that the compiler removes from `draw` the checks that a whole range cannot fail.
    #[inline(always)]
    fn checked_draw(
        &self,
        primitive: Primitive,
        elements: Range<usize>,
        instances: Range<usize>,
        base: usize,
    ) -> Result<(), Error> {
        let mode = primitive.mode(&self.gpu)?;
        self.check_instances(&instances)?;
        match &self.indices {
            Some(indices) => {
                self.check_indices(indices, &elements, base, matches!(primitive, Primitive::Patches(_)))?
            }
            None => self.check_vertices("vertices", &elements)?,
        }
        // With a base past the vertices, only restart indices pass the check, and they draw nothing.
        let is_past_the_end =
            base > 0 && self.per_vertex().any(|buffer| buffer.is_read() && base >= buffer.data.range.len());
        if elements.is_empty() || instances.is_empty() || is_past_the_end {
            return Ok(());
        }
        let driver = self.gpu.driver();
        self.make_ready(driver);
        if self.has_spares {
            self.switch_spares(primitive, elements.clone(), instances.clone(), base);
        }
        let shift = Shift {
            vertices: if driver.capabilities.quirks.base_vertex { 0 } else { base },
            instances: if instances.start == 0 || self.takes_base_instance(driver) { 0 } else { instances.start },
        };
        let missing = (shift.instances > 0).then_some(DrawParameter::BaseInstance);
        self.gpu.check(driver, CheckedCall::Draw, &|program, info, findings| {
            self.check_inputs(program, info, missing, findings)
        })?;
        driver.require_drawable()?;
        if shift != Shift::NONE {
            self.shift(driver, shift);
        }
        let indices = self.indices.as_deref();
        let first =
            indices.map_or(elements.start, |indices| indices.range.offset() + elements.start * indices.range.stride);
        let draw = Draw {
            mode,
            index_type: indices.map(|indices| indices.gl_type),
            first: first as i32,
            count: elements.len() as i32,
            instance_count: instances.len() as i32,
            base_vertex: (base - shift.vertices) as i32,
            base_instance: (instances.start - shift.instances) as u32,
        };
        // SAFETY: every vertex, instance and index that the draw reads was just found in its buffer, and the shift
        // stands in for each base that the context lacks.
        unsafe {
            primitive.set_patch_size(driver);
            driver.draw(draw);
        }
        // The shift is undone, so that the user's own draws start at the first element.
        if shift != Shift::NONE {
            self.shift(driver, Shift::NONE);
        }
        Ok(())
    }

    /// Whether GL's own base instance gives each instance the right elements. GL does not divide it by a divisor.
    fn takes_base_instance(&self, driver: Driver<'_>) -> bool {
        driver.has_base_instance() && self.buffers.iter().all(|buffer| !buffer.is_enabled() || buffer.divisor() <= 1)
    }

    /// Enables each spare buffer that is long enough for a draw of these ranges, and disables the others.
    #[inline(never)]
    fn switch_spares(&self, primitive: Primitive, elements: Range<usize>, instances: Range<usize>, base: usize) {
        let driver = self.gpu.driver();
        for spare in self.spares() {
            let len = spare.data.range.len();
            let is_long_enough = match (spare.rate, &self.indices) {
                (Rate::Instance { divisor }, _) => {
                    instances.start % divisor == 0 && instances.end.div_ceil(divisor) <= len
                }
                (Rate::Vertex, None) => elements.end <= len,
                (Rate::Vertex, Some(indices)) => {
                    let of_patches = matches!(primitive, Primitive::Patches(_));
                    let restart = || driver.restart_index(indices.fixed_restart_index, of_patches);
                    base < len && indices.vertices_needed(elements.clone(), len - base, restart) <= len - base
                }
            };
            spare.switch_spare(driver, self.path, is_long_enough);
        }
    }

    fn spares(&self) -> impl Iterator<Item = &VertexInput> {
        self.buffers.iter().filter(|buffer| buffer.is_spare())
    }

    /// [`make_ready`](Self::make_ready) for a draw whose ranges are not known. Each spare buffer that is not empty is enabled.
    #[inline]
    pub(super) fn make_ready_for_any_range(&self, driver: Driver<'_>) {
        self.make_ready(driver);
        self.spares().for_each(|spare| spare.switch_spare(driver, self.path, spare.data.range.len() > 0));
    }

    /// Binds the array and its indices, points it at the buffers that have moved, and sets the constants.
    #[inline(always)]
    fn make_ready(&self, driver: Driver<'_>) {
        let gl = driver.gl;
        // SAFETY: the array and its buffers are alive.
        unsafe {
            gl.bind_vertex_array(Some(self.raw));
            self.buffers.iter().for_each(|buffer| buffer.point(driver, self.path, 0));
            for external in &self.map.external {
                self.constants[external.other].apply(gl, external.input.location);
            }
            // The array stays bound after a draw, so the caller's own index upload may have replaced its indices.
            if let Some(indices) = &self.indices {
                gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(indices.range.buffer().raw()));
            }
        }
    }

    fn shift(&self, driver: Driver<'_>, shift: Shift) {
        for buffer in &self.buffers {
            let first = match buffer.rate {
                Rate::Instance { divisor } => shift.instances / divisor,
                Rate::Vertex => shift.vertices,
            };
            buffer.point(driver, self.path, first);
        }
    }
}
