//! Calls of other macros. Each is left as it is, and is taken to hide a `return`.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Macro;

use super::environment::Meaning;
use super::macros::format_captures;
use super::{Resolver, spelling};
use crate::names;
use crate::template::hole;
use crate::term::{Exit, Form, Kind, Term};

impl Resolver<'_> {
    pub(super) fn unread_macro(&mut self, call: &Macro, name: &str, is_known: bool) -> Term {
        let span = names::last_span(&call.path);
        let errors = self.errors.len();
        let mut has_entries = false;
        self.scan(call.tokens.clone(), name, &mut has_entries);
        if self.errors.len() > errors {
            let (stand_in, inner) = (Term::refused(Form::Other, span), hole(0));
            return match call.delimiter {
                // It may be a statement with no semicolon.
                syn::MacroDelimiter::Brace(_) => {
                    stand_in.inside(quote!({ #inner }), Form::Other, Kind::Local)
                }
                _ => stand_in,
            };
        }
        let form = if is_known {
            Form::Other
        } else {
            Form::Exit(Exit::Macro)
        };
        if has_entries {
            Term::pointwise(call.to_token_stream(), Vec::new(), form, span)
        } else {
            Term::leaf(call.to_token_stream(), form, span)
        }
    }

    /// Looks through tokens that cannot be read for what would need reading.
    fn scan(&mut self, tokens: TokenStream, macro_name: &str, has_entries: &mut bool) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for (position, token) in tokens.iter().enumerate() {
            let is_member = matches!(&tokens[..position], [.., last] if is_dot(last))
                && !matches!(&tokens[..position], [.., before, _] if is_dot(before));
            let is_called = tokens.get(position + 1).is_some_and(is_parenthesised);
            match token {
                TokenTree::Group(group) => self.scan(group.stream(), macro_name, has_entries),
                TokenTree::Ident(name) if !is_member => {
                    self.scan_name(name, is_called, macro_name, has_entries)
                }
                TokenTree::Literal(_) => {
                    for name in format_captures(&token.to_token_stream()) {
                        self.scan_name(&name, false, macro_name, has_entries);
                    }
                }
                _ => {}
            }
        }
    }

    fn scan_name(
        &mut self,
        name: &Ident,
        is_called: bool,
        macro_name: &str,
        has_entries: &mut bool,
    ) {
        let is_aggregate = spelling::find(name)
            .is_some_and(|built_in| !built_in.is_called || built_in.name == "uid")
            || *name == self.signature.name;
        let what = match self.environment.mention(name) {
            None if is_called && is_aggregate => format!("`{name}` is"),
            Some(Meaning::Neighbouring(_)) => format!("`{name}` is a neighbouring value"),
            Some(Meaning::Function(function)) if function.declared_aggregate => {
                format!("`{name}` is an aggregate function")
            }
            Some(Meaning::Function(_)) => {
                self.plain_parameters.insert(names::text(name));
                return;
            }
            Some(Meaning::Entry) => return *has_entries = true,
            _ => return,
        };
        self.errors.report(
            name.span(),
            format!("{what} inside `{macro_name}!`, whose arguments the compiler cannot read: it could be run twice or never, and neighbours would not align"),
            "compute a local value before the macro, and pass that",
        );
    }
}

fn is_dot(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == '.')
}

fn is_parenthesised(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis)
}
