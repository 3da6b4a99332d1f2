//! The rows of data in a file, with a meaning for each column.

use std::format;
use std::string::String;
use std::vec::Vec;

use super::detect::{choose_separator, drop_titles, find_header};
use super::header::{self, Role};
use super::numbers::Notation;
use super::rows::{self, Row, Separator};
use super::{InputError, text};

/// A kind of file.
pub(super) struct Schema {
    /// The columns, in the order that a file with no header has them.
    pub(super) roles: &'static [Role],
    /// How many columns a file with no header may have.
    pub(super) bare_widths: &'static [usize],
    /// Whether a row looks like data, whatever the order of its columns.
    pub(super) is_data: fn(&Row) -> bool,
    /// A header to suggest.
    pub(super) example: &'static str,
}

impl Schema {
    pub(super) fn no_data(&self) -> InputError {
        InputError::new(format!(
            "there are no rows of {} outside comments",
            self.example
        ))
    }
}

/// The rows of data in a file, and what their columns mean.
pub(super) struct Table {
    pub(super) rows: Vec<Row>,
    /// The header, if it named the columns.
    pub(super) header: Option<Row>,
    /// The last row above the data, if there is one and it did not name the columns.
    pub(super) unknown_header: Option<Row>,
    /// The column of each role.
    pub(super) columns: Vec<Option<usize>>,
    pub(super) notes: Vec<String>,
    roles: &'static [Role],
    notation: Notation,
    code_page_guessed: bool,
}

impl Table {
    pub(super) fn parse(bytes: &[u8], schema: &Schema) -> Result<Self, InputError> {
        let text = text::decode(bytes)?;
        let separator = choose_separator(&text.content, schema)?;
        let mut rows = rows::split(&text.content, separator, usize::MAX);
        if let Some(row) = rows.iter().find(|row| row.swallows_rows(separator)) {
            return Err(InputError::at(
                row.line,
                "a quote is opened here and not closed",
            ));
        }

        let header = find_header(&rows, separator, schema);
        let mut notes = Vec::new();
        let mut unknown_header = None;
        let (columns, width) = if let Some(header) = &header {
            let like_data = |row: &&Row| {
                !row.is_comment && row.cells.len() == header.cells.len() && (schema.is_data)(row)
            };
            for row in rows
                .iter()
                .take_while(|row| row.line < header.line)
                .filter(like_data)
            {
                notes.push(format!(
                    "line {} is above the header, and was skipped",
                    row.line
                ));
            }
            rows.retain(|row| row.line > header.line && row.cells != header.cells);
            let gives_units = |row: &Row| {
                row.numbers() == 0
                    && !(schema.is_data)(row)
                    && row.cells.iter().any(|cell| header::is_unit(cell))
            };
            if rows.first().is_some_and(gives_units) {
                rows.remove(0);
            }
            (header::columns(header, schema.roles)?, header.cells.len())
        } else {
            unknown_header = drop_titles(&mut rows, schema, &mut notes)?;
            bare_columns(&rows, schema)?
        };
        let commented_out =
            |row: &&Row| row.is_comment && row.cells.len() == width && row.numbers() >= 2;
        if let Some(row) = rows.iter().find(commented_out) {
            notes.push(format!(
                "line {} looks like data, but was skipped as a comment",
                row.line
            ));
        }
        rows.retain(|row| !row.is_comment);
        if let Some(row) = rows.pop_if(|row| is_summary(row)) {
            notes.push(format!(
                "line {} was skipped as a summary of the rows above",
                row.line
            ));
        }
        if rows.is_empty() {
            return Err(schema.no_data());
        }
        check_widths(&rows, width, separator)?;

        let numeric = (schema.roles.iter().zip(&columns))
            .filter_map(|(role, &column)| column.filter(|_| role.is_numeric));
        let cells = rows
            .iter()
            .flat_map(|row| numeric.clone().map(|column| row.cell(column)));
        let notation = Notation::of(cells, separator == Separator::Semicolon);
        let (roles, code_page_guessed) = (schema.roles, text.code_page_guessed);
        Ok(Self {
            rows,
            header,
            unknown_header,
            columns,
            notes,
            roles,
            notation,
            code_page_guessed,
        })
    }

    /// The number that `row` has for a role, or `None` if the file has no such column.
    pub(super) fn number(&self, row: &Row, role: usize) -> Result<Option<f64>, InputError> {
        let number = self.columns[role].map(|column| self.notation.read(row.cell(column)));
        number
            .transpose()
            .map_err(|fault| self.fault(row, role, &fault))
    }

    /// The name that `row` has for a role, or `None` if the file has no such column.
    pub(super) fn name<'r>(
        &self,
        row: &'r Row,
        role: usize,
    ) -> Result<Option<&'r str>, InputError> {
        match self.columns[role].map(|column| row.cell(column)) {
            Some("") => Err(self.fault(row, role, "is missing")),
            name => Ok(name),
        }
    }

    /// What was assumed in reading the file, given the names that it turned out to hold.
    pub(super) fn into_notes<'n>(
        mut self,
        mut names: impl Iterator<Item = &'n str>,
    ) -> Vec<String> {
        if self.code_page_guessed
            && let Some(name) = names.find(|name| !name.is_ascii())
        {
            self.notes.push(format!(
                "the file is not UTF-8 and was read as Windows-1252: if {name:?} is wrong, save it as UTF-8"
            ));
        }
        self.notes
    }

    fn fault(&self, row: &Row, role: usize, fault: &str) -> InputError {
        InputError::at(row.line, format!("{} {fault}", self.roles[role].name))
    }
}

fn is_summary(row: &Row) -> bool {
    let label = row.cell(0).trim_end_matches(':').to_lowercase();
    row.numbers() > 0
        && ["total", "totals", "grand total", "sum", "average", "mean"].contains(&label.as_str())
}

/// Gives the roles to the columns in order, and returns them with the table's width.
fn bare_columns(rows: &[Row], schema: &Schema) -> Result<(Vec<Option<usize>>, usize), InputError> {
    let data: Vec<_> = rows
        .iter()
        .filter(|row| !row.is_comment && (schema.is_data)(row))
        .collect();
    let fits = |row: &&&Row| schema.bare_widths.contains(&row.filled().count());
    let Some(model) = data
        .iter()
        .filter(fits)
        .max_by_key(|row| row.filled().count())
    else {
        let first = data.first().ok_or_else(|| schema.no_data())?;
        let (count, example) = (first.filled().count(), schema.example);
        let cause = format!(
            "it is not clear what these {count} columns are: add a header, as in {example}"
        );
        return Err(InputError::at(first.line, cause));
    };
    let mut filled = model.filled();
    Ok((
        schema.roles.iter().map(|_| filled.next()).collect(),
        model.cells.len(),
    ))
}

/// Between blanks an empty cell leaves no trace, so there a short row cannot be read either.
fn check_widths(rows: &[Row], width: usize, separator: Separator) -> Result<(), InputError> {
    let is_wrong = |row: &&Row| {
        row.cells.len() > width || separator == Separator::Blanks && row.cells.len() < width
    };
    let Some(row) = rows.iter().find(is_wrong) else {
        return Ok(());
    };
    let advice = match separator {
        Separator::Comma => ": put quotes around a cell that holds a comma",
        Separator::Blanks if row.cells.len() > width => {
            ": put quotes around a name that holds a space"
        }
        _ => "",
    };
    Err(InputError::at(
        row.line,
        format!(
            "expected {width} columns, found {}{advice}",
            row.cells.len()
        ),
    ))
}
