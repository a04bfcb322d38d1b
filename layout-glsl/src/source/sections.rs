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
    /// `None` for Godot's `#[versions]` and the like, which are followed by no GLSL.
    stage: Option<Stage>,
    lines: Range<u32>,
    /// Where its section starts: here, or at a `#version` above it with no code between.
    start: u32,
    has_version: bool,
}

#[derive(Default)]
struct Marks {
    all: Vec<Mark>,
    /// The `#version` before the first mark, which serves the stages that have none.
    shared_version: Range<u32>,
    glslc_pragmas: usize,
}

/// What becomes of each `#pragma shader_stage(..)`.
#[derive(Clone, Copy, PartialEq)]
enum Glslc {
    Counted,
    Marks,
}

/// All the stages, or the one that is `wanted`. `None` if there are no marks.
pub(crate) fn split(source: &Source, wanted: Option<Stage>) -> Result<Option<Vec<Section>>, Error> {
    let marks = if may_have_marks(&source.text) { marks(source)? } else { Marks::default() };
    let mut stages = Vec::new();
    for stage in marks.all.iter().filter_map(|mark| mark.stage) {
        if !stages.contains(&stage) {
            stages.push(stage);
        }
    }
    let Some(first) = marks.all.first().filter(|_| !stages.is_empty()) else { return Ok(None) };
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
fn may_have_marks(text: &str) -> bool {
    text.split('#').skip(1).filter_map(|rest| rest.lines().next()).map(str::trim_start).any(|directive| {
        ["type", "shader", "["].iter().any(|start| directive.starts_with(start))
            || directive.strip_prefix("pragma").is_some_and(|rest| rest.contains("stage"))
    })
}

fn marks(source: &Source) -> Result<Marks, Error> {
    let mut words = Words::default();
    let file = File::new(source.clone(), 0, &mut words)?;
    let marks = marks_of(&file, &words, Glslc::Counted)?;
    // One alone only names the stage of its file.
    if marks.all.is_empty() && marks.glslc_pragmas > 1 { marks_of(&file, &words, Glslc::Marks) } else { Ok(marks) }
}

/// Those outside comments and conditionals.
fn marks_of(file: &File, words: &Words, glslc: Glslc) -> Result<Marks, Error> {
    let mut marks = Marks::default();
    let mut version = None;
    let mut misspelt = None;
    let mut section_has_text = false;
    let mut depth = 0_usize;
    for line in file.lines().filter(|line| !line.tokens.is_empty()) {
        let version_above = version;
        let mark = |stage| Mark {
            stage,
            lines: line.numbers.clone(),
            start: version_above.unwrap_or(line.numbers.start),
            has_version: version_above.is_some(),
        };
        let no_stage = |word: &str| {
            let place = Place { file: file.source.name.clone(), line: line.tokens[0].line };
            let stages = "vertex, tess_control, tess_evaluation, geometry, fragment or compute";
            Error::at(&place, format!("`{word}` is no stage; a mark names {stages}"))
        };
        let texts = Vec::from_iter(line.tokens.iter().take(6).map(|token| words.text(token.word)));
        let marks_before = marks.all.len();
        match texts[..] {
            ["#", "if" | "ifdef" | "ifndef", ..] => {
                depth += 1;
            }
            ["#", "endif", ..] => {
                depth = depth.saturating_sub(1);
            }
            _ if depth > 0 => {}
            ["#", "version", ..] => {
                match marks.all.last_mut() {
                    None => marks.shared_version = line.numbers.clone(),
                    Some(latest) if !section_has_text && !latest.has_version => latest.has_version = true,
                    // One that ends a section belongs to the next.
                    Some(_) => version = Some(line.numbers.start),
                }
            }
            ["#", "[", "versions" | "modes" | "specializations", "]"] => marks.all.push(mark(None)),
            ["#", "pragma", "shader_stage", "(", _, ")"] if glslc == Glslc::Counted => marks.glslc_pragmas += 1,
            ["#", "type" | "shader", word]
            | ["#", "[", word, "]"]
            | ["#", "pragma", "shader_stage", "(", word, ")"] => {
                marks.all.push(mark(Some(stage_of(word).ok_or_else(|| no_stage(word))?)));
            }
            ["#", "type" | "shader", first, second] => {
                let words = format!("{first}_{second}");
                marks.all.push(mark(Some(stage_of(&words).ok_or_else(|| no_stage(&words))?)));
            }
            ["#", "pragma", "stage", word] | ["#", "pragma", "stage", ":", word] => match stage_of(word) {
                Some(stage) => marks.all.push(mark(Some(stage))),
                None => _ = misspelt.get_or_insert_with(|| no_stage(word)),
            },
            _ => {}
        }
        let is_mark = marks.all.len() > marks_before;
        let is_code = texts[0] != "#";
        section_has_text = !is_mark && (section_has_text || is_code || texts.starts_with(&["#", "include"]));
        version = version.filter(|_| !is_mark && !is_code);
    }
    // With no marks beside it, a pragma has some other meaning.
    misspelt.filter(|_| !marks.all.is_empty()).map_or(Ok(marks), Err)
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

fn only(source: &Source, marks: &Marks, stage: Stage) -> Source {
    let mut text = String::with_capacity(source.text.len());
    let has_own_version = marks.all.iter().any(|mark| mark.stage == Some(stage) && mark.has_version);
    for (number, line) in (1..).zip(source.text.lines()) {
        let is_kept = match marks.all[..marks.all.partition_point(|mark| mark.start <= number)].last() {
            Some(mark) => mark.stage == Some(stage) && !mark.lines.contains(&number),
            None => !(has_own_version && marks.shared_version.contains(&number)),
        };
        if is_kept {
            text.push_str(line);
        }
        text.push('\n');
    }
    Source { text: text.into(), ..source.clone() }
}
