//! Checks the units of a program's samplers and images, and that those units have textures.

use super::{finding::Findings, list::Check};
use crate::driver::{Backend, Linked, textures::TextureTarget};
use crate::layout::GlslType;
use crate::objects::registry::programs::{ProgramInfo, ProgramInterface};
use crate::objects::registry::uniforms::{ProgramSampler, ProgramUniform, UnitKind};
use crate::verify::Report;
use layout_glsl::Stage;
use std::{cell::Cell, ffi::CString};

pub(super) fn describe(program: &Linked<'_>, uniforms: &[ProgramUniform]) -> Vec<ProgramSampler> {
    if program.may_be_bindless() {
        return Vec::new();
    }
    let mut samplers = Vec::new();
    for (position, ProgramUniform { uniform, .. }) in uniforms.iter().enumerate() {
        let kind = match uniform.ty {
            GlslType::Sampler(name) => TextureTarget::of(name).map(UnitKind::Texture),
            GlslType::Image(_) => Some(UnitKind::Image),
            _ => None,
        };
        let Some(kind) = kind else { continue };
        samplers.extend(uniform.element_names().map(|name| ProgramSampler {
            location: program.was_built_here().then(|| program.uniform_location(&name)).flatten(),
            name: CString::new(name).unwrap_or_default(),
            position,
            ty: uniform.ty,
            kind,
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
    ProgramInterface { samplers, uniforms, .. }: &ProgramInterface,
    stage: Option<Stage>,
    findings: &mut Findings<'_>,
) {
    for sampler in samplers {
        let is_used = program.uniform_is_used_by(uniforms[sampler.position].index, stage);
        sampler.unit.set(is_used.then(|| unit_of(program, sampler)).flatten());
    }
    let textures = samplers.iter().filter(|sampler| sampler.kind != UnitKind::Image);
    let images = samplers.iter().filter(|sampler| sampler.kind == UnitKind::Image);
    check_conflicts(textures.clone(), findings);
    if !info.is_exposed.get() {
        check_unset(textures, uniforms, findings);
        check_unset(images, uniforms, findings);
    }
    if findings.wants(Check::MissingTexture) {
        let may_be_read = |sampler: &&ProgramSampler| {
            sampler.unit.get() != Some(0) || !uniforms[sampler.position].is_in_unused_element(uniforms)
        };
        samplers.iter().filter(may_be_read).for_each(|sampler| check_texture(program, sampler, findings));
    }
}

#[inline]
fn unit_of(program: &Linked<'_>, sampler: &ProgramSampler) -> Option<u32> {
    let unit = match &sampler.location {
        Some(location) => program.unit_at(location),
        None => program.unit_at(&program.driver.locate_uniform(program, &sampler.name)?),
    };
    let limits = &program.driver.limits;
    let limit = if sampler.kind == UnitKind::Image { limits.image_units } else { limits.texture_units };
    u32::try_from(unit).ok().filter(|&unit| (unit as usize) < limit.max)
}

#[inline]
fn check_conflicts<'a>(samplers: impl Iterator<Item = &'a ProgramSampler> + Clone, findings: &mut Findings<'_>) {
    for sampler in samplers.clone() {
        let Some(unit) = sampler.unit.get() else { continue };
        let on_unit = samplers.clone().filter(|other| other.unit == sampler.unit);
        let is_first = on_unit.clone().next().is_some_and(|first| std::ptr::eq(first, sampler));
        if !is_first || on_unit.clone().all(|other| other.ty == sampler.ty) {
            continue;
        }
        let has_one_target = on_unit.clone().all(|other| other.kind == sampler.kind);
        let check = if has_one_target { Check::MixedSamplers } else { Check::SamplerConflict };
        findings.add(check, || {
            let headline = format!("samplers of different types read texture unit {unit}, which GL forbids");
            let help = "give each type of sampler a unit of its own, even one that this draw does not sample; every \
                        sampler starts on unit 0";
            report(headline, on_unit, help.into())
        });
    }
}

#[inline]
fn check_unset<'a>(
    samplers: impl Iterator<Item = &'a ProgramSampler> + Clone,
    uniforms: &[ProgramUniform],
    findings: &mut Findings<'_>,
) {
    let unset = samplers.filter(|sampler| {
        let uniform = &uniforms[sampler.position];
        sampler.unit.get() == Some(0) && uniform.is_hidden && uniform.lacks_value(uniforms)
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
    let has_texture = match sampler.kind {
        UnitKind::Texture(target) => driver.has_texture(unit, target),
        UnitKind::Image => driver.has_image(unit),
    };
    if has_texture {
        return;
    }
    findings.add(Check::MissingTexture, || {
        let name = sampler.name.to_string_lossy();
        let bind = match sampler.kind {
            UnitKind::Texture(target) => {
                format!("bind a texture to `{}` while `GL_TEXTURE0 + {unit}` is active", target.name)
            }
            UnitKind::Image => format!("bind a texture to image unit {unit} with `glBindImageTexture`"),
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
