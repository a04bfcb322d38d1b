//! Matches names at run time, and splits the paths that a driver reports, such as `lights[1].color`.

pub(crate) use super::rules::names::alike;

use super::rules::names::compare;
use layout_glsl::rust::letters;
use std::cmp::Ordering;

/// The item named exactly `wanted`, or else the only one that is named alike.
pub(crate) fn find<'a, T>(items: &'a [T], wanted: &str, name: impl Fn(&T) -> &str) -> Option<&'a T> {
    items.iter().find(|item| name(item) == wanted).or_else(|| {
        let mut candidates = items.iter().filter(|item| alike(name(item), wanted));
        candidates.next().filter(|_| candidates.next().is_none())
    })
}

/// For each name in `left`, the index of its partner in `right`. Exact names pair first, so `Kd` and `kd` stay apart.
/// The rest pair in order with those that are named alike.
///
/// `declared::Pairing` is the same rule for const evaluation, which cannot sort.
pub fn pair(left: &[&str], right: &[&str]) -> Vec<Option<usize>> {
    let mut partners = vec![None; left.len()];
    let mut taken = vec![false; right.len()];
    let orders: [fn(&str, &str) -> Ordering; 2] = [str::cmp, compare];
    for order in orders {
        let mut seeking: Vec<_> = (0..left.len()).filter(|&index| partners[index].is_none()).collect();
        let mut free: Vec<_> = (0..right.len()).filter(|&index| !taken[index]).collect();
        seeking.sort_by(|&first, &second| order(left[first], left[second]));
        free.sort_by(|&first, &second| order(right[first], right[second]));
        let mut free = free.into_iter().peekable();
        for index in seeking {
            while free.next_if(|&other| order(right[other], left[index]).is_lt()).is_some() {}
            if let Some(partner) = free.next_if(|&other| order(right[other], left[index]).is_eq()) {
                partners[index] = Some(partner);
                taken[partner] = true;
            }
        }
    }
    partners
}

/// The start of a path such as `lights[1][2].cone.angle`.
pub(crate) struct Segment<'a> {
    /// `lights`
    pub name: &'a str,
    /// `[1][2]`
    pub brackets: &'a str,
    /// `cone.angle`
    pub rest: &'a str,
}

pub(crate) fn first_segment(path: &str) -> Segment<'_> {
    let (step, rest) = path.split_once('.').unwrap_or((path, ""));
    let (name, brackets) = step.split_at(step.find('[').unwrap_or(step.len()));
    Segment { name, brackets, rest }
}

/// What `path` lies in, and then `path` itself: `lights`, `lights[1]` and `lights[1].color`.
pub(crate) fn stems(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices(['.', '[']).map(|(end, _)| &path[..end]).chain([path])
}

/// The name at the end of `path`, with no brackets.
pub(crate) fn last_name(path: &str) -> &str {
    first_segment(path.rsplit('.').next().unwrap_or(path)).name
}

/// The numbers in `[1][2]`.
pub(crate) fn indices(brackets: &str) -> Vec<usize> {
    brackets.split(['[', ']']).filter_map(|index| index.parse().ok()).collect()
}

/// The number of the element at `indices`, counted row by row in an array of these `lengths`. Missing inner indices are
/// 0. Returns `None` if a length is left open.
pub(crate) fn flat_index(lengths: &[Option<u32>], indices: &[usize]) -> Option<usize> {
    let mut steps = lengths.iter().zip(indices.iter().chain(std::iter::repeat(&0)));
    steps.try_fold(0_usize, |element, (len, &index)| element.checked_mul((*len)? as usize)?.checked_add(index))
}

/// The opposite of `indices`.
pub(crate) fn brackets(indices: &[usize]) -> String {
    indices.iter().map(|index| format!("[{index}]")).collect()
}

/// The brackets of each element of an array with these lengths, row by row: `[0][0]`, `[0][1]` and so on. What is no
/// array has one element, with no brackets.
pub(crate) fn subscripts(lengths: Vec<usize>) -> impl Iterator<Item = String> {
    let count = lengths.iter().copied().fold(1, usize::saturating_mul);
    (0..count).map(move |mut element| {
        let mut brackets = String::new();
        for len in lengths.iter().rev() {
            brackets.insert_str(0, &format!("[{}]", element % len));
            element /= len;
        }
        brackets
    })
}

/// Splits an array element's name, such as `Lights[2]`, into `("Lights", 2)`.
pub(crate) fn split_element(name: &str) -> Option<(&str, u32)> {
    let (array, index) = name.strip_suffix(']')?.rsplit_once('[')?;
    Some((array, index.parse().ok()?))
}

/// The one of `candidates` that `name` is most likely meant for: a misspelling of it, or the same with more at one end, as
/// `aPos` and `position` are for `pos`. Case, underscores and a short prefix of `name` are ignored.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let ours = letters(name);
    let unprefixed = letters(super::rules::names::split_prefix(name).map_or(name, |split| split.rest));
    let extends = |long: &str, short: &str| {
        (short.len() > 1 && long.ends_with(short)) || (short.len() > 2 && long.starts_with(short))
    };
    let distance = |candidate: &'a str| {
        let theirs = letters(candidate);
        let is_extended = extends(&ours, &theirs) || extends(&theirs, &ours) || extends(&theirs, &unprefixed);
        let added = is_extended.then(|| ours.len().abs_diff(theirs.len()));
        Some((added.or_else(|| few_edits(&ours, &theirs))?, candidate))
    };
    candidates.into_iter().filter_map(distance).min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}

/// Whether one name may be a misspelling of the other. Case and underscores are ignored.
pub(crate) fn is_near(left: &str, right: &str) -> bool {
    few_edits(&letters(left), &letters(right)).is_some()
}

/// The number of edits that turn one name into the other, if that is at most one in three letters. An edit adds, drops
/// or changes a letter, or swaps two.
fn few_edits(left: &str, right: &str) -> Option<usize> {
    let left = left.as_bytes();
    let right = right.as_bytes();
    let most = left.len().max(right.len()) / 3;
    if left.len().abs_diff(right.len()) > most {
        return None;
    }
    // Row `i` holds the edits from the first `i` letters of `left` to each start of `right`.
    let mut rows = vec![Vec::from_iter(0..=right.len())];
    for (i, &ours) in left.iter().enumerate() {
        let mut row = vec![i + 1];
        for (j, &theirs) in right.iter().enumerate() {
            let edits = (rows[i][j] + usize::from(ours != theirs)).min(rows[i][j + 1] + 1).min(row[j] + 1);
            let is_swap = i > 0 && j > 0 && ours == right[j - 1] && theirs == left[i - 1];
            row.push(if is_swap { edits.min(rows[i - 1][j - 1] + 1) } else { edits });
        }
        rows.push(row);
    }
    Some(rows[left.len()][right.len()]).filter(|&edits| edits <= most)
}
