//! A slot's value, from when its site runs until the export is put together.
//!
//! The optimiser keeps an export in registers only if nothing takes its address. If something does, the
//! export is copied into each struct around it in turn. An `Option` would be dropped through its address
//! on the way out of a panic, by a call that is too cold to be inlined.

use core::mem::{self, ManuallyDrop, needs_drop};

use crate::export::Export;

/// Holds a value or none, and moves it out before dropping it.
pub struct Pending<S>(ManuallyDrop<Stage<S>>);

/// It has a tag of its own: in a niche of the value, the optimiser would lose track of it.
#[repr(u8)]
enum Stage<S> {
    Empty,
    Filled(S),
}

/// A slot whose site has not run.
#[inline(always)]
pub fn pending<S>() -> Pending<S> {
    Pending(ManuallyDrop::new(Stage::Empty))
}

impl<S> Pending<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set(&mut self, value: S) {
        self.clear();
        self.0 = ManuallyDrop::new(Stage::Filled(value));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clear(&mut self) {
        if needs_drop::<S>()
            && let Stage::Filled(value) = mem::replace(&mut *self.0, Stage::Empty)
        {
            drop(value);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn unwrap_or(self, otherwise: Option<S>) -> S {
        match mem::replace(&mut *ManuallyDrop::new(self).0, Stage::Empty) {
            Stage::Filled(value) => value,
            Stage::Empty => present(otherwise),
        }
    }
}

impl<S> Drop for Pending<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        self.clear();
    }
}

/// The value of a slot whose site has run.
#[inline(always)]
#[track_caller]
pub fn filled<S>(slot: Pending<S>) -> S {
    slot.unwrap_or(None)
}

/// The value of a call's slot. A plain call need not have run.
#[inline(always)]
#[track_caller]
pub fn filled_call<S: Export>(slot: Pending<S>) -> S {
    slot.unwrap_or(S::skipped())
}

/// What generated code has put there, unless a macro made it skip that.
#[inline(always)]
#[track_caller]
pub fn present<S>(value: Option<S>) -> S {
    match value {
        Some(value) => value,
        None => {
            panic!("an aggregate operation was skipped by a macro with the name of a standard one")
        }
    }
}
