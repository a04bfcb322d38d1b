//! Decides which field feeds each location of a vertex shader, and checks that it can.

use super::rules::fit::{InputType, Misfit};
use super::scope::Scope;
use super::vertex_type::{NamedAttribute, Origin, VertexType};
use super::{Input, Report, names, vertex_advice as advice};
use crate::glsl::inputs::brackets;
use crate::layout::GlslType;
use crate::layout::vertex::pointer::Pointer;

impl Input {
    /// The name to show for a SPIR-V input, which may have none.
    pub(crate) fn placeholder(location: u32) -> String {
        format!("(location {location})")
    }

    /// The input's type for the matching rules. `None` if it is not a scalar, vector or matrix type.
    pub(crate) fn wanted(&self) -> Option<InputType> {
        let GlslType::Value(ty) = self.ty else { return None };
        Some(InputType { ty, array_len: self.array_len, component: self.component })
    }

    pub(crate) fn locations(&self) -> core::ops::Range<usize> {
        let count = self.wanted().map_or(self.array_len.unwrap_or(1), InputType::locations);
        self.location as usize..self.location as usize + count
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.locations().any(|location| other.locations().contains(&location))
    }

    pub(crate) fn summary(&self) -> Option<String> {
        let component = if self.component > 0 { format!(", component {}", self.component) } else { String::new() };
        Some(format!("{} at location {}{component}", self.type_name(), self.location))
    }
}

/// A field, and the locations that it feeds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AttributeBinding {
    /// The index of the field's vertex type in the list given to `map_attributes`.
    pub source: usize,
    pub field: NamedAttribute,
    /// The first location that it feeds.
    pub location: usize,
    /// The number of the field's leading locations that are unused, because the driver left out an array's first
    /// elements.
    pub(super) skipped: usize,
    /// The number of locations that it feeds.
    pub(super) count: usize,
    /// The program declares the input and does not read it. It is fed for the sake of other programs.
    pub is_spare: bool,
}

impl AttributeBinding {
    pub(crate) fn covers(&self, location: usize) -> bool {
        (self.location..self.location.saturating_add(self.count)).contains(&location)
    }

    /// Each location that the field feeds, with its `glVertexAttribPointer` arguments.
    pub(crate) fn pointers(&self, stride: usize) -> impl Iterator<Item = (u32, Pointer)> {
        (0..self.count)
            .map(move |index| ((self.location + index) as u32, self.field.pointer(self.skipped + index, stride)))
    }

    pub(crate) fn summary(&self) -> Option<String> {
        let NamedAttribute { name, format, .. } = &self.field;
        Some(format!("{} {name}{} at location {}", format.value_type(), brackets(format), self.location))
    }
}

/// A vertex shader's inputs: those that the driver reports as active, and those that the source declares.
pub(crate) struct Inputs<'a> {
    pub active: Vec<Input>,
    pub declared: Scope<'a>,
}

/// Says which field feeds each input of a vertex shader.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct AttributeMap {
    pub bindings: Vec<AttributeBinding>,
    /// The inputs that get their value elsewhere, such as from a constant.
    pub external: Vec<ExternalInput>,
    pub conflicts: Vec<LocationConflict>,
}

/// An input that no field feeds, and that the caller of `map_attributes` has named in `others`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ExternalInput {
    /// The index of its name in `others`.
    pub other: usize,
    pub input: Input,
}

/// An input that is named in `others`, but whose location a field of another name feeds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LocationConflict {
    pub input: Input,
    pub binding: AttributeBinding,
}

impl LocationConflict {
    pub(crate) fn report(&self, types: &[VertexType]) -> Report {
        let Input { name, location, .. } = &self.input;
        let NamedAttribute { name: field, origin, .. } = &self.binding.field;
        let mut report = new_report(types);
        report.add(name.clone(), self.binding.summary(), self.input.summary());
        report.advise(format!(
            "`{name}` is to get its value elsewhere, but it lies at location {location}, which the {noun} `{field}` \
             feeds; give `{name}` a `layout(location = N)` that no {noun} has, or, if the {noun} is meant for it, give \
             that {}",
            origin.name(name),
            noun = origin.noun(),
        ));
        report
    }
}

/// Binds the fields of `types` to the shader's inputs, and checks their types. A field with a `location` always feeds
/// that location. Any other feeds the input of its name, if that is active. An input that is named in `others` needs no
/// field.
pub(crate) fn map_attributes(
    types: &[VertexType],
    inputs: &Inputs<'_>,
    others: &[&str],
) -> Result<AttributeMap, Report> {
    let mut report = new_report(types);
    let Inputs { active, declared } = inputs;
    let all = types.iter().enumerate().flat_map(|(source, ty)| ty.fields.iter().map(move |field| (source, field)));
    let mut bindings = Vec::new();
    let mut unlocated = Vec::new();
    for (source, field) in all {
        let count = field.format.locations();
        match field.location.map(|location| location as usize) {
            Some(location) => {
                bindings.push(AttributeBinding {
                    source,
                    field: field.clone(),
                    location,
                    skipped: 0,
                    count,
                    is_spare: false,
                });
            }
            None => unlocated.push((source, field)),
        }
    }

    let field_names: Vec<_> = unlocated.iter().map(|(_, field)| &*field.name).collect();
    let input_names: Vec<_> = active.iter().map(|input| input.name.as_str()).collect();
    let partners = names::pair(&field_names, &input_names);
    let mut refused = Vec::new();
    for (&(source, field), partner) in unlocated.iter().zip(partners) {
        // If two buffers have a field of the same name, only one is paired. Bind the other too, so that
        // `check_overlaps` reports it and it is not taken for the field of an inactive input.
        let similar_input = || active.iter().find(|input| names::alike(&input.name, &field.name));
        let is_contested = |input: &&Input| {
            unlocated.iter().any(|(other, similar)| *other != source && names::alike(&similar.name, &input.name))
        };
        let input = partner.map(|index| &active[index]).or_else(|| similar_input().filter(is_contested));
        let Some(input) = input.filter(|input| declared.allows(&field.name, &input.name)) else { continue };
        let skipped = input.first_element.unwrap_or(0) * field.format.value_type().columns;
        let count = field.format.locations().saturating_sub(skipped).min(input.locations().len());
        let binding = AttributeBinding {
            source,
            field: field.clone(),
            location: input.location as usize,
            skipped,
            count,
            is_spare: false,
        };
        let help = match input.first_element {
            _ if input.component > 0 => advice::misfit(Misfit::Component, field, input),
            None => format!(
                "the driver lists the array `{}` without its first elements, and the source that would tell how many is not \
                 to be had; give the input and the {} a `location`",
                input.name,
                field.origin.noun()
            ),
            Some(_) if count == 0 => advice::misfit(Misfit::Shape, field, input),
            Some(_) => {
                bindings.push(binding);
                continue;
            }
        };
        report.add(input.name.clone(), binding.summary(), input.summary());
        report.advise(help);
        refused.push(input);
    }

    check_overlaps(types, &bindings, &mut report);
    let other_indices = names::pair(&input_names, others);
    let mut external = Vec::new();
    let mut conflicts = Vec::new();
    for (input, other_index) in active.iter().zip(other_indices).filter(|(input, _)| !refused.contains(input)) {
        let binding = bindings.iter().find(|binding| input.locations().any(|location| binding.covers(location)));
        match (other_index.filter(|&other_index| declared.allows(others[other_index], &input.name)), binding) {
            (Some(other), None) => external.push(ExternalInput { other, input: input.clone() }),
            (Some(_), Some(binding)) if !names::alike(&binding.field.name, &input.name) => {
                conflicts.push(LocationConflict { input: input.clone(), binding: binding.clone() });
                check_input(types, &bindings, declared, input, &mut report);
            }
            _ => check_input(types, &bindings, declared, input, &mut report),
        }
    }
    report.into_result().map(|()| AttributeMap { bindings, external, conflicts })
}

pub(super) fn new_report(types: &[VertexType]) -> Report {
    let names: Vec<_> = types.iter().map(|ty| format!("`{}`", ty.name)).collect();
    let subject = match Origin::of(types) {
        _ if names.is_empty() => "an array with no buffers".into(),
        Origin::Derived => names.join(" and "),
        Origin::Bytes => format!("the attributes {}", names.join(", ")),
    };
    Report::new(format!("the vertex shader's inputs do not match {subject}"))
}

fn check_overlaps(types: &[VertexType], bindings: &[AttributeBinding], report: &mut Report) {
    let path = |binding: &AttributeBinding| types[binding.source].path(&binding.field);
    for (index, later) in bindings.iter().enumerate() {
        let clash =
            bindings[..index].iter().find(|earlier| earlier.covers(later.location) || later.covers(earlier.location));
        if let Some(earlier) = clash {
            let location = earlier.location.max(later.location);
            let conflict = format!("already fed by `{}`", path(earlier));
            report.add(later.field.name.to_string(), later.summary(), Some(conflict));
            report.advise(format!(
                "`{}` and `{}` both feed location {location}; {}",
                path(earlier),
                path(later),
                later.field.origin.one_per_location()
            ));
        }
    }
}

fn check_input(
    types: &[VertexType],
    bindings: &[AttributeBinding],
    declared: &Scope<'_>,
    input: &Input,
    report: &mut Report,
) {
    let name = &input.name;
    let binding_at = |location| bindings.iter().find(|binding| binding.covers(location));
    let Some(first) = binding_at(input.location as usize) else {
        report.add(name.clone(), None, input.summary());
        let is_unmatched = |field: &&NamedAttribute| {
            !bindings.iter().any(|binding| binding.field == **field) && declared.has(&field.name) != Some(true)
        };
        let unmatched = Vec::from_iter(types.iter().flat_map(|ty| &ty.fields).filter(is_unmatched));
        return report.advise(advice::missing_field(types, &unmatched, input));
    };
    for location in input.locations() {
        let binding = binding_at(location);
        let misfit = match (binding, input.wanted()) {
            (Some(binding), Some(wanted)) => {
                wanted.misfit(&binding.field.as_attribute(), binding.location == input.location as usize)
            }
            _ => Some(Misfit::Shape),
        };
        if let Some(misfit) = misfit {
            let binding = binding.unwrap_or(first);
            report.add(name.clone(), binding.summary(), input.summary());
            return report.advise(advice::misfit(misfit, &binding.field, input));
        }
    }
}
