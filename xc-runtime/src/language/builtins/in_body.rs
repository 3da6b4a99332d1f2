//! Makes a built-in an error outside the body of an aggregate function.

use serde::{Deserialize, Serialize};

/// The one type that built-ins accept as ordinary functions. The check names them with it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Probe {}

/// Makes a built-in an error wherever the compiler has not replaced it.
#[diagnostic::on_unimplemented(
    message = "this built-in works only in the body of an `#[aggregate]` function",
    label = "there is no round here, so there are no neighbours",
    note = "put `#[aggregate]` on the enclosing function, and call the built-in there under its \
            own name, not through a macro"
)]
pub trait InAggregateBody {}

#[diagnostic::do_not_recommend]
impl InAggregateBody for Probe {}
