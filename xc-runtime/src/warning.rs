//! The compiler's warnings.
//!
//! A macro on stable Rust can warn only by naming a deprecated item, so each warning is one.

#![allow(non_upper_case_globals)] // They read as lint names in the message.

/// A body that ignores its parameter.
#[deprecated(
    note = "this body never reads what it received, so its messages are sent for nothing. \
            Fold the parameter with `nfold`, or use `rep` for state that stays on the device. \
            `#[allow(deprecated)]` on the function silences this"
)]
pub const unread_messages: () = ();

/// A parameter that is folded in one arm only.
#[deprecated(
    note = "this fold is in one arm of a branch, so it misses the neighbours in the other arms: \
            a gradient would never hear its sources. Select with `mux`, or fold before the branch. \
            `#[allow(deprecated)]` on the function silences this"
)]
pub const fold_in_one_arm: () = ();
