//! Expressions. Whatever replaces a user's expression is a call or is in parentheses, so that no
//! operator around it changes its meaning.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::scope::block_with;
use super::{Copying, Emitter};
use crate::names::{covering, glue, start_of};
use crate::rules::dropped_call;
use crate::template;
use crate::term::{Exit, Form, Keyword, Node, Part, Role, Rust, Sending, Term};

impl Emitter<'_> {
    pub(super) fn term(&mut self, term: &Term) -> TokenStream {
        let (first, mut tokens) = (self.before(term), self.node(term));
        if term.is_runtime_call {
            tokens = widened(tokens, term);
        }
        tokens = self.unless_carried(tokens, term);
        if let Some(method) = &term.method {
            tokens = self.method(&tokens, method, term);
        }
        if first.is_empty() {
            tokens
        } else {
            quote_spanned!(glue(term.span)=> __xc::after({ #first }, #tokens))
        }
    }

    /// The statements that go before a term.
    fn before(&mut self, term: &Term) -> TokenStream {
        let questions = self
            .findings
            .questions
            .get(&term.id())
            .into_iter()
            .flatten();
        let is_waiting = self.layout.waiting_parts.contains_key(&term.id());
        let enter = (!is_waiting).then(|| self.enter_before(term));
        let is_linted = self.copy.is_none() && self.findings.dropped_calls.contains(&term.id());
        let shown = dropped_call(term)
            .filter(|_| is_linted)
            .map(|call| self.shown_to_lints(call));
        quote!(#(#questions;)* #enter #shown)
    }

    pub(super) fn node(&mut self, term: &Term) -> TokenStream {
        let span = glue(term.span);
        match &term.node {
            Node::Rust(rust) => match &rust.trusted {
                Some(trusted) => self.trusted_macro(trusted, rust, term),
                None => self.rust(rust, term),
            },
            Node::Variable(variable) => variable.name.to_token_stream(),
            Node::Lifted(lifted) => self.lifted(lifted, term),
            Node::Site(site) => self.site(site, term),
            Node::Send(sending, value) => {
                let value = self.term(value);
                match (sending, self.exchanges.last() == Some(&true)) {
                    (Sending::ByType, _) => quote_spanned!(span=> outbox.send(#value)),
                    (_, true) => quote_spanned!(span=> outbox.send_as_default(#value)),
                    (Sending::Local, _) => quote_spanned!(span=> outbox.broadcast(#value)),
                    (Sending::LocalAndReturn, _) => quote_spanned!(span=> outbox.retsend(#value)),
                }
            }
            Node::Scope(scope) => {
                // It has slots of its own, in a copy too.
                let copy = self.copy.take();
                let code = self.scope(scope, &TokenStream::new());
                self.copy = copy;
                code
            }
        }
    }

    pub(super) fn rust(&mut self, rust: &Rust, whole: &Term) -> TokenStream {
        let (span, copy) = (glue(whole.span), self.copy);
        if matches!(rust.form, Form::Closure) {
            self.copy = copy.map(|_| Copying::Closure);
        }
        let parts: Vec<_> = rust
            .parts
            .iter()
            .map(|part| self.part(part, rust))
            .collect();
        self.copy = copy;
        let is_copied = copy == Some(Copying::Arguments);
        match &rust.form {
            // Left in, it would cause a type error as well.
            _ if self.layout.refused_exits.contains(&whole.id()) => {
                quote_spanned!(span=> ((#(#parts)*), __xc::refused()).1)
            }
            &Form::Room(id) if !self.needs_room(id) => TokenStream::new(),
            Form::Exit(Exit::Try) if is_copied => quote_spanned!(span=> __xc::tried(#(#parts)*)),
            Form::Exit(Exit::Return | Exit::Break(_) | Exit::Continue(_)) if is_copied => {
                quote_spanned!(span=> (loop {}))
            }
            _ => {
                let code = template::fill(rust.template.clone(), &parts);
                match self.findings.moves.get(&whole.id()) {
                    Some(moves) if !moves.is_empty() => block_with(moves, code),
                    _ => code,
                }
            }
        }
    }

    /// Code that must reach its end, even if a macro in it hides a `return`. It starts with `statements`.
    pub(super) fn unbroken(&mut self, term: &Term, statements: &TokenStream) -> TokenStream {
        let code = self.term(term);
        if term.any(&Term::is_unknown_macro) {
            let code = block_with(statements, code);
            quote!(__xc::run_to_end(#[allow(unreachable_code)] || __xc::CannotReturnEarlyFromHere(match () { () => #code })))
        } else if statements.is_empty() {
            code
        } else {
            block_with(statements, code)
        }
    }

    fn part(&mut self, part: &Part, whole: &Rust) -> TokenStream {
        if matches!(whole.form, Form::Block { .. })
            && matches!(part.role, Role::Fixed | Role::Tail)
            && part.term.is_macro()
        {
            // It may expand to statements, so nothing can go around it. Nor between it and a `#[cfg]`.
            let first = Some(self.before(&part.term))
                .filter(|first| !first.is_empty() && part.conditions.is_empty());
            let (first, call) = (first.into_iter(), self.node(&part.term));
            return quote!(#({ #first })* #call);
        }
        let code = self.term(&part.term);
        let needs_braces = match whole.form {
            Form::Branch(Keyword::If) => {
                part.role == Role::Arm
                    && !matches!(part.term.form(), Some(Form::Branch(Keyword::If)))
            }
            _ => false,
        };
        match self
            .layout
            .bodies
            .get(&part.term.id())
            .filter(|_| self.copy.is_none())
        {
            Some(&arm) => block_with(&self.start_arm(arm), code),
            None if needs_braces => block_with(&TokenStream::new(), code),
            None => code,
        }
    }
}

/// Gives a generated call the width of what it replaces, for rustc's errors to underline.
pub(super) fn widened(call: TokenStream, term: &Term) -> TokenStream {
    let mut tokens = Vec::from_iter(call);
    if let [first, .., path_end, arguments] = &mut tokens[..] {
        let (start, end) = term
            .extent
            .unwrap_or((covering(term.span), covering(term.span)));
        let (start, end) = match term.node {
            Node::Site(_) => (glue(start), covering(end)),
            _ => (start_of(start), end),
        };
        first.set_span(start);
        arguments.set_span(end);
        if matches!(path_end, TokenTree::Ident(_)) {
            let last = tokens.len() - 1;
            tokens.splice(last..last, widen_path(term.span));
        }
    }
    tokens.into_iter().collect()
}

/// Tokens that end a generated path, and stretch it over the user's token.
pub(super) fn widen_path(span: proc_macro2::Span) -> TokenStream {
    quote_spanned!(covering(span)=> ::<>)
}
