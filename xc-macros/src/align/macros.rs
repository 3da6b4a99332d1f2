//! Macros that are taken, by their names, not to leave early. Each is checked if anything relies on that.

use proc_macro2::TokenTree;
use syn::Lifetime;

use super::Aligner;
use super::exits::Frame;
use crate::term::{Callee, Form, Node, Part, Rust, Term};

impl<'t> Aligner<'_, 't> {
    /// Walks code that no device may leave.
    pub(super) fn must_finish(&mut self, walk: impl FnOnce(&mut Self)) {
        let earlier = std::mem::replace(&mut self.finishing, true);
        walk(self);
        self.finishing = earlier;
    }

    /// Notes a trusted macro whose arguments have been walked.
    pub(super) fn trust(&mut self, rust: &Rust, call: &'t Term) {
        let is_promised = rust
            .trusted
            .as_ref()
            .is_some_and(|trusted| trusted.is_promised);
        if is_promised || self.finishing || rust.parts.iter().any(Part::must_be_evaluated) {
            self.check_macro(call);
        } else {
            self.trusted.push(call);
        }
    }

    /// Notes a macro's call, or a block with a macro's definition, if it names the label of a block in code
    /// that must finish. No remainder follows a macro there, since it cannot `return`.
    pub(super) fn note_hidden_break(&mut self, code: &'t Term) {
        let (frames, tokens) = (self.frames.iter().rev(), code.tokens().into_iter().last());
        let mut inner =
            frames.take_while(|frame| matches!(frame, Frame::Loop(_) | Frame::Labelled(_)));
        let is_named = |label| tokens.as_ref().is_some_and(|tokens| names(tokens, label));
        if self.finishing
            && inner.any(|frame| matches!(frame, Frame::Labelled(label) if is_named(label)))
        {
            self.trusted.push(code);
        }
    }

    /// Whether a visible exit in an unread macro may skip the walk's place, and no remainder says so.
    pub(super) fn follows_unread_exit(&self) -> bool {
        let has_exit = |call: &&Term| matches!(&call.node, Node::Rust(Rust { trusted: Some(trusted), .. }) if trusted.visible_exit.is_some());
        self.at.current.is_some()
            && self
                .trusted
                .iter()
                .skip(self.at.first_trusted)
                .any(has_exit)
    }

    pub(super) fn check_macro(&mut self, call: &Term) {
        let Node::Rust(rust) = &call.node else { return };
        let (span, fix) = match rust.trusted.as_ref().map(|trusted| trusted.visible_exit) {
            Some(None) if call.any(&cannot_be_copied) => return,
            Some(None) => {
                self.layout.checked_macros.insert(call.id());
                return;
            }
            Some(Some(exit)) => (exit, "bind the value with `let` before the macro"),
            None => (call.span, "write the `break` out"),
        };
        self.errors.report(
            span,
            "this leaves early from inside a macro whose arguments the compiler cannot read, so \
             neighbours would go on counting the device in what follows",
            fix,
        );
    }
}

/// Whether a macro's argument could fail the check in a program that is right: it may rightly leave, it
/// starts a variable outside, or it stores a closure, whose copy has another type.
fn cannot_be_copied(term: &Term) -> bool {
    let is_started =
        |place: &Term| place.variable().is_some() && place.mutable_variable().is_none();
    match term.form() {
        Some(Form::Assignment(_)) => term.changed_places().into_iter().any(is_started),
        Some(Form::Call(Callee::ChangingMethod)) => term
            .children()
            .iter()
            .any(|part| matches!(part.form(), Some(Form::Closure))),
        _ => term.is_unknown_macro(),
    }
}

fn names(tokens: &TokenTree, label: &Lifetime) -> bool {
    let TokenTree::Group(group) = tokens else {
        return false;
    };
    let tokens = Vec::from_iter(group.stream());
    let is_label = |pair: &[TokenTree]| matches!(pair, [TokenTree::Punct(mark), TokenTree::Ident(name)] if mark.as_char() == '\'' && *name == label.ident);
    tokens.windows(2).any(is_label) || tokens.iter().any(|inner| names(inner, label))
}
