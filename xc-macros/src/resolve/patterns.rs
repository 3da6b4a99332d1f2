//! The self-stabilising fragment: its patterns, and the check that a function has no other state.

use std::mem;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, Path, parse_quote_spanned};

use super::bodies::{after_statement, is_move};
use super::coerce::{Need, Want};
use super::exchange::send;
use super::{Resolver, folds, syntax};
use crate::fragment;
use crate::names::glue;
use crate::template::hole;
use crate::term::{
    Exchange, Form, Kind, Node, Operation, Part, Role, Sending, Site, Term, Variable,
};

impl Resolver<'_> {
    /// Refuses a built-in that lies outside the fragment, where the function claims to be in it.
    pub(super) fn check_stabilising(&mut self, built_in: &str, span: Span) {
        let Some((problem, fix)) = fragment::objection(built_in).filter(|_| self.stabilising)
        else {
            return;
        };
        self.errors.report(
            span,
            format!("`{built_in}` is not allowed in a stabilising function: it {problem}"),
            fix,
        );
    }

    /// The mark of an aggregate closure that is written here.
    pub(super) fn stability_mark(&self) -> TokenStream {
        if self.stabilising {
            quote!(__xc::Stabilising)
        } else {
            quote!(__xc::Unchecked)
        }
    }

    /// `minimising`, or `raising` if there is a `raise`.
    pub(super) fn minimising(
        &mut self,
        callee: Path,
        own: Expr,
        progress: Expr,
        raise: Option<Expr>,
        span: Span,
    ) -> Term {
        let which = if raise.is_some() {
            Exchange::Raising
        } else {
            Exchange::Minimising
        };
        let name = which.name();
        let mut own = self.wanting(own, Want::Local(Need::Shared));
        self.coerce(&mut own, Want::Readable);
        let is_move = is_move(&progress);
        let (parameter, progress) = self.parameter_and_body(name, progress);
        let (id, here) = (self.environment.next_id(), glue(span));
        let mut result = self.moving(is_move, |this| {
            this.least_progress(name, &parameter, progress, span)
        });
        if let Some(raise) = raise {
            let old = Term::leaf(
                quote_spanned!(here=> __xc::own_entry(&__heard, round)),
                Form::Other,
                span,
            )
            .runtime_call();
            result = self.unchecked_body(name, raise, result, old);
        }
        let received = Variable {
            name: syn::Ident::new("__heard", here),
            id,
        };
        let operation = Operation::Exchange {
            which,
            received,
            per_neighbour: false,
        };
        let site = Site::new(operation, Some(callee), vec![own])
            .with_body(send(Sending::LocalAndReturn, result));
        Term::site(site, Kind::Local, span)
    }

    /// The fold of `progress` over the neighbours' results, which it calls `parameter`.
    fn least_progress(
        &mut self,
        pattern: &str,
        parameter: &syn::Ident,
        progress: Expr,
        span: Span,
    ) -> Term {
        let id = self.environment.declare_neighbouring(parameter, false);
        let progress = self.with_pointwise(true, |this| this.expr(progress));
        let progress = self.lift(progress);
        self.require_pointwise_use(&progress, id, pattern);

        let (here, value) = (glue(span), hole(0));
        let start = quote_spanned!(here=> __xc::default_entry(&__heard));
        let start = Term::leaf(start, Form::Other, span).runtime_call();
        let least = folds::extreme(&parse_quote_spanned!(here=> __xc::min));
        let fold = Site::new(
            Operation::Fold {
                function_first: false,
                is_extreme: true,
                fusion: None,
            },
            None,
            vec![progress, start],
        );
        // The parameter has a block of its own, so that it hides nothing from `raise`.
        Term::site(fold.with_body(least), Kind::Local, span).inside(
            quote_spanned!(here=> ({ let #parameter = &__heard; #value })),
            Form::Other,
            Kind::Local,
        )
    }

    fn require_pointwise_use(&mut self, progress: &Term, id: usize, pattern: &str) {
        let mut pending = progress.children();
        while let Some(term) = pending.pop() {
            let uses = match &term.node {
                Node::Variable(variable) => std::slice::from_ref(variable),
                Node::Lifted(lifted) => &lifted.variables[..],
                _ => &[],
            };
            if let Some(Variable { name, .. }) = uses.iter().find(|variable| variable.id == id) {
                self.errors.report(
                    name.span(),
                    format!("`{pattern}` looks at one neighbour's result at a time: mixing several could keep a stale value alive"),
                    format!("use `{name}` with operators, methods and plain functions only"),
                );
            }
            pending.extend(term.children());
        }
    }

    pub(super) fn acyclic(
        &mut self,
        callee: Path,
        rank: Expr,
        null: Expr,
        body: Expr,
        span: Span,
    ) -> Term {
        let [rank, null] = [rank, null].map(|value| {
            let mut value = self.wanting(value, Want::Local(Need::Here));
            self.coerce(&mut value, Want::Readable);
            value
        });
        let ranks = Term::site(
            Site::new(Operation::Neighbouring, None, vec![rank]),
            Kind::Neighbouring,
            span,
        );
        self.exchange_with(Exchange::Acyclic, callee, vec![ranks, null], body, span)
    }

    pub(super) fn converging(
        &mut self,
        callee: Path,
        init: Expr,
        target: Expr,
        step: Expr,
        span: Span,
    ) -> Term {
        let here = glue(span);
        let generated = |name| {
            Term::leaf(
                syn::Ident::new(name, here).into_token_stream(),
                Form::Other,
                span,
            )
        };
        let [init, target] =
            [init, target].map(|value| self.wanting(value, Want::Local(Need::State)));
        let step = self.unchecked_body(
            "converging",
            step,
            generated("__old"),
            generated("__target"),
        );
        let operation = Operation::Rep {
            name: "converging",
            old: syn::Ident::new("__old", here),
        };
        let state = Term::site(
            Site::new(operation, Some(callee), vec![generated("__init")]).with_body(step),
            Kind::Local,
            span,
        );
        let (init_hole, target_hole, state_hole) = (hole(0), hole(1), hole(2));
        let template = quote_spanned!(here=> (match __xc::alike(#init_hole, #target_hole) { (__init, __target) => #state_hole }));
        let parts = [init, target, state].map(|term| Part::new(term, Role::Value));
        Term::rust(template, parts.into(), Form::Other, Kind::Local, span)
    }

    /// Applies a function of two values, in which the fragment allows anything.
    fn unchecked_body(&mut self, pattern: &str, function: Expr, first: Term, second: Term) -> Term {
        let span = syntax::anchor(&function);
        let here = glue(span);
        let is_move = is_move(&function);
        let body = match syntax::bare(function) {
            Expr::Closure(closure) => {
                if closure.inputs.len() != 2 {
                    let problem = format!("the last body of `{pattern}` takes two parameters");
                    self.errors.report(
                        closure.inputs_begin.span,
                        problem,
                        "write it as `|a, b| ..`",
                    );
                }
                self.ignore_result_type(&closure.output);
                let values = ["__first", "__second"].map(|name| syn::Ident::new(name, here));
                let bindings = closure.inputs.iter().zip(&values).rev();
                bindings.fold(*closure.body, |body, (parameter, value)| {
                    after_statement(
                        parse_quote_spanned!(here=> let #parameter = #value;),
                        body,
                        here,
                    )
                })
            }
            other => parse_quote_spanned!(here=> (#other)(__first, __second)),
        };
        let checked = mem::take(&mut self.stabilising);
        let body = self.moving(is_move, |this| this.wanting(body, Want::Local(Need::State)));
        self.stabilising = checked;
        let (first_hole, second_hole, body_hole) = (hole(0), hole(1), hole(2));
        let template = quote_spanned!(here=> (match (#first_hole, #second_hole) { (__first, __second) => #body_hole }));
        let parts = [first, second, body].map(|term| Part::new(term, Role::Value));
        Term::rust(template, parts.into(), Form::Other, Kind::Local, span)
    }
}
