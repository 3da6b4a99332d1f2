//! Calls that may lift or not: `n.iter()`, and a method that is given a neighbouring argument.
//!
//! A body is first resolved with every such call lifted. If that puts a neighbouring value where a local one
//! is needed, it is resolved again, with the calls that made the value neighbouring read the other way.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Span;
use syn::visit::{self, Visit};
use syn::{Block, Expr, ExprMethodCall, Pat};

use super::syntax;
use crate::errors::Errors;
use crate::term::{Callee, Form, Kind, Node, Role, Term};

/// Tells a call from the others, each time that it is resolved. Calls that a macro copied share one.
type Key = String;

fn key(method: Span) -> Key {
    format!("{method:?}")
}

/// What is known of a body's calls.
#[derive(Default)]
pub(super) struct Readings {
    unlifted: BTreeSet<Key>,
    /// Those whose items a pattern takes for pairs.
    of_pairs: BTreeSet<Key>,
    /// The lifted ones that are part of a value that had to be local.
    blamed: BTreeSet<Key>,
    /// By its id, what made each variable neighbouring.
    variables: BTreeMap<usize, Origin>,
    pub(super) has_lifted_call: bool,
}

#[derive(Clone, Default)]
struct Origin {
    calls: BTreeSet<Key>,
    is_collected: bool,
}

/// Resolves a body under the readings that leave it the fewest errors.
pub(super) fn with_best_readings<T>(
    body: &Block,
    errors: &mut Errors,
    resolve: impl Fn(&mut Readings, &mut Errors) -> T,
) -> T {
    let (before, mut readings) = (errors.clone(), Readings::default());
    let mut best = resolve(&mut readings, errors);
    while !readings.blamed.is_subset(&readings.unlifted) {
        readings.unlifted.append(&mut readings.blamed);
        readings.variables.clear();
        readings.visit_block(body);
        let mut remaining = before.clone();
        let resolved = resolve(&mut readings, &mut remaining);
        if remaining.len() < errors.len() {
            (best, *errors) = (resolved, remaining);
        }
    }
    best
}

impl Readings {
    pub(super) fn is_unlifted(&self, call: Span) -> bool {
        !self.unlifted.is_empty() && self.unlifted.contains(&key(call))
    }

    pub(super) fn is_of_pairs(&self, call: Span) -> bool {
        self.of_pairs.contains(&key(call))
    }

    /// Notes a neighbouring value that had to be local.
    pub(super) fn blame(&mut self, value: &Term) {
        self.blamed.extend(self.origin(value).calls);
    }

    /// Notes the value of a neighbouring variable.
    pub(super) fn bind(&mut self, id: usize, value: &Term) {
        self.variables.insert(id, self.origin(value));
    }

    fn origin(&self, value: &Term) -> Origin {
        let value = value.without_parentheses();
        if let Node::Variable(variable) = &value.node {
            let known = self.variables.get(&variable.id);
            return known.cloned().unwrap_or_default();
        }
        let mut origin = Origin::default();
        // What is sent is neighbouring when it arrives, however it was made.
        if !self.has_lifted_call || matches!(&value.node, Node::Site(site) if site.body.is_none()) {
            return origin;
        }
        let is_lifted = matches!(value.node, Node::Lifted(_));
        let parts = value.children().into_iter();
        for part in parts.filter(|part| is_lifted || part.kind == Kind::Neighbouring) {
            let inner = self.origin(part);
            origin.calls.extend(inner.calls);
            origin.is_collected = inner.is_collected;
        }
        if let Node::Lifted(lifted) = &value.node {
            let used = lifted.variables.iter();
            let known = used.filter_map(|variable| self.variables.get(&variable.id));
            origin
                .calls
                .extend(known.flat_map(|known| known.calls.clone()));
        }
        // In `n.iter().collect().iter()`, the second is a call on a collection.
        if value.is_lifted_iter() && (!origin.is_collected || origin.calls.is_empty()) {
            origin.calls = BTreeSet::from([key(value.span)]);
        }
        if origin.calls.is_empty() && could_take_arguments_whole(value) {
            origin.calls.insert(key(value.span));
        }
        origin.is_collected = matches!(value.form(), Some(Form::Call(Callee::Collect)));
        origin
    }

    fn note_items(&mut self, iterator: &Expr, mut item: &Pat) {
        while let Pat::Reference(syn::PatReference { pat, .. })
        | Pat::Type(syn::PatType { pat, .. }) = item
        {
            item = pat;
        }
        let is_rest = |pattern: &Pat| matches!(pattern, Pat::Rest(_));
        if let (Expr::MethodCall(call), Pat::Tuple(tuple)) = (syntax::bare_ref(iterator), item)
            && tuple.elems.len() == 2
            && !tuple.elems.iter().any(is_rest)
        {
            self.of_pairs.insert(key(call.method.span()));
        }
    }
}

impl Visit<'_> for Readings {
    fn visit_expr_for_loop(&mut self, each: &syn::ExprForLoop) {
        self.note_items(&each.expr, &each.pat);
        visit::visit_expr_for_loop(self, each);
    }

    fn visit_expr_method_call(&mut self, call: &ExprMethodCall) {
        if let Some(Expr::Closure(closure)) = call.args.last().map(syntax::bare_ref)
            && let Some(item) = closure.inputs.last()
        {
            self.note_items(&call.receiver, item);
        }
        visit::visit_expr_method_call(self, call);
    }
}

/// Whether it is the lifted call of a method that may be aggregate, and has no well-known name.
fn could_take_arguments_whole(call: &Term) -> bool {
    matches!(&call.node, Node::Rust(rust) if rust.pointwise
        && call.method.is_some()
        && matches!(rust.form, Form::Call(Callee::Method | Callee::Named))
        && rust.parts[0].role != Role::Borrowed)
}
