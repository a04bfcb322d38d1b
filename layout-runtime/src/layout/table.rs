//! Plain-text tables with aligned columns.

use alloc::{string::String, vec, vec::Vec};
use core::fmt;

/// A table whose rows are indented. Each row starts with a line break, so that the table can follow a heading.
pub(crate) struct Table<const COLUMNS: usize>(Vec<[String; COLUMNS]>);

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub(crate) fn new(headings: [&str; COLUMNS]) -> Self {
        Self(vec![headings.map(String::from)])
    }

    pub(crate) fn push(&mut self, row: [String; COLUMNS]) {
        self.0.push(row);
    }
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| self.0.iter().map(|row| row[column].chars().count()).max();
        let widths: [usize; COLUMNS] = core::array::from_fn(|column| width(column).unwrap_or(0));
        for row in &self.0 {
            f.write_str("\n")?;
            let used = row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            let mut gap = 2;
            for (cell, width) in row[..used].iter().zip(widths) {
                write!(f, "{}{cell}", " ".repeat(gap))?;
                gap = width - cell.chars().count() + 3;
            }
        }
        Ok(())
    }
}
