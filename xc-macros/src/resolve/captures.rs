//! A closure may return a call, which runs after the closure has ended. So the call needs what the
//! closure captured, and outlives what the closure drops.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Pat;

use super::Resolver;
use super::environment::{Capture, Evident, Meaning};
use crate::checks::{sorted, sorted_method};
use crate::names::{self, glue};
use crate::questions::{Question, questioned, with_witnesses};
use crate::template::hole;
use crate::term::{Callee, Checks, Form, Kind, Node, Operation, Role, Term};

impl Resolver<'_> {
    /// The statements that clone an aggregate closure's captures: before it, and for each call of it.
    pub(super) fn copies(
        &mut self,
        captures: &[Capture],
        is_move: bool,
        body: &Term,
    ) -> (TokenStream, TokenStream) {
        let (mut outside, mut inside) = (cells_among(captures), TokenStream::new());
        for Capture { name, meaning, .. } in captures {
            let (copy, span) = (copy_of(name), glue(name.span()));
            match meaning {
                // No `let` can bind it again, and a reference needs no clone.
                _ if name == "self" => continue,
                Meaning::Neighbouring { .. } => {
                    outside.extend(quote_spanned!(span=> let #name = __xc::Neighbouring::into_nvalue(&#name, round);));
                }
                Meaning::Function(function) if !function.declared_aggregate => {
                    self.plain_parameters.insert(names::text(name));
                }
                _ if !is_move => outside.extend(copy.clone()),
                _ => {}
            }
            inside.extend(copy);
        }
        // A variable that a macro declared is not among the captures. Bound again, it cannot change either.
        let changes = body
            .descendants()
            .filter(|term| !matches!(term.form(), Some(Form::Call(Callee::FirstPart))));
        let unknown = changes
            .flat_map(Term::changed_places)
            .map(Term::root)
            .filter(|root| matches!(root.form(), Some(Form::Constant)));
        for name in unknown.filter_map(|root| syn::parse2::<Ident>(root.tokens()).ok()) {
            if !names::is_capitalised(&name) {
                inside.extend(quote_spanned!(glue(name.span())=> let #name = #name;));
            }
        }
        (outside, inside)
    }

    /// Statements that bind the parameters which a call takes again, so that they end as parameters do.
    pub(super) fn taken_in_order(&self, parameters: &[usize], body: &Term) -> TokenStream {
        let taken = parameters
            .iter()
            .filter(|&&id| parameters.len() > 1 && body.names_whole(id));
        let statements = taken.filter_map(|&id| {
            let mutable = body.any(&|term| term.mutable_variable() == Some(id));
            Some(names::bound_again(
                self.environment.unshadowed(id)?,
                mutable,
                |name| quote!(#name),
            ))
        });
        statements.collect()
    }

    /// The question whether the variable `id` holds a guard that the last call of `body` should be under.
    pub(super) fn outlived(&self, id: usize, body: &Term) -> Option<Question> {
        let is_passed_on = |term: &Term| match &term.node {
            Node::Rust(rust) => rust
                .parts
                .iter()
                .any(|part| part.role == Role::Value && part.term.variable() == Some(id)),
            _ => false,
        };
        let variable = self
            .environment
            .unshadowed(id)
            .filter(|_| !body.any(&is_passed_on))?
            .clone();
        Some(Question::Outlives {
            variable,
            is_used: body.names(id),
        })
    }

    /// Undoes the treatment of a call that ends a closure's `body`, so that an aggregate call is handed on
    /// unrun. `variables` end with the closure.
    pub(super) fn hand_on_last_call(
        &self,
        body: &mut Term,
        mut variables: Vec<usize>,
        may_be_aggregate: bool,
    ) {
        let mut last = &*body;
        while let Some(tail) = tail_of(last) {
            let Node::Rust(block) = &last.node else { break };
            variables.extend(
                block
                    .parts
                    .iter()
                    .filter(|part| part.zone.is_none())
                    .flat_map(|part| &part.binds),
            );
            last = &block.parts[tail].term;
        }
        let outlived: Vec<_> = variables
            .iter()
            .filter_map(|&id| self.outlived(id, body))
            .collect();

        let mut last = body;
        while let Some(tail) = tail_of(last) {
            last = last.children_mut().swap_remove(tail);
        }
        let (span, is_method) = (last.span, last.method.is_some());
        let Some(Checks { questions, .. }) = unwrap_call(last) else {
            return;
        };
        let questions = [questions, outlived].concat();
        let call = hole(0).into_token_stream();
        if !may_be_aggregate {
            *last = last.take().inside(
                with_witnesses(call, &questions, span),
                Form::Other,
                Kind::Local,
            );
        } else {
            let sort = if is_method { sorted_method } else { sorted };
            let sorted = questioned(&sort(&call, span), &questions, span);
            let call = quote_spanned!(glue(span)=> __xc::EndsClosure::hand_on(#sorted));
            *last = last.take().inside_call(call, Form::Other, Kind::Local);
        }
    }
}

/// Makes a call that may be aggregate the bare call that the user wrote, and gives the checks that it had.
fn unwrap_call(term: &mut Term) -> Option<Checks> {
    if let Some(method) = term.method.take() {
        return Some(method.checks);
    }
    matches!(term.form(), Some(Form::AssumedLocal)).then_some(())?;
    let Node::Site(site) = &mut term.children_mut().pop()?.node else {
        return None;
    };
    let Operation::Call(checks) = &mut site.operation else {
        return None;
    };
    let (checks, call) = (std::mem::take(checks), site.arguments[0].take());
    *term = call;
    Some(checks)
}

/// Statements that warn of each capture that owns a cell.
pub(super) fn cells_among(captures: &[Capture]) -> TokenStream {
    let unknown = captures.iter().filter(|capture| {
        matches!(
            capture.meaning,
            Meaning::Local {
                evident: Evident::Nothing,
                ..
            }
        )
    });
    let questions = unknown.map(|Capture { name, .. }| Question::OwnsCell.about(name, name.span()));
    quote!(#(#questions;)*)
}

/// The position of the part that gives a block or parentheses their value.
fn tail_of(term: &Term) -> Option<usize> {
    let Node::Rust(rust) = &term.node else {
        return None;
    };
    let passes_on = matches!(
        rust.form,
        Form::Parentheses | Form::Block { label: None, .. }
    );
    (passes_on && rust.parts.last()?.role == Role::Tail).then(|| rust.parts.len() - 1)
}

/// Gives a parameter `_` a name, by which it can be asked about.
pub(super) fn name_wildcard(parameter: &mut Pat, index: usize) {
    match parameter {
        Pat::Type(typed) => name_wildcard(&mut typed.pat, index),
        Pat::Wild(wildcard) if wildcard.attrs.is_empty() => {
            let name = format_ident!(
                "_argument_{index}",
                span = names::covering(wildcard.underscore_token.span)
            );
            *parameter = syn::parse_quote!(#name);
        }
        _ => {}
    }
}

/// A `move` closure gets copies, so that neighbouring variables can still be used after it.
pub(super) fn copies_of_neighbouring(captures: &[Capture]) -> TokenStream {
    let neighbouring = captures
        .iter()
        .filter(|capture| matches!(capture.meaning, Meaning::Neighbouring { .. }));
    neighbouring.map(|capture| copy_of(&capture.name)).collect()
}

fn copy_of(name: &Ident) -> TokenStream {
    quote_spanned!(glue(name.span())=> let #name = __xc::Clone::clone(&#name);)
}
