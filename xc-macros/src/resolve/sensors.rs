//! The local sensors in a macro that cannot be read.
//!
//! There `now()` may be a call, a method's name or text to print. So its tokens
//! stay as they are but for their hygiene, by which a call finds a closure that reads the sensor.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::ExprPath;

use super::{Resolver, spelling, tokens};
use crate::checks::require_plain;
use crate::fragment;
use crate::names::{self, covering, glue};
use crate::template::regrouped;

/// For the function's body and each block in it that has items, the closures to declare at its start. There
/// a name means the same function as at the macro.
#[derive(Default)]
pub(super) struct Readers(Vec<TokenStream>);

impl Readers {
    /// Starts a block. Returns whether it declares closures, and so must be closed.
    pub(super) fn open(&mut self, has_items: bool) -> bool {
        let opens = has_items || self.0.is_empty();
        self.0.extend(opens.then(TokenStream::new));
        opens
    }

    pub(super) fn close(&mut self, statements: &mut TokenStream) {
        let readers = self.0.pop();
        *statements = quote!(#readers #statements);
    }

    fn add(&mut self, statement: TokenStream) {
        if let Some(readers) = self.0.last_mut() {
            readers.extend(statement);
        }
    }
}

impl Resolver<'_> {
    /// The arguments of an unread macro, with their sensors made to work, if they have any.
    pub(super) fn with_sensors(&mut self, arguments: &TokenStream) -> Option<TokenStream> {
        self.sensors_among(arguments.clone(), arguments)
    }

    fn sensors_among(&mut self, tokens: TokenStream, all: &TokenStream) -> Option<TokenStream> {
        let tokens = Vec::from_iter(tokens);
        let (mut result, mut has_sensor) = (Vec::new(), false);
        for (position, token) in tokens.iter().enumerate() {
            let replacement = match token {
                // Groups without one are not built again, which would lose what `macro_rules!` knows of them.
                TokenTree::Group(group) => self
                    .sensors_among(group.stream(), all)
                    .map(|content| regrouped(group, content)),
                TokenTree::Ident(name)
                    if spelling::is_local_sensor(name) && is_called(&tokens, position) =>
                {
                    self.reader(name, &mut result, all).map(Into::into)
                }
                _ => None,
            };
            has_sensor |= replacement.is_some();
            result.push(replacement.unwrap_or_else(|| token.clone()));
        }
        has_sensor.then(|| result.into_iter().collect())
    }

    /// Declares the closure for a call of `name`, and takes the start of its path off the tokens `before` it.
    fn reader(
        &mut self,
        name: &Ident,
        before: &mut Vec<TokenTree>,
        all: &TokenStream,
    ) -> Option<Ident> {
        let start = path_start(before);
        let prefix = &before[start..];
        let path: ExprPath = syn::parse2(quote!(#(#prefix)* #name)).ok()?;
        let sensor = self.built_in_named(&path, 0)?;
        let span = name.span();
        let reader = match prefix {
            _ if tokens::is_member(before, start) => return None,
            [] if may_declare(all.clone(), name) => return None,
            [] => names::respanned(name, covering(span)),
            _ => format_ident!("{name}_by_path", span = covering(span)),
        };
        before.truncate(start);
        // Only its type tells the sensor from a function of the user's, which is allowed.
        if self.stabilising && fragment::objection(sensor.name).is_some() {
            let call = quote_spanned!(covering(span)=> #path());
            let checked = require_plain("AllowedWithoutClock", &call, span);
            self.readers
                .add(quote_spanned!(glue(span)=> let _ = || #checked;));
        }
        let declared = names::respanned(&reader, glue(span));
        self.readers.add(quote_spanned! {glue(span)=>
            #[allow(unused)]
            let #declared = { use __xc::NoSensor as _; __xc::Named(&#path).reader(here) };
        });
        Some(reader)
    }
}

fn is_called(tokens: &[TokenTree], position: usize) -> bool {
    matches!(tokens.get(position + 1), Some(TokenTree::Group(group))
        if group.delimiter() == Delimiter::Parenthesis && group.stream().is_empty())
}

/// Where the path starts whose last name follows `before`.
fn path_start(before: &[TokenTree]) -> usize {
    match before {
        [rest @ .., TokenTree::Punct(first), TokenTree::Punct(second)]
            if (first.as_char(), first.spacing(), second.as_char())
                == (':', Spacing::Joint, ':') =>
        {
            match rest {
                [outer @ .., TokenTree::Ident(_)] => path_start(outer),
                _ => rest.len(),
            }
        }
        _ => before.len(),
    }
}

/// Whether the tokens may give `name` a meaning of their own, or call it from an item, which sees no variable.
/// A field, as in `now = %now()`, does neither.
fn may_declare(tokens: TokenStream, name: &Ident) -> bool {
    let tokens = Vec::from_iter(tokens);
    let is_mark = |position, marks: &str| {
        let mark = tokens.get(position).and_then(tokens::punctuation);
        mark.is_some_and(|mark| marks.contains(mark))
    };
    let is_field = |position: usize| {
        let is_name =
            matches!(tokens.get(position + 2), Some(TokenTree::Ident(next)) if next == name);
        is_mark(position + 1, "=:") && (is_name || is_mark(position + 2, "%?"))
    };
    let declares = |(position, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => may_declare(group.stream(), name),
        TokenTree::Ident(found) if found == name => {
            !(tokens::is_member(&tokens, position)
                || is_field(position)
                || is_called(&tokens, position))
        }
        TokenTree::Ident(word) if word == "fn" || word == "static" || word == "const" => {
            position == 0 || !is_mark(position - 1, "'*")
        }
        _ => false,
    };
    tokens.iter().enumerate().any(declares)
}
