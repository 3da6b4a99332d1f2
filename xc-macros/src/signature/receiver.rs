//! Recursion in a method. The body becomes a closure, whose parameter cannot be named `self`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Item, Macro, PatType, Receiver, ReceiverKind, Type, parse_quote};

use crate::template::regrouped;

const RENAMED: &str = "self_";

/// If the body calls `self.name(..)` or `Self::name(..)`, writes each call in the second way, and gives
/// the ordinary parameter that then stands for the receiver.
pub(crate) fn as_parameter(receiver: &Receiver, name: &Ident, body: &mut Block) -> Option<PatType> {
    let written: Type = match &receiver.kind {
        ReceiverKind::Reference(_, lifetime, mutability) => {
            parse_quote!(&#lifetime #mutability Self)
        }
        ReceiverKind::Typed(_, written) => (**written).clone(),
        _ => parse_quote!(Self),
    };
    let mut renamer = Renamer {
        name,
        written: &written,
        recurses: false,
    };
    let mut renamed = body.clone();
    renamer.visit_block_mut(&mut renamed);
    renamer.recurses.then(|| {
        *body = renamed;
        let (mutability, name) = (
            receiver.mutability,
            Ident::new(RENAMED, receiver.self_token.span),
        );
        parse_quote!(#mutability #name: #written)
    })
}

struct Renamer<'a> {
    name: &'a Ident,
    written: &'a Type,
    recurses: bool,
}

impl VisitMut for Renamer<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if let Expr::MethodCall(call) = expr
            && call.method == *self.name
            && matches!(&*call.receiver, Expr::Path(path) if path.path.is_ident("self"))
        {
            let syn::ExprMethodCall {
                receiver,
                method,
                turbofish,
                args,
                ..
            } = call;
            *expr = match self.written {
                Type::Reference(syn::TypeReference { mutability, .. }) => {
                    parse_quote!(Self::#method #turbofish(&#mutability *#receiver, #args))
                }
                _ => parse_quote!(Self::#method #turbofish(#receiver, #args)),
            };
        }
        visit_mut::visit_expr_mut(self, expr);
        let Expr::Path(path) = expr else { return };
        match &mut Vec::from_iter(&mut path.path.segments)[..] {
            [only] if only.ident == "self" => only.ident = Ident::new(RENAMED, only.ident.span()),
            [owner, last] => self.recurses |= owner.ident == "Self" && last.ident == *self.name,
            _ => {}
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        call.tokens = renamed(call.tokens.clone());
    }

    /// Any other item has a `self` of its own.
    fn visit_item_mut(&mut self, item: &mut Item) {
        if let Item::Macro(definition) = item {
            self.visit_macro_mut(&mut definition.mac);
        }
    }
}

fn renamed(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter().peekable();
    let next = || {
        let token = tokens.next()?;
        let starts_path =
            matches!(tokens.peek(), Some(TokenTree::Punct(next)) if next.as_char() == ':');
        Some(match token {
            TokenTree::Ident(word) if word == "self" && !starts_path => {
                Ident::new(RENAMED, word.span()).into()
            }
            TokenTree::Group(group) if group.to_string().contains("self") => {
                regrouped(&group, renamed(group.stream()))
            }
            other => other,
        })
    };
    std::iter::from_fn(next).collect()
}
