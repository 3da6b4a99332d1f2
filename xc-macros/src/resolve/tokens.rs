//! What can be told from tokens that cannot be parsed.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;

pub(super) struct Mention {
    pub(super) name: Ident,
    pub(super) usage: Usage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Value,
    Called,
    Macro,
    /// Before a colon, as a field or the start of a path is.
    Prefix,
    /// In a string, as in `"{name}"`.
    Formatted,
}

/// The names among `tokens`, but for members after a dot and variables after a `$`.
pub(super) fn mentions(tokens: TokenStream) -> Vec<Mention> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut mentions = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        let after = |distance| tokens.get(position + distance);
        match token {
            TokenTree::Group(group) => mentions.extend(self::mentions(group.stream())),
            TokenTree::Ident(name) if !is_member(&tokens, position) => {
                let usage = match (after(1), after(1).and_then(punctuation)) {
                    (Some(TokenTree::Group(group)), _)
                        if group.delimiter() == Delimiter::Parenthesis =>
                    {
                        Usage::Called
                    }
                    (_, Some('!')) if matches!(after(2), Some(TokenTree::Group(_))) => Usage::Macro,
                    (_, Some(':')) => Usage::Prefix,
                    _ => Usage::Value,
                };
                mentions.push(Mention {
                    name: name.clone(),
                    usage,
                });
            }
            TokenTree::Literal(_) => {
                let names = format_captures(&token.to_token_stream()).into_iter();
                mentions.extend(names.map(|name| Mention {
                    name,
                    usage: Usage::Formatted,
                }));
            }
            _ => {}
        }
    }
    mentions
}

/// Whether the token at `position` follows a `$`, or a dot that is no part of a range.
pub(super) fn is_member(tokens: &[TokenTree], position: usize) -> bool {
    let before = |distance| punctuation(&tokens[position.checked_sub(distance)?]);
    before(1) == Some('$') || (before(1) == Some('.') && before(2) != Some('.'))
}

/// A `return`, or a `?` after a value, that no closure can enclose.
pub(super) fn visible_exit(tokens: TokenStream) -> Option<Span> {
    let mut follows_value = false;
    for token in tokens {
        let exit = match &token {
            TokenTree::Ident(word) if word == "async" || word == "fn" => return None,
            TokenTree::Punct(mark) if mark.as_char() == '|' => return None,
            TokenTree::Ident(word) if word == "return" => Some(word.span()),
            TokenTree::Punct(mark) if mark.as_char() == '?' && follows_value => Some(mark.span()),
            TokenTree::Group(group) => visible_exit(group.stream()),
            _ => None,
        };
        if exit.is_some() {
            return exit;
        }
        follows_value = punctuation(&token).is_none();
    }
    None
}

pub(super) fn punctuation(token: &TokenTree) -> Option<char> {
    match token {
        TokenTree::Punct(mark) => Some(mark.as_char()),
        _ => None,
    }
}

/// The variables that a format string names, as in `"{total:.2}"`.
pub(super) fn format_captures(argument: &TokenStream) -> Vec<Ident> {
    let Ok(literal) = syn::parse2::<syn::LitStr>(argument.clone()) else {
        return Vec::new();
    };
    let text = literal.value().replace("{{", "");
    let mut names: Vec<&str> = Vec::new();
    for placeholder in text
        .split('{')
        .skip(1)
        .filter_map(|rest| Some(rest.split_once('}')?.0))
    {
        let (name, format) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        names.push(name.trim());
        let widths = format
            .split_inclusive('$')
            .filter_map(|piece| piece.strip_suffix('$'));
        names.extend(widths.filter_map(|piece| {
            piece
                .rsplit(|c: char| !c.is_alphanumeric() && c != '_')
                .next()
        }));
    }
    names.sort_unstable();
    names.dedup();
    let valid = names
        .into_iter()
        .filter(|name| syn::parse_str::<Ident>(name).is_ok() && !name.starts_with("r#"));
    valid.map(|name| Ident::new(name, literal.span())).collect()
}
