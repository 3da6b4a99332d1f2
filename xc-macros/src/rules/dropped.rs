//! Calls whose results a statement drops, for `#[must_use]`.
//!
//! rustc heeds that attribute only on a call that is a whole statement, so it is shown a copy. But every `Call`
//! must be used too, or plain code could drop one unwarned. So only a callee that is there for its result is shown.

use std::collections::BTreeSet;

use proc_macro2::TokenTree;

use super::Findings;
use crate::term::{Callee, Form, Kind, Node, Operation, Role, Term};

pub(super) fn calls_are_linted(
    function: &Term,
    must_use: &BTreeSet<String>,
    findings: &mut Findings,
) {
    for block in function.descendants() {
        let Node::Rust(rust) = &block.node else {
            continue;
        };
        let statements = rust
            .parts
            .iter()
            .filter(|part| matches!(rust.form, Form::Block { .. }) && part.role == Role::Fixed);
        let calls = statements.filter(|part| {
            dropped_call(&part.term)
                .is_some_and(|call| is_for_its_result(call, must_use) && can_be_copied(call))
        });
        findings
            .dropped_calls
            .extend(calls.map(|part| part.term.id()));
    }
}

/// The user's own call in a statement, if that is wrapped and so hidden from the lint.
pub(crate) fn dropped_call(statement: &Term) -> Option<&Term> {
    match (&statement.method, &statement.children()[..]) {
        (Some(method), _) => method.checks.questions.is_empty().then_some(statement),
        (None, [inner]) if statement.is_runtime_call => match &inner.node {
            Node::Site(site) => {
                matches!(&site.operation, Operation::Call(checks) if checks.questions.is_empty())
                    .then(|| &site.arguments[0])
            }
            _ => None,
        },
        _ => None,
    }
}

/// Whether the file says so, or the name is that of a standard method which changes nothing.
fn is_for_its_result(call: &Term, must_use: &BTreeSet<String>) -> bool {
    const FIRST_WORDS: &str = "abs as ceil checked clamp clone contains floor into is iter len max min pow powf powi \
        saturating sqrt to trim wrapping";
    let (callee, is_method) = match call.form() {
        Some(Form::Call(Callee::FirstPart)) => (call.children()[0], false),
        form => (call, matches!(form, Some(Form::Call(Callee::Method)))),
    };
    let mut words = callee
        .tokens()
        .into_iter()
        .filter(|token| matches!(token, TokenTree::Ident(_)))
        .map(|word| word.to_string());
    words.any(|name| {
        let is_standard = || {
            FIRST_WORDS
                .split_whitespace()
                .any(|word| name.split('_').next() == Some(word))
        };
        must_use.contains(&name) || (is_method && is_standard())
    })
}

/// A copy of a closure has another type, and one of a macro or an exit may not compile.
fn can_be_copied(call: &Term) -> bool {
    let is_unsafe_to_copy = |term: &Term| {
        term.is_macro()
            || term.kind == Kind::Neighbouring
            || matches!(
                term.form(),
                Some(Form::Closure | Form::Exit(_) | Form::Block { .. })
            )
    };
    !call.any(&is_unsafe_to_copy)
}
