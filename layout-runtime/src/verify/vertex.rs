//! Decides which field feeds each location of a vertex shader, and checks that it can.

use super::rules::advice::Fix;
use super::rules::fit::{Described, Misfit, Wanted};
use super::scope::Scope;
use super::{Input, Report, names};
use crate::glsl::inputs::brackets;
use crate::layout::message::Message;
use crate::layout::vertex::stored::Tail;
use crate::layout::vertex::{checked, pointer::Pointer, stride};
use crate::layout::{Attribute, GlslType, Vertex};
use std::borrow::Cow;

impl Input {
    /// What stands for the name of a SPIR-V input that has none.
    pub(crate) fn placeholder(location: u32) -> String {
        format!("(location {location})")
    }

    pub(crate) fn wanted(&self) -> Option<Wanted> {
        let GlslType::Value(ty) = self.ty else { return None };
        Some(Wanted { ty, array_len: self.array_len, component: self.component })
    }

    pub(crate) fn locations(&self) -> core::ops::Range<usize> {
        let count = self.wanted().map_or(self.array_len.unwrap_or(1), Wanted::locations);
        self.location as usize..self.location as usize + count
    }

    pub(crate) fn summary(&self) -> Option<String> {
        let component = if self.component > 0 { format!(", component {}", self.component) } else { String::new() };
        Some(format!("{} at location {}{component}", self.type_name(), self.location))
    }
}

/// A vertex type, with its generic parameter erased.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct VertexType {
    pub name: &'static str,
    pub stride: usize,
    pub attributes: Cow<'static, [Attribute]>,
    /// For an element of a storage buffer, the fields that GL cannot read as attributes.
    pub unreadable: Option<Vec<&'static str>>,
}

impl VertexType {
    pub(crate) fn of<V: Vertex>() -> Self {
        Self { name: V::NAME, stride: stride::<V>(), attributes: checked::<V>().into(), unreadable: None }
    }

    pub(crate) fn stored(tail: Tail) -> Self {
        let (attributes, unreadable) = tail.attributes();
        Self {
            name: tail.element.name,
            stride: tail.stride,
            attributes: attributes.into(),
            unreadable: Some(unreadable),
        }
    }
}

/// A field, and the locations that it feeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Feed {
    /// The index of its vertex type.
    pub source: usize,
    pub attribute: Attribute,
    pub location: usize,
    /// How many of the field's own locations come before the first that it feeds.
    pub(super) skipped: usize,
    pub(super) count: usize,
}

impl Feed {
    pub(crate) fn covers(&self, location: usize) -> bool {
        (self.location..self.location.saturating_add(self.count)).contains(&location)
    }

    /// Each location, and its pointer.
    pub(crate) fn pointers(&self, stride: usize) -> impl Iterator<Item = (u32, Pointer)> {
        (0..self.count)
            .map(move |index| ((self.location + index) as u32, self.attribute.pointer(self.skipped + index, stride)))
    }

    pub(crate) fn summary(&self) -> Option<String> {
        let Attribute { name, format, .. } = &self.attribute;
        Some(format!("{} {name}{} at location {}", format.value_type(), brackets(format), self.location))
    }
}

/// The shader's side.
pub(crate) struct Inputs<'a> {
    pub active: Vec<Input>,
    pub declared: Scope<'a>,
}

/// What feeds each input.
#[derive(Debug)]
pub(crate) struct Plan {
    pub feeds: Vec<Feed>,
    /// The inputs that no field feeds.
    pub left: Vec<Left>,
    pub displaced: Vec<Displaced>,
}

/// An input that is named in `others`.
#[derive(Debug)]
pub(crate) struct Left {
    /// The index of its name there.
    pub other: usize,
    pub input: Input,
}

/// An input that is named in `others`, at the location of a field with another name.
#[derive(Debug)]
pub(crate) struct Displaced {
    pub input: Input,
    pub feed: Feed,
}

impl Displaced {
    pub(crate) fn report(&self, types: &[VertexType]) -> Report {
        let Input { name, location, .. } = &self.input;
        let field = self.feed.attribute.name;
        let mut report = new_report(types);
        report.add(name.clone(), self.feed.summary(), self.input.summary());
        report.advise(format!(
            "`{name}` is to get its value elsewhere, but it lies at location {location}, which the field `{field}` \
             feeds; give `{name}` a `layout(location = N)` that no field has, or, if the field is meant for it, give \
             that `#[layout(name = \"{name}\")]`"
        ));
        report
    }
}

/// Fields with a `location` always feed it. The others feed the input of their name, if it is active.
/// An input that is named in `others` needs no field.
pub(crate) fn plan(types: &[VertexType], inputs: &Inputs<'_>, others: &[&str]) -> Result<Plan, Report> {
    let mut report = new_report(types);
    let Inputs { active, declared } = inputs;
    let all = types
        .iter()
        .enumerate()
        .flat_map(|(source, ty)| ty.attributes.iter().map(move |&attribute| (source, attribute)));
    let mut feeds = Vec::new();
    let mut unlocated = Vec::new();
    for (source, attribute) in all {
        let count = attribute.format.locations();
        match attribute.location {
            Some(location) => feeds.push(Feed { source, attribute, location: location as usize, skipped: 0, count }),
            None => unlocated.push((source, attribute)),
        }
    }

    let field_names: Vec<_> = unlocated.iter().map(|(_, attribute)| attribute.name).collect();
    let input_names: Vec<_> = active.iter().map(|input| input.name.as_str()).collect();
    let partners = names::pair(&field_names, &input_names);
    let mut refused = Vec::new();
    for (&(source, attribute), partner) in unlocated.iter().zip(partners) {
        // A second field of one name has no partner, and must not pass for an inactive one.
        let namesake = || active.iter().find(|input| names::alike(&input.name, attribute.name));
        let rivals = |input: &&Input| {
            unlocated.iter().any(|(other, field)| *other != source && names::alike(field.name, &input.name))
        };
        let input = partner.map(|index| &active[index]).or_else(|| namesake().filter(rivals));
        let Some(input) = input.filter(|input| declared.allows(attribute.name, &input.name)) else { continue };
        let skipped = input.first_element.unwrap_or(0) * attribute.format.value_type().columns;
        let count = attribute.format.locations().saturating_sub(skipped).min(input.locations().len());
        let feed = Feed { source, attribute, location: input.location as usize, skipped, count };
        let help = match input.first_element {
            _ if input.component > 0 => explain(Misfit::Component, &feed, input),
            None => format!(
                "the driver lists the array `{}` without its first elements, and the source that would tell how many is not \
                 to be had; give the input and the field a `location`",
                input.name
            ),
            Some(_) if count == 0 => explain(Misfit::Shape, &feed, input),
            Some(_) => {
                feeds.push(feed);
                continue;
            }
        };
        report.add(input.name.clone(), feed.summary(), input.summary());
        report.advise(help);
        refused.push(input);
    }

    check_overlaps(types, &feeds, &mut report);
    let excuses = names::pair(&input_names, others);
    let mut left = Vec::new();
    let mut displaced = Vec::new();
    for (input, excuse) in active.iter().zip(excuses).filter(|(input, _)| !refused.contains(input)) {
        let feed = feeds.iter().find(|feed| input.locations().any(|location| feed.covers(location)));
        match (excuse.filter(|&excuse| declared.allows(others[excuse], &input.name)), feed) {
            (Some(other), None) => left.push(Left { other, input: input.clone() }),
            (Some(_), Some(&feed)) if !names::alike(feed.attribute.name, &input.name) => {
                displaced.push(Displaced { input: input.clone(), feed });
                check_input(types, &feeds, input, &mut report);
            }
            _ => check_input(types, &feeds, input, &mut report),
        }
    }
    report.into_result().map(|()| Plan { feeds, left, displaced })
}

pub(super) fn new_report(types: &[VertexType]) -> Report {
    let names: Vec<_> = types.iter().map(|ty| format!("`{}`", ty.name)).collect();
    let subject = if names.is_empty() { "an array with no buffers".into() } else { names.join(" and ") };
    Report::new(format!("the vertex shader's inputs do not match {subject}"))
}

fn check_overlaps(types: &[VertexType], feeds: &[Feed], report: &mut Report) {
    let path = |feed: &Feed| format!("{}.{}", types[feed.source].name, feed.attribute.name);
    for (index, later) in feeds.iter().enumerate() {
        let clash =
            feeds[..index].iter().find(|earlier| earlier.covers(later.location) || later.covers(earlier.location));
        if let Some(earlier) = clash {
            let location = earlier.location.max(later.location);
            report.add(
                later.attribute.name.into(),
                later.summary(),
                Some(format!("already fed by `{}`", path(earlier))),
            );
            report.advise(format!(
                "`{}` and `{}` both feed location {location}; {}",
                path(earlier),
                path(later),
                Fix::OneFeeder
            ));
        }
    }
}

fn check_input(types: &[VertexType], feeds: &[Feed], input: &Input, report: &mut Report) {
    let name = &input.name;
    let feeder = |location| feeds.iter().find(|feed| feed.covers(location));
    let Some(first) = feeder(input.location as usize) else {
        report.add(name.clone(), None, input.summary());
        return report.advise(unfed_help(types, input));
    };
    for location in input.locations() {
        let feed = feeder(location);
        let misfit = match (feed, input.wanted()) {
            (Some(feed), Some(wanted)) => wanted.misfit(&feed.attribute, feed.location == input.location as usize),
            _ => Some(Misfit::Shape),
        };
        if let (Some(misfit), feed) = (misfit, feed.unwrap_or(first)) {
            report.add(name.clone(), feed.summary(), input.summary());
            return report.advise(explain(misfit, feed, input));
        }
    }
}

fn unfed_help(types: &[VertexType], input: &Input) -> String {
    let name = &input.name;
    let location = input.location;
    let mut fields = types.iter().flat_map(|ty| &*ty.attributes);
    let mut unreadable = types.iter().flat_map(|ty| ty.unreadable.iter().flatten());
    match fields.find(|field| names::alike(field.name, name)).and_then(|field| field.location) {
        Some(other) => format!(
            "the field `{name}` says `location = {other}`, but the shader has it at {location}; {}",
            Fix::SameLocation
        ),
        None if *name == Input::placeholder(location) => {
            format!(
                "the inputs of a SPIR-V shader have no names; give a field{} `#[layout(location = {location})]`",
                suggestion(input, " of type ")
            )
        }
        None if unreadable.any(|field| names::alike(field, name)) => {
            format!("GL cannot read `{name}` as an attribute: it is a struct, a row-major matrix or a 64-bit integer")
        }
        None => format!(
            "add a field `{name}`{}, or give a field `#[layout(name = \"{name}\")]`",
            suggestion(input, " of type ")
        ),
    }
}

fn explain(misfit: Misfit, feed: &Feed, input: &Input) -> String {
    let (Some(wanted), Some(rust)) = (input.wanted(), input.rust_type()) else {
        return format!("no Rust type can feed a {}", input.ty);
    };
    let mut help = Message::EMPTY;
    let declared = format!("`{}` in the shader", input.type_name());
    misfit.explain(
        &mut help,
        &feed.attribute,
        wanted,
        Described { name: &input.name, declared: &declared, rust: &rust },
    );
    help.text().into()
}

fn suggestion(input: &Input, lead: &str) -> String {
    input.rust_type().map(|ty| format!("{lead}`{ty}`")).unwrap_or_default()
}
