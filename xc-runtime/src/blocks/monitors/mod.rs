//! Logic formulas that every device evaluates as it runs.
//!
//! # Past-time logic
//!
//! These are the operators of past-CTL. A *path* leads back from this round through earlier ones:
//! each step goes to the device's own last round, or to a round whose message it read. A path may
//! end at any device's first round. The plain operators follow the device's own rounds, and send
//! nothing. Those `on_some_path` and `on_all_paths` send one `bool`, and news moves one hop a round.
//!
//! Their verdicts are exact in every round. They depend on history by design, so a stabilising
//! function may call only the three `yesterday`s.
//!
//! # Spatial logic
//!
//! These are the operators of SLCS, the spatial logic of closure spaces. Their verdicts are about
//! the present, and are right once they have settled.

mod past;
mod spatial;

pub use self::{past::*, spatial::*};
