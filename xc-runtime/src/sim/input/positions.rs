//! Files of positions.

use std::format;
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;

use super::error::parse_file;
use super::header::{self, Role};
use super::table::{Schema, Table};
use super::{InputError, Names};

const ID: usize = 0;
const AXES: [usize; 3] = [1, 2, 3];

const fn axis(words: &'static [&'static str], marks_header: bool) -> Role {
    Role {
        name: words[0],
        words,
        marks_header,
        is_numeric: true,
    }
}

const SCHEMA: Schema = Schema {
    roles: &[
        Role {
            name: "id",
            words: &[
                "id", "nodeid", "deviceid", "moteid", "sensorid", "uid", "name", "node", "device",
                "mote", "sensor", "label",
            ],
            marks_header: false,
            is_numeric: false,
        },
        axis(
            &[
                "x",
                "xpos",
                "posx",
                "xcoord",
                "xlocation",
                "easting",
                "east",
            ],
            true,
        ),
        axis(
            &[
                "y",
                "ypos",
                "posy",
                "ycoord",
                "ylocation",
                "northing",
                "north",
            ],
            true,
        ),
        axis(&["z", "zpos", "posz", "zcoord", "zlocation"], false),
    ],
    bare_widths: &[3],
    is_data: |row| row.numbers() >= 2,
    example: "`id, x, y`",
};

/// Named devices and where they are, from a text file with columns `id`, `x`, `y` and perhaps `z`.
///
/// | The file may have | Detail |
/// |---|---|
/// | Any common encoding | UTF-8, UTF-16 or a legacy code page, with any line ending |
/// | Any common separator | Commas, semicolons, tabs, bars or blanks; cells may be quoted |
/// | A header | In any letter case and order, as in `Y (m);X (m);Node ID`. Other columns are ignored |
/// | No header | Then it has three columns: id, x, y |
/// | Other lines | Titles above the table, a total below it; empty rows and comments (`#`, `%`, `//`) anywhere |
/// | Decimal commas | `1,234` is read as the file's other numbers suggest, or else refused |
///
/// ```
/// use xc_runtime::sim::{Positions, Topology};
///
/// let positions = Positions::parse(b"Ground floor\nName;Y;X\nhall;0;0\nporch;2;1,5\n")?;
/// let topology = Topology::disc(positions.points(), 3.0);
/// let porch = positions.names().id("porch").unwrap();
/// assert_eq!(topology.neighbours(porch).next().unwrap().1, 2.5);
/// # Ok::<(), xc_runtime::sim::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Positions {
    names: Names,
    points: Vec<[f64; 3]>,
    notes: Vec<String>,
}

impl Positions {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// If it cannot be read, or where [`parse`](Self::parse) fails.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        parse_file(path.as_ref(), Self::parse)
    }

    /// Reads a file's contents.
    ///
    /// # Errors
    /// If there are no devices, an id is missing or repeated, a coordinate is not a finite number,
    /// or the file could mean two things.
    pub fn parse(bytes: &[u8]) -> Result<Self, InputError> {
        let mut table = Table::parse(bytes, &SCHEMA)?;
        refuse_degrees(&table)?;
        settle_id_column(&mut table)?;

        let mut names = Names::default();
        let mut points = Vec::with_capacity(table.rows.len());
        for row in &table.rows {
            let name = table
                .name(row, ID)?
                .map_or_else(|| names.len().to_string(), String::from);
            let [x, y, z] = AXES.map(|axis| table.number(row, axis).map(Option::unwrap_or_default));
            points.push([x?, y?, z?]);
            if let Some(earlier) = names.id(&name) {
                let first = table.rows[earlier.0 as usize].line;
                return Err(InputError::at(
                    row.line,
                    format!("the id {name:?} is already used on line {first}"),
                ));
            }
            names.add(&name);
        }
        Ok(Self {
            notes: table.into_notes(names.iter()),
            names,
            points,
        })
    }

    /// The devices' names.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// Each device's x, y and z, in order of id. Without a `z` column, z is 0.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// What had to be assumed about the file, such as its code page. Show these to its author.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

fn refuse_degrees(table: &Table) -> Result<(), InputError> {
    match &table.unknown_header {
        Some(row)
            if header::mentions(row, &["lat", "latitude"])
                && header::mentions(row, &["lon", "lng", "long", "longitude"]) =>
        {
            Err(InputError::at(
                row.line,
                "degrees are not distances: project latitude and longitude to columns x and y",
            ))
        }
        _ => Ok(()),
    }
}

/// Finds the ids where no heading says `id`.
fn settle_id_column(table: &mut Table) -> Result<(), InputError> {
    match (&table.header, table.columns[ID]) {
        (Some(_), Some(_)) => {}
        (Some(header), None) => {
            let spare = |column: &usize| !table.columns.contains(&Some(*column));
            let column = header
                .filled()
                .find(spare)
                .or_else(|| table.rows[0].filled().find(spare));
            table.notes.push(match column {
                Some(column) => format!(
                    "no column is headed \"id\", so the ids are from column {}",
                    column + 1
                ),
                None => "there is no id column, so the devices are numbered from 0".into(),
            });
            table.columns[ID] = column;
        }
        (None, column) => {
            let is_fraction = |cell: &str| {
                cell.replace(',', ".")
                    .parse::<f64>()
                    .is_ok_and(|n| n.fract().abs() > 0.0)
            };
            if let Some(row) = table
                .rows
                .iter()
                .find(|row| column.is_some_and(|c| is_fraction(row.cell(c))))
            {
                let cause = "the first column looks like a coordinate, not an id: add a header, as in `x, y, id`";
                return Err(InputError::at(row.line, cause));
            }
        }
    }
    Ok(())
}
