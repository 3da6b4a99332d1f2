//! Edge lists.

use std::collections::HashMap;
use std::format;
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;

use super::error::parse_file;
use super::header::Role;
use super::numbers::is_number;
use super::rows::Row;
use super::table::{Schema, Table};
use super::{InputError, Names};
use crate::sim::Topology;

const ENDS: [usize; 2] = [0, 1];
const DISTANCE: usize = 2;

const fn end(words: &'static [&'static str]) -> Role {
    Role {
        name: words[0],
        words,
        marks_header: true,
        is_numeric: false,
    }
}

const SCHEMA: Schema = Schema {
    roles: &[
        // Not `a` and `b`, nor `node1` and `node2`: those are as likely to be a first link.
        end(&["from", "source", "src", "sender", "id1"]),
        end(&[
            "to",
            "target",
            "dst",
            "dest",
            "destination",
            "receiver",
            "id2",
        ]),
        Role {
            name: "distance",
            words: &["distance", "dist", "length", "weight", "cost"],
            marks_header: false,
            is_numeric: true,
        },
    ],
    bare_widths: &[2, 3],
    is_data: is_link,
    example: "`from, to, distance`",
};

fn is_link(row: &Row) -> bool {
    let cells = row.filled().count();
    cells == 2 || cells > 2 && row.cells.iter().any(|cell| is_number(cell))
}

/// Named devices and the links between them, from a text file with columns `from`, `to` and
/// perhaps `distance`, which is otherwise 1. Links go both ways.
///
/// The file may take any of the forms that [`Positions`](super::Positions) reads. Its header may
/// also say `source`, `target` and `weight`.
///
/// ```
/// use xc_runtime::sim::Links;
///
/// let links = Links::parse(b"from,to,distance\nhall,porch,2.5\nhall,attic,4\n")?;
/// let hall = links.names().id("hall").unwrap();
/// assert_eq!(links.topology().neighbours(hall).len(), 2);
/// # Ok::<(), xc_runtime::sim::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Links {
    names: Names,
    topology: Topology,
    notes: Vec<String>,
}

impl Links {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// If it cannot be read, or where [`parse`](Self::parse) fails.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        parse_file(path.as_ref(), Self::parse)
    }

    /// Reads a file's contents. The devices are those that the links name.
    ///
    /// # Errors
    /// If there are no links, one joins a device to itself, a distance is negative or not a finite
    /// number, a link is repeated with another distance, or the file could mean two things.
    pub fn parse(bytes: &[u8]) -> Result<Self, InputError> {
        Self::build(bytes, None)
    }

    /// Like [`read`](Self::read), for devices that are known already, as from a file of positions.
    ///
    /// # Errors
    /// Also if a link names another device.
    pub fn read_among(path: impl AsRef<Path>, devices: &Names) -> Result<Self, InputError> {
        parse_file(path.as_ref(), |bytes| Self::parse_among(bytes, devices))
    }

    /// Like [`parse`](Self::parse), for devices that are known already.
    ///
    /// # Errors
    /// Also if a link names another device.
    pub fn parse_among(bytes: &[u8], devices: &Names) -> Result<Self, InputError> {
        Self::build(bytes, Some(devices))
    }

    fn build(bytes: &[u8], known: Option<&Names>) -> Result<Self, InputError> {
        let mut table = Table::parse(bytes, &SCHEMA)?;
        let mut names = known.cloned().unwrap_or_default();
        let mut links = HashMap::new();
        for row in &table.rows {
            let fault = |cause: String| InputError::at(row.line, cause);
            let [a, b] = ENDS.map(|end| {
                let name = table.name(row, end)?.unwrap_or_default();
                match names.id(name) {
                    Some(id) => Ok(id),
                    None if known.is_none() => Ok(names.add(name)),
                    None => Err(fault(format!("there is no device {name:?}"))),
                }
            });
            let (a, b) = (a?, b?);
            let distance = table.number(row, DISTANCE)?.unwrap_or(1.0);
            if a == b {
                return Err(fault(format!(
                    "{:?} is linked to itself",
                    names.name(a).unwrap_or_default()
                )));
            }
            if distance < 0.0 {
                return Err(fault(format!("distance is {distance}, which is negative")));
            }
            let (earlier, line) = *links
                .entry((a.min(b), a.max(b)))
                .or_insert((distance, row.line));
            if earlier != distance {
                return Err(fault(format!(
                    "this link has distance {distance} here, but {earlier} on line {line}"
                )));
            }
        }
        if known.is_none() && table.header.is_none() && table.rows[0].numbers() == 0 {
            let line = table.rows[0].line;
            table.notes.push(format!(
                "line {line} was read as a link: if it is a header, write `from, to`"
            ));
        }
        let links = links
            .into_iter()
            .map(|((a, b), (distance, _))| (a, b, distance));
        let topology = Topology::from_links(names.len(), links)
            .map_err(|error| InputError::new(error.to_string()))?;
        Ok(Self {
            notes: table.into_notes(names.iter()),
            names,
            topology,
        })
    }

    /// The devices' names.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The network.
    pub fn topology(&self) -> &Topology {
        &self.topology
    }

    /// What had to be assumed about the file, such as its code page. Show these to its author.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
