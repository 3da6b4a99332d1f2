//! The neighbours' exports, kept so that a device can go to another thread whenever its export can.
//!
//! rustc sees through a program's opaque export type to tell whether it is `Send` or `Sync`. It does
//! not see through `Held` of that type, which differs from it when there is no allocator.

use crate::export::{Held, Shaped};
use crate::values::capacity::{MAX_NEIGHBOURS, Store};

pub(crate) struct Kept<E: Shaped>(pub(crate) Store<Held<E>, MAX_NEIGHBOURS>);

// SAFETY: only the runtime and its generated code implement `Shaped`. Each `Held<E>` owns values of
// some of the types that `E` owns, in plain structs, enums and lists, and nothing else.
#[cfg(not(feature = "alloc"))]
unsafe impl<E: Shaped + Send> Send for Kept<E> {}

// SAFETY: as for `Send`.
#[cfg(not(feature = "alloc"))]
unsafe impl<E: Shaped + Sync> Sync for Kept<E> {}
