//! Matches Rust names with GLSL names, ignoring case and underscores.

use alloc::{vec, vec::Vec};

pub(crate) fn alike(left: &str, right: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase())
    }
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
    let (mut partners, mut taken) = (vec![None; left.len()], vec![false; right.len()]);
    let exact: fn(&str, &str) -> bool = |left, right| left == right;
    for matches in [exact, alike] {
        for (name, partner) in left.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none()) {
            *partner = (0..right.len()).find(|&index| !taken[index] && matches(name, right[index]));
            if let Some(index) = *partner {
                taken[index] = true;
            }
        }
    }
    partners
}

/// `Lights[2]` as `("Lights", 2)`.
pub(crate) fn split_element(name: &str) -> Option<(&str, u32)> {
    let (array, index) = name.strip_suffix(']')?.rsplit_once('[')?;
    Some((array, index.parse().ok()?))
}
