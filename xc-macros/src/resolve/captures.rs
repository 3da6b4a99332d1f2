//! A closure may return a call, which runs after the closure has ended. So the call needs what the
//! closure captured, and should keep what the closure would drop.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};
use syn::Pat;

use super::Resolver;
use super::environment::{Capture, Evident, Meaning};
use crate::checks::{self, Question};
use crate::names::{self, glue};
use crate::template::hole;
use crate::term::{Callee, Form, Kind, Node, Operation, Role, Term};

impl Resolver<'_> {
    /// The statements that clone an aggregate closure's captures: before it, and for each call of it.
    pub(super) fn copies(
        &mut self,
        captures: &[Capture],
        is_move: bool,
        body: &Term,
    ) -> (TokenStream, TokenStream) {
        let (mut outside, mut inside) = (TokenStream::new(), TokenStream::new());
        for Capture { name, meaning, .. } in captures {
            let (copy, span) = (copy_of(name), glue(name.span()));
            if let Meaning::Local {
                evident: Evident::Nothing,
                ..
            } = meaning
            {
                let question = Question::OwnsCell.about(name, name.span());
                outside.extend(quote_spanned!(span=> #question;));
            }
            match meaning {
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

    /// Statements that take the parameters which `body` never names, and that bring them into the call.
    pub(super) fn hold_unused(
        &self,
        parameters: &[usize],
        body: &Term,
    ) -> (TokenStream, TokenStream) {
        let (mut hold, mut release) = (TokenStream::new(), TokenStream::new());
        for (index, name) in self.unused(parameters, body).into_iter().enumerate() {
            let held = format_ident!("_held_{index}", span = glue(name.span()));
            hold.extend(quote_spanned!(held.span()=> let #held = __xc::Unused(#name).unless_copy().unless_borrowed();));
            release.extend(quote_spanned!(held.span()=> let #held = #held;));
        }
        (hold, release)
    }

    fn unused(&self, variables: &[usize], body: &Term) -> Vec<Ident> {
        let unused = variables
            .iter()
            .filter(|&&id| !body.any(&|term| term.variable() == Some(id)));
        unused
            .filter_map(|&id| self.environment.unshadowed(id).cloned())
            .collect()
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
        // A variable that nothing names is there only to be dropped.
        let guards = self.unused(&variables, body);

        let mut last = body;
        while let Some(tail) = tail_of(last) {
            last = last.children_mut().swap_remove(tail);
        }
        let is_result = matches!(last.form(), Some(Form::AssumedLocal));
        let (span, Some(Node::Site(site))) = (
            last.span,
            last.children_mut()
                .pop()
                .filter(|_| is_result)
                .map(|call| &mut call.node),
        ) else {
            return;
        };
        let Operation::Call {
            is_given_closure, ..
        } = site.operation
        else {
            return;
        };
        *last = site.arguments[0].take();
        if may_be_aggregate {
            let questions = guards
                .iter()
                .map(Question::Outlives)
                .chain(is_given_closure.then_some(Question::CameFromClosure));
            let sorted = checks::questioned(
                &checks::sorted(&hole(0).into_token_stream(), span),
                questions,
                span,
            );
            let call = quote_spanned!(glue(span)=> __xc::EndsClosure::hand_on(#sorted));
            *last = last.take().inside_call(call, Form::Other, Kind::Local);
        }
    }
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

/// Gives a parameter `_` a name, by which it can be held or asked about.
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
