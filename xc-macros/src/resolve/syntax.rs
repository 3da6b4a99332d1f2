//! Questions about Rust syntax.

use proc_macro2::{Ident, Span};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, ExprGroup, ExprParen, ExprPath, Pat, PatIdent, Path, Type};

use crate::names;

/// What a `macro_rules!` fragment holds. rustc ignores invisible groups in a macro's output, so one
/// that an operator could split gets parentheses.
pub(super) fn without_group(group: ExprGroup) -> Expr {
    match *group.expr {
        Expr::Binary(_)
        | Expr::Cast(_)
        | Expr::Unary(_)
        | Expr::Reference(_)
        | Expr::Range(_)
        | Expr::Assign(_) => {
            let paren_token = syn::token::Paren(names::glue(group.group_token.span));
            Expr::Paren(ExprParen {
                attrs: group.attrs,
                paren_token,
                expr: group.expr,
            })
        }
        inner => inner,
    }
}

/// An expression without the groups and parentheses around it.
pub(super) fn bare(expr: Expr) -> Expr {
    match expr {
        Expr::Group(group) => bare(*group.expr),
        Expr::Paren(paren) => bare(*paren.expr),
        other => other,
    }
}

pub(super) fn bare_ref(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => bare_ref(&group.expr),
        Expr::Paren(paren) => bare_ref(&paren.expr),
        other => other,
    }
}

/// A copy of the expression, if it is a path with no attributes.
pub(super) fn as_path(expr: &Expr) -> Option<ExprPath> {
    match bare_ref(expr) {
        Expr::Path(path) if path.attrs.is_empty() => Some(path.clone()),
        _ => None,
    }
}

pub(super) fn as_name(path: &ExprPath) -> Option<&Ident> {
    path.path.get_ident().filter(|_| path.qself.is_none())
}

pub(super) fn segment_names(path: &Path) -> Vec<&Ident> {
    path.segments.iter().map(|segment| &segment.ident).collect()
}

/// One token of an expression to point an error at, since editors underline only one.
pub(super) fn anchor(expr: &Expr) -> Span {
    match expr {
        Expr::Binary(binary) => binary.op.span(),
        Expr::MethodCall(call) => call.method.span(),
        Expr::Field(field) => field.member.span(),
        Expr::Index(index) => index.bracket_token.span.join(),
        Expr::Cast(cast) => cast.as_token.span,
        Expr::Assign(assign) => assign.eq_token.span,
        Expr::Try(attempt) => attempt.question_token.span,
        Expr::Call(call) => anchor(&call.func),
        Expr::Path(path) => names::last_span(&path.path),
        Expr::Group(group) => anchor(&group.expr),
        _ => expr.span(),
    }
}

/// The attributes of the kinds of expression that can have any of their own.
pub(super) fn attributes(expr: &mut Expr) -> Option<&mut Vec<Attribute>> {
    macro_rules! attributes_of {
        ($($variant:ident)*) => {
            match expr {
                $(Expr::$variant(expr) => Some(&mut expr.attrs),)*
                _ => None,
            }
        };
    }
    attributes_of!(
        Array Assign Async Await Binary Block Break Call Cast Closure Const Continue Field ForLoop
        Group If Index Lit Loop Macro Match MethodCall Paren Path Reference Repeat Return Struct Try
        Tuple Unary Unsafe While
    )
}

/// Takes the attributes that stand before an expression.
pub(super) fn take_outer_attributes(expr: &mut Expr) -> Vec<Attribute> {
    let Some(attributes) = attributes(expr) else {
        return Vec::new();
    };
    let outer = |attribute: &mut Attribute| matches!(attribute.style, syn::AttrStyle::Outer);
    attributes.extract_if(.., outer).collect()
}

pub(super) fn has_cfg(attributes: &[Attribute]) -> bool {
    attributes
        .iter()
        .any(|attribute| attribute.path().is_ident("cfg"))
}

pub(super) fn is_primitive(name: &Ident) -> bool {
    const PRIMITIVES: [&str; 17] = [
        "bool", "char", "str", "f32", "f64", "u8", "u16", "u32", "u64", "u128", "usize", "i8",
        "i16", "i32", "i64", "i128", "isize",
    ];
    PRIMITIVES.iter().any(|primitive| name == primitive)
}

pub(super) fn is_primitive_type(written: &Type) -> bool {
    match written {
        Type::Group(group) => is_primitive_type(&group.elem),
        Type::Path(path) => path.path.get_ident().is_some_and(is_primitive),
        _ => false,
    }
}

pub(super) fn split_type(pattern: Pat) -> (Pat, Option<Type>) {
    match pattern {
        Pat::Type(typed) => (*typed.pat, Some(*typed.ty)),
        other => (other, None),
    }
}

/// The pattern, if it only names the whole value.
pub(super) fn as_binding(pattern: &Pat) -> Option<&PatIdent> {
    match pattern {
        Pat::Ident(binding) if binding.by_ref.is_none() && binding.subpat.is_none() => {
            Some(binding)
        }
        _ => None,
    }
}

/// The variables that a pattern declares, each once. A capitalised name inside a pattern is taken
/// for a constant.
pub(super) fn bindings(pattern: &Pat) -> Vec<PatIdent> {
    struct Finder(Vec<PatIdent>);

    impl Visit<'_> for Finder {
        fn visit_pat_ident(&mut self, binding: &PatIdent) {
            let is_new = !self.0.iter().any(|found| found.ident == binding.ident);
            if is_new && !names::is_capitalised(&binding.ident) {
                self.0.push(binding.clone());
            }
            visit::visit_pat_ident(self, binding);
        }

        fn visit_expr(&mut self, _: &Expr) {}
    }

    let mut finder = Finder(Vec::new());
    finder.visit_pat(pattern);
    finder.0
}

pub(super) fn has_alternatives(pattern: &Pat) -> bool {
    struct Finder(bool);

    impl Visit<'_> for Finder {
        fn visit_pat_or(&mut self, alternatives: &syn::PatOr) {
            self.0 |= alternatives.cases.len() > 1;
            visit::visit_pat_or(self, alternatives);
        }
    }

    let mut finder = Finder(false);
    finder.visit_pat(pattern);
    finder.0
}
