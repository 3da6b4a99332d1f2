//! `move` before the body of a built-in. The body runs in place, so it takes a variable by binding it
//! again, wherever that could be told from borrowing it.

use proc_macro2::TokenStream;
use quote::quote_spanned;

use super::Findings;
use crate::errors::Errors;
use crate::names::{self, glue};
use crate::term::{Form, Kind, Moved, Node, Part, Term};
use crate::warning::Warning;

pub(super) fn take_their_captures(function: &Term, findings: &mut Findings, errors: &mut Errors) {
    let terms: Vec<_> = function.descendants().collect();
    for (position, body) in terms.iter().enumerate() {
        let Some(Form::MoveBody(captures)) = body.form() else {
            continue;
        };
        let later = &terms[position + body.descendants().count()..];
        let statements = captures.iter().filter(|moved| {
            is_changed(moved, body, errors) || ends_with(moved, body, &terms[..position], later)
        });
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
fn ends_with(moved: &Moved, body: &Term, earlier: &[&Term], later: &[&Term]) -> bool {
    let is_used_later = later.iter().any(|term| term.variable() == Some(moved.id));
    // Rust would not let a closure take what another variable borrows, and a body may.
    let is_bound_from_it = |part: &Part| {
        let names = |test: &dyn Fn(&Term) -> bool| part.term.any(&test);
        !part.binds.is_empty()
            && names(&|term| term.variable() == Some(moved.id))
            && !names(&|term| term.id() == body.id())
    };
    let may_be_borrowed = earlier.iter().any(
        |term| matches!(&term.node, Node::Rust(rust) if rust.parts.iter().any(is_bound_from_it)),
    );
    body.names_whole(moved.id) && moved.may_end && !is_used_later && !may_be_borrowed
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
