//! Matches Rust names with GLSL names, ignoring case and underscores.

use std::collections::{HashMap, VecDeque};

fn letters(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase())
}

pub(crate) fn alike(left: &str, right: &str) -> bool {
    letters(left).eq(letters(right))
}

/// The item named exactly `wanted`, or else the only one that is named alike.
pub(crate) fn find<'a, T>(items: &'a [T], wanted: &str, name: impl Fn(&T) -> &str) -> Option<&'a T> {
    items.iter().find(|item| name(item) == wanted).or_else(|| {
        let mut candidates = items.iter().filter(|item| alike(name(item), wanted));
        candidates.next().filter(|_| candidates.next().is_none())
    })
}

/// For each of `left`, its partner in `right`. Exact names pair first, so `Kd` and `kd` stay apart.
pub(crate) fn pair(left: &[&str], right: &[&str]) -> Vec<Option<usize>> {
    let mut partners = vec![None; left.len()];
    let mut taken = vec![false; right.len()];
    let exact: fn(&str) -> Vec<u8> = |name| name.into();
    for key in [exact, |name| letters(name).collect()] {
        let mut free = HashMap::<_, VecDeque<_>>::new();
        (0..right.len())
            .filter(|&index| !taken[index])
            .for_each(|index| free.entry(key(right[index])).or_default().push_back(index));
        for (name, partner) in left.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none()) {
            *partner = free.get_mut(&key(name)).and_then(VecDeque::pop_front);
            if let Some(index) = *partner {
                taken[index] = true;
            }
        }
    }
    partners
}

/// `lights[1][2].cone.angle` as `("lights", "[1][2]", "cone.angle")`.
pub(crate) fn first_step(path: &str) -> (&str, &str, &str) {
    let (step, rest) = path.split_once('.').unwrap_or((path, ""));
    let (name, brackets) = step.split_at(step.find('[').unwrap_or(step.len()));
    (name, brackets, rest)
}

/// The numbers in `[1][2]`.
pub(crate) fn indices(brackets: &str) -> Vec<usize> {
    brackets.split(['[', ']']).filter_map(|index| index.parse().ok()).collect()
}

/// `Lights[2]` as `("Lights", 2)`.
pub(crate) fn split_element(name: &str) -> Option<(&str, u32)> {
    let (array, index) = name.strip_suffix(']')?.rsplit_once('[')?;
    Some((array, index.parse().ok()?))
}
