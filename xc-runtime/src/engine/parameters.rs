//! Calls of function parameters, which may be plain or aggregate.

use crate::export::Export;
use crate::language::call::{Aggregate, Call};
use crate::round::pending::Pending;
use crate::round::site::Site;

/// What a function parameter may return where `B` is declared: a `B`, or an aggregate call that
/// gives one. `How` is inferred, and keeps the two apart. Where no type parameter may be added for it,
/// `Proof` names a trait that `B` has and no call does.
#[diagnostic::on_unimplemented(
    message = "this function gives `{Self}`, and one that gives `{B}` is needed",
    label = "expected a function that gives `{B}`"
)]
pub trait Gives<B, How, Proof = ()> {
    /// What each call adds to the export.
    type Export: Export;
    /// Whether the function is known to be self-stabilising.
    type Mark;

    /// The value, and the export.
    fn give(self, site: Site<'_, Self::Export>) -> (B, Self::Export);
}

/// The `How` of a plain function.
pub struct Directly;
/// The `How` of an aggregate function.
pub struct InARound;

/// A `Proof`.
pub struct IfClone;
/// Another.
pub struct IfUnpin;

macro_rules! gives {
    ($($bound:path, $plain:ty, $aggregate:ty, $proof:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<B: $bound> Gives<B, $plain, $proof> for B {
            type Export = ();
            type Mark = ();

            #[inline(always)]
            fn give(self, _: Site<'_, ()>) -> (B, ()) {
                (self, ())
            }
        }

        #[diagnostic::do_not_recommend]
        impl<B, A: Aggregate<Output = B>, Returns, Mark> Gives<B, $aggregate, $proof> for Call<A, Returns, Mark> {
            type Mark = Mark;
            type Export = A::Export;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn give(self, site: Site<'_, A::Export>) -> (B, A::Export) {
                super::dispatch::run(self, site)
            }
        }
    )*};
}

gives! {
    Sized, Directly, InARound, ();
    Clone, (), (), IfClone;
    Unpin, (), (), IfUnpin;
}

/// Runs a call of a function parameter at its site.
#[inline(always)]
pub fn invoke<B, How, Proof, R: Gives<B, How, Proof>>(
    result: R,
    site: Site<'_, R::Export>,
    slot: &mut Pending<R::Export>,
) -> B {
    let (value, export) = result.give(site);
    slot.set(export);
    value
}
