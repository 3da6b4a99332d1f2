//! `n.iter()`, which iterates over each entry as any method lifts, or else over the neighbours.
//!
//! A body is first resolved with every such call lifted. If that puts a neighbouring value where a local one
//! is needed, it is resolved again, with the calls that made the value neighbouring read the other way. rustc
//! then refuses entries for which both readings make sense.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::visit::{self, Visit};
use syn::{Block, Expr, ExprCall, ExprMethodCall, Pat, Path};

use super::closures::Use;
use super::coerce::Want;
use super::{Resolver, syntax};
use crate::errors::Errors;
use crate::names::{covering, glue};
use crate::template::hole;
use crate::term::{Callee, Form, Kind, Node, Operation, Site, Term};

/// Tells a call from the others, each time that it is resolved. Calls that a macro copied share one.
type Key = String;

fn key(method: Span) -> Key {
    format!("{method:?}")
}

/// What is known of a body's calls of `iter`.
#[derive(Default)]
pub(super) struct Readings {
    over_neighbours: BTreeSet<Key>,
    /// Those whose items a pattern takes for pairs.
    of_pairs: BTreeSet<Key>,
    /// The lifted ones that are part of a value that had to be local.
    blamed: BTreeSet<Key>,
    /// By its id, what made each variable neighbouring.
    variables: BTreeMap<usize, Origin>,
    has_lifted_call: bool,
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
    while !readings.blamed.is_subset(&readings.over_neighbours) {
        readings.over_neighbours.append(&mut readings.blamed);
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

impl Resolver<'_> {
    /// Reads a resolved method call as one over the neighbours, if it has turned out to be that.
    pub(super) fn reread(&mut self, mut call: Term) -> Term {
        if !call.is_lifted_iter() {
            return call;
        }
        let (key, span) = (key(call.span), call.span);
        if !self.readings.over_neighbours.contains(&key) || holds_entry(&call) {
            self.readings.has_lifted_call = true;
            return call;
        }
        let rivals = if self.readings.of_pairs.contains(&key) {
            quote_spanned!(glue(span)=> pairs)
        } else {
            quote_spanned!(glue(span)=> items)
        };
        let iterator = hole(0);
        let checked = quote_spanned!(covering(span)=> __xc::unrivalled(#iterator, __xc::rival_reading!(#rivals)));
        let value = call.children_mut().swap_remove(0).take();
        self.neighbours(value, checked, span)
    }

    /// `NValue::iter(&n)`, which always means the neighbours.
    pub(super) fn spelled_out(&mut self, call: ExprCall, span: Span) -> Term {
        let (function, iterator) = (call.func.to_token_stream(), hole(0));
        let mut call = self.lifted_call(call, Use::Operand, span);
        if call.kind == Kind::Local || call.children().len() != 1 || holds_entry(&call) {
            return call;
        }
        let mut value = call.children_mut().swap_remove(0).take();
        if matches!(value.form(), Some(Form::Borrow)) {
            value = value.children_mut().swap_remove(0).take();
        }
        let named = quote_spanned!(glue(span)=> __xc::Neighbours::named(#iterator, #function));
        self.neighbours(value, named, span)
    }

    /// The iterator over the aligned neighbours' entries of `value`, in the hole of `template`.
    fn neighbours(&mut self, mut value: Term, template: TokenStream, span: Span) -> Term {
        if !matches!(value.node, Node::Variable(_)) {
            self.keep(&mut value, None);
            self.coerce(&mut value, Want::Readable);
        }
        let site = Site::new(Operation::Neighbours, None, vec![value]);
        Term::site(site, Kind::Local, span).inside(template, Form::Other, Kind::Local)
    }
}

pub(super) fn is_spelled_out(function: &Path) -> bool {
    matches!(syntax::segment_names(function)[..], [.., owner, name] if owner == "NValue" && name == "iter")
}

/// Whether it is made from one neighbour's entry, and so is no whole neighbouring value.
fn holds_entry(term: &Term) -> bool {
    match term.form() {
        Some(Form::Entry) => true,
        Some(Form::Closure | Form::Block { .. } | Form::Branch(_)) | None => false,
        _ => term.children().into_iter().any(holds_entry),
    }
}
