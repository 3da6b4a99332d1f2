//! The functions that built-ins take, as expressions that run in place.

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::{Expr, Pat, ReturnType, parse_quote_spanned};

use super::environment::{Capture, Evident, Meaning};
use super::{Resolver, syntax, tokens};
use crate::names::{self, glue};
use crate::signature::mentions_nvalue;
use crate::template::hole;
use crate::term::{Form, Kind, Moved, Part, Role, Term};
use crate::warning::Warning;

impl Resolver<'_> {
    /// Resolves the body of a built-in. If it was a `move` closure, notes the variables that it names.
    pub(super) fn moving(
        &mut self,
        is_move: bool,
        resolve: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        if !is_move {
            return self.scoped(resolve);
        }
        self.environment.start_closure();
        let body = resolve(self);
        let captures = self.environment.end_closure().into_iter();
        let moved = captures.filter_map(|Capture { name, meaning, .. }| {
            let (id, mutable, kind, evident) = match meaning {
                Meaning::Local {
                    id,
                    mutable,
                    evident,
                } => (id, mutable, Kind::Local, evident),
                Meaning::Neighbouring { id, mutable } => {
                    (id, mutable, Kind::Neighbouring, Evident::Nothing)
                }
                _ => return None,
            };
            // Taking a reference to it changes nothing.
            if name == "self" && self.lenders.references.contains(&id) {
                return None;
            }
            let may_end = id >= self.repetition.first_id;
            Some(Moved {
                name,
                id,
                kind,
                mutable,
                may_end,
                is_closure: evident == Evident::Closure,
                is_scalar: evident == Evident::Scalar,
            })
        });
        let (form, kind, span) = (Form::MoveBody(moved.collect()), body.kind, body.span);
        Term::rust(
            hole(0).into_token_stream(),
            vec![Part::new(body, Role::Tail)],
            form,
            kind,
            span,
        )
    }

    /// Warns where a body's declared result could have typed a literal. Applied, it could change the type
    /// of a slot, and so the fingerprint.
    pub(super) fn ignore_result_type(&mut self, result: &ReturnType) {
        let ReturnType::Type(arrow, result) = result else {
            return;
        };
        let is_not_default = |name: &Ident| {
            names::is_primitive(name)
                && !["bool", "char", "str", "i32", "f64"]
                    .iter()
                    .any(|other| name == other)
        };
        if tokens::mentions(result.to_token_stream())
            .iter()
            .any(|mention| is_not_default(&mention.name))
        {
            self.errors
                .warn(Warning::ResultTypeIsIgnored, arrow.spans[1]);
        }
    }

    /// A body as a plain name and an expression. Patterns and types become a `let` inside it.
    pub(super) fn parameter_and_body(&mut self, built_in: &str, function: Expr) -> (Ident, Expr) {
        let span = glue(syntax::anchor(&function));
        let generated = Ident::new("__received", span);
        let closure = match syntax::bare(function) {
            Expr::Closure(closure) => closure,
            path @ Expr::Path(_) => {
                return (
                    generated.clone(),
                    parse_quote_spanned!(span=> #path(#generated)),
                );
            }
            other => {
                return (
                    generated.clone(),
                    parse_quote_spanned!(span=> (#other)(#generated)),
                );
            }
        };
        if closure.inputs.len() != 1 {
            let problem = format!("the body of `{built_in}` takes one parameter");
            self.errors
                .report(closure.inputs_begin.span, problem, "write it as `|n| ..`");
        }
        let body = match (*closure.body, closure.output) {
            (body, ReturnType::Type(_, result)) if !mentions_nvalue(&result) => {
                parse_quote_spanned!(span=> { let __result: #result = #body; __result })
            }
            (body, result) => {
                self.ignore_result_type(&result);
                body
            }
        };
        match closure.inputs.first() {
            None | Some(Pat::Wild(_)) => (generated, body),
            Some(pattern) => match syntax::as_binding(pattern) {
                Some(binding) if binding.mutability.is_none() => (binding.ident.clone(), body),
                _ => {
                    let statement: syn::Stmt =
                        parse_quote_spanned!(span=> let #pattern = #generated;);
                    (generated, after_statement(statement, body, span))
                }
            },
        }
    }
}

pub(super) fn is_move(function: &Expr) -> bool {
    matches!(syntax::bare_ref(function), Expr::Closure(closure) if closure.capture.is_some())
}

/// Whether evaluating a function does something, as neither a closure nor a name does.
pub(super) fn is_computed(function: &Expr) -> bool {
    !matches!(syntax::bare_ref(function), Expr::Closure(_) | Expr::Path(_))
}

/// `{ statement body }`, reusing the body's own braces if it has any.
pub(super) fn after_statement(statement: syn::Stmt, body: Expr, span: Span) -> Expr {
    match body {
        Expr::Block(mut block) if block.label.is_none() => {
            block.block.stmts.insert(0, statement);
            Expr::Block(block)
        }
        other => {
            let block = syn::Block {
                brace_token: syn::token::Brace(span),
                stmts: vec![statement, syn::Stmt::Expr(other, None)],
            };
            Expr::Block(syn::ExprBlock {
                attrs: Vec::new(),
                label: None,
                block,
            })
        }
    }
}
