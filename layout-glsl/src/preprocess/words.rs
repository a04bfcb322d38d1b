//! Tokens, with each spelling stored once.

use std::{collections::HashMap, num::NonZeroU32, rc::Rc};

/// A spelling, by its number in [`Words`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Word(NonZeroU32);

impl Word {
    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A set of words that needs no hash, since it is asked about every token.
#[derive(Default)]
pub(crate) struct WordSet(Vec<bool>);

impl WordSet {
    pub(crate) fn contains(&self, word: Word) -> bool {
        self.0.get(word.index()) == Some(&true)
    }

    /// Returns whether `word` is new.
    pub(crate) fn insert(&mut self, word: Word) -> bool {
        self.0.resize(self.0.len().max(word.index() + 1), false);
        !std::mem::replace(&mut self.0[word.index()], true)
    }

    /// `word` is in the set.
    pub(crate) fn remove(&mut self, word: Word) {
        self.0[word.index()] = false;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    /// A macro's name that was met inside its own expansion, and so is never expanded.
    Spent,
    Number,
    /// `"text"`, or `<text>` after `#include`, with the marks.
    Quoted,
    /// An operator, or any other character.
    Mark,
    LineEnd,
    /// Follows the expansion of the macro of this name.
    MacroEnd,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub word: Word,
    /// White space comes before it.
    pub spaced: bool,
    pub file: u16,
    pub line: u32,
    /// The outermost object-like macro that gave it.
    pub from: Option<Word>,
}

impl Token {
    pub(crate) fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Spent)
    }
}

const RECENT: usize = 256;

pub(crate) struct Words {
    texts: Vec<Rc<str>>,
    numbers: HashMap<Rc<str>, Word>,
    /// Spares most tokens the map's hash, which is slow so that no text can make it collide.
    recent: Box<[Option<Word>; RECENT]>,
}

impl Default for Words {
    fn default() -> Self {
        Self { texts: Vec::new(), numbers: HashMap::new(), recent: Box::new([None; RECENT]) }
    }
}

impl Words {
    pub(crate) fn word(&mut self, text: &str) -> Word {
        let slot = match text.as_bytes() {
            [] => 0,
            [only] => usize::from(*only),
            [first, .., last] => (31 * usize::from(*first) + 7 * usize::from(*last) + text.len()) % RECENT,
        };
        match self.recent[slot] {
            Some(word) if self.text(word) == text => word,
            _ => {
                let word = self.has(text).unwrap_or_else(|| self.add(text));
                self.recent[slot] = Some(word);
                word
            }
        }
    }

    fn add(&mut self, text: &str) -> Word {
        let text: Rc<str> = text.into();
        let word = Word(NonZeroU32::MIN.saturating_add(self.texts.len() as u32));
        self.texts.push(text.clone());
        self.numbers.insert(text, word);
        word
    }

    pub(crate) fn text(&self, word: Word) -> &str {
        &self.texts[word.index()]
    }

    pub(crate) fn has(&self, text: &str) -> Option<Word> {
        self.numbers.get(text).copied()
    }

    /// The tokens as they were written.
    pub(crate) fn spell(&self, tokens: &[Token]) -> String {
        let spaced = |token: &Token| [if token.spaced { " " } else { "" }, self.text(token.word)];
        tokens.iter().take(200).flat_map(spaced).collect::<String>().trim_start().into()
    }
}
