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
    (exchange) => {
        $crate::exchange::<__xc::Probe, __xc::Probe, __xc::Probe, fn(_) -> _>
    };
    (share) => {
        $crate::share::<__xc::Probe, fn(_) -> _>
    };
    (rep) => {
        $crate::rep::<__xc::Probe, fn(_) -> _>
    };
    (nfold) => {
        $crate::nfold::<__xc::Probe, __xc::Probe, fn(_, _) -> _>
    };
    (align_on) => {
        $crate::align_on::<__xc::Probe, __xc::Probe, fn() -> _>
    };
    (spawn) => {
        $crate::spawn::<__xc::Probe, [__xc::Probe; 0], __xc::Probe, fn(_) -> _>
    };
    (minimising) => {
        $crate::minimising::<__xc::Probe, fn(_) -> _>
    };
    (raising) => {
        $crate::raising::<__xc::Probe, fn(_) -> _, fn(_, _) -> _>
    };
    (acyclic) => {
        $crate::acyclic::<__xc::Probe, __xc::Probe, __xc::Probe, __xc::Probe, fn(_) -> _>
    };
    (converging) => {
        $crate::converging::<__xc::Probe, fn(_, _) -> _>
    };
    ($name:ident) => {
        $crate::$name::<__xc::Probe>
    };
}
