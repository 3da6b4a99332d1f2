//! Warnings that only some types deserve, as code that asks rustc. The runtime's `questions` has the texts.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use crate::names::{self, covering, glue};

const MAY_HOLD_A_CLOSURE: &str =
    "unless_comparable hiding_debug_if_iterator hiding_debug_of_iterators unless_debug";

#[derive(Clone)]
pub(crate) enum Question {
    /// Does a clone of it leave a cell behind?
    OwnsCell,
    /// May it hold a closure?
    HoldsKeys,
    IsNeighbouring,
    /// Is it a call that a closure returned?
    CameFromClosure,
    /// Is it a call that a function returned, which this witness has seen?
    CameFromFunction(Ident),
    /// Is it an aggregate call, which has been lent keys? If they may be in this variable, is it so?
    IsLentKeys(Option<TokenStream>),
    /// Is it `Copy`, so that a closure would have changed a copy?
    MayChangeInPlace,
    /// Is it a guard?
    IsGuard {
        /// Rust would drop it here, so it is enough that it cannot be cloned.
        would_end: bool,
    },
    /// Is it an aggregate call, which would run after a guard in this variable is dropped?
    Outlives {
        variable: Ident,
        /// A variable that nothing names is there only to be dropped, whatever its type.
        is_used: bool,
    },
}

impl Question {
    /// An expression of type `()` that asks it of the place `value`, and warns at `span`.
    pub(crate) fn about(&self, value: &impl ToTokens, mut span: Span) -> TokenStream {
        let here = glue(span);
        let mut asked = quote_spanned!(here=> __xc::ask(&#value));
        let (steps, warning) = match self {
            Self::OwnsCell => ("unless_sync", "state_is_cloned"),
            Self::HoldsKeys => (MAY_HOLD_A_CLOSURE, "keys_in_several_places"),
            Self::MayChangeInPlace => ("", "method_ignores_move"),
            Self::IsGuard { would_end: true } => (
                "ending unless_harmless unless_clone taken_to_drop",
                "guard_ignores_move",
            ),
            Self::IsGuard { .. } => ("ending if_it_drops unless_cloneable", "guard_ignores_move"),
            Self::IsNeighbouring => ("", "aliased_neighbouring_value"),
            Self::CameFromClosure => ("", "closure_in_plain_function"),
            Self::CameFromFunction(witness) => {
                asked.extend(quote_spanned!(here=> .beside(#witness)));
                ("", "function_in_plain_function")
            }
            Self::IsLentKeys(None) => ("", "keys_are_lent"),
            Self::IsLentKeys(Some(variable)) => {
                asked.extend(quote_spanned!(here=> .then_about(__xc::unreached!(__xc::ask(&#variable))).by_itself()));
                (MAY_HOLD_A_CLOSURE, "keys_in_several_places")
            }
            Self::Outlives { variable, is_used } => {
                // It may have been moved, which matters only to code that can be reached.
                asked.extend(quote_spanned!(here=> .unless_plain().then_about(__xc::unreached!(__xc::ask(&#variable)))));
                span = variable.span();
                // `Vec` and `Rc` have destructors too, but no guard can be cloned.
                let steps = match is_used {
                    true => "if_it_drops unless_cloneable",
                    false => "unless_harmless if_it_drops unless_clone taken_to_drop",
                };
                (steps, "dropped_before_call")
            }
        };
        let steps = steps.split_whitespace().map(|step| Ident::new(step, here));
        let warning = Ident::new(warning, covering(span));
        quote_spanned!(here=> #asked #(.#steps())*.#warning())
    }
}

/// `outcome`, once each of `questions` has been asked about it.
pub(crate) fn questioned(outcome: &TokenStream, questions: &[Question], span: Span) -> TokenStream {
    if questions.is_empty() {
        return outcome.clone();
    }
    let name = names::local("outcome");
    let asked = questions.iter().map(|question| question.about(&name, span));
    let code = quote_spanned!(glue(span)=> match (#outcome,) { (#name,) => { #(#asked;)* #name } });
    with_witnesses(code, questions, span)
}

/// `code`, in the scope of the witnesses that `questions` have.
pub(crate) fn with_witnesses(code: TokenStream, questions: &[Question], span: Span) -> TokenStream {
    questions
        .iter()
        .fold(code, |code, question| match question {
            Question::CameFromFunction(witness) => {
                quote_spanned!(glue(span)=> match __xc::Asked::LATER { #witness => #code })
            }
            _ => code,
        })
}
