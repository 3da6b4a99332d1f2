//! `move` before the body of a built-in. The body runs in place, so it takes a variable by binding it
//! again, wherever that could be told from borrowing it.

use proc_macro2::TokenStream;
use quote::quote_spanned;

use super::Findings;
use crate::errors::Errors;
use crate::names::{self, glue};
use crate::term::{Form, Kind, Moved, Node, Projection, Term};
use crate::warning::Warning;

pub(super) fn take_their_captures(function: &Term, findings: &mut Findings, errors: &mut Errors) {
    let terms: Vec<_> = function.descendants().collect();
    for (position, body) in terms.iter().enumerate() {
        let Some(Form::MoveBody(captures)) = body.form() else {
            continue;
        };
        let later = &terms[position + body.descendants().count()..];
        let statements = captures
            .iter()
            .filter(|moved| is_changed(moved, body, errors) || ends_with(moved, body, later));
        findings
            .moves
            .insert(body.id(), statements.map(bind_again).collect());
    }
}

/// Whether the body may change the variable. A closure would take only the field that it changes,
/// which no `let` can.
fn is_changed(moved: &Moved, body: &Term, errors: &mut Errors) -> bool {
    if moved.kind == Kind::Neighbouring {
        return body.any(
            &|term| matches!(term.form(), Some(Form::Assignment(Some(id))) if *id == moved.id),
        );
    }
    let places = body.descendants().flat_map(Term::changed_places);
    let (whole, fields): (Vec<_>, Vec<_>) = places
        .filter(|place| moved.mutable && place.root().variable() == Some(moved.id))
        .partition(|place| place.without_parentheses().variable().is_some());
    if let ([], [field, ..]) = (&whole[..], &fields[..]) {
        errors.warn(Warning::MoveIsIgnored, field.span);
    }
    !whole.is_empty()
}

/// Whether the body takes the whole variable and nothing uses it afterwards, so that it is dropped there.
fn ends_with(moved: &Moved, body: &Term, later: &[&Term]) -> bool {
    let is_it = |term: &Term| term.variable() == Some(moved.id);
    let fields = body.descendants().filter(|term| match &term.node {
        Node::Rust(rust) => {
            matches!(rust.form, Form::Projection(Projection::Field)) && is_it(&rust.parts[0].term)
        }
        _ => false,
    });
    let is_whole = body.descendants().filter(|term| is_it(term)).count() > fields.count();
    is_whole && moved.may_end && !later.iter().any(|term| is_it(term))
}

fn bind_again(
    Moved {
        name,
        mutable,
        kind,
        ..
    }: &Moved,
) -> TokenStream {
    let (span, name) = (
        glue(name.span()),
        names::respanned(name, names::start_of(name.span())),
    );
    let value = match kind {
        Kind::Local => quote_spanned!(span=> #name),
        Kind::Neighbouring => quote_spanned!(span=> __xc::Clone::clone(&#name)),
    };
    // For a closure's sake the variable outside had to be `mut`, so no lint may call that needless.
    let keep_mut = mutable.then(|| quote_spanned!(span=> let _ = &mut #name;));
    let mutability = mutable.then(|| quote_spanned!(span=> mut));
    quote_spanned!(span=> #keep_mut #[allow(unused_mut, clippy::redundant_locals)] let #mutability #name = #value;)
}
