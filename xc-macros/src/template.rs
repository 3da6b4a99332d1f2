//! Rust tokens with numbered holes, which is how the compiler carries the code that it leaves alone.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use syn::Expr;

const HOLE: &str = "__xc_hole_";

pub(crate) fn hole(index: usize) -> Ident {
    Ident::new(&format!("{HOLE}{index}"), Span::call_site())
}

/// Takes an expression out of a syntax tree, leaving a hole.
pub(crate) fn cut(expr: &mut Expr, index: usize) -> Expr {
    let path = syn::ExprPath {
        attrs: Vec::new(),
        qself: None,
        path: hole(index).into(),
    };
    std::mem::replace(expr, Expr::Path(path))
}

pub(crate) fn fill(template: TokenStream, parts: &[TokenStream]) -> TokenStream {
    if parts.is_empty() {
        return template;
    }
    let mut filled = TokenStream::new();
    for token in template {
        match token {
            TokenTree::Group(group) => {
                let mut rebuilt = Group::new(group.delimiter(), fill(group.stream(), parts));
                rebuilt.set_span(group.span());
                filled.extend([TokenTree::Group(rebuilt)]);
            }
            TokenTree::Ident(ident) => {
                match hole_index(&ident).and_then(|index| parts.get(index)) {
                    Some(part) => filled.extend(part.clone()),
                    None => filled.extend([TokenTree::Ident(ident)]),
                }
            }
            other => filled.extend([other]),
        }
    }
    filled
}

fn hole_index(ident: &Ident) -> Option<usize> {
    ident.to_string().strip_prefix(HOLE)?.parse().ok()
}
