//! Tells whether rustc knows a result's type at the moment when it looks a method up.
//!
//! A type that only the context fixes, as that of `x.into()`, meets every bound at that moment, so no
//! bound can tell it from a call's. But a bound on an unknown type is left waiting. [`Sighted`] waits
//! so, and once it is looked at, rustc prefers what an opaque type declares to any impl, and infers
//! [`Known`]. Until then method lookup is free to choose [`Unknown`], which the blanket impl allows.

/// The type was known.
pub struct Known;
/// It was not, so it is no call's.
pub struct Unknown;

/// Offers rustc a choice.
pub trait Offers<Sight> {}

impl Offers<Known> for () {}
impl<T> Offers<Unknown> for T {}

/// A value whose type prefers `Known`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn witness() -> impl Offers<Known> {}

/// Every type, once it is known.
pub trait Sighted<Sight, Witness> {}

impl<R, Sight, Witness: Offers<Sight>> Sighted<Sight, Witness> for R {}
