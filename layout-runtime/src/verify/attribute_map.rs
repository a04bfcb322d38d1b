//! Checks on a valid `AttributeMap`: whether it also serves a second program, and whether it hides a misspelt name.

use super::scope::Scope;
use super::vertex::{AttributeBinding, AttributeMap, ExternalInput, new_report};
use super::vertex_type::{NamedAttribute, Origin, VertexType};
use super::{Input, Report, names, vertex_advice as advice};
use crate::layout::ValueType;

impl AttributeMap {
    fn binding_of(&self, source: usize, field: &NamedAttribute) -> Option<&AttributeBinding> {
        self.bindings.iter().find(|binding| binding.source == source && binding.field == *field)
    }
}

/// Checks that the map `built` for one program binds every field and constant at the location that another program
/// `needs`.
pub(crate) fn covers(
    types: &[VertexType],
    built: &AttributeMap,
    needs: &AttributeMap,
    inputs: &[Input],
) -> Result<(), Report> {
    let mut report = new_report(types);
    for needed in &needs.bindings {
        let binding = built.binding_of(needed.source, &needed.field);
        if binding.is_none_or(|binding| {
            binding.location + needed.skipped != needed.location + binding.skipped
                || !(needed.location..needed.location + needed.count).all(|location| binding.covers(location))
        }) {
            let input = inputs.iter().find(|input| input.location as usize == needed.location);
            let rust = binding.and_then(AttributeBinding::summary);
            report.add(needed.field.name.to_string(), rust, input.and_then(Input::summary));
        }
    }
    for ExternalInput { other, input } in &needs.external {
        let constant = built.external.iter().find(|built| built.other == *other).map(|built| &built.input);
        if constant.is_none_or(|constant| constant.location != input.location) {
            report.add(input.name.clone(), constant.and_then(Input::summary), input.summary());
        }
    }
    let origin = Origin::of(types);
    report.advise(format!(
        "the array was built for a program with other locations, or with fewer inputs; `relink` it to the one that reads \
         the most, give the {}s a {} that both programs \
         share, or build a second array",
        origin.noun(),
        origin.location("N")
    ));
    report.into_result()
}

/// Checks that the constant `name`, of the type `ty`, can feed `input`.
pub(crate) fn check_constant(name: &str, ty: ValueType, input: &Input) -> Result<(), Report> {
    let fits = input.wanted().is_some_and(|wanted| {
        wanted.ty.scalar == ty.scalar && wanted.ty.columns == ty.columns && !wanted.lacks_rows(ty)
    });
    let mut report = Report::new(format!("the constant for `{name}` does not match the vertex shader's input"));
    if !fits || input.array_len.is_some() || input.component > 0 {
        report.add(input.name.clone(), Some(ty.to_string()), input.summary());
        report.advise(match input.rust_type().filter(|_| input.array_len.is_none() && input.component == 0) {
            Some(ty) => format!("give a `{ty}`"),
            None => format!("a constant cannot feed an array or a later component; give `{}` a buffer", input.name),
        });
    }
    report.into_result()
}

/// Detects a likely misspelling, which a program may also do on purpose: an input takes a constant, while a field that
/// would fit it is unused.
pub(crate) fn find_misspelling(
    types: &[VertexType],
    built: &AttributeMap,
    needs: &AttributeMap,
    declared: &Scope<'_>,
) -> Result<(), Report> {
    let mut report = Report::new("an input takes a constant, beside data that the shader does not declare".into());
    for (source, ty) in types.iter().enumerate() {
        // A field with a `location` always has a binding, since its name plays no part.
        let is_fed = |field| built.binding_of(source, field).or(needs.binding_of(source, field)).is_some();
        for field in ty.fields.iter().filter(|field| !is_fed(field) && declared.has(&field.name) == Some(false)) {
            let fits = |external: &&ExternalInput| {
                external.input.wanted().is_some_and(|wanted| wanted.misfit(&field.as_attribute(), true).is_none())
            };
            for ExternalInput { input, .. } in needs.external.iter().filter(fits) {
                report.add(input.name.clone(), Some("a constant".into()), input.summary());
                report.add(field.name.to_string(), Some(field.format.value_type().to_string()), None);
                report.advise(advice::rename(field, input));
                report
                    .advise(format!("if it is not, declare `{}` in the shader, where it may stay unused", field.name));
            }
        }
    }
    report.into_result()
}

/// Detects an input that a field of another name feeds, while the field of its own name has another location.
pub(crate) fn find_misplaced(map: &AttributeMap, inputs: &[Input], declared: &Scope<'_>) -> Result<(), Report> {
    let mut report = Report::new("an input is not fed by the field of its own name".into());
    for input @ Input { name, location, .. } in inputs {
        let is_namesake = |binding: &&AttributeBinding| {
            names::alike(&binding.field.name, name) && declared.allows(&binding.field.name, name)
        };
        let feeding = map.bindings.iter().find(|binding| binding.covers(*location as usize));
        let feeding = feeding.filter(|binding| !is_namesake(binding));
        let (Some(feeding), Some(namesake)) = (feeding, map.bindings.iter().find(is_namesake)) else { continue };
        let noun = namesake.field.origin.noun();
        report.add(name.clone(), feeding.summary(), input.summary());
        report.advise(format!(
            "the {noun} `{}` has location {}, but the shader has `{name}` at {location}, which `{}` feeds; make them agree",
            namesake.field.name, namesake.location, feeding.field.name
        ));
    }
    report.into_result()
}
