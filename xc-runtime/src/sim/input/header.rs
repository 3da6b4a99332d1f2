//! Which heading names which column.

use std::format;
use std::string::String;
use std::vec::Vec;

use super::InputError;
use super::rows::Row;

/// A column that a kind of file may have.
pub(super) struct Role {
    pub(super) name: &'static str,
    /// The words that head it, in lower case, best first.
    pub(super) words: &'static [&'static str],
    /// Whether a row is a header only if it names this column.
    pub(super) marks_header: bool,
    pub(super) is_numeric: bool,
}

impl Role {
    /// How well `heading` names this column: lower is better.
    fn rank(&self, heading: &str) -> Option<(bool, usize)> {
        let words = words(heading);
        let whole = words.concat();
        let exact = self.words.iter().position(|&word| word == whole);
        // A lone letter says too little inside a longer heading, unless it is an axis.
        let within =
            |word: &&str| (self.is_numeric || word.len() > 1) && words.iter().any(|w| w == word);
        exact
            .map(|rank| (false, rank))
            .or_else(|| Some((true, self.words.iter().position(within)?)))
    }

    /// The columns of `row` that name this role best.
    fn columns(&self, row: &Row) -> Vec<usize> {
        let ranks: Vec<_> = row.cells.iter().map(|cell| self.rank(cell)).collect();
        let best = ranks.iter().flatten().min();
        (0..ranks.len())
            .filter(|&column| best.is_some() && ranks[column].as_ref() == best)
            .collect()
    }
}

/// The lower-case words of a heading such as `posX (m)`, up to any unit in brackets.
fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower_case = false;
    for letter in heading.chars().take_while(|c| !"([".contains(*c)) {
        if after_lower_case && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_lower_case = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// Whether `row` names, each in a cell of its own, the columns that mark a header.
pub(super) fn is_header(row: &Row, roles: &[Role]) -> bool {
    let marking = roles.iter().filter(|role| role.marks_header);
    let columns: Option<Vec<_>> = marking
        .map(|role| role.columns(row).first().copied())
        .collect();
    row.numbers() == 0
        && columns.is_some_and(|columns| columns.windows(2).all(|pair| pair[0] != pair[1]))
}

/// The column of each role.
pub(super) fn columns(header: &Row, roles: &[Role]) -> Result<Vec<Option<usize>>, InputError> {
    let column = |role: &Role| match role.columns(header)[..] {
        [] => Ok(None),
        [column] => Ok(Some(column)),
        [a, b, ..] => {
            let (a, b, name) = (header.cell(a), header.cell(b), role.name);
            let cause =
                format!("both {a:?} and {b:?} could be the {name} column: head only one {name:?}");
            Err(InputError::at(header.line, cause))
        }
    };
    roles.iter().map(column).collect()
}

/// Whether a heading has one of `wanted` among its words.
pub(super) fn mentions(row: &Row, wanted: &[&str]) -> bool {
    row.cells
        .iter()
        .flat_map(|cell| words(cell))
        .any(|word| wanted.contains(&word.as_str()))
}

/// Whether `cell` only gives a unit, as `(m)` does.
pub(super) fn is_unit(cell: &str) -> bool {
    let units = ["m", "cm", "mm", "km", "ft", "metres", "meters", "-"];
    cell.starts_with(['(', '[']) && cell.ends_with([')', ']']) || units.contains(&cell)
}
