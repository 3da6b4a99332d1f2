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
    filled(template.clone(), parts).unwrap_or(template)
}

/// Other `content` between the delimiters of `group`.
pub(crate) fn regrouped(group: &Group, content: TokenStream) -> TokenTree {
    let mut rebuilt = Group::new(group.delimiter(), content);
    rebuilt.set_span(group.span());
    rebuilt.into()
}

/// The tokens with their holes filled, if they have any. Others must not be built again: that makes
/// rustc forget which of them a `macro_rules!` has grouped.
fn filled(template: TokenStream, parts: &[TokenStream]) -> Option<TokenStream> {
    let (mut tokens, mut has_holes) = (TokenStream::new(), false);
    for token in template {
        let replacement = match &token {
            TokenTree::Group(group) if !parts.is_empty() => {
                filled(group.stream(), parts).map(|content| regrouped(group, content).into())
            }
            TokenTree::Ident(ident) => hole_index(ident)
                .and_then(|index| parts.get(index))
                .cloned(),
            _ => None,
        };
        has_holes |= replacement.is_some();
        tokens.extend(replacement.unwrap_or_else(|| token.into()));
    }
    has_holes.then_some(tokens)
}

fn hole_index(ident: &Ident) -> Option<usize> {
    ident.to_string().strip_prefix(HOLE)?.parse().ok()
}
