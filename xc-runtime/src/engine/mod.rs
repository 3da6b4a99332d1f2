//! What generated code calls while a round runs.

pub(crate) mod body;
pub(crate) mod closures;
pub(crate) mod dispatch;
pub(crate) mod exchange;
pub(crate) mod exits;
pub(crate) mod extremes;
pub(crate) mod guards;
pub(crate) mod identity;
pub(crate) mod kept;
pub(crate) mod keys;
pub(crate) mod lanes;
pub(crate) mod neighbours;
pub(crate) mod outgoing;
pub(crate) mod parameters;
pub(crate) mod patterns;
pub(crate) mod questions;
pub(crate) mod readers;
#[cfg(feature = "alloc")]
pub(crate) mod recursion;
pub(crate) mod refusal;
pub(crate) mod snapshot;
pub(crate) mod spawn;
pub(crate) mod stabilising_calls;
pub(crate) mod xc_dialect;
