//! Networks from users' files: bytes become text, rows, a table, then positions or links.

mod detect;
mod error;
mod header;
mod links;
mod names;
mod numbers;
mod positions;
mod rows;
mod table;
mod text;

pub use error::InputError;
pub use links::Links;
pub use names::Names;
pub use positions::Positions;
