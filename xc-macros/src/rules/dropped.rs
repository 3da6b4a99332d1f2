//! Calls whose results a statement drops, for `#[must_use]`.

use super::Findings;
use crate::term::{Callee, Form, Kind, Node, Operation, Role, Term};

pub(super) fn calls_are_linted(function: &Term, findings: &mut Findings) {
    for block in function.descendants() {
        let Node::Rust(rust) = &block.node else {
            continue;
        };
        let statements = rust
            .parts
            .iter()
            .filter(|part| matches!(rust.form, Form::Block { .. }) && part.role == Role::Fixed);
        let calls = statements.filter(|part| dropped_call(&part.term).is_some_and(can_be_copied));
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
    !matches!(call.form(), Some(Form::Call(Callee::ChangingMethod)))
        && !call.any(&is_unsafe_to_copy)
}
