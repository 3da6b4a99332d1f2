//! A closure that `let` names and the body only calls. It stays an ordinary closure, and each call gives
//! it a site of its own. The driver makes it plain again if it is used in any other way.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span};
use quote::quote_spanned;
use syn::{Expr, ExprCall, ExprClosure, ReturnType, parse_quote_spanned};

use super::closures::{aligns_without_key, declared_result, is_align_on};
use super::environment::{Capture, Evident, Meaning};
use super::{Resolver, syntax};
use crate::names;
use crate::template::hole;
use crate::term::{Kind, Node, Operation, Owner, Site, Term};

#[derive(Default)]
pub(super) struct Helpers {
    by_variable: BTreeMap<usize, Helper>,
    /// Whether a plain closure has held an `align_on`.
    pub(super) has_keyed_closure: bool,
}

#[derive(Clone)]
pub(super) struct Helper {
    /// Its name among the things that the driver knows to be plain.
    key: String,
    parameters: usize,
    result: Kind,
}

pub(super) fn key(name: &Ident) -> String {
    format!("let {name}")
}

impl Resolver<'_> {
    /// Whether a closure has anything that could align, and no slot that it already had as a plain one.
    pub(super) fn needs_site(
        &self,
        closure: &ExprClosure,
        body: &Term,
        captures: &[Capture],
    ) -> bool {
        let is_closure = |capture: &Capture| match capture.meaning {
            Meaning::Local { id, evident, .. } => {
                evident == Evident::Closure && !self.helpers.by_variable.contains_key(&id)
            }
            _ => false,
        };
        let runs_keys = body.any(&is_align_on)
            || (self.helpers.has_keyed_closure && captures.iter().any(is_closure));
        let has_calls = body.has_site() || body.any(&|term| term.method.is_some());
        closure.asyncness.is_none()
            && closure.lifetimes.is_none()
            && has_calls
            && (!runs_keys || aligns_without_key(body))
    }

    /// Gives the closure a last parameter for its site, and its body an export.
    pub(super) fn give_site(
        &mut self,
        closure: &mut ExprClosure,
        mut body: Term,
        captures: &[Capture],
    ) -> Term {
        for Capture { name, meaning, .. } in captures {
            if matches!(meaning, Meaning::Function(function) if !function.declared_aggregate) {
                self.plain_parameters.insert(names::text(name));
            }
        }
        let result = declared_result(closure).cloned();
        let kind = self.coerce_inferred_body(&mut body, result.as_ref());
        let (span, scope) = (names::glue(closure.inputs_begin.span), hole(0));
        let site = syn::PatType {
            attrs: Vec::new(),
            pat: parse_quote_spanned!(span=> site),
            colon_token: syn::Token![:](span),
            ty: parse_quote_spanned!(span=> __xc::Site<'_, _>),
        };
        closure.inputs.push(syn::Pat::Type(site));
        (closure.output, *closure.body) = (
            ReturnType::Default,
            Expr::Verbatim(quote_spanned!(span=> __xc::exporting(__xc::export_of(&site), #scope))),
        );
        body.into_scope(
            Owner::Helper {
                parameters: closure.inputs.len() - 1,
            },
            result,
            kind,
        )
    }

    /// Notes that the variable `id` is a helper, if its `value` is one.
    pub(super) fn note_helper(&mut self, name: &Ident, id: usize, value: &Term, is_optional: bool) {
        if let [scope] = value.children()[..]
            && let Node::Scope(inner) = &scope.node
            && let Owner::Helper { parameters } = inner.owner
        {
            let helper = Helper {
                key: key(name),
                parameters,
                result: scope.kind,
            };
            // In a build without it, its name may mean another.
            self.plain_parameters.extend(is_optional.then(|| key(name)));
            self.helpers.by_variable.insert(id, helper);
        }
    }

    /// The helper that `call` is a call of, if that can be given a site.
    pub(super) fn helper_called(&self, name: &Ident, call: &ExprCall) -> Option<Helper> {
        let Meaning::Local { id, .. } = self.environment.meaning(name)? else {
            return None;
        };
        let helper = self.helpers.by_variable.get(id)?;
        let has_attributes =
            |argument: &Expr| !syntax::take_attributes(&mut argument.clone()).is_empty();
        (!self.pointwise
            && call.args.len() == helper.parameters
            && !call.args.iter().any(has_attributes))
        .then(|| helper.clone())
    }

    pub(super) fn call_helper(
        &mut self,
        Helper { key, result, .. }: Helper,
        call: ExprCall,
        span: Span,
    ) -> Term {
        let mut arguments = vec![self.expr(*call.func)];
        arguments.extend(
            call.args
                .into_iter()
                .map(|argument| self.argument(argument, true)),
        );
        Term::site(
            Site::new(Operation::Help { key }, None, arguments),
            result,
            span,
        )
    }

    /// Makes plain each helper that `body` names other than to call it.
    pub(super) fn find_plain_helpers(&mut self, body: &Term) {
        let mut uses = BTreeMap::<_, isize>::new();
        for term in body.descendants() {
            match (&term.node, term.variable()) {
                (Node::Site(site), _) if matches!(site.operation, Operation::Help { .. }) => {
                    *uses
                        .entry(site.arguments[0].without_parentheses().variable())
                        .or_default() -= 1;
                }
                (_, id) => *uses.entry(id).or_default() += 1,
            }
        }
        let escaped = self
            .helpers
            .by_variable
            .iter()
            .filter(|(id, _)| uses.get(&Some(**id)).is_some_and(|&count| count != 0));
        self.plain_parameters
            .extend(escaped.map(|(_, helper)| helper.key.clone()));
    }
}
