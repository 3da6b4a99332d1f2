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

/// A closure with `align_on` that is called from places that should not align.
#[deprecated(
    note = "this runs a closure that holds `align_on` under another arm, key or early exit than \
            its other runs. Only the key tells them apart, so equal keys hear each other. Make the \
            closure an aggregate function, or write the `align_on` in each place"
)]
pub const keys_in_several_places: () = ();

/// An early exit on the right of a neighbouring `&&` or `||`.
#[deprecated(
    note = "this can leave early, so it is evaluated whatever the neighbouring left side of `&&` or \
            `||` gives. Bind its value before the expression"
)]
pub const exit_ignores_guard: () = ();

/// A call on the right of a neighbouring `&&` or `||` whose borrows do not let it wait.
#[deprecated(
    note = "this borrows a temporary, has a label, or changes a variable that another operand uses. So it \
            is evaluated whatever the neighbouring left side of `&&` or `||` gives. Bind its value first"
)]
pub const call_ignores_guard: () = ();

/// A neighbouring block or branch on the right of a neighbouring `&&` or `||`.
#[deprecated(
    note = "this is evaluated whole, also for the entries that its guard has decided. Bind it first; \
            or, for a block after `&&`, write `if left { .. } else { false }`, whose arms run for each entry"
)]
pub const block_ignores_guard: () = ();

/// A body whose declared result has a number in it, and is not applied.
#[deprecated(
    note = "this declared result is not applied, so a number that has no other type would \
            be an `i32` or an `f64`. Give the first argument its type instead, as in `0.0_f32`"
)]
pub const result_type_is_ignored: () = ();

/// A whole neighbouring value in a lifted block that may declare one of its names.
#[deprecated(
    note = "this is evaluated outside the block that runs for each neighbour, so it cannot see what an item \
            or a macro there declares. Compute it before the block"
)]
pub const leaves_its_block: () = ();

/// `ref mut` in a pattern that matches a clone.
#[deprecated(
    note = "this pattern matches a clone, once for each entry, so the variable never sees a change \
            through `ref mut`. Bind by value, and assign the variable whole"
)]
pub const changes_a_copy: () = ();

/// A field that a `move` body may change.
#[deprecated(
    note = "the body of a built-in runs in place, so despite `move` this may change a field of the \
            variable outside. Remove `move`, or copy the field to a variable first"
)]
pub const move_is_ignored: () = ();

/// A local macro whose definition names a neighbouring variable.
#[deprecated(
    note = "this macro's definition names a neighbouring variable, and nothing in a macro is lifted: \
            `==` would compare it whole. Write the expression out, or use a local value"
)]
pub const neighbouring_value_in_macro: () = ();

/// An attribute that would act on the making of the call.
#[deprecated(
    note = "an aggregate function's body runs after the function has returned its call, so this \
            attribute does not reach the body. One that rewrites a body goes above `#[aggregate]`"
)]
pub const attribute_misses_body: () = ();

/// `#[track_caller]`.
#[deprecated(
    note = "an aggregate function's body runs after the function has returned its call, so \
            `#[track_caller]` does not reach it. Pass `Location::caller()` as an argument"
)]
pub const caller_is_not_tracked: () = ();
