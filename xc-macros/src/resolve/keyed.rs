//! The built-ins whose body has slots for each key.

use proc_macro2::Span;
use quote::ToTokens;
use syn::{Expr, Path, ReturnType, parse_quote_spanned};

use super::coerce::{Need, Want};
use super::environment::Meaning;
use super::{Resolver, syntax};
use crate::names::glue;
use crate::term::{Kind, Operation, Owner, Site, Term};

impl Resolver<'_> {
    pub(super) fn spawn(&mut self, callee: Path, keys: Expr, body: Expr, span: Span) -> Term {
        let keys = self.wanting(keys, Want::Local(Need::Key));
        let (key, body) = self.parameter_and_body("spawn", body);
        let mut body = self.scoped(|this| {
            this.environment.declare(&key, Meaning::PARAMETER);
            this.expr(body)
        });
        self.coerce_body(&mut body, Want::Local(Need::Here));
        let body = body.into_scope(Owner::Process, None, Kind::Local);
        let operation = Operation::Spawn {
            key: key.into_token_stream(),
        };
        Term::site(
            Site::new(operation, Some(callee), vec![keys]).with_body(body),
            Kind::Local,
            span,
        )
    }

    pub(super) fn align_on(&mut self, callee: Path, key: Expr, body: Expr, span: Span) -> Term {
        let key = self.wanting(key, Want::Local(Need::Key));
        let (body, result) = match syntax::bare(body) {
            Expr::Closure(closure) => {
                if !closure.inputs.is_empty() {
                    let problem = "the body of `align_on` takes no parameter";
                    self.errors
                        .report(closure.inputs_begin.span, problem, "write it as `|| ..`");
                }
                match closure.output {
                    ReturnType::Default => (*closure.body, None),
                    ReturnType::Type(_, result) => (*closure.body, Some(*result)),
                }
            }
            path @ Expr::Path(_) => (parse_quote_spanned!(glue(span)=> #path()), None),
            other => (parse_quote_spanned!(glue(span)=> (#other)()), None),
        };
        let mut body = self.expr(body);
        let kind = self.coerce_inferred_body(&mut body, result.as_ref());
        let body = body.into_scope(Owner::Key, result, kind);
        Term::site(
            Site::new(Operation::AlignOn, Some(callee), vec![key]).with_body(body),
            kind,
            span,
        )
    }
}
