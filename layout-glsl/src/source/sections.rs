//! Several stages in one file, each after a mark such as `#type vertex`.

use crate::preprocess::lexer::File;
use crate::preprocess::words::Words;
use crate::{Error, Place, Source, Stage};
use std::ops::Range;

pub(crate) struct Section {
    pub stage: Stage,
    /// What stands before the first mark and after this stage's. All other lines are blank, so each keeps its number.
    pub source: Source,
}

struct Mark {
    /// `None` for Godot's `#[versions]`, which is followed by no GLSL.
    stage: Option<Stage>,
    lines: Range<u32>,
}

/// All the stages, or the one that is `wanted`. `None` if there are no marks.
pub(crate) fn split(source: &Source, wanted: Option<Stage>) -> Result<Option<Vec<Section>>, Error> {
    let marks = if source.text.lines().any(may_be_mark) { marks(source)? } else { Vec::new() };
    let mut stages = Vec::new();
    for stage in marks.iter().filter_map(|mark| mark.stage) {
        if !stages.contains(&stage) {
            stages.push(stage);
        }
    }
    let Some(first) = marks.first().filter(|_| !stages.is_empty()) else { return Ok(None) };
    if let Some(wanted) = wanted {
        if !stages.contains(&wanted) {
            let marked = Vec::from_iter(stages.iter().map(ToString::to_string)).join(" and a ");
            let place = Place { file: source.name.clone(), line: first.lines.start };
            return Err(Error::at(&place, format!("this file has no {wanted}; its marks give a {marked}")));
        }
        stages = vec![wanted];
    }
    Ok(Some(stages.into_iter().map(|stage| Section { stage, source: only(source, &marks, stage) }).collect()))
}

/// Spares nearly every file a second pass of the lexer.
fn may_be_mark(line: &str) -> bool {
    let after = line.split_once('#').map_or("", |(_, after)| after.trim_start());
    ["type", "shader", "["].iter().any(|start| after.starts_with(start))
        || after.strip_prefix("pragma").is_some_and(|rest| rest.trim_start().starts_with("stage"))
}

/// Those outside comments and conditionals.
fn marks(source: &Source) -> Result<Vec<Mark>, Error> {
    let mut words = Words::default();
    let file = File::new(source.clone(), 0, &mut words)?;
    let mut marks = Vec::new();
    let mut depth = 0_usize;
    for line in file.lines() {
        let texts = Vec::from_iter(line.tokens.iter().take(6).map(|token| words.text(token.word)));
        let word = match texts[..] {
            ["#", "if" | "ifdef" | "ifndef", ..] => {
                depth += 1;
                continue;
            }
            ["#", "endif", ..] => {
                depth = depth.saturating_sub(1);
                continue;
            }
            _ if depth > 0 => continue,
            ["#", "[", "versions", "]"] => {
                marks.push(Mark { stage: None, lines: line.numbers });
                continue;
            }
            ["#", "type" | "shader", word] | ["#", "[", word, "]"] => word,
            // A pragma of another meaning is not ours to refuse.
            ["#", "pragma", "stage", word] | ["#", "pragma", "stage", ":", word] if stage_of(word).is_some() => word,
            _ => continue,
        };
        let Some(stage) = stage_of(word) else {
            let place = Place { file: source.name.clone(), line: line.tokens[0].line };
            let stages = "vertex, tess_control, tess_evaluation, geometry, fragment or compute";
            return Err(Error::at(&place, format!("`{word}` is no stage; a mark names {stages}")));
        };
        marks.push(Mark { stage: Some(stage), lines: line.numbers });
    }
    Ok(marks)
}

/// With the words that only engines' marks use.
fn stage_of(word: &str) -> Option<Stage> {
    Stage::named(word).or_else(|| match word.to_ascii_lowercase().replace('_', "").replace("ll", "l").as_str() {
        "pixel" => Some(Stage::Fragment),
        "tesselationcontrol" => Some(Stage::TessControl),
        "tesselationevaluation" => Some(Stage::TessEvaluation),
        _ => None,
    })
}

fn only(source: &Source, marks: &[Mark], stage: Stage) -> Source {
    let mut text = String::with_capacity(source.text.len());
    for (number, line) in (1..).zip(source.text.lines()) {
        let latest = marks[..marks.partition_point(|mark| mark.lines.start <= number)].last();
        if latest.is_none_or(|mark| mark.stage == Some(stage) && number >= mark.lines.end) {
            text.push_str(line);
        }
        text.push('\n');
    }
    Source { text: text.into(), ..source.clone() }
}
