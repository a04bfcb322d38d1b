//! Compiles a program's stages and links them, for a build or a reload.

use super::files::BuildOptions;
use super::shader::{Shader, StageSource, StageText};
use super::{Program, ProgramObject};
use crate::driver::sources::{BoundLocation, Sources};
use crate::driver::{Error, Feature, Linked};
use crate::glsl::names::check;
use crate::objects::gpu::Gpu;
use crate::verify::{Input, names};
use glow::HasContext;
use layout_glsl::Stage;
use std::{cell::Cell, path::PathBuf, rc::Rc};

impl BuildOptions {
    /// The text of each stage. The files that any of them includes are added to `includes`, also after an error.
    pub(super) fn assemble(&self, gpu: &Gpu, includes: &mut Vec<PathBuf>) -> Result<Vec<StageText>, Error> {
        let sources = StageSource::all(&self.text)?;
        self.require_supported(gpu, &sources)?;
        let every_stage = Vec::from_iter(sources.iter().map(|source| source.assemble(gpu, includes)));
        every_stage.into_iter().collect()
    }

    /// Compiles and links what `assemble` has returned. `earlier` has the inputs of the programs that this one is to
    /// replace, with the latest first.
    pub(super) fn link(&self, gpu: &Gpu, stages: Vec<StageText>, earlier: &[Input]) -> Result<Program, Error> {
        let is_compute = stages.iter().any(|text| text.stage == Stage::Compute);
        let is_complete = is_complete(stages.iter().map(|text| text.stage));
        let compiled = stages.into_iter().map(|text| text.compile(gpu));
        let (shaders, texts): (Vec<_>, Vec<_>) = compiled.collect::<Result<_, _>>()?;
        let driver = gpu.driver();
        let gl = gpu.gl();
        // SAFETY: the program and shaders are new, and `require_supported` has checked the names and locations.
        unsafe {
            let raw = driver.created(gl.create_program())?;
            let info = gpu.registry().programs.add_ours(raw);
            let object = Rc::new(ProgramObject {
                gpu: gpu.clone(),
                raw: Cell::new(raw),
                is_dropped: Cell::new(false),
                inputs: Cell::new(None),
            });
            driver.sources.borrow_mut().insert(raw, Sources::built(texts, self.attributes.clone()));
            shaders.iter().for_each(|shader| gl.attach_shader(raw, shader.raw));
            self.attributes
                .iter()
                .for_each(|BoundLocation { name, location }| gl.bind_attrib_location(raw, *location, name));
            self.outputs
                .iter()
                .for_each(|BoundLocation { name, location }| gl.bind_frag_data_location(raw, *location, name));
            if is_complete { driver.link(raw) } else { driver.link_partial(raw) }?;
            if !self.attributes.is_empty() || !self.outputs.is_empty() {
                self.confirm_locations(gpu, raw)?;
            }
            if !earlier.is_empty() {
                keep_locations(&driver.linked(raw)?, earlier)?;
            }
            shaders.iter().for_each(|shader| gl.detach_shader(raw, shader.raw));
            let linked = driver.linked(raw)?;
            object.inputs.set(Some(linked.inputs_digest()));
            _ = info.log.set(linked.log(shaders.iter().map(Shader::log)));
            Ok(Program { object, info, is_compute, uniforms: Default::default(), files: None })
        }
    }

    /// Refuses stages, names and locations that the context cannot take.
    fn require_supported(&self, gpu: &Gpu, sources: &[StageSource]) -> Result<(), Error> {
        if sources.is_empty() {
            return Err(Error::Usage("a program needs at least one shader".into()));
        }
        let limits = gpu.limits();
        for (index, source) in sources.iter().enumerate() {
            gpu.driver().shader_type(source.stage)?;
            if gpu.quirks().one_shader_per_stage && sources[..index].iter().any(|other| other.stage == source.stage) {
                return Err(Error::Usage(format!(
                    "OpenGL ES allows one {} in a program; join the sources",
                    source.stage
                )));
            }
        }
        if !is_complete(sources.iter().map(|source| source.stage)) && gpu.quirks().needs_both_stages {
            gpu.require(Feature::SeparablePrograms)?;
        }
        for BoundLocation { name, location } in &self.attributes {
            check(name)?;
            limits.attributes.allow_index(format_args!("the location of `{name}`"), *location as usize)?;
        }
        for BoundLocation { name, location } in &self.outputs {
            gpu.require(Feature::OutputLocations)?;
            check(name)?;
            limits.draw_buffers.allow_index(format_args!("the location of `{name}`"), *location as usize)?;
        }
        Ok(())
    }

    /// Checks that each input and output got the location that was asked for, since GL silently lets the shader's own
    /// qualifier win. GL also binds only exact names, so this links again if a name matched loosely.
    ///
    /// # Safety
    /// `program` is linked, and still has its shaders.
    unsafe fn confirm_locations(&self, gpu: &Gpu, program: glow::Program) -> Result<(), Error> {
        let gl = gpu.gl();
        let bound: Vec<_> = self.attributes.iter().map(|bound| bound.name.as_str()).collect();
        // SAFETY: the caller's promise. The names are the driver's own, or were checked.
        unsafe {
            let input_locations = || -> Result<Vec<_>, Error> {
                let linked = gpu.driver().linked(program)?;
                let inputs = linked.inputs()?;
                let declared = linked.declared_inputs();
                let partners = names::pair(&bound, &inputs.iter().map(|input| input.name.as_str()).collect::<Vec<_>>());
                let pairs = partners.into_iter().zip(&self.attributes).filter_map(
                    |(partner, BoundLocation { name, location: wanted })| {
                        let input = Some(&inputs[partner?]).filter(|input| declared.allows(name, &input.name))?;
                        Some((input.name.clone(), input.location, *wanted))
                    },
                );
                Ok(pairs.collect())
            };
            let mut locations = input_locations()?;
            if locations.iter().any(|(_, actual, wanted)| actual != wanted) {
                locations.iter().for_each(|(name, _, wanted)| gl.bind_attrib_location(program, *wanted, name));
                gpu.driver().link(program)?;
                locations = input_locations()?;
            }
            for BoundLocation { name, location: wanted } in &self.outputs {
                let actual = u32::try_from(gl.get_frag_data_location(program, name));
                locations.extend(actual.map(|actual| (name.clone(), actual, *wanted)));
            }
            match locations.into_iter().find(|(_, actual, wanted)| actual != wanted) {
                None => Ok(()),
                Some((name, actual, wanted)) => Err(Error::Usage(format!(
                    "`{name}` was bound to location {wanted}, but the shader puts it at {actual}; make them agree"
                ))),
            }
        }
    }
}

/// Whether a program of these stages can run by itself.
fn is_complete(stages: impl Iterator<Item = Stage> + Clone) -> bool {
    let has = |wanted| stages.clone().any(|stage| stage == wanted);
    has(Stage::Compute) || (has(Stage::Vertex) && has(Stage::Fragment))
}

/// Moves each input that the linker has placed to where it was `earlier`, if that is free, and links again. Vertex
/// arrays feed those locations, and a linker numbers the inputs anew when an edit stops using one.
///
/// # Safety
/// `program` still has its shaders.
unsafe fn keep_locations(program: &Linked<'_>, earlier: &[Input]) -> Result<(), Error> {
    let driver = program.driver;
    let is_movable = |input: &Input| program.linker_placed(&input.name) && input.first_element == Some(0);
    let (movable, mut placed): (Vec<_>, Vec<_>) = program.inputs()?.into_iter().partition(is_movable);
    let mut has_moved = false;
    for old in earlier {
        let Some(input) = movable.iter().find(|input| input.name == old.name) else { continue };
        let moved = Input { location: old.location, ..input.clone() };
        if moved.locations().end > driver.limits.attributes.max || placed.iter().any(|other| other.overlaps(&moved)) {
            continue;
        }
        // SAFETY: the name is the driver's own, and the device has the location.
        unsafe { driver.gl.bind_attrib_location(program.raw, moved.location, &moved.name) };
        has_moved |= moved.location != input.location;
        placed.push(moved);
    }
    // SAFETY: the caller's promise, and the driver has chosen these names and locations.
    unsafe {
        if !has_moved || driver.link(program.raw).is_ok() {
            return Ok(());
        }
        // The old locations leave no room for a new matrix or array, so the arrays will need a `relink`.
        movable.iter().for_each(|input| driver.gl.bind_attrib_location(program.raw, input.location, &input.name));
        driver.link(program.raw)
    }
}
