//! Places where an aggregate operation could not align, and what to tell the user about each.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use crate::errors::Errors;
use crate::names::{covering, glue};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Zone {
    Loop,
    Closure,
    LazyOperator,
    FoldFunction,
    PerNeighbour,
    RepeatedGuard,
    /// Under `#[cfg]`, or in a macro argument that may not be evaluated.
    Optional,
    /// A call of `uid`, `now` or `delta_time`, which gets no slot.
    SensorName,
}

impl Zone {
    /// Whether a key can tell the runs apart.
    pub(super) fn admits_keys(self) -> bool {
        matches!(
            self,
            Self::Loop | Self::Closure | Self::LazyOperator | Self::RepeatedGuard
        )
    }

    /// Reports an operation that is known to be aggregate.
    pub(super) fn refuse(self, operation: &str, span: Span, errors: &mut Errors) {
        let (place, consequence, fix) = match self {
            Self::Loop => (
                "in a loop",
                "neighbours could not tell which pass they are aligned with",
                "give each pass a key, as in `align_on(key, || ..)`, or move it out of the loop",
            ),
            Self::Closure => (
                "in a plain closure",
                "neighbours could not tell which run of the closure they are aligned with",
                "give each run a key, as in `align_on(key, || ..)`, or move it out of the closure",
            ),
            Self::LazyOperator => (
                "on the right of `&&` or `||`",
                "devices that the left side decides would skip it, and drop out of the network here",
                "use `&` or `|` so that every device takes part, or write the `if` to split the network on purpose",
            ),
            Self::FoldFunction => (
                "in the function of `nfold`",
                "that runs once for each neighbour, so there is nothing to align with",
                "compute it before the fold, and use its result here",
            ),
            Self::PerNeighbour => (
                "in code that runs for each neighbour",
                "a device may take a different path for each, so there is nothing to align with",
                "compute it before, and use its result here; or branch on a local value",
            ),
            Self::RepeatedGuard => (
                "in the guard of a pattern with `|`",
                "the guard may run once for each alternative, and neighbours could not tell which",
                "compute it before the `match`, or give each alternative an arm of its own",
            ),
            Self::Optional | Self::SensorName => (
                "in code that a build or a macro may leave out",
                "devices that skip it would have no message here",
                "compute it before, and use its result here; for `#[cfg]`, write `if cfg!(..)`",
            ),
        };
        errors.report(span, format!("{operation} is {place}: {consequence}"), fix);
    }

    /// Wraps a call in the runtime's check that it is plain, which has this zone's error.
    pub(crate) fn require_plain(self, call: &TokenStream, span: Span) -> TokenStream {
        let check = match self {
            Self::Loop => "AllowedInLoop",
            Self::Closure => "AllowedInClosure",
            Self::LazyOperator => "AllowedAfterLazyOperator",
            Self::FoldFunction => "AllowedInFold",
            Self::PerNeighbour => "AllowedPerNeighbour",
            Self::RepeatedGuard => "AllowedInRepeatedGuard",
            Self::Optional => "AllowedInOptionalCode",
            Self::SensorName => "AllowedUnderSensorName",
        };
        let check = proc_macro2::Ident::new(check, glue(span));
        let sorted = sorted(call, span);
        quote_spanned!(glue(span)=> __xc::#check::value(#sorted, here))
    }
}

/// A call's result, told apart by its type as plain or aggregate. It is for use as an argument.
pub(crate) fn sorted(call: &TokenStream, span: Span) -> TokenStream {
    // The callee may be one that never returns.
    let allow = quote::quote!(#[allow(unreachable_code)]);
    let end = quote_spanned!(covering(span)=> ());
    quote_spanned!(glue(span)=> #allow __xc::Called::new(#call).sort #end)
}
