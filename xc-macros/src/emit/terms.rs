//! Expressions. Whatever replaces a user's expression is a call or is in parentheses, so that no
//! operator around it changes its meaning.

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::Emitter;
use super::scope::block_with;
use crate::names::{covering, glue, respanned, start_of};
use crate::template;
use crate::term::{
    Exit, Form, Hoisted, Keyword, Kind, Lifted, Node, Part, Role, Rust, Sending, Term,
};

impl Emitter<'_> {
    pub(super) fn term(&mut self, term: &Term) -> TokenStream {
        let tokens = self.node(term);
        if term.is_runtime_call {
            widened(tokens, term)
        } else {
            tokens
        }
    }

    fn node(&mut self, term: &Term) -> TokenStream {
        let span = glue(term.span);
        match &term.node {
            Node::Rust(rust) => {
                let parts: Vec<_> = rust
                    .parts
                    .iter()
                    .map(|part| self.part(part, rust))
                    .collect();
                if self.layout.refused_exits.contains(&term.id()) {
                    // Left in, it would cause a type error as well.
                    return quote_spanned!(span=> ((#(#parts)*), __xc::refused()).1);
                }
                template::fill(rust.template.clone(), &parts)
            }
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
            Node::Scope(scope) => self.scope(scope, &TokenStream::new()),
        }
    }

    /// Code that must reach its end, even if a macro in it hides a `return`.
    pub(super) fn unbroken(&mut self, term: &Term) -> TokenStream {
        let code = self.term(term);
        if term.any(&|inner| matches!(inner.form(), Some(Form::Exit(Exit::Macro)))) {
            let code = block_with(&TokenStream::new(), code);
            quote!(__xc::run_to_end(#[allow(unreachable_code)] || __xc::CannotReturnEarlyFromHere(match () { () => #code })))
        } else {
            code
        }
    }

    fn part(&mut self, part: &Part, whole: &Rust) -> TokenStream {
        let code = self.term(&part.term);
        let needs_braces = match whole.form {
            Form::Branch(Keyword::If) => {
                part.role == Role::Arm
                    && !matches!(part.term.form(), Some(Form::Branch(Keyword::If)))
            }
            _ => false,
        };
        match self.layout.bodies.get(&part.term.id()) {
            Some(&arm) => block_with(&self.start_arm(arm), code),
            None if needs_braces => block_with(&TokenStream::new(), code),
            None => code,
        }
    }

    fn lifted(&mut self, lifted: &Lifted, whole: &Term) -> TokenStream {
        let span = glue(whole.span);
        let (mut values, mut patterns) = (Vec::new(), Vec::new());
        let mut entries = TokenStream::new();
        for (index, hoisted) in lifted.hoisted.iter().enumerate() {
            let name = Hoisted::name(index);
            let value = if hoisted.lazy {
                self.unbroken(&hoisted.term)
            } else {
                self.term(&hoisted.term)
            };
            if hoisted.term.kind == Kind::Neighbouring {
                entries.extend(
                    quote_spanned!(span=> let #name = __xc::Neighbouring::at(#name, lane);),
                );
            }
            values.push(if hoisted.lazy {
                quote_spanned!(span=> __xc::once(|| #value))
            } else {
                value
            });
            patterns.push(name);
        }
        let mut bound = BTreeSet::new();
        for variable in lifted
            .variables
            .iter()
            .filter(|variable| bound.insert(variable.id))
        {
            let entry = variable.entry_name();
            let name = respanned(&variable.name, start_of(variable.name.span()));
            entries
                .extend(quote_spanned!(span=> let #entry = __xc::Neighbouring::at(&#name, lane);));
        }
        let code = self.unbroken(&lifted.code);
        let code = block_with(&entries, code);
        let uses = lifted.variables.iter().map(|variable| &variable.name);
        let inline = quote!(#[inline(always)]);
        quote_spanned!(span=> __xc::lift(&(#(#values,)*), #inline |(#(#patterns,)*), lane| #code, (#(&#uses,)*)))
    }
}

/// Gives a generated call the width of what it replaces, for rustc's errors to underline.
fn widened(call: TokenStream, term: &Term) -> TokenStream {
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
