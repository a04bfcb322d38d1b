//! Random choices that depend only on a seed and a profile, so that a native ES 3.0 can repeat a browser's sequence.

use layout_tests::Profile;
use std::cell::{Cell, RefCell};

pub(super) struct Dice(RefCell<fastrand::Rng>);

impl Dice {
    /// Each profile gets a sequence of its own from one seed, so that a run tries more of them.
    pub(super) fn new(seed: u64, profile: Profile) -> Self {
        Self(fastrand::Rng::with_seed(seed ^ ((profile as u64) << 56)).into())
    }

    pub(super) fn word(&self) -> u32 {
        self.0.borrow_mut().u32(..)
    }

    /// A number in `0..=most`. It is drawn as a `u32`, since fastrand's `usize` differs in a browser.
    pub(super) fn up_to(&self, most: usize) -> usize {
        self.0.borrow_mut().u32(..=most as u32) as usize
    }

    pub(super) fn one_in(&self, times: usize) -> bool {
        self.up_to(times - 1) == 0
    }

    /// One of `choices`, or `None` if there are none.
    pub(super) fn pick<T>(&self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let mut choices = Vec::from_iter(choices);
        let last = choices.len().checked_sub(1)?;
        Some(choices.swap_remove(self.up_to(last)))
    }

    /// Like `pick`, but it mostly repeats the `last` choice, since many faults need several steps on one object.
    pub(super) fn pick_again<T: Copy + PartialEq>(
        &self,
        last: &Cell<Option<T>>,
        choices: impl IntoIterator<Item = T>,
    ) -> Option<T> {
        let choices = Vec::from_iter(choices);
        last.set(last.get().filter(|last| choices.contains(last) && !self.one_in(6)).or_else(|| self.pick(choices)));
        last.get()
    }

    pub(super) fn one_of<T>(&self, choices: impl IntoIterator<Item = T>) -> T {
        self.pick(choices).expect("there is nothing to choose from")
    }

    pub(super) fn shuffled<T>(&self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items = Vec::from_iter(items);
        items.sort_by_cached_key(|_| self.word());
        items
    }
}
