//! Turns Rust's tokens into XC's, numbering them and bounding their depth.

use proc_macro2::{Delimiter, Literal, Spacing, TokenStream, TokenTree};

use crate::xc::errors::Place;
use crate::xc::limits;

pub(super) struct Token {
    pub place: Place,
    pub kind: Kind,
    /// What it was made from, for the parts of a block that are Rust.
    pub trees: Vec<TokenTree>,
}

pub(super) enum Kind {
    Word(String),
    Symbol(String),
    Literal(Literal),
    Group(Delimiter, Vec<Token>),
    TooDeep,
}

impl Token {
    pub fn text(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(text) | Kind::Symbol(text) => Some(text),
            _ => None,
        }
    }

    pub fn inside(&self, wanted: Delimiter) -> Option<&[Token]> {
        match &self.kind {
            Kind::Group(delimiter, inner) if *delimiter == wanted => Some(inner),
            _ => None,
        }
    }

    pub fn describe(&self) -> String {
        match &self.kind {
            Kind::Word(text) | Kind::Symbol(text) => format!("`{text}`"),
            Kind::Literal(literal) => format!("`{literal}`"),
            Kind::Group(Delimiter::Brace, _) => "`{`".into(),
            Kind::Group(Delimiter::Bracket, _) => "`[`".into(),
            Kind::Group(..) | Kind::TooDeep => "`(`".into(),
        }
    }
}

pub(super) fn to_rust(tokens: &[Token]) -> TokenStream {
    tokens
        .iter()
        .flat_map(|token| token.trees.iter().cloned())
        .collect()
}

pub(super) fn tokenise(input: TokenStream) -> Vec<Token> {
    level(input, 0, &mut 0)
}

const DOUBLE_SYMBOLS: [&str; 7] = ["==", "!=", "<=", ">=", "=>", "&&", "||"];

fn level(input: TokenStream, depth: usize, order: &mut usize) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut input = input.into_iter().peekable();
    while let Some(tree) = input.next() {
        *order += 1;
        let place = Place {
            order: *order,
            span: tree.span(),
        };
        let mut trees = vec![tree.clone()];
        let kind = match tree {
            TokenTree::Ident(word) => Kind::Word(word.to_string()),
            TokenTree::Literal(literal) => Kind::Literal(literal),
            TokenTree::Punct(first) => {
                let mut symbol = first.to_string();
                let second = input.next_if(|next| {
                    first.spacing() == Spacing::Joint
                        && matches!(next, TokenTree::Punct(second)
                            if DOUBLE_SYMBOLS.contains(&format!("{first}{second}").as_str()))
                });
                symbol.extend(second.iter().map(ToString::to_string));
                trees.extend(second);
                Kind::Symbol(symbol)
            }
            TokenTree::Group(_) if depth > limits::NESTING => Kind::TooDeep,
            TokenTree::Group(group) => {
                let inner = level(group.stream(), depth + 1, order);
                // A fragment from `macro_rules!`: an expression keeps its grouping.
                let invisible = group.delimiter() == Delimiter::None;
                if invisible && (inner.len() < 2 || inner[0].text() == Some("pub")) {
                    tokens.extend(inner);
                    continue;
                }
                let delimiter = if invisible {
                    Delimiter::Parenthesis
                } else {
                    group.delimiter()
                };
                Kind::Group(delimiter, inner)
            }
        };
        tokens.push(Token { place, kind, trees });
    }
    tokens
}
