//! What a pattern in lifted code matches: a clone for each entry, or the place itself.

use quote::{ToTokens, quote_spanned};
use syn::Pat;

use super::Resolver;
use crate::names::glue;
use crate::questions::{Question, questioned};
use crate::template::hole;
use crate::term::{Form, Node, Part, Role, Term};
use crate::warning::Warning;

impl Resolver<'_> {
    /// How `patterns` use the value that they match. A pattern that only borrows needs no clone.
    pub(super) fn role_of_scrutinee<'p>(
        &mut self,
        scrutinee: &mut Term,
        patterns: impl IntoIterator<Item = &'p Pat>,
    ) -> Role {
        let place = scrutinee.without_parentheses();
        let is_place = matches!(place.node, Node::Variable(_))
            || matches!(
                place.form(),
                Some(Form::Variable { .. } | Form::Projection(_))
            );
        if !is_place || matches!(place.root().form(), Some(Form::Entry)) {
            return Role::Value;
        }
        let bindings: Vec<_> = patterns
            .into_iter()
            .flat_map(|pattern| self.bindings(pattern))
            .collect();
        let changed = bindings
            .iter()
            .find(|binding| binding.by_ref.is_some() && binding.mutability.is_some());
        if !self.pointwise {
            // As a method may, such a pattern changes it in place.
            changed.map_or(Role::Value, |_| Role::Receiver)
        } else if let Some(binding) = changed {
            self.errors
                .warn(Warning::ChangesACopy, binding.ident.span());
            Role::Value
        } else if !bindings.is_empty() && bindings.iter().all(|binding| binding.by_ref.is_some()) {
            Role::Borrowed
        } else {
            if bindings.iter().any(|binding| binding.by_ref.is_some()) {
                let span = scrutinee.span;
                let clone = questioned(&hole(0).into_token_stream(), &[Question::OwnsCell], span);
                let parts = vec![Part::new(scrutinee.take(), Role::Value)];
                *scrutinee = Term::pointwise(
                    quote_spanned!(glue(span)=> (#clone)),
                    parts,
                    Form::Other,
                    span,
                );
            }
            Role::Value
        }
    }
}
