//! Keeps what a `macro_rules!` has grouped together. rustc ignores the invisible group around a `$value`
//! in another macro's output, so one that its surroundings could split gets parentheses.

use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprCall, ExprParen};

use crate::names::glue;

pub(crate) struct Grouping;

impl VisitMut for Grouping {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        parenthesise_if(expr, |inner| {
            matches!(
                inner,
                Expr::Binary(_)
                    | Expr::Cast(_)
                    | Expr::Unary(_)
                    | Expr::Reference(_)
                    | Expr::Range(_)
                    | Expr::Assign(_)
                    | Expr::Closure(_)
                    | Expr::Return(_)
                    | Expr::Break(_)
            )
        });
    }

    fn visit_expr_call_mut(&mut self, call: &mut ExprCall) {
        visit_mut::visit_expr_call_mut(self, call);
        parenthesise_if(&mut call.func, |inner| matches!(inner, Expr::Field(_)));
    }
}

fn parenthesise_if(expr: &mut Expr, could_split: impl Fn(&Expr) -> bool) {
    if let Expr::Group(group) = expr
        && could_split(&group.expr)
    {
        *expr = Expr::Paren(ExprParen {
            attrs: std::mem::take(&mut group.attrs),
            paren_token: syn::token::Paren(glue(group.group_token.span)),
            expr: group.expr.clone(),
        });
    }
}
