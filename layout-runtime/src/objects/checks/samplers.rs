//! Checks the units of a program's samplers and images, and that those units have textures.

use super::{finding::Findings, list::Check};
use crate::driver::{Backend, Linked, reflect::uniforms::LocatedUniform, textures::TextureTarget};
use crate::layout::GlslType;
use crate::objects::registry::programs::ProgramInfo;
use crate::objects::registry::uniforms::{ProgramSampler, UniformState};
use crate::verify::Report;
use layout_glsl::Stage;
use std::{cell::Cell, ffi::CString};

pub(super) fn describe(program: &Linked<'_>, info: &ProgramInfo, uniforms: &[LocatedUniform]) -> Vec<ProgramSampler> {
    if program.may_be_bindless() {
        return Vec::new();
    }
    let declared = program.declared_uniforms();
    let mut samplers = Vec::new();
    for LocatedUniform { uniform, index, .. } in uniforms {
        let target = match uniform.ty {
            GlslType::Sampler(name) => TextureTarget::of(name),
            GlslType::Image(_) => None,
            _ => continue,
        };
        let variable = declared.root(&uniform.name);
        samplers.extend(uniform.element_names().map(|name| ProgramSampler {
            location: program.was_built_here().then(|| program.uniform_location(&name)).flatten(),
            name: CString::new(name).unwrap_or_default(),
            ty: uniform.ty,
            target,
            index: *index,
            state: info.uniform_states.of(&uniform.name),
            needs_lookup: variable.is_some_and(|variable| variable.binding.or(variable.location).is_none()),
            unit: Cell::new(None),
        }));
    }
    samplers
}

/// With a `stage`, only its samplers are checked. Each unit is asked for every time, since raw calls may change it.
#[inline]
pub(super) fn check(
    program: &Linked<'_>,
    info: &ProgramInfo,
    samplers: &[ProgramSampler],
    stage: Option<Stage>,
    findings: &mut Findings<'_>,
) {
    for sampler in samplers {
        sampler.unit.set(program.uniform_is_used_by(sampler.index, stage).then(|| unit_of(program, sampler)).flatten());
    }
    check_conflicts(samplers, findings);
    if !info.is_exposed.get() {
        check_unset(samplers.iter().filter(|sampler| sampler.target.is_some()), findings);
        check_unset(samplers.iter().filter(|sampler| sampler.target.is_none()), findings);
    }
    if findings.wants(Check::MissingTexture) {
        samplers.iter().for_each(|sampler| check_texture(program, sampler, findings));
    }
}

#[inline]
fn unit_of(program: &Linked<'_>, sampler: &ProgramSampler) -> Option<u32> {
    let unit = match &sampler.location {
        Some(location) => program.unit_at(location),
        None => program.unit_at(&program.driver.locate_uniform(program, &sampler.name)?),
    };
    let limits = &program.driver.limits;
    let limit = if sampler.target.is_some() { limits.texture_units } else { limits.image_units };
    u32::try_from(unit).ok().filter(|&unit| (unit as usize) < limit.max)
}

#[inline]
fn check_conflicts(samplers: &[ProgramSampler], findings: &mut Findings<'_>) {
    for sampler in samplers.iter().filter(|sampler| sampler.target.is_some()) {
        let Some(unit) = sampler.unit.get() else { continue };
        let on_unit = samplers.iter().filter(|other| other.unit == sampler.unit && other.target.is_some());
        if on_unit.clone().any(|other| other.ty != sampler.ty) {
            let help = "give each type of sampler a unit of its own, even one that this draw does not sample; every \
                        sampler starts on unit 0";
            let headline =
                || format!("samplers of different types read texture unit {unit}, and GL rejects such a draw");
            return findings.add(Check::SamplerConflict, || report(headline(), on_unit, help.into()));
        }
    }
}

#[inline]
fn check_unset<'a>(samplers: impl Iterator<Item = &'a ProgramSampler> + Clone, findings: &mut Findings<'_>) {
    let unset = samplers.filter(|sampler| {
        sampler.unit.get() == Some(0) && sampler.needs_lookup && sampler.state.get() != UniformState::Set
    });
    let Some(second) = unset.clone().nth(1) else { return };
    findings.add(Check::UnsetSamplers, || {
        let name = second.name.to_string_lossy();
        let help = format!(
            "give each the number of its texture's unit, as in `set_uniform(\"{name}\", &1)`, with a field of a \
             `PlainUniforms`, or with `layout(binding = 1)`"
        );
        report("several samplers or images were never given a unit, so they all read unit 0".into(), unset, help)
    });
}

#[inline]
fn check_texture(program: &Linked<'_>, sampler: &ProgramSampler, findings: &mut Findings<'_>) {
    let driver = program.driver;
    let Some(unit) = sampler.unit.get() else { return };
    if sampler.target.map_or_else(|| driver.has_image(unit), |target| driver.has_texture(unit, target)) {
        return;
    }
    findings.add(Check::MissingTexture, || {
        let name = sampler.name.to_string_lossy();
        let bind = match sampler.target {
            Some(target) => format!("bind a texture to `{}` while `GL_TEXTURE0 + {unit}` is active", target.name),
            None => format!("bind a texture to image unit {unit} with `glBindImageTexture`"),
        };
        let help = format!("{bind}, or give `{name}` its texture's unit: the unit's number, not the texture's name");
        report("the program reads a unit that has no texture of the right kind".into(), [sampler], help)
    });
}

fn report<'a>(headline: String, samplers: impl IntoIterator<Item = &'a ProgramSampler>, help: String) -> Report {
    let mut report = Report::new(headline);
    for ProgramSampler { name, ty, unit, .. } in samplers {
        report.add(name.to_string_lossy().into(), unit.get().map(|unit| format!("unit {unit}")), Some(ty.to_string()));
    }
    report.advise(help);
    report
}
