//! Lists a program's variables without asking about each element of a long array of structs.
//!
//! Mesa searches all of a program's variables on each query, so asking about every one takes quadratic
//! time. Once some elements have been seen to repeat, the rest is predicted, and the end of what is
//! predicted is checked against the driver.

use super::tree::BlockVariable;

/// The number of elements that are queried in full before the rest is predicted.
const SEEN: usize = 8;

/// The `count` variables that `ask` gives for the positions from 0 on.
pub(super) fn list(count: usize, ask: impl Fn(usize) -> BlockVariable) -> Vec<BlockVariable> {
    let mut all: Vec<BlockVariable> = Vec::new();
    while all.len() < count {
        let next = ask(all.len());
        let predicted =
            RepeatedElement::before(&all, &next).map(|run| run.rest(all.len(), count, &ask)).unwrap_or_default();
        if predicted.is_empty() { all.push(next) } else { all.extend(predicted) }
    }
    all
}

/// The last element of an array of structs that was queried, from which the later ones are predicted.
struct RepeatedElement<'a> {
    /// The array's path, without the index.
    array: &'a str,
    element: &'a [BlockVariable],
    stride: usize,
}

impl<'a> RepeatedElement<'a> {
    /// Detects that `next` starts element `SEEN` of an array whose last two elements in `all` have the same layout.
    fn before(all: &'a [BlockVariable], next: &'a BlockVariable) -> Option<Self> {
        let index = format!("[{SEEN}]");
        next.name.match_indices(&index).find_map(|(end, _)| {
            let array = &next.name[..end];
            let previous = format!("{}[{}]", &next.name[..end], SEEN - 1);
            let len = all.iter().rev().take_while(|variable| variable.name.starts_with(&previous)).count();
            let (earlier, element) = all.get(all.len().checked_sub(2 * len)?..)?.split_at(len);
            let run = Self { array, element, stride: next.offset.checked_sub(element.first()?.offset)? };
            let repeats =
                earlier.iter().zip(element).all(|(earlier, later)| earlier.offset + run.stride == later.offset);
            (repeats && run.predict(0) == *next).then_some(run)
        })
    }

    /// The variable that should come `ahead` places after the last one seen.
    fn predict(&self, ahead: usize) -> BlockVariable {
        let elements = ahead / self.element.len();
        let like = &self.element[ahead % self.element.len()];
        let inner = like.name[self.array.len()..].split_once(']').map_or("", |(_, inner)| inner);
        let name = format!("{}[{}]{inner}", self.array, SEEN + elements);
        BlockVariable {
            name,
            offset: like.offset.saturating_add((elements + 1).saturating_mul(self.stride)),
            ..like.clone()
        }
    }

    /// Predicts the array's remaining variables, from position `start` on. A binary search finds the last element
    /// whose last variable is as predicted.
    fn rest(&self, start: usize, count: usize, ask: impl Fn(usize) -> BlockVariable) -> Vec<BlockVariable> {
        let len = self.element.len();
        let mut right = 0;
        let mut wrong = (count - start) / len + 1;
        while right + 1 < wrong {
            let middle = (right + wrong) / 2;
            if ask(start + middle * len - 1) == self.predict(middle * len - 1) {
                right = middle
            } else {
                wrong = middle
            }
        }
        (0..right * len).map(|ahead| self.predict(ahead)).collect()
    }
}
