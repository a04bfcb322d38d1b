//! Builds a program again from its files, and puts it in the old one's place if every use of that still fits.

use super::{Program, files::BuildOptions, kept_values, shader::StageText};
use crate::driver::matching::find_block::FoundBlock;
use crate::driver::{Backend, Error, Linked};
use crate::objects::checks::list::{Check, CheckedCall};
use crate::objects::checks::{attach, finding::Findings};
use crate::objects::gpu::{DrawChecks, Gpu};
use crate::objects::registry::uses::{BlockUse, ProgramUses, VertexUse};
use crate::objects::registry::{blocks::BlockLayout, programs::ProgramInfo, uniforms::UniformState};
use crate::verify::{attribute_map, names, report::MOST_LINES, vertex::ExternalInput};
use layout_glsl::Stage;
use std::{mem::swap, path::PathBuf};

/// # Reloading
impl Program {
    /// Reads the program's files again, builds them with the same options, and puts the result in its place. Returns
    /// `false`, and builds nothing, if the text is as it was. So does a program that was built from strings alone.
    ///
    /// ```
    /// use layout_runtime::Program;
    ///
    /// fn on_save(program: &mut Program) {
    ///     if let Err(error) = program.reload() {
    ///         eprintln!("{error}"); // the old program goes on drawing
    ///     }
    /// }
    /// ```
    ///
    /// It first verifies every type that was attached to, built for or set on the program. If all of them fit:
    /// - Blocks keep their binding points, and vertex arrays and [`PlainUniforms`](crate::PlainUniforms) go on working.
    /// - Each uniform that was set keeps its value. One that was not takes the new shader's initialiser or `binding`, if any.
    /// - The new program is in use if the old one was, and the checks that were [waived](Gpu::allow) stay so.
    ///
    /// An edit may stop using a block, an input or a uniform, and the edit back finds it as it was left. If an edit
    /// needs something of you, such as a [`relink`](crate::VertexArray::relink) for a new input, it is taken, and a
    /// warning says what to do.
    ///
    /// The new program is another GL object. Ask for [`raw`](Self::raw) again, and for any locations that you hold.
    ///
    /// # Errors
    /// As for [`build`](crate::ProgramBuilder::build), or one of those types does not fit the new text. Nothing has
    /// changed, except that [`files`](Self::files) may have more to watch.
    pub fn reload(&mut self) -> Result<bool, Error> {
        let Some(mut files) = self.files.take() else { return Ok(false) };
        let mut includes = Vec::new();
        let outcome = files.read().and_then(|options| self.rebuild(&options, &mut includes));
        match outcome {
            Ok(_) => files.note_success(includes),
            // The fix may lie in a file that only a failed reload has read.
            Err(_) => files.add(includes),
        }
        self.files = Some(files);
        outcome
    }

    /// The files to watch for a [`reload`](Self::reload): all that the build read, with headers and includes. Each path
    /// is absolute.
    ///
    /// An edit can add an `#include`, so ask again after each reload. One that fails only adds to the list, with the
    /// files that it read.
    pub fn files(&self) -> &[PathBuf] {
        self.files.as_ref().map_or(&[], |files| files.list())
    }

    fn rebuild(&mut self, options: &BuildOptions, includes: &mut Vec<PathBuf>) -> Result<bool, Error> {
        let gpu = &self.object.gpu.clone();
        let driver = gpu.driver();
        let stages = options.assemble(gpu, includes)?;
        let old = driver.linked(self.object.raw.get())?;
        let texts = stages.iter().map(|text| (text.stage, text.assembled.text.as_str()));
        if old.sources().is_some_and(|sources| sources.are(texts)) {
            return Ok(false);
        }
        refuse_lost_stage(&old, &stages)?;
        let Some(uses) = self.info.uses.get().cloned() else {
            return Err(Error::Usage("a program cannot be reloaded in a browser".into()));
        };
        let mut next = options.link(gpu, stages, &uses.note_inputs(old.inputs()?))?;
        let new = driver.linked(next.object.raw.get())?;
        let info = next.info.clone();
        info.allowed.set(self.info.allowed.get());
        info.is_exposed.set(self.info.is_exposed.get());

        note_blocks(&old, &uses)?;
        kept_values::read_back(&old, &self.info, &new, &uses)?;
        info.note_defaults(&new);
        let mut findings = Findings::about(&info);
        uses.blocks().iter().try_for_each(|block| attach_again(gpu, &new, block))?;
        uses.vertices().iter().try_for_each(|array| verify_vertices(&new, array, &mut findings))?;
        kept_values::set_all(&next, &old, &new, &uses)?;
        find_new_blocks(&new, &uses, &mut findings);
        find_new_uniforms(&new, &info, &uses, &mut findings);
        if driver.is_in_use(old.raw) {
            new.put_in_use()?;
        }

        // Nothing can fail from here on. `next` gets the old GL program, and deletes it.
        _ = info.uses.set(uses.clone());
        uses.program.set(new.raw);
        uses.reloads.set(uses.reloads.get() + 1);
        self.object.raw.swap(&next.object.raw);
        self.object.inputs.swap(&next.object.inputs);
        swap(&mut self.info, &mut next.info);
        swap(&mut self.uniforms, &mut next.uniforms);
        self.is_compute = next.is_compute;
        findings.report(DrawChecks::Warn, CheckedCall::SetUp).map(|()| true)
    }
}

/// Refuses text that lacks a stage without which `old` would not run. A file of several stages may be only half saved.
fn refuse_lost_stage(old: &Linked<'_>, stages: &[StageText]) -> Result<(), Error> {
    let is_lost = |&stage: &Stage| {
        old.sources().is_some_and(|sources| sources.has(stage)) && stages.iter().all(|text| text.stage != stage)
    };
    match [Stage::Vertex, Stage::Fragment, Stage::Compute].into_iter().find(is_lost) {
        Some(stage) => Err(Error::Usage(format!(
            "the files no longer have a {stage}; put it back, or build a new program without it"
        ))),
        None => Ok(()),
    }
}

/// Records the blocks of the old `program`, with any binding points that its text or raw calls have given them.
fn note_blocks(program: &Linked<'_>, uses: &ProgramUses) -> Result<(), Error> {
    for block in program.listable_blocks() {
        if is_read(program, &block.name) {
            uses.earlier_blocks.borrow_mut().insert(block.name.clone());
        }
        let binding = program.block_binding(&block)?;
        let declared = program.declared_binding(&FoundBlock::Active(block.clone()));
        if uses.has_block(block.kind, &block.name) || declared.is_some() || binding != 0 {
            uses.block(block.kind, &block.name, binding).declared = declared;
        }
    }
    Ok(())
}

/// Whether the code may read a block. GL lists a std140 one that is only declared.
fn is_read(program: &Linked<'_>, block: &str) -> bool {
    !program.never_uses_block(names::first_segment(block).name)
}

/// Verifies a block of the new `program` against what was attached to it, and gives it its binding point.
fn attach_again(gpu: &Gpu, program: &Linked<'_>, used: &BlockUse) -> Result<(), Error> {
    let BlockUse { kind, name, binding, declared, layouts } = used;
    let block = match program.find_block(*kind, name) {
        // The edit has removed the block. One that has changed its kind needs another type of buffer.
        Err(Error::NoSuchBlock { existing, .. }) if existing.iter().all(|(_, other)| other != name) => return Ok(()),
        // A block of a similar name may have an entry of its own.
        Ok(block) if block.name() != name => return Ok(()),
        other => other?,
    };
    // A block that was never attached follows an edit to its `binding`.
    if layouts.is_empty() && program.declared_binding(&block).is_some_and(|edited| Some(edited) != *declared) {
        return Ok(());
    }
    layouts.iter().try_for_each(|layout| layout.verify(program, &block))?;
    if !layouts.is_empty() {
        attach::check(gpu, program, &block, *binding)?;
    }
    let Some(block) = block.active() else { return Ok(()) };
    for layout in layouts {
        if let BlockLayout::Standard(expected) = layout {
            gpu.registry().buffers.note_block_size(expected.shape, program.block_size(block)?);
        }
    }
    program.assign_binding(block, *binding)
}

/// Refuses a `program` whose inputs the types of `array` cannot feed. If they can, but not as the array is set up, that
/// is only a finding, since `relink` needs the new program.
fn verify_vertices(program: &Linked<'_>, array: &VertexUse, findings: &mut Findings<'_>) -> Result<(), Error> {
    let VertexUse { types, others, constants, map, is_configured } = array;
    let needed = program.map_attributes(types, &Vec::from_iter(others.iter().map(String::as_str)))?;
    for ExternalInput { other, input } in &needed.external {
        constants.get(*other).map_or(Ok(()), |&ty| attribute_map::check_constant(&others[*other], ty, input))?;
    }
    if let Err(report) = attribute_map::covers(types, map, &needed, &program.inputs()?) {
        let fix = if *is_configured { "`configure` each vertex array again" } else { "`relink` each vertex array" };
        findings.add(Check::InputMismatch, || report.after(&format!("the reloaded program has other inputs; {fix}")));
    }
    Ok(())
}

/// Finds the blocks that no version of the program has read before, and that have no binding point.
fn find_new_blocks(program: &Linked<'_>, uses: &ProgramUses, findings: &mut Findings<'_>) {
    for block in program.listable_blocks() {
        let name = block.name.clone();
        let is_new = is_read(program, &name)
            && !uses.earlier_blocks.borrow().contains(&name)
            && !uses.has_block(block.kind, &name);
        if is_new && program.declared_binding(&FoundBlock::Active(block)).is_none() {
            findings.add(Check::MissingBuffer, || {
                format!("the reloaded program reads the new block `{name}`; `attach` a buffer to it")
            });
        }
    }
}

/// Finds the plain uniforms that no version of the program has read before, and that have no value.
fn find_new_uniforms(program: &Linked<'_>, info: &ProgramInfo, uses: &ProgramUses, findings: &mut Findings<'_>) {
    let is_new = |name: &String| {
        !uses.earlier_uniforms.borrow().contains(name)
            && matches!(info.uniform_states.of(name).get(), UniformState::Untouched | UniformState::Named)
            && kept_values::has_no_default(program, name)
    };
    let names = program.uniforms().into_iter().map(|located| located.uniform.name).filter(is_new);
    let names = Vec::from_iter(names.take(MOST_LINES).map(|name| format!("`{name}`")));
    if !names.is_empty() {
        findings.add(Check::UnsetUniform, || {
            format!("the reloaded program reads new uniforms, which are zero until you set them: {}", names.join(", "))
        });
    }
}
