//! The rules that need a whole body in view, one function each.

mod attributes;
mod dropped;
mod keyed_closures;
mod moves;
mod received;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use syn::Attribute;

pub(crate) use self::dropped::dropped_call;
use crate::errors::Errors;
use crate::questions::Question;
use crate::term::{Scope, TermId};

/// What the rules add to the code.
#[derive(Default)]
pub(crate) struct Findings {
    /// Expressions of type `()` that put a question to rustc, by the term that they go before.
    pub(crate) questions: BTreeMap<TermId, Vec<TokenStream>>,
    /// Questions about the calls that may be lent a closure with `align_on` in it.
    pub(crate) lent_keys: BTreeMap<TermId, Vec<Question>>,
    /// The statements whose calls are shown to the lint for unused results.
    pub(crate) dropped_calls: BTreeSet<TermId>,
    /// The statements that start a `move` body.
    pub(crate) moves: BTreeMap<TermId, TokenStream>,
}

pub(crate) fn check(
    attributes: &[Attribute],
    function: &Scope,
    must_use: &BTreeSet<String>,
    errors: &mut Errors,
) -> Findings {
    let mut findings = Findings::default();
    attributes::reach_the_body(attributes, errors);
    received::messages_are_read(&function.body, errors);
    keyed_closures::run_in_one_place(&function.body, &mut findings, errors);
    moves::take_their_captures(&function.body, &mut findings, errors);
    dropped::calls_are_linted(&function.body, must_use, &mut findings);
    findings
}
