//! Calls that may be aggregate.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::terms::{widen_path, widened};
use super::{Copying, Emitter};
use crate::align::{Content, Placement};
use crate::checks::{require_plain_method, sorted_method};
use crate::names::{covering, glue};
use crate::questions::{questioned, with_witnesses};
use crate::term::{Checks, Method, Term, Used};

impl Emitter<'_> {
    /// The `sorted` result of the call `whole`, once it has passed its checks.
    pub(super) fn checked(
        &self,
        mut sorted: TokenStream,
        checks: &Checks,
        whole: &Term,
    ) -> TokenStream {
        let bounds = [
            checks
                .must_stabilise
                .then_some(("AllowedWhenStabilising", whole.span)),
            checks.lends.map(|span| ("AllowedToBorrow", span)),
        ];
        for (bound, span) in bounds.into_iter().flatten() {
            let (bound, wide) = (syn::Ident::new(bound, glue(span)), widen_path(span));
            let argument = quote_spanned!(covering(span)=> (#sorted));
            sorted = quote_spanned!(glue(span)=> __xc::#bound::checked #wide #argument);
        }
        let lent = self
            .findings
            .lent_keys
            .get(&whole.id())
            .into_iter()
            .flatten();
        let questions: Vec<_> = checks.questions.iter().chain(lent).cloned().collect();
        questioned(&sorted, &questions, whole.span)
    }

    /// Runs the `call` of a method, if it is aggregate.
    pub(super) fn method(
        &self,
        call: &TokenStream,
        Method { checks, used }: &Method,
        whole: &Term,
    ) -> TokenStream {
        let span = glue(whole.span);
        let outcome = || self.checked(sorted_method(call, whole.span), checks, whole);
        let value = match self.layout.sites[&whole.id()] {
            Placement::Refused(Some(zone)) => {
                let bound = if whole.is_pointwise() {
                    "AllowedWithEntries"
                } else {
                    zone.bound()
                };
                require_plain_method(
                    bound,
                    &with_witnesses(call.clone(), &checks.questions, whole.span),
                    whole.span,
                )
            }
            Placement::Slot { slot, .. } if self.copy.is_none() => {
                let (outcome, site, name) = (outcome(), self.site_of(slot), self.slot_name(slot));
                let run = match self.layout[slot].content {
                    Content::Method {
                        is_always_run: true,
                    } => quote_spanned!(span=> call_method),
                    _ => quote_spanned!(span=> reach),
                };
                quote_spanned!(span=> __xc::#run(#outcome, __xc::loose(#site, &mut #name)))
            }
            _ => {
                let outcome = outcome();
                quote_spanned!(span=> __xc::call(#outcome, __xc::refused(), &mut __xc::pending()))
            }
        };
        let value = widened(value, whole);
        let value = match used {
            Used::AsLocal => quote_spanned!(span=> __xc::UsedAsLocal::local(#value)),
            Used::Whole => quote_spanned!(span=> __xc::UsedWhole::whole(#value)),
            Used::AsItIs => return value,
        };
        widened(value, whole)
    }

    /// A statement that never runs, and shows rustc a `call` whose result is dropped as the user wrote it.
    /// Only then does the callee's `#[must_use]` count.
    pub(super) fn shown_to_lints(&mut self, call: &Term) -> TokenStream {
        self.copy = Some(Copying::Arguments);
        let copy = self.node(call);
        self.copy = None;
        let quiet = quote!(#[allow(unreachable_code, clippy::all, clippy::pedantic)]);
        quote_spanned!(glue(call.span)=> #quiet if false { loop {} #copy; })
    }
}
