//! A vertex shader's inputs: each has one field, by location or by name, that can feed it.

use super::finding::{Coverage, Finding, Path};
use super::{Declared, Element, find};
use crate::layout::message::Message;
use crate::layout::message::Part::{Number, Text};
use crate::layout::{Attribute, GlslType};
use crate::verify::fit::{Misfit, Wanted};

impl Finding {
    /// Compares with the inputs, which `subject` names. A field that the shader has no use for is fine.
    pub const fn inputs(
        &mut self,
        fields: &[Attribute],
        subject: &str,
        inputs: &'static [Declared],
        coverage: Coverage,
    ) {
        let mut fed = 0;
        let mut index = 0;
        while index < inputs.len() && !self.exists() {
            let input = &inputs[index];
            index += 1;
            let by_place = covering(fields, input.location);
            let by_name = named(fields, input, inputs);
            match (by_place, by_name) {
                (Some(located), Some(field)) if fields[field].location.is_none() => self.on_field(
                    field,
                    "`{}` and `{}` both feed the input in {}; rename, move or skip one of them",
                    &[Text(fields[located].name), Text(fields[field].name), Text(input.place)],
                ),
                (Some(field), _) => self.feeds(fields, field, input),
                (None, Some(field)) => match (fields[field].location, input.location) {
                    (Some(ours), Some(theirs)) => self.on_field(
                        field,
                        "`{}` has `location = {}` in {}, but {} here; make them agree",
                        &[Text(input.name), Number(theirs), Text(input.place), Number(ours as usize)],
                    ),
                    _ => self.feeds(fields, field, input),
                },
                (None, None) if matches!(coverage, Coverage::Partial) => continue,
                (None, None) => self.unfed(fields, input, inputs),
            }
            fed += 1;
        }
        if fed == 0 && !self.exists() && matches!(coverage, Coverage::Partial) {
            self.nothing_shared(fields.len(), subject);
        }
    }

    /// `first` feeds the input's first location.
    const fn feeds(&mut self, fields: &[Attribute], first: usize, input: &Declared) {
        let Element::Glsl(GlslType::Value(ty)) = input.element else { return };
        let mut array_len = None;
        let mut lengths = input.lengths;
        while let [Some(len), rest @ ..] = lengths {
            (array_len, lengths) =
                (Some(if let Some(outer) = array_len { len.saturating_mul(outer) } else { *len }), rest);
        }
        let wanted = Wanted { ty, array_len, component: input.component };
        let mut field = first;
        let mut done = 0;
        let misfit = loop {
            let attribute = &fields[field];
            let (start_together, end) = match (attribute.location, input.location) {
                (Some(ours), Some(theirs)) => {
                    (ours as usize == theirs, ours as usize + attribute.format.locations() - theirs)
                }
                _ => (true, attribute.format.locations()),
            };
            // A field whose type has no format has an error already.
            if attribute.format.columns == 0 {
                return;
            }
            if let Some(misfit) = wanted.misfit(attribute, start_together) {
                break misfit;
            }
            done = if end > done { end } else { done + 1 };
            if done >= wanted.locations() {
                return;
            }
            field = match input.location {
                Some(location) if attribute.location.is_some() => match covering(fields, Some(location + done)) {
                    Some(next) => next,
                    None => break Misfit::Shape,
                },
                _ => break Misfit::Shape,
            };
        };
        let attribute = &fields[field];
        let mut declared = Message::EMPTY;
        declared.push("`{}` in {}, but `", &[Text(input.spellings[0]), Text(input.place)]);
        attribute.format.value_type().spell(&mut declared);
        if let Some(len) = attribute.format.array_len {
            declared.push("[{}]", &[Number(len)]);
        }
        declared.push("` here", &[]);
        self.on_field(field, "", &[]);
        misfit.explain(&mut self.message, attribute, wanted, [input.name, declared.text(), input.spellings[1]]);
        if !matches!(misfit, Misfit::Shape) {
            self.message.push(" ({})", &[Text(input.place)]);
        }
    }

    const fn unfed(&mut self, fields: &[Attribute], input: &Declared, inputs: &'static [Declared]) {
        const MORE: &str = ", or say `partial` if another struct feeds it";
        let mut stray = 0;
        while stray < fields.len() && (fields[stray].location.is_some() || find(inputs, fields[stray].name).is_some()) {
            stray += 1;
        }
        if stray == fields.len() {
            return self.no_field(&Path::new(None, input.name, stray), input, MORE);
        }
        self.other_name(&Path::new(None, fields[stray].name, stray), input);
        self.message.push(MORE, &[]);
    }
}

/// The field that has `location` among its own.
const fn covering(fields: &[Attribute], location: Option<usize>) -> Option<usize> {
    let Some(location) = location else { return None };
    let mut index = 0;
    while index < fields.len() {
        let Attribute { location: first, format, .. } = &fields[index];
        let count = if format.columns == 0 { 1 } else { format.locations() };
        if matches!(*first, Some(first) if first as usize <= location && location - (first as usize) < count) {
            return Some(index);
        }
        index += 1;
    }
    None
}

const fn named(fields: &[Attribute], input: &Declared, inputs: &[Declared]) -> Option<usize> {
    let mut index = 0;
    while index < fields.len() {
        if input.answers_to(fields[index].name, inputs) {
            return Some(index);
        }
        index += 1;
    }
    None
}
