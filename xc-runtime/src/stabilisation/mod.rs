//! Tests for what `#[aggregate(stabilising)]` has to assume.
//!
//! The `check_` functions search for a counterexample to a pattern's side condition. [`Trials`]
//! runs a whole program from many histories and schedules into one network, and compares the
//! results. Both can find a fault; neither proves that there is none.

mod conditions;
mod failure;
mod inputs;
mod network;
mod trials;

pub use conditions::{Counterexample, check_converging, check_progress, check_raising};
pub use failure::{Difference, Failure, History};
pub use inputs::Inputs;
pub use network::Schedule;
pub use trials::Trials;
