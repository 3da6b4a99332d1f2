//! `move` before the body of a built-in. The body runs in place, so it takes a variable by binding it
//! again, wherever that could be told from borrowing it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::Findings;
use crate::errors::Errors;
use crate::names::{self, glue};
use crate::questions::Question;
use crate::term::{Callee, Form, Kind, Moved, Node, Part, Projection, Term};
use crate::warning::Warning;

pub(super) fn take_their_captures(function: &Term, findings: &mut Findings, errors: &mut Errors) {
    let terms: Vec<_> = function.descendants().collect();
    for (position, body) in terms.iter().enumerate() {
        let Some(Form::MoveBody(captures)) = body.form() else {
            continue;
        };
        let (earlier, later) = (
            &terms[..position],
            &terms[position + body.descendants().count()..],
        );
        // A closure drops its captures in order, and a block its variables in reverse.
        let statements = captures.iter().rev().map(|moved| {
            let can_end = moved.may_end
                && !later.iter().any(|term| term.variable() == Some(moved.id))
                && !may_be_borrowed(moved, body, earlier);
            take(moved, body, can_end, errors)
        });
        findings.moves.insert(body.id(), statements.collect());
    }
}

/// The statements that take one variable. Unless it `can_end`, it may be needed after the body, which
/// Rust would refuse and a body in place allows: so it is taken only if it evidently changes.
fn take(moved: &Moved, body: &Term, can_end: bool, errors: &mut Errors) -> TokenStream {
    if moved.kind == Kind::Neighbouring {
        let is_assigned = |term: &Term| matches!(term.form(), Some(Form::Assignment(Some(id))) if *id == moved.id);
        return if body.any(&is_assigned) {
            bind_again(moved)
        } else {
            TokenStream::new()
        };
    }
    if can_end && body.names_whole(moved.id) {
        return bind_again(moved);
    }
    let mut questions = vec![Question::IsGuard.about(&moved.name, moved.name.span())];
    for term in body.descendants().filter(|_| moved.mutable) {
        let places = term
            .changed_places()
            .into_iter()
            .filter(|place| place.root().variable() == Some(moved.id));
        for place in places.map(captured_part) {
            if matches!(term.form(), Some(Form::Call(Callee::Method))) {
                questions.push(Question::MayChangeInPlace.about(&place.written(), place.span));
            } else if place.variable().is_some() {
                return bind_again(moved);
            } else {
                // A closure would take only this field, which no `let` can.
                errors.warn(Warning::MoveIsIgnored, place.span);
            }
        }
    }
    quote_spanned!(glue(body.span)=> #(#questions;)*)
}

/// What a closure would capture to reach a place: a variable, or fields of one.
fn captured_part(place: &Term) -> &Term {
    let place = place.without_parentheses();
    let Some(base) = place.children().first().copied() else {
        return place;
    };
    let is_field = matches!(place.form(), Some(Form::Projection(Projection::Field)));
    let captured = captured_part(base);
    if is_field && captured.id() == base.id() {
        place
    } else {
        captured
    }
}

fn may_be_borrowed(moved: &Moved, body: &Term, earlier: &[&Term]) -> bool {
    let names = |term: &Term| {
        term.any(&|term| term.variable() == Some(moved.id))
            && !term.any(&|term| term.id() == body.id())
    };
    let binds = |part: &Part| !part.binds.is_empty() && names(&part.term);
    earlier.iter().any(|term| match &term.node {
        Node::Rust(rust) => {
            rust.parts.iter().any(binds) || (matches!(rust.form, Form::Borrow) && names(term))
        }
        _ => false,
    })
}

fn bind_again(moved: &Moved) -> TokenStream {
    names::bound_again(&moved.name, moved.mutable, |name| match moved.kind {
        Kind::Local => quote!(#name),
        Kind::Neighbouring => quote!(__xc::Clone::clone(&#name)),
    })
}
