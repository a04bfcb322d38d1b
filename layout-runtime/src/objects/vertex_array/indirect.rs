//! The indirect draw, and the check of its commands.

use super::input::{Rate, VertexInput};
use super::{VertexArray, bounds::check_span, primitive::Primitive};
use crate::driver::{Backend, Error, Feature, error::within, reflect::inputs::DrawParameter};
use crate::layout::block::{shape::Shape, static_assert::StaticAssert};
use crate::layout::{Elements, Field, Layout, Majority, Rules};
use crate::objects::buffer::block::{commands::Commands, storage::StorageBuffer};
use crate::objects::{buffer::index::IndexData, checks::list::CheckedCall};
use crate::verify::names;
use std::ops::Range;

/// The integers in GL's command for a draw with indices. A draw without them has no base vertex.
const INDEXED_COMMAND_LEN: usize = 5;

/// One command, as it was read back.
struct Command {
    /// Positions in the index buffer, or else vertices.
    elements: Range<usize>,
    instance_count: usize,
    base_vertex: isize,
    base_instance: usize,
}

impl Command {
    fn new(words: &[u32], has_indices: bool) -> Self {
        let count = words[0] as usize;
        let first = words[2] as usize;
        Self {
            elements: first..first.saturating_add(count),
            instance_count: words[1] as usize,
            base_vertex: if has_indices { words[3] as i32 as isize } else { 0 },
            base_instance: words[if has_indices { 4 } else { 3 }] as usize,
        }
    }
}

/// A member of the user's command that is named as one of GL's numbers, but does not lie where GL reads that number.
/// It is easy to use one struct for arrays with and without indices.
struct MisplacedMember {
    name: &'static str,
    own_word: usize,
    gl_word: usize,
    has_indices: bool,
}

impl MisplacedMember {
    fn gl_order(has_indices: bool) -> &'static [&'static str] {
        match has_indices {
            true => &["count", "instance_count", "first_index", "base_vertex", "base_instance"],
            false => &["count", "instance_count", "first", "base_instance"],
        }
    }

    fn all(shape: &Shape, has_indices: bool) -> Vec<Self> {
        let misplaced = |(gl_word, &name)| {
            let field = shape.fields().iter().find(|field| names::alike(field.name, name))?;
            let own_word = field.start(Majority::ColumnMajor) / 4;
            (own_word != gl_word).then_some(Self { name, own_word, gl_word, has_indices })
        };
        // `count` and `first` may well name a member of the user's own.
        let numbers = Self::gl_order(has_indices).iter().enumerate().filter(|(_, name)| name.contains('_'));
        numbers.filter_map(misplaced).collect()
    }

    /// Refuses a command of these `words` if GL reads another value than the member has.
    fn check(&self, words: &[u32]) -> Result<(), Error> {
        let read = words[self.gl_word];
        let Some(own) = words.get(self.own_word).filter(|&&own| own != read) else { return Ok(()) };
        Err(Error::Usage(format!(
            "its `{}` is {own}, but GL reads {read} for that; for an array {} indices, start the struct with `{}`",
            self.name,
            if self.has_indices { "with" } else { "without" },
            Self::gl_order(self.has_indices).join("`, `")
        )))
    }
}

/// # Drawing what the GPU has chosen
impl VertexArray {
    /// Makes a draw for each of the commands `range` in an array of `buffer`, where a shader may have written them.
    ///
    /// ```
    /// use layout_runtime::{Error, Primitive, Std430, StorageBuffer, VertexArray, field};
    ///
    /// #[derive(Std430)]
    /// struct Command { count: u32, instance_count: u32, first_index: u32, base_vertex: i32, base_instance: u32 }
    /// #[derive(Std430)]
    /// struct Queue { commands: Vec<Command> }
    ///
    /// fn draw(meshes: &VertexArray, queue: &StorageBuffer<Queue>) -> Result<(), Error> {
    ///     // SAFETY: the shader that fills the queue takes each range from a mesh in these buffers.
    ///     unsafe { meshes.draw_indirect(Primitive::Triangles, queue, field!(Queue, commands), 0..500) }
    /// }
    /// ```
    ///
    /// - A command is a struct of your own that starts with those five 32-bit integers. For an array with no indices it
    ///   has four, without `base_vertex`. More members may follow. A type with fewer than four does not compile.
    /// - The numbers have GL's meaning, so instance `i` gets element `base_instance + i / divisor` of an instance buffer.
    ///   On ES, `base_instance` must be 0 unless the context has `GL_EXT_base_instance`.
    /// - It is one multi-draw on GL 4.3 or with `GL_EXT_multi_draw_indirect`, if the `Gpu` has a loader. Otherwise it is a
    ///   loop, in which `gl_DrawID` stays 0.
    /// - It issues the barrier that makes the commands visible, and changes the `GL_DRAW_INDIRECT_BUFFER` binding.
    ///
    /// # Safety
    /// No command reads past the indices, the vertices or the instances. While the [checks](crate::Gpu::check_draws) are
    /// on, they read the commands back and [report](crate::Check::IndirectCommand) one that does, but only `Strict` then
    /// refuses the draw.
    ///
    /// # Errors
    /// Nothing is drawn if:
    /// - `range` reaches past the array of commands: [`Error::OutOfRange`]
    /// - the array has indices, and the commands have only four integers
    /// - the indices do not start their buffer, as those of an [`IndexStream`](crate::IndexStream) may not
    /// - the context lacks indirect draws or the primitive, or the checks refuse
    pub unsafe fn draw_indirect<
        T: Layout<R> + ?Sized,
        F: Layout<R> + Elements<Element: Layout<R>> + ?Sized,
        R: Rules,
    >(
        &self,
        primitive: Primitive,
        buffer: &StorageBuffer<T, R>,
        field: Field<T, F, R>,
        range: Range<usize>,
    ) -> Result<(), Error> {
        let integers = StaticAssert::<R, F::Element>::DRAW_COMMAND;
        if self.indices.is_some() && integers < INDEXED_COMMAND_LEN {
            return Err(Error::Usage(format!(
                "the array has indices, so a command starts with five 32-bit integers, and `{}` has four; \
                 put `base_vertex: i32` before the base instance",
                std::any::type_name::<F::Element>()
            )));
        }
        // SAFETY: the commands have as many integers as this array needs. The rest is the caller's promise.
        unsafe { self.draw_commands(primitive, &Commands::of_array(buffer, field, range)?, F::Element::SHAPE) }
    }

    /// # Safety
    /// As for `draw_indirect`, and each command has this `shape`, with the integers that this array needs.
    unsafe fn draw_commands(&self, primitive: Primitive, commands: &Commands<'_>, shape: &Shape) -> Result<(), Error> {
        self.gpu.require(Feature::IndirectDraws)?;
        let mode = primitive.mode(&self.gpu)?;
        let indices = self.indices.as_deref();
        if let Some(offset @ 1..) = indices.map(|indices| indices.range.offset()) {
            return Err(Error::Usage(format!(
                "a command counts indices from the start of their buffer, and these start at byte {offset}; \
                 put them in an `IndexBuffer`"
            )));
        }
        let place = commands.bind(&self.gpu, glow::DRAW_INDIRECT_BUFFER)?;
        if place.len == 0 {
            return Ok(());
        }
        let driver = self.gpu.driver();
        self.make_ready_for_any_range(driver);
        self.gpu.check(driver, CheckedCall::Draw, &|program, info, findings| {
            let is_loop = place.len > 1 && driver.multi_draw_functions().is_none();
            self.check_inputs(program, info, is_loop.then_some(DrawParameter::DrawId), findings);
            let read = self.buffers_read_by(program);
            let of_patches = matches!(primitive, Primitive::Patches(_));
            let restart = indices.and_then(|indices| driver.restart_index(indices.fixed_restart_index, of_patches));
            let misplaced = MisplacedMember::all(shape, indices.is_some());
            commands.check(findings, |words| {
                misplaced.iter().try_for_each(|member| member.check(words))?;
                self.check_command(Command::new(words, indices.is_some()), &read, restart)
            });
        })?;
        driver.require_drawable()?;
        // SAFETY: the context has the primitive and indirect draws. The rest is the caller's promise.
        unsafe {
            primitive.set_patch_size(driver);
            driver.draw_indirect(mode, indices.map(|indices| indices.gl_type), place);
        }
        Ok(())
    }

    /// Refuses a command that reaches past one of the buffers in `read`, past the indices, or past a limit.
    fn check_command(&self, command: Command, read: &[&VertexInput], restart: Option<u32>) -> Result<(), Error> {
        let Command { instance_count, base_instance, .. } = command;
        if command.elements.is_empty() || instance_count == 0 {
            return Ok(());
        }
        let quirks = self.gpu.quirks();
        if base_instance > 0 && !quirks.base_instance && !quirks.base_instance_extension {
            return Err(Error::Usage(format!(
                "its base instance is {base_instance}, and must be 0 without OpenGL 4.2 or GL_EXT_base_instance"
            )));
        }
        let vertices = match self.indices.as_deref() {
            Some(indices) => {
                let per_vertex = read.iter().filter(|buffer| buffer.rate == Rate::Vertex);
                let limit = self.gpu.limits().index;
                let available = per_vertex.map(|buffer| buffer.data.range.len()).fold(limit.max, usize::min);
                indexed_vertices(indices, &command, available, restart)?
            }
            None => command.elements,
        };
        for VertexInput { data, rate, .. } in read {
            let (what, elements) = match *rate {
                Rate::Vertex => ("vertices", vertices.clone()),
                Rate::Instance { divisor } => {
                    ("instance elements", base_instance..base_instance.saturating_add(instance_count.div_ceil(divisor)))
                }
            };
            within(|| format!("{what} of `{}`", data.ty.name), elements, data.range.len())?;
        }
        if self.indices.is_some() {
            self.gpu.limits().index.allow("the largest index", vertices.end.saturating_sub(1))?;
        }
        check_span("vertices", &vertices)?;
        check_span("instances", &(base_instance..base_instance.saturating_add(instance_count)))
    }
}

/// The vertices that an indexed command reads. The range is exact only if it reaches past `available`.
fn indexed_vertices(
    indices: &IndexData,
    command: &Command,
    available: usize,
    restart: Option<u32>,
) -> Result<Range<usize>, Error> {
    let Command { ref elements, base_vertex, .. } = *command;
    within(|| "indices".into(), elements.clone(), indices.range.len())?;
    if base_vertex < 0 {
        let is_before_the_start = |index: &u32| (*index as usize) < base_vertex.unsigned_abs();
        if let Some(index) = indices.smallest(elements.clone(), restart).filter(is_before_the_start) {
            return Err(Error::Usage(format!(
                "its base vertex of {base_vertex} puts the index {index} before the first vertex"
            )));
        }
    }
    Ok(
        match indices.vertices_needed(
            elements.clone(),
            available.saturating_add_signed(base_vertex.saturating_neg()),
            || restart,
        ) {
            0 => 0..0,
            needed => base_vertex.max(0) as usize..needed.saturating_add_signed(base_vertex),
        },
    )
}
