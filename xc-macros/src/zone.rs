//! Places where an aggregate operation could not align, and what to tell the user about each.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::checks::require_plain;
use crate::errors::Errors;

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
    AfterUnreadExit,
}

struct Wording {
    /// The runtime's trait that refuses an aggregate call here.
    bound: &'static str,
    place: &'static str,
    consequence: &'static str,
    fix: &'static str,
}

impl Zone {
    const ALL: [Self; 8] = [
        Self::Loop,
        Self::Closure,
        Self::LazyOperator,
        Self::FoldFunction,
        Self::PerNeighbour,
        Self::RepeatedGuard,
        Self::Optional,
        Self::AfterUnreadExit,
    ];

    /// Whether a key can tell the runs apart.
    pub(crate) fn admits_keys(self) -> bool {
        matches!(
            self,
            Self::Loop | Self::Closure | Self::LazyOperator | Self::RepeatedGuard
        )
    }

    fn wording(self) -> Wording {
        let (bound, place, consequence, fix) = match self {
            Self::Loop => (
                "AllowedInLoop",
                "in a loop",
                "neighbours could not tell which pass of the loop each message belongs to",
                "give each pass a key, as in `align_on(key, || ..)`, or move it out of the loop",
            ),
            Self::Closure => (
                "AllowedInClosure",
                "in a plain closure",
                "neighbours could not tell which run of the closure each message belongs to",
                "give each run a key, as in `align_on(key, || ..)`, or move it out of the closure, as with `if let`",
            ),
            Self::LazyOperator => (
                "AllowedAfterLazyOperator",
                "on the right of `&&` or `||`",
                "devices that the left side decides would skip it, and drop out of the network here",
                "use `&` or `|` so that every device takes part, or write the `if` to split the network on purpose",
            ),
            Self::FoldFunction => (
                "AllowedInFold",
                "in the function of `nfold`",
                "the function runs once for each neighbour, so there is nothing to align with",
                "compute it before the fold, and use its result here",
            ),
            Self::PerNeighbour => (
                "AllowedPerNeighbour",
                "in code that runs for each neighbour",
                "a device may take a different path for each, so there is nothing to align with",
                "compute it before, and use its result here; or branch on a local value",
            ),
            Self::RepeatedGuard => (
                "AllowedInRepeatedGuard",
                "in the guard of a pattern with `|`",
                "the guard may run once for each alternative, and neighbours could not tell which",
                "compute it before the `match`, or give each alternative an arm of its own",
            ),
            Self::Optional => (
                "AllowedInOptionalCode",
                "in code that a build or a macro may leave out",
                "devices that skip it would have no message here",
                "compute it before, and use its result here; for `#[cfg]`, write `if cfg!(..)`",
            ),
            Self::AfterUnreadExit => (
                "AllowedAfterUnreadExit",
                "after a macro that has an early exit among arguments which the compiler cannot read",
                "neighbours would go on counting the devices that left",
                "bind the value that can leave with `let`, before the macro",
            ),
        };
        Wording {
            bound,
            place,
            consequence,
            fix,
        }
    }

    /// Reports an operation that is known to be aggregate.
    pub(crate) fn refuse(self, operation: &str, span: Span, errors: &mut Errors) {
        let Wording {
            place,
            consequence,
            fix,
            ..
        } = self.wording();
        errors.report(span, format!("{operation} is {place}: {consequence}"), fix);
    }

    /// Wraps a call in the runtime's check that it is plain, which has this zone's error.
    pub(crate) fn require_plain(self, call: &TokenStream, span: Span) -> TokenStream {
        require_plain(self.bound(), call, span)
    }

    pub(crate) fn bound(self) -> &'static str {
        self.wording().bound
    }
}

/// Gives the runtime's macro `declare` each zone's bound, with the texts of its error.
pub(crate) fn refusals(declare: &TokenStream) -> TokenStream {
    let rows = Zone::ALL.map(|zone| {
        let Wording {
            bound,
            place,
            consequence,
            fix,
        } = zone.wording();
        let bound = Ident::new(bound, Span::call_site());
        let message = format!("an aggregate function is called {place}");
        // A built-in makes such a closure aggregate by itself, and a call does not.
        let mark = (zone == Zone::Closure)
            .then_some("if the closure goes to an aggregate function, put `#[aggregate]` before it")
            .into_iter();
        quote!(#bound: #message, #consequence, #fix #(, #mark)*;)
    });
    quote!(#declare! { #(#rows)* })
}
