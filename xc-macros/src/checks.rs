//! Questions that only rustc can answer, as code that puts them to it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Path;

use crate::names::{self, covering, glue};

/// An expression of type `()` that compiles only if `callee` is the built-in. It also keeps the
/// user's token in the output, which gives it hover.
pub(crate) fn check_built_in(name: &str, callee: &Path) -> TokenStream {
    let name = names::local(name);
    quote_spanned!(glue(names::last_span(callee))=> __xc::same(__xc::built_in!(#name), #callee))
}

/// Wraps a call in one of the runtime's bounds that only plain results meet.
pub(crate) fn require_plain(bound: &str, call: &TokenStream, span: Span) -> TokenStream {
    let (bound, sorted) = (Ident::new(bound, glue(span)), sorted(call, span));
    quote_spanned!(glue(span)=> __xc::#bound::value(#sorted, here))
}

/// A call's result, told apart by its type as plain or aggregate. It is for use as an argument.
pub(crate) fn sorted(call: &TokenStream, span: Span) -> TokenStream {
    // The callee may be one that never returns.
    let allow = quote!(#[allow(unreachable_code)]);
    let end = quote_spanned!(covering(span)=> ());
    quote_spanned!(glue(span)=> #allow __xc::Called::new(#call).sort #end)
}

/// A warning that only some types deserve. The runtime's `questions` has the texts.
#[derive(Clone, Copy)]
pub(crate) enum Question<'v> {
    /// Does a clone of it leave a cell behind?
    OwnsCell,
    /// May it hold a closure?
    HoldsKeys,
    /// Is it a call that a closure returned?
    CameFromClosure,
    /// Is it an aggregate call, which has been lent keys?
    IsLentKeys,
    IsNeighbouring,
    /// Is it an aggregate call, which would run after this variable is dropped?
    Outlives(&'v Ident),
}

impl Question<'_> {
    /// An expression of type `()` that asks it of the place `value`, and warns at `span`.
    pub(crate) fn about(self, value: &impl ToTokens, span: Span) -> TokenStream {
        let (steps, warning): (&[&str], _) = match self {
            Self::OwnsCell => (&["unless_sync"], "state_is_cloned"),
            Self::HoldsKeys => (
                &[
                    "unless_comparable",
                    "hiding_debug_if_iterator",
                    "unless_debug",
                ],
                "keys_in_several_places",
            ),
            Self::CameFromClosure => (&[], "closure_in_plain_function"),
            Self::IsLentKeys => (&[], "keys_are_lent"),
            Self::IsNeighbouring => (&[], "aliased_neighbouring_value"),
            Self::Outlives(variable) => {
                let warning = Ident::new("dropped_before_call", covering(variable.span()));
                return quote_spanned!(glue(span)=> __xc::ask(&#value).beside(__xc::ask(&#variable)).unless_copy().#warning());
            }
        };
        let steps = steps.iter().map(|step| Ident::new(step, glue(span)));
        let warning = Ident::new(warning, covering(span));
        quote_spanned!(glue(span)=> __xc::ask(&#value)#(.#steps())*.#warning())
    }
}

/// `value`, once each of `questions` has been asked about it.
pub(crate) fn questioned<'v>(
    value: &TokenStream,
    questions: impl Iterator<Item = Question<'v>>,
    span: Span,
) -> TokenStream {
    let name = names::local("outcome");
    let asked: Vec<_> = questions
        .map(|question| question.about(&name, span))
        .collect();
    if asked.is_empty() {
        return value.clone();
    }
    quote_spanned!(glue(span)=> match (#value,) { (#name,) => { #(#asked;)* #name } })
}
