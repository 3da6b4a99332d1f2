//! Checks that a name which the compiler took for a built-in really is one.

/// Holds between a built-in and itself.
#[diagnostic::on_unimplemented(
    message = "this function has the name of a built-in, and is not that built-in",
    label = "in an aggregate function, this name means the built-in",
    note = "rename your function, or call it by a path such as `self::name(..)`"
)]
pub trait IsBuiltIn<BuiltIn> {}

/// Compiles if both are the same function.
#[inline(always)]
pub fn same<BuiltIn, F: IsBuiltIn<BuiltIn>>(_: BuiltIn, _: F) {}

#[diagnostic::do_not_recommend]
impl<F> IsBuiltIn<F> for F {}

/// Each built-in that has type parameters, with all of them fixed.
#[doc(hidden)]
#[macro_export]
macro_rules! built_in {
    (exchange) => { $crate::built_in!(@ exchange, P, P, P, fn(_) -> _) };
    (share) => { $crate::built_in!(@ share, P, fn(_) -> _) };
    (rep) => { $crate::built_in!(@ rep, P, fn(_) -> _) };
    (nfold) => { $crate::built_in!(@ nfold, P, P, fn(_, _) -> _) };
    (align_on) => { $crate::built_in!(@ align_on, P, P, fn() -> _) };
    (spawn) => { $crate::built_in!(@ spawn, P, [P; 0], P, fn(_) -> _) };
    (minimising) => { $crate::built_in!(@ minimising, P, fn(_) -> _) };
    (raising) => { $crate::built_in!(@ raising, P, fn(_) -> _, fn(_, _) -> _) };
    (acyclic) => { $crate::built_in!(@ acyclic, P, P, P, P, fn(_) -> _) };
    (converging) => { $crate::built_in!(@ converging, P, fn(_, _) -> _) };
    ($name:ident) => { $crate::built_in!(@ $name, P) };
    (@ $name:ident, $($parameter:ty),*) => {{
        type P = $crate::__private::Probe;
        $crate::prelude::$name::<$($parameter),*>
    }};
}
