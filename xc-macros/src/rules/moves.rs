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
            let is_last_use =
                moved.may_end && !later.iter().any(|term| term.variable() == Some(moved.id));
            let afterwards = match is_last_use {
                true if may_be_borrowed(moved, body, earlier) => Afterwards::PerhapsBorrowed,
                true => Afterwards::Unused,
                false => Afterwards::Used,
            };
            take(moved, body, afterwards, errors)
        });
        findings.moves.insert(body.id(), statements.collect());
    }
}

/// What becomes of a variable after the body. Rust would refuse any use, and a body in place allows it.
#[derive(Clone, Copy, PartialEq)]
enum Afterwards {
    Unused,
    PerhapsBorrowed,
    Used,
}

/// The statements that take one variable. If it may still be needed, only an evident change takes it.
fn take(moved: &Moved, body: &Term, afterwards: Afterwards, errors: &mut Errors) -> TokenStream {
    if moved.name == "self" {
        // No `let` can bind it again.
        errors.warn(Warning::MoveIsIgnored, moved.name.span());
        return TokenStream::new();
    }
    if moved.kind == Kind::Neighbouring {
        let is_assigned = |term: &Term| matches!(term.form(), Some(Form::Assignment(Some(id))) if *id == moved.id);
        return if body.any(&is_assigned) {
            bind_again(moved)
        } else {
            TokenStream::new()
        };
    }
    if moved.is_scalar {
        let changes = |term: &&Term| {
            term.changed_places()
                .iter()
                .any(|place| place.root().variable() == Some(moved.id))
        };
        let mut changing = body
            .descendants()
            .filter(changes)
            .filter(|_| moved.mutable)
            .peekable();
        let name = &moved.name;
        return match changing.peek().is_some() {
            false => TokenStream::new(),
            true if moved.may_end
                || changing
                    .any(|term| !matches!(term.form(), Some(Form::Call(Callee::Method)))) =>
            {
                bind_again(moved)
            }
            // Here it may be a closure's copy, which cannot be borrowed to keep its `mut` in use.
            true => {
                quote_spanned!(glue(name.span())=> #[allow(unused_mut, clippy::redundant_locals)] let mut #name = #name;)
            }
        };
    }
    let is_whole = body.names_whole(moved.id);
    if is_whole && afterwards == Afterwards::Unused {
        return bind_again(moved);
    }
    let would_end = is_whole && afterwards == Afterwards::PerhapsBorrowed && !moved.is_closure;
    let mut questions = vec![Question::IsGuard { would_end }.about(&moved.name, moved.name.span())];
    let fields = body.descendants().filter(|term| {
        matches!(term.form(), Some(Form::Projection(Projection::Field)))
            && term.children()[0].variable() == Some(moved.id)
    });
    let field_question =
        |field: &Term| Question::IsGuard { would_end: false }.about(&field.written(), field.span);
    questions.extend(
        fields
            .filter(|_| !is_whole && afterwards != Afterwards::Used)
            .map(field_question),
    );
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
    let names = |term: &Term| term.names(moved.id) && !term.any(&|term| term.id() == body.id());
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
