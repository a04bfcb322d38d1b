//! A picture of a block, with 16 bytes to a row.

use layout_runtime::{Block, Content, GlslType, Majority, Member};
use std::fmt;

const ROW: usize = 16;
/// An array that is longer shows this many elements less one, and the rest as one piece.
const ELEMENTS: usize = 3;
/// After this many pieces, what is left of the block is one more.
const PIECES: usize = 1024;
/// Characters for four bytes.
const WORD_WIDTH: usize = 18;

/// Displays as text, with dots for padding.
#[derive(Debug)]
pub struct ByteMap {
    /// From byte 0 on.
    pub rows: Vec<Row>,
}

/// 16 bytes, or several times that if it has one cell.
#[derive(Debug)]
pub struct Row {
    /// Its first byte.
    pub offset: usize,
    /// From left to right.
    pub cells: Vec<Cell>,
}

/// Bytes that belong together.
#[derive(Debug)]
pub struct Cell {
    /// How many.
    pub bytes: usize,
    /// What they hold, or `None` for padding.
    pub label: Option<String>,
}

struct Piece {
    start: usize,
    end: usize,
    label: String,
}

impl ByteMap {
    /// A runtime-sized array shows one element.
    pub fn of(block: &Block) -> Self {
        let mut pieces = Vec::new();
        let mut members = Vec::from_iter(&block.members);
        members.sort_by_key(|member| member.offset);
        members.iter().for_each(|member| collect(member, &member.name, 0, 0, &mut pieces));
        if let Some(last) = pieces.get_mut(PIECES) {
            last.end = block.size;
            last.label = "the rest".into();
            pieces.truncate(PIECES + 1);
        }
        let mut map = Self { rows: Vec::new() };
        let mut end = 0;
        for piece in pieces {
            map.fill(end, piece.start, None);
            map.fill(piece.start, piece.end, Some(&piece.label));
            end = piece.end;
        }
        map.fill(end, block.size, None);
        map
    }

    fn fill(&mut self, mut start: usize, end: usize, label: Option<&str>) {
        while start < end {
            let left = end - start;
            let room = ROW - start % ROW;
            let bytes = if room == ROW && left >= 3 * ROW { left - left % ROW } else { left.min(room) };
            let cell = Cell { bytes, label: label.map(String::from) };
            match self.rows.last_mut() {
                Some(row) if room < ROW => row.cells.push(cell),
                _ => self.rows.push(Row { offset: start, cells: vec![cell] }),
            }
            start += bytes;
        }
    }
}

/// Adds the part of `member` that is `shift` bytes from its start, with `depth` dimensions indexed.
fn collect(member: &Member, path: &str, depth: usize, shift: usize, pieces: &mut Vec<Piece>) {
    if pieces.len() > PIECES {
        return;
    }
    let start = member.offset + shift;
    match (member.dimensions.get(depth), &member.content) {
        (Some(dimension), _) => {
            let len = dimension.len.unwrap_or(1);
            let stride = dimension.stride.unwrap_or(0);
            let shown = if len > ELEMENTS + 1 { ELEMENTS - 1 } else { len };
            for index in 0..shown {
                collect(member, &format!("{path}[{index}]"), depth + 1, shift + index * stride, pieces);
            }
            if shown < len {
                let label = format!("{path}[{shown}] to [{}]", len - 1);
                pieces.push(Piece { start: start + shown * stride, end: start + len * stride, label });
            }
        }
        (None, Content::Struct { members, .. }) => {
            members.iter().for_each(|inner| collect(inner, &format!("{path}.{}", inner.name), 0, shift, pieces));
        }
        (None, Content::Value { ty: GlslType::Value(ty), matrix: Some(matrix), .. }) => {
            let (word, count, len) = match matrix.majority {
                Majority::ColumnMajor => ("column", ty.columns, ty.rows),
                Majority::RowMajor => ("row", ty.rows, ty.columns),
            };
            pieces.extend((0..count).map(|index| {
                let start = start + index * matrix.stride;
                Piece { start, end: start + len * ty.scalar.size(), label: format!("{path} {word} {index}") }
            }));
        }
        (None, Content::Value { ty: GlslType::Value(ty), .. }) => {
            pieces.push(Piece { start, end: start + ty.rows * ty.scalar.size(), label: path.into() });
        }
        _ => {}
    }
}

impl Cell {
    /// Its width in columns of four bytes.
    pub fn words(&self) -> usize {
        self.bytes.min(ROW) / 4
    }

    /// Its label, with its size if it stands for several rows.
    pub fn text(&self) -> String {
        match &self.label {
            label if self.bytes > ROW => format!("{}: {} bytes", label.as_deref().unwrap_or("padding"), self.bytes),
            label => label.clone().unwrap_or_default(),
        }
    }
}

impl fmt::Display for ByteMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let margin = self.rows.last().map_or(0, |row| row.offset.to_string().len()) + 2;
        let ruler: String = ["+0", "+4", "+8", "+12"].map(|mark| format!("{mark:WORD_WIDTH$}")).concat();
        write!(f, "{:margin$} {}", "", ruler.trim_end())?;
        for row in &self.rows {
            write!(f, "\n{:margin$} |", row.offset)?;
            for cell in &row.cells {
                let width = cell.words() * WORD_WIDTH - 1;
                let text = cell.text();
                // The end of a path tells more than its start.
                let text = if text.len() > width { format!("~{}", &text[text.len() + 1 - width..]) } else { text };
                if cell.label.is_some() { write!(f, "{text:width$}|") } else { write!(f, "{text:.^width$}|") }?;
            }
        }
        Ok(())
    }
}
