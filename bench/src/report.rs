//! Results as Markdown tables.

use std::fmt;

#[derive(Default)]
pub struct Report(String);

impl Report {
    pub const HEADING: &str = "\n### ";

    pub fn table(&mut self, title: &str, headings: &[&str]) {
        self.0 +=
            &format!("{}{title}\n\n| {} |\n{}|\n", Self::HEADING, headings.join(" | "), "|---".repeat(headings.len()));
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.0 += &format!("| {} |\n", Vec::from_iter(cells).join(" | "));
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Three figures, in the unit that suits.
pub fn time(seconds: f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")]
        .into_iter()
        .find(|(scale, _)| seconds >= *scale)
        .unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}

pub fn ratio(ratio: f64) -> String {
    format!("{ratio:.2}")
}
