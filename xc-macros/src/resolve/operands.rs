//! Operators, tuples and the other expressions that lift when an operand is neighbouring.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, BinOp, Expr, ExprBinary, UnOp};

use super::{Resolver, closures, syntax};
use crate::names;
use crate::template::{cut, hole};
use crate::term::{Form, Kind, Node, Part, Projection, Role, Term};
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
            Expr::Field(_) => Form::Projection(Projection::Field),
            Expr::Index(_) => Form::Projection(Projection::Index),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                Form::Projection(Projection::Dereference)
            }
            Expr::Unary(unary) if matches!(*unary.expr, Expr::Lit(_)) => Form::Constant,
            Expr::Reference(reference) if reference.mutability.is_some() => Form::MutableBorrow,
            Expr::Reference(_) => Form::Borrow,
            Expr::Infer(_) => Form::Constant,
            _ => Form::Other,
        };
        let mut parts = self.operand_parts(operands(&mut expr), closures::Use::Operand);
        for part in parts.iter_mut().filter(|_| matches!(expr, Expr::Binary(_))) {
            // Rust reads it at its turn, also to compare it.
            if matches!(part.term.form(), Some(Form::Static)) {
                part.role = Role::Value;
            }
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

    /// Resolves operands, leaving holes. Closures among them go last, since they are pointwise if the whole is.
    pub(super) fn operand_parts(
        &mut self,
        operands: Vec<Operand<'_>>,
        usage: closures::Use,
    ) -> Vec<Part> {
        let mut parts = Vec::new();
        let mut closures = Vec::new();
        for Operand {
            expr,
            role,
            mut conditions,
        } in operands
        {
            let (operand, own_conditions) = syntax::cut_element(expr, parts.len());
            conditions.extend(own_conditions);
            let term = match syntax::bare_ref(&operand) {
                Expr::Closure(closure) => {
                    closures.push((parts.len(), closure.clone()));
                    Term::leaf(TokenStream::new(), Form::Other, Span::call_site())
                }
                _ => self.with_attributes(operand),
            };
            parts.push(Part::new(term, role).under(conditions));
        }
        let lifted = self.pointwise
            || parts
                .iter()
                .any(|part| part.term.kind == Kind::Neighbouring);
        for (position, closure) in closures {
            parts[position].term = self.with_pointwise(lifted, |this| this.closure(closure, usage));
        }
        parts
    }

    /// Keeps an expression's attributes before whatever it becomes.
    fn with_attributes(&mut self, mut expr: Expr) -> Term {
        let attributes = syntax::take_attributes(&mut expr);
        let outer = self.is_under_attribute;
        self.is_under_attribute |= !attributes.is_empty();
        let term = self.expr(expr);
        self.is_under_attribute = outer;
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

/// A part of an expression, and how that uses it.
pub(super) struct Operand<'e> {
    expr: &'e mut Expr,
    role: Role,
    /// Those of the field that it is the value of.
    conditions: Vec<Attribute>,
}

impl<'e> Operand<'e> {
    pub(super) fn new(expr: &'e mut Expr, role: Role) -> Self {
        Self {
            expr,
            role,
            conditions: Vec::new(),
        }
    }

    pub(super) fn value(expr: &'e mut Expr) -> Self {
        Self::new(expr, Role::Value)
    }
}

/// An expression's operands in the order of evaluation.
fn operands(expr: &mut Expr) -> Vec<Operand<'_>> {
    let (value, borrowed) = (Operand::value, |expr| Operand::new(expr, Role::Borrowed));
    match expr {
        Expr::Array(array) => array.elems.iter_mut().map(value).collect(),
        Expr::Tuple(tuple) => tuple.elems.iter_mut().map(value).collect(),
        Expr::Repeat(repeat) => vec![value(&mut repeat.expr)],
        Expr::Cast(cast) => vec![value(&mut cast.expr)],
        Expr::Await(awaited) => vec![value(&mut awaited.base)],
        Expr::Field(field) => vec![borrowed(&mut field.base)],
        Expr::Reference(reference) => vec![borrowed(&mut reference.expr)],
        Expr::RawAddr(address) => vec![borrowed(&mut address.expr)],
        Expr::Unary(unary) => vec![value(&mut unary.expr)],
        Expr::Range(range) => range
            .start
            .iter_mut()
            .chain(&mut range.end)
            .map(|end| value(end))
            .collect(),
        Expr::Index(index) => vec![borrowed(&mut index.expr), value(&mut index.index)],
        Expr::Binary(ExprBinary {
            op:
                BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_),
            left,
            right,
            ..
        }) => vec![borrowed(left), borrowed(right)],
        Expr::Binary(binary) => vec![value(&mut binary.left), value(&mut binary.right)],
        Expr::Struct(literal) => {
            let fields = literal.fields.iter_mut().map(|field| Operand {
                conditions: syntax::conditions(&field.attrs),
                ..value(&mut field.expr)
            });
            fields
                .chain(literal.rest.iter_mut().map(|rest| value(rest)))
                .collect()
        }
        _ => Vec::new(),
    }
}
