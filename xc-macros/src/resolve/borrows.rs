//! Closures that surely hold a borrow, which an aggregate function cannot take. rustc refuses the others,
//! in words about generated types.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenTree};
use syn::{Expr, Pat, Type};

use super::environment::Meaning;
use super::{Resolver, syntax};
use crate::term::{Form, Node, Projection, Role, Term};

/// Variables, by what their declarations show.
#[derive(Default)]
pub(super) struct Lenders {
    /// Parameters that borrow for less than `'static`.
    pub(super) references: BTreeSet<usize>,
    /// Lists.
    owners: BTreeSet<usize>,
}

/// Whether it is a list that is written out.
pub(super) fn is_owned(value: &Expr) -> bool {
    match syntax::bare_ref(value) {
        Expr::Macro(call) => call.mac.path.is_ident("vec"),
        value => matches!(value, Expr::Array(_) | Expr::Repeat(_)),
    }
}

impl Resolver<'_> {
    /// Notes the variable just declared by `pattern`, which is a parameter if there is no `is_owned`.
    pub(super) fn note_lender(
        &mut self,
        pattern: &Pat,
        written: Option<&Type>,
        is_owned: Option<bool>,
    ) {
        let meaning = syntax::as_binding(pattern)
            .and_then(|binding| self.environment.meaning(&binding.ident));
        let Some(&Meaning::Local { id, .. }) = meaning else {
            return;
        };
        let is_list = |path: &syn::TypePath| {
            path.path
                .segments
                .last()
                .is_some_and(|last| last.ident == "Vec")
        };
        match (written, is_owned) {
            (Some(Type::Reference(reference)), None) if reference.lifetime.is_none() => {
                self.lenders.references.insert(id)
            }
            (Some(Type::Path(path)), _) if is_list(path) => self.lenders.owners.insert(id),
            (Some(Type::Array(_)), _) | (None, Some(true)) => self.lenders.owners.insert(id),
            _ => false,
        };
    }

    /// Where `closure` names a variable that it can hold only by a borrow.
    pub(super) fn borrow_held_by(&self, closure: &Term) -> Option<Span> {
        matches!(closure.form(), Some(Form::Closure)).then_some(())?;
        let is_without_move = matches!(closure.tokens().into_iter().next(), Some(TokenTree::Punct(bar)) if bar.as_char() == '|');
        let parts = || {
            // A place further in may lie behind a `&'static` field.
            closure.descendants().flat_map(|term| match &term.node {
                Node::Rust(rust) if !matches!(rust.form, Form::Projection(Projection::Field)) => {
                    &rust.parts[..]
                }
                _ => &[],
            })
        };
        let held = parts().find_map(|part| {
            let variable = match (part.term.form(), part.role) {
                (
                    Some(Form::Projection(Projection::Field)),
                    Role::Value | Role::Tail | Role::Fixed,
                ) => part.term.children()[0],
                _ => &part.term,
            };
            let id = variable.variable()?;
            let is_only_lent = || {
                parts().all(|part| {
                    !part.binds.contains(&id)
                        && (part.term.variable() != Some(id) || part.role == Role::Borrowed)
                })
            };
            let borrows_owner = is_without_move
                && part.role == Role::Borrowed
                && self.lenders.owners.contains(&id)
                && is_only_lent();
            (self.lenders.references.contains(&id) || borrows_owner).then_some(variable)
        });
        held.map(|variable| variable.span)
    }
}
