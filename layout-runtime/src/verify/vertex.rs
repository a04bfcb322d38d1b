//! Decides which field feeds each location of a vertex shader, and checks that it can.

use super::names;
use super::report::Report;
use crate::glsl::inputs::brackets;
use crate::layout::vertex::checked;
use crate::layout::{Attribute, Conversion, GlslType, Scalar, ValueType, Vertex};
use alloc::{format, string::String, vec::Vec};

/// An active input of a vertex shader.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// Its name, without brackets.
    pub name: String,
    /// Its first location.
    pub location: u32,
    /// Its type, or that of each element of an array.
    pub ty: GlslType,
    /// The number of active elements, if it is an array.
    pub array_len: Option<usize>,
}

impl Input {
    /// The type as GLSL spells it, with its array length.
    pub fn type_name(&self) -> String {
        self.ty.with_length(self.array_len)
    }

    /// The plain Rust type that matches it, such as `[f32; 3]`.
    pub fn rust_type(&self) -> Option<String> {
        self.ty.rust_type(self.array_len.map(Some).into_iter())
    }

    fn value_type(&self) -> Option<ValueType> {
        match self.ty {
            GlslType::Value(ty) => Some(ty),
            _ => None,
        }
    }

    pub(crate) fn locations(&self) -> core::ops::Range<usize> {
        let count = self.value_type().map_or(1, |ty| ty.columns) * self.array_len.unwrap_or(1);
        self.location as usize..self.location as usize + count
    }

    fn summary(&self) -> Option<String> {
        Some(format!("{} at location {}", self.type_name(), self.location))
    }
}

/// A vertex type, with its generic parameter erased.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VertexType {
    pub name: &'static str,
    pub stride: usize,
    pub attributes: &'static [Attribute],
}

impl VertexType {
    pub(crate) fn of<V: Vertex>() -> Self {
        Self { name: V::NAME, stride: size_of::<V>(), attributes: checked::<V>() }
    }
}

/// A field, and the locations that it feeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Feed {
    /// The index of its vertex type.
    pub source: usize,
    pub attribute: &'static Attribute,
    pub location: usize,
    pub count: usize,
}

impl Feed {
    pub(crate) fn end(&self) -> usize {
        self.location.saturating_add(self.count)
    }

    fn covers(&self, location: usize) -> bool {
        (self.location..self.end()).contains(&location)
    }

    fn summary(&self) -> Option<String> {
        let Attribute { name, format, .. } = self.attribute;
        Some(format!("{} {name}{} at location {}", format.value_type(), brackets(format), self.location))
    }
}

/// Fields with a `location` always feed it. The others feed the input of their name, if it is active.
pub(crate) fn plan(types: &[VertexType], inputs: &[Input]) -> Result<Vec<Feed>, Report> {
    let mut report = new_report(types);
    let all = types
        .iter()
        .enumerate()
        .flat_map(|(source, ty)| ty.attributes.iter().map(move |attribute| (source, attribute)));
    let (mut feeds, mut unlocated) = (Vec::new(), Vec::new());
    for (source, attribute) in all {
        let count = attribute.format.locations();
        match attribute.location {
            Some(location) => feeds.push(Feed { source, attribute, location: location as usize, count }),
            None => unlocated.push((source, attribute)),
        }
    }

    let field_names: Vec<_> = unlocated.iter().map(|(_, attribute)| attribute.name).collect();
    let input_names: Vec<_> = inputs.iter().map(|input| input.name.as_str()).collect();
    let partners = names::pair(&field_names, &input_names);
    for (&(source, attribute), partner) in unlocated.iter().zip(partners) {
        // A second field of one name has no partner, and must not pass for an inactive one.
        let namesake = || inputs.iter().find(|input| names::alike(&input.name, attribute.name));
        let rivals = |input: &&Input| {
            unlocated.iter().any(|(other, field)| *other != source && names::alike(field.name, &input.name))
        };
        if let Some(input) = partner.map(|index| &inputs[index]).or_else(|| namesake().filter(rivals)) {
            let count = attribute.format.locations().min(input.locations().len());
            feeds.push(Feed { source, attribute, location: input.location as usize, count });
        }
    }

    check_overlaps(types, &feeds, &mut report);
    for input in inputs {
        check_input(types, &feeds, input, &mut report);
    }
    report.into_result().map(|()| feeds)
}

/// Checks that `feeds`, planned for one program, are right for another one's `inputs` too.
pub(crate) fn replan(types: &[VertexType], feeds: &[Feed], inputs: &[Input]) -> Result<(), Report> {
    let mut report = new_report(types);
    for needed in plan(types, inputs)? {
        let built = feeds.iter().find(|feed| feed.source == needed.source && feed.attribute == needed.attribute);
        if built.is_none_or(|built| built.location != needed.location || built.count < needed.count) {
            let input = inputs.iter().find(|input| input.location as usize == needed.location);
            report.add(needed.attribute.name.into(), built.and_then(Feed::summary), input.and_then(Input::summary));
            report.advise(
                "the array was built for a program with other locations; give the fields a `#[layout(location = N)]` \
                 that both programs share, or build a second array"
                    .into(),
            );
        }
    }
    report.into_result()
}

fn new_report(types: &[VertexType]) -> Report {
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
                "`{}` and `{}` both feed location {location}; rename, move or skip one of them",
                path(earlier),
                path(later)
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
        let help = match feeder(location) {
            Some(feed) => mismatch_help(feed, input).map(|help| (feed, help)),
            None => Some((first, shape_help(first, input))),
        };
        if let Some((feed, help)) = help {
            report.add(name.clone(), feed.summary(), input.summary());
            return report.advise(help);
        }
    }
}

fn unfed_help(types: &[VertexType], input: &Input) -> String {
    let (name, location) = (&input.name, input.location);
    let mut fields = types.iter().flat_map(|ty| ty.attributes);
    match fields.find(|field| names::alike(field.name, name)).and_then(|field| field.location) {
        Some(other) => format!(
            "the field `{name}` says `location = {other}`, but the shader has it at {location}; make them agree"
        ),
        None => format!(
            "add a field `{name}`{}, or give a field `#[layout(name = \"{name}\")]`",
            suggestion(input, " of type ")
        ),
    }
}

fn mismatch_help(feed: &Feed, input: &Input) -> Option<String> {
    let Attribute { name, format, location, .. } = feed.attribute;
    let Some(wanted) = input.value_type() else { return Some(format!("no Rust type can feed a {}", input.ty)) };
    let given = format.value_type();
    let same_shape = match location {
        // A located matrix or array may be taken apart into vectors, or put together from them.
        Some(_) if feed.location != input.location as usize => given.rows == wanted.rows,
        _ if format.locations() == input.locations().len() => true,
        Some(_) => given.rows >= wanted.rows || format.locations() == 1,
        // A driver may leave out the unused end of an array.
        None => given.columns == wanted.columns && input.array_len.is_some(),
    };
    let input_name = &input.name;
    Some(match (given.scalar, wanted.scalar) {
        (ours, theirs) if ours == theirs && same_shape => return None,
        (ours, theirs) if ours == theirs => shape_help(feed, input),
        (Scalar::Int | Scalar::UInt, Scalar::Float) => {
            format!(
                "`{name}` holds integers and `{input_name}` takes floats; \
                 add `#[layout(normalized)]` or `#[layout(cast)]`"
            )
        }
        (Scalar::Double, Scalar::Float) => {
            format!(
                "`{name}` holds doubles and `{input_name}` takes floats; store `f32`, or add `#[layout(cast)]` to round"
            )
        }
        _ if format.conversion() != Conversion::Exact => {
            format!(
                "`normalized` or `cast` turns `{name}` into floats; remove it, or declare `{input_name}` as `{given}`"
            )
        }
        _ => shape_help(feed, input),
    })
}

fn shape_help(feed: &Feed, input: &Input) -> String {
    let (name, ty) = (&input.name, input.type_name());
    format!(
        "`{name}` is `{ty}` in the shader; change it there, or change `{}`{}",
        feed.attribute.name,
        suggestion(input, " to ")
    )
}

fn suggestion(input: &Input, lead: &str) -> String {
    input.rust_type().map(|ty| format!("{lead}`{ty}`")).unwrap_or_default()
}
