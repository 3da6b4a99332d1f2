//! Text to rows of cells.

use std::string::String;
use std::vec::Vec;

use super::numbers::is_number;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Semicolon,
    Tab,
    Bar,
    Comma,
    /// Any run of spaces and tabs.
    Blanks,
}

impl Separator {
    /// Those least likely to occur inside a cell come first.
    pub(super) const ALL: [Self; 5] = [
        Self::Semicolon,
        Self::Tab,
        Self::Bar,
        Self::Comma,
        Self::Blanks,
    ];

    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Semicolon => b';',
            Self::Tab => b'\t',
            Self::Bar => b'|',
            Self::Comma => b',',
            Self::Blanks => b' ',
        }
    }
}

/// A row that is not empty. Its cells are trimmed, and the last is not empty.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) line: usize,
    pub(super) cells: Vec<String>,
    /// The line starts with a comment mark, which the cells leave out.
    pub(super) is_comment: bool,
}

impl Row {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub(super) fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| !self.cells[column].is_empty())
    }

    /// Whether a quoted cell has run on over what look like further rows.
    pub(super) fn swallows_rows(&self, separator: Separator) -> bool {
        let separator = char::from(separator.byte());
        let is_row = |line: &str| {
            line.contains(separator) && line.split(separator).any(|cell| is_number(cell.trim()))
        };
        self.cells
            .iter()
            .any(|cell| cell.lines().skip(1).any(is_row))
    }
}

/// Splits the first `limit` rows of `text`.
pub(super) fn split(text: &str, separator: Separator, limit: usize) -> Vec<Row> {
    // Comments lose their marks and quotes first, so that a stray quote in one opens no cell.
    let mut comment_lines = Vec::new();
    let mut plain = String::with_capacity(text.len());
    for (line, number) in text.lines().zip(1..) {
        let trimmed = line.trim_start();
        if trimmed.starts_with(['#', '%']) && !is_number_heading(trimmed)
            || trimmed.starts_with("//")
            || trimmed.starts_with("```")
        {
            comment_lines.push(number);
            plain.extend(trimmed.trim_start_matches(['#', '%', '/']).split('"'));
        } else {
            plain.push_str(line);
        }
        // The space keeps an empty line a record, so that the reader counts lines as we do.
        plain.push_str(if line.is_empty() { " \n" } else { "\n" });
    }
    if separator == Separator::Blanks {
        plain = plain.replace(['\t', '\u{A0}'], " ");
    }

    let mut reader = csv::ReaderBuilder::new();
    reader
        .has_headers(false)
        .flexible(true)
        .delimiter(separator.byte());
    // Reading text from memory into records of any length cannot fail.
    let records = reader
        .from_reader(plain.as_bytes())
        .into_records()
        .flatten();
    let rows = records.filter_map(|record| {
        let line = record.position()?.line() as usize;
        let kept = record
            .iter()
            .filter(|cell| separator != Separator::Blanks || !cell.is_empty());
        let mut cells: Vec<String> = kept.map(|cell| unquote(cell).into()).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Row {
            line,
            cells,
            is_comment: comment_lines.binary_search(&line).is_ok(),
        })
    });
    rows.take(limit).collect()
}

/// Whether the line starts with a column that is headed `#`.
fn is_number_heading(line: &str) -> bool {
    line.starts_with("#,") || line.starts_with("#;")
}

/// Removes quotes that CSV leaves: after a space, single ones, and a spreadsheet's `="007"`.
fn unquote(cell: &str) -> &str {
    let cell = cell.trim();
    let quotes = [("\"", '"'), ("=\"", '"'), ("'", '\''), ("“", '”')];
    let inside = |(open, close)| cell.strip_prefix::<&str>(open)?.strip_suffix::<char>(close);
    quotes.into_iter().find_map(inside).map_or(cell, str::trim)
}
