//! Assignments. A neighbouring variable is assigned only whole.

use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::{BinOp, Expr, ExprBinary, parse_quote};

use super::coerce::{Need, Want};
use super::environment::Meaning;
use super::{Resolver, syntax};
use crate::names;
use crate::template::{cut, hole};
use crate::term::{Form, Kind, Part, Role, Term};

impl Resolver<'_> {
    /// `target = value` or `target += value`, if `expr` is one.
    pub(super) fn assignment(&mut self, expr: &mut Expr, span: Span) -> Option<Term> {
        let (target, operator, value) = match expr {
            Expr::Assign(assign) => (&mut *assign.left, None, &mut *assign.right),
            Expr::Binary(binary) => (
                &mut *binary.left,
                Some(without_assignment(binary.op)?),
                &mut *binary.right,
            ),
            _ => return None,
        };
        if let (false, Expr::Path(path)) = (self.pointwise, syntax::bare_ref(target))
            && let Some(name) = syntax::as_name(path)
            && let Some(Meaning::Neighbouring(_)) = self.environment.mention(name)
        {
            let (name, hole) = (name.clone(), hole(0));
            let value = match (cut(value, 0), operator) {
                (value, None) => value,
                (right, Some(op)) => {
                    let paren_token = syn::token::Paren(names::glue(span));
                    let right = Expr::Paren(syn::ExprParen {
                        attrs: Vec::new(),
                        paren_token,
                        expr: Box::new(right),
                    });
                    let left = Box::new(parse_quote!(#name));
                    Expr::Binary(ExprBinary {
                        attrs: Vec::new(),
                        left,
                        op,
                        right: Box::new(right),
                    })
                }
            };
            let value = self.wanting(value, Want::Owned);
            let equals = syn::Token![=](span);
            return Some(value.inside(quote!(#name #equals #hole), Form::Other, Kind::Local));
        }

        let (mut value, target) = (self.expr(cut(value, 0)), self.expr(cut(target, 1)));
        if !self.pointwise {
            if target.kind == Kind::Neighbouring {
                self.errors.report(
                    target.span,
                    "a neighbouring variable can only be assigned whole, and by itself",
                    "write `w = (w.0, x)` for a part of one, or a `let` to set several",
                );
                return Some(Term::leaf(quote!(()), Form::Other, span));
            }
            self.coerce(&mut value, Want::Local(Need::Variable));
        }
        let parts = vec![
            Part::new(value, Role::Value),
            Part::new(target, Role::Fixed),
        ];
        Some(Self::lifting(
            expr.to_token_stream(),
            parts,
            Form::Other,
            span,
        ))
    }
}

/// `+` for `+=`.
fn without_assignment(operator: BinOp) -> Option<BinOp> {
    let span = syn::spanned::Spanned::span(&operator);
    Some(match operator {
        BinOp::AddAssign(_) => BinOp::Add(syn::Token![+](span)),
        BinOp::SubAssign(_) => BinOp::Sub(syn::Token![-](span)),
        BinOp::MulAssign(_) => BinOp::Mul(syn::Token![*](span)),
        BinOp::DivAssign(_) => BinOp::Div(syn::Token![/](span)),
        BinOp::RemAssign(_) => BinOp::Rem(syn::Token![%](span)),
        BinOp::BitXorAssign(_) => BinOp::BitXor(syn::Token![^](span)),
        BinOp::BitAndAssign(_) => BinOp::BitAnd(syn::Token![&](span)),
        BinOp::BitOrAssign(_) => BinOp::BitOr(syn::Token![|](span)),
        BinOp::ShlAssign(_) => BinOp::Shl(syn::Token![<<](span)),
        BinOp::ShrAssign(_) => BinOp::Shr(syn::Token![>>](span)),
        _ => return None,
    })
}
