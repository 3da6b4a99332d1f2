//! Operators, method calls, tuples and the other expressions that lift when an operand is neighbouring.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{BinOp, Expr, ExprBinary, Ident, UnOp, parse_quote};

use super::methods::{borrows_receiver, changes_receiver};
use super::{Resolver, closures, syntax};
use crate::names;
use crate::template::{cut, hole};
use crate::term::{Form, Kind, Node, Part, Role, Term};
use crate::zone::Zone;

impl Resolver<'_> {
    /// Rust that lifts if any of its parts is neighbouring.
    pub(super) fn lifting(template: TokenStream, parts: Vec<Part>, form: Form, span: Span) -> Term {
        if parts
            .iter()
            .any(|part| part.term.kind == Kind::Neighbouring)
        {
            Term::pointwise(template, parts, form, span)
        } else {
            Term::rust(template, parts, form, Kind::Local, span)
        }
    }

    pub(super) fn operation(&mut self, mut expr: Expr) -> Term {
        let span = syntax::anchor(&expr);
        match expr {
            Expr::Paren(paren) => return self.parentheses(paren, span),
            Expr::Binary(ExprBinary {
                op: op @ (BinOp::And(_) | BinOp::Or(_)),
                left,
                right,
                ..
            }) => {
                return Self::lazy_operator(self.expr(*left), op, self.expr(*right));
            }
            _ => {}
        }
        if let Some(assignment) = self.assignment(&mut expr, span) {
            return assignment;
        }
        let form = match &expr {
            Expr::Field(_) | Expr::Index(_) => Form::Projection,
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => Form::Projection,
            Expr::Unary(unary) if matches!(*unary.expr, Expr::Lit(_)) => Form::Constant,
            Expr::Infer(_) => Form::Constant,
            _ => Form::Other,
        };
        let paths = match &expr {
            Expr::MethodCall(call) => call.args.iter().map(syntax::as_path).collect(),
            _ => Vec::new(),
        };
        let operands = operands(&mut expr).into_iter().enumerate();
        let operands =
            operands.map(|(index, (operand, role, zone))| (cut(operand, index), role, zone));
        let mut parts = self.operand_parts(operands.collect());
        for (path, part) in paths.iter().zip(parts.iter_mut().skip(1)) {
            if let Some(path) = path {
                self.require_plain_function(path, &mut part.term);
            }
        }
        if let (Expr::MethodCall(call), Some(receiver)) = (&mut expr, parts.first())
            && receiver.role == Role::Receiver
            && self.is_in_mutable_neighbouring(&receiver.term)
        {
            if changes_receiver(&call.method) {
                self.errors.report(
                    span,
                    format!("`{}` would change a copy of each entry: a neighbouring value cannot change in place", call.method),
                    "assign the variable whole, as in `w = pointwise(changed(w))`",
                );
                return Self::lifting(expr.into_token_stream(), parts, form, span);
            }
            // The method gets a clone of each entry. Bound without `mut`, the clone cannot take a
            // change that the variable would never see.
            let (entry, value) = (
                Ident::new("neighbours_entry", names::covering(receiver.term.span)),
                hole(0),
            );
            *call.receiver = parse_quote!(#entry);
            let template = quote_spanned!(names::glue(span)=> (match #value { #entry => #call }));
            return Self::lifting(template, parts, form, span);
        }
        if let Expr::Struct(literal) = &mut expr {
            // `S { x }` is spelled out only where lifting will replace `x`, since clippy objects to `x: x`.
            let lifts = parts
                .iter()
                .any(|part| part.term.kind == Kind::Neighbouring);
            for (field, part) in literal.fields.iter_mut().zip(&parts) {
                if lifts && !matches!(part.term.form(), Some(Form::Entry | Form::Constant)) {
                    field.colon_token.get_or_insert_with(Default::default);
                }
            }
        }
        Self::lifting(expr.into_token_stream(), parts, form, span)
    }

    fn is_in_mutable_neighbouring(&self, place: &Term) -> bool {
        match (&place.node, place.form()) {
            (Node::Variable(variable), _) => self.environment.is_mutable(variable.id),
            (Node::Rust(rust), Some(Form::Projection | Form::Parentheses)) => {
                self.is_in_mutable_neighbouring(&rust.parts[0].term)
            }
            _ => false,
        }
    }

    /// Resolves operands. Closures among them go last, since they are pointwise if the whole is.
    pub(super) fn operand_parts(&mut self, operands: Vec<(Expr, Role, Option<Zone>)>) -> Vec<Part> {
        let mut parts = Vec::new();
        let mut closures = Vec::new();
        for (mut operand, role, zone) in operands {
            let is_optional = syntax::attributes(&mut operand)
                .is_some_and(|attributes| syntax::has_cfg(attributes));
            let term = match syntax::bare_ref(&operand) {
                Expr::Closure(closure) => {
                    closures.push((parts.len(), closure.clone()));
                    Term::leaf(TokenStream::new(), Form::Other, Span::call_site())
                }
                _ => self.with_attributes(operand),
            };
            parts.push(
                Part::new(term, role).in_zone(zone.or(is_optional.then_some(Zone::Optional))),
            );
        }
        let lifted = self.pointwise
            || parts
                .iter()
                .any(|part| part.term.kind == Kind::Neighbouring);
        for (position, closure) in closures {
            parts[position].term =
                self.with_pointwise(lifted, |this| this.closure(closure, closures::Use::Operand));
        }
        parts
    }

    /// Keeps an expression's attributes before whatever it becomes.
    fn with_attributes(&mut self, mut expr: Expr) -> Term {
        let attributes = syntax::take_outer_attributes(&mut expr);
        let term = self.expr(expr);
        if attributes.is_empty() {
            return term;
        }
        let (value, span) = (hole(0), term.span);
        Self::lifting(
            quote!(#(#attributes)* #value),
            vec![Part::new(term, Role::Value)],
            Form::Other,
            span,
        )
    }

    fn parentheses(&mut self, mut paren: syn::ExprParen, span: Span) -> Term {
        let inner = self.expr(cut(&mut paren.expr, 0));
        let (kind, pointwise) = (
            inner.kind,
            inner.is_pointwise() || matches!(inner.node, Node::Variable(_)),
        );
        if pointwise {
            // Lifting may move them to where rustc would call them needless.
            paren.paren_token = syn::token::Paren(names::covering(paren.paren_token.span.join()));
        }
        let (template, parts) = (
            paren.into_token_stream(),
            vec![Part::new(inner, Role::Tail)],
        );
        if pointwise {
            Term::pointwise(template, parts, Form::Parentheses, span)
        } else {
            Term::rust(template, parts, Form::Parentheses, kind, span)
        }
    }

    pub(super) fn lazy_operator(left: Term, operator: BinOp, right: Term) -> Term {
        let span = syn::spanned::Spanned::span(&operator);
        let is_local = left.kind.max(right.kind) == Kind::Local;
        let right = Part::new(right, Role::Conditional(left.kind))
            .in_zone(is_local.then_some(Zone::LazyOperator));
        let (first, second) = (hole(0), hole(1));
        Self::lifting(
            quote!(#first #operator #second),
            vec![Part::new(left, Role::Value), right],
            Form::Other,
            span,
        )
    }
}

/// An expression's operands in the order of evaluation, and how it uses each.
fn operands(expr: &mut Expr) -> Vec<(&mut Expr, Role, Option<Zone>)> {
    fn with_role<'e>(
        operands: impl IntoIterator<Item = &'e mut Expr>,
        role: Role,
    ) -> Vec<(&'e mut Expr, Role, Option<Zone>)> {
        operands
            .into_iter()
            .map(|operand| (operand, role, None))
            .collect()
    }

    match expr {
        Expr::Array(array) => with_role(&mut array.elems, Role::Value),
        Expr::Tuple(tuple) => with_role(&mut tuple.elems, Role::Value),
        Expr::Repeat(repeat) => with_role([&mut *repeat.expr], Role::Value),
        Expr::Cast(cast) => with_role([&mut *cast.expr], Role::Value),
        Expr::Await(awaited) => with_role([&mut *awaited.base], Role::Value),
        Expr::Field(field) => with_role([&mut *field.base], Role::Borrowed),
        Expr::Reference(reference) => with_role([&mut *reference.expr], Role::Borrowed),
        Expr::RawAddr(address) => with_role([&mut *address.expr], Role::Borrowed),
        Expr::Unary(unary) => with_role([&mut *unary.expr], Role::Value),
        Expr::Range(range) => with_role(
            range
                .start
                .iter_mut()
                .chain(&mut range.end)
                .map(|end| &mut **end),
            Role::Value,
        ),
        Expr::Index(index) => vec![
            (&mut *index.expr, Role::Borrowed, None),
            (&mut *index.index, Role::Value, None),
        ],
        Expr::Binary(binary) => {
            let compares = matches!(
                binary.op,
                BinOp::Eq(_)
                    | BinOp::Ne(_)
                    | BinOp::Lt(_)
                    | BinOp::Le(_)
                    | BinOp::Gt(_)
                    | BinOp::Ge(_)
            );
            with_role(
                [&mut *binary.left, &mut *binary.right],
                if compares {
                    Role::Borrowed
                } else {
                    Role::Value
                },
            )
        }
        Expr::MethodCall(call) => {
            let role = if borrows_receiver(&call.method) {
                Role::Borrowed
            } else {
                Role::Receiver
            };
            let mut operands = vec![(&mut *call.receiver, role, None)];
            operands.extend(with_role(&mut call.args, Role::Value));
            operands
        }
        Expr::Struct(literal) => {
            let fields = literal.fields.iter_mut().map(|field| {
                (
                    &mut field.expr,
                    Role::Value,
                    syntax::has_cfg(&field.attrs).then_some(Zone::Optional),
                )
            });
            fields
                .chain(
                    literal
                        .rest
                        .iter_mut()
                        .map(|rest| (&mut **rest, Role::Value, None)),
                )
                .collect()
        }
        _ => Vec::new(),
    }
}
