//! Featherweight XC, from Figs. 6 and 8 of "The eXchange Calculus (XC): A functional programming
//! language for distributed collective systems" (Audrito, Casadei, Damiani, Salvaneschi, Viroli).

mod eval;
pub mod pointwise;
mod process;
pub mod sugar;
mod syntax;
mod tree;

pub use eval::Round;
pub use process::Status;
pub use syntax::{Bindings, Builtin, Expr, Fun, Id, Local, NValue, Name, Sensor};
pub use tree::{Environment, Tree};
