//! `#[aggregate(no_exit)]`, which says that no macro in a statement leaves the function.

use syn::{Attribute, Expr, Ident, Meta, Stmt};

use super::{Resolver, syntax};
use crate::names;

impl Resolver<'_> {
    /// Takes the attribute off a statement, and resolves the rest under it.
    pub(super) fn with_promise(
        &mut self,
        mut statement: Stmt,
        resolve: impl FnOnce(&mut Self, Stmt),
    ) {
        let outer = (self.is_promised, self.is_under_attribute);
        let promises = attributes(&mut statement)
            .into_iter()
            .flat_map(|attributes| attributes.extract_if(.., |attribute| is_ours(attribute)));
        for promise in promises {
            self.is_promised = true;
            if !promise
                .parse_args()
                .is_ok_and(|word: Ident| word == "no_exit")
            {
                self.errors.report(
                    names::last_span(promise.path()),
                    "on a statement, `aggregate` only says that its macros do not leave the function",
                    "write `#[aggregate(no_exit)]`",
                );
            }
        }
        self.is_under_attribute = attributes(&mut statement).is_some_and(|all| !all.is_empty());
        resolve(self, statement);
        (self.is_promised, self.is_under_attribute) = outer;
    }
}

fn is_ours(attribute: &Attribute) -> bool {
    let last = attribute.path().segments.last();
    matches!(attribute.meta, Meta::List(_)) && last.is_some_and(|last| last.ident == "aggregate")
}

fn attributes(statement: &mut Stmt) -> Option<&mut Vec<Attribute>> {
    match statement {
        Stmt::Local(local) => Some(&mut local.attrs),
        Stmt::Macro(call) => Some(&mut call.attrs),
        Stmt::Expr(expr, _) => leading_attributes(expr),
        Stmt::Item(_) => None,
    }
}

/// The parser gives a statement's attributes to its leftmost operand.
fn leading_attributes(expr: &mut Expr) -> Option<&mut Vec<Attribute>> {
    match expr {
        Expr::Assign(assign) => leading_attributes(&mut assign.left),
        Expr::Binary(binary) => leading_attributes(&mut binary.left),
        Expr::Cast(cast) => leading_attributes(&mut cast.expr),
        // There it marks the closure.
        Expr::Closure(_) => None,
        _ => syntax::attributes(expr),
    }
}
