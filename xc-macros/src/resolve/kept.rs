//! Neighbouring variables that a `let` declares. `align::demand` finds which of their entries are read.

use proc_macro2::{Ident, Span};
use quote::{quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Pat};

use super::coerce::Want;
use super::control::Pieces;
use super::environment::Meaning;
use super::{Resolver, syntax};
use crate::names::{self, glue};
use crate::template::hole;
use crate::term::{Form, Kind, Node, Part, Role, Term, Variable};

impl Resolver<'_> {
    /// Makes a neighbouring `value` the view that the variable `id` holds.
    pub(super) fn keep(&mut self, value: &mut Term, id: Option<usize>) {
        if value.is_pointwise() || matches!(value.node, Node::Variable(_)) {
            self.coerce(value, Want::Readable);
            mark(value, id, false);
        } else if let Node::Rust(rust) = &mut value.node
            && let Form::Block { label: None, .. } | Form::Parentheses = rust.form
            && let Some(tail) = rust.parts.last_mut().filter(|last| last.role == Role::Tail)
            // Its room may end with the block.
            && !matches!(tail.term.without_parentheses().node, Node::Variable(_))
        {
            self.keep(&mut tail.term, id);
        }
    }

    /// The variables that `pattern` hides, for a `let` that a build may leave out. Later code then reads them.
    pub(super) fn hidden_by(&self, pattern: &Pat) -> Vec<Part> {
        let hidden = self.bindings(pattern).into_iter().filter_map(|binding| {
            match self.environment.meaning(&binding.ident)? {
                &Meaning::Neighbouring { id, .. } => Some(read_unseen(&binding.ident, id)),
                _ => None,
            }
        });
        hidden.collect()
    }

    /// Gives each variable of `pattern` its part of the neighbouring variable `whole`.
    pub(super) fn unpack(&mut self, pattern: &Pat, whole: &Ident, id: usize, pieces: &mut Pieces) {
        let unreadable = syntax::macro_in(pattern);
        if let Some(span) = unreadable {
            self.errors.report(
                span,
                "a neighbouring value is taken apart by a macro, so the compiler cannot see which variables it gets",
                "write the pattern out",
            );
        }
        for binding in self.bindings(pattern) {
            let (name, mutability, span) =
                (&binding.ident, binding.mutability, binding.ident.span());
            let (inner, entry) = (names::local("bound"), hole(0));
            let mut only_this = pattern.clone();
            Renamer { name, to: &inner }.visit_pat_mut(&mut only_this);
            let whole = Term::new(
                Node::Variable(Variable {
                    name: whole.clone(),
                    id,
                }),
                Kind::Neighbouring,
                span,
            );
            let template = match unreadable {
                None => quote_spanned!(glue(span)=> { let #only_this = #entry; #inner }),
                Some(_) => quote_spanned!(glue(span)=> __xc::refused()),
            };
            let mut part = Term::pointwise(
                template,
                vec![Part::new(whole, Role::Value)],
                Form::Other,
                span,
            );
            let id = self
                .environment
                .declare_neighbouring(name, mutability.is_some());
            self.readings.bind(id, &part);
            self.coerce(&mut part, Want::Owned);
            if mutability.is_none() {
                mark(&mut part, Some(id), true);
                pieces.part(room(id, &[], span));
            }
            pieces.text(quote!(let #mutability #name =));
            pieces.part(Part::new(part, Role::Value));
            pieces.text(quote!(;));
        }
    }
}

/// The statement that goes before the `let` of the variable `id`, which has these `#[cfg]`s.
pub(super) fn room(id: usize, conditions: &[Attribute], span: Span) -> Part {
    let name = Variable::room(id);
    let declaration = quote_spanned!(glue(span)=> #(#conditions)* let mut #name = __xc::room(););
    Part::new(Term::leaf(declaration, Form::Room(id), span), Role::Fixed)
}

/// Marks the coerced `value` of a variable.
fn mark(value: &mut Term, id: Option<usize>, is_unpacked: bool) {
    if let Node::Rust(rust) = &mut value.node {
        rust.form = Form::Kept { id, is_unpacked };
    }
}

/// A part with no hole, which says that any entry of a neighbouring variable may be read. It lifts nothing.
pub(super) fn read_unseen(name: &Ident, id: usize) -> Part {
    let (span, name) = (name.span(), name.clone());
    let variable = Node::Variable(Variable { name, id });
    Part::new(Term::new(variable, Kind::Local, span), Role::Named)
}

/// Renames one variable of a pattern, and drops the others.
struct Renamer<'n> {
    name: &'n Ident,
    to: &'n Ident,
}

impl VisitMut for Renamer<'_> {
    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        field.colon_token.get_or_insert_with(Default::default);
        visit_mut::visit_field_pat_mut(self, field);
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        visit_mut::visit_pat_mut(self, pattern);
        let Pat::Ident(binding) = pattern else { return };
        if names::is_same_variable(&binding.ident, self.name) {
            (binding.ident, binding.mutability) = (self.to.clone(), None);
        } else if !names::is_capitalised(&binding.ident) {
            *pattern = binding
                .subpat
                .take()
                .map_or_else(|| syn::parse_quote!(_), |(_, inner)| *inner);
        }
    }
}
