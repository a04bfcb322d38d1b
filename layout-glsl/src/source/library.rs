//! Included files that are built into a program, so that it needs no folder.

use crate::Source;
use std::{collections::BTreeMap, sync::Arc};

/// One `#include`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    /// The name of the file that has it.
    pub from: Arc<str>,
    /// What follows `#include`, with its quotes.
    pub operand: String,
}

/// What each `#include` found when the program was compiled.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Library {
    /// Files of one name are one file.
    pub links: BTreeMap<Link, Source>,
}
