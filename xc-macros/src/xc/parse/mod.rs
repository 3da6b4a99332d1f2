//! Tokens to syntax. This file reads the items of a block.

mod cursor;
mod expr;
mod externs;
mod tokens;

use proc_macro2::{Delimiter, Span, TokenStream};

use self::cursor::{Parsed, Parser, hyphenated_words};
use self::tokens::{Token, to_rust};
use super::errors::{Errors, Place};
use super::syntax::{Def, Expr, ExprKind, Function, Name, Public, Source};

pub(super) fn parse(input: TokenStream, errors: &mut Errors) -> Source {
    let tokens = tokens::tokenise(input);
    let whole = Place {
        order: 0,
        span: Span::call_site(),
    };
    let mut parser = Parser {
        rest: &tokens,
        end: tokens.last().map_or(whole, |last| last.place),
        depth: 0,
        hyphenated: (0..tokens.len())
            .filter_map(|at| hyphenated_def(&tokens[at..]))
            .collect(),
        errors,
    };
    let mut source = Source::default();
    while !parser.rest.is_empty() {
        let before = parser.rest.len();
        if parser.item(&mut source).is_err() {
            parser.advance(usize::from(parser.rest.len() == before));
            parser.skip_to(&["def", "stabilising", "pub", "extern", "#"]);
        }
    }
    source
}

fn hyphenated_def(tokens: &[Token]) -> Option<String> {
    let [def, first, rest @ ..] = tokens else {
        return None;
    };
    let first = first.text().filter(|_| def.text() == Some("def"))?;
    let words: Vec<_> = [first].into_iter().chain(hyphenated_words(rest)).collect();
    (words.len() > 1).then(|| words.join("-"))
}

impl Parser<'_> {
    fn item(&mut self, source: &mut Source) -> Parsed<()> {
        let mut attributes = TokenStream::new();
        let mut first_beyond_docs = None;
        while self.at("#")
            && let Some(inner) = self
                .rest
                .get(1)
                .and_then(|next| next.inside(Delimiter::Bracket))
        {
            if inner.first().and_then(Token::text) != Some("doc") {
                first_beyond_docs.get_or_insert(self.rest[1].place);
            }
            attributes.extend(to_rust(self.advance(2)));
        }
        if !self.at("pub")
            && let Some(place) = first_beyond_docs
        {
            self.errors.report(
                place,
                "only a `pub def` becomes a Rust item, so only it takes attributes",
            );
        }
        if self.eat("extern") {
            let (kind, name, ident) = self.extern_head()?;
            let declared = self.extern_rest(kind, name.clone(), ident);
            source
                .externs
                .push(declared.inspect_err(|_| source.unreadable.push(name))?);
            return Ok(());
        }
        let visibility = self.at("pub").then(|| {
            let restricted = self
                .rest
                .get(1)
                .and_then(|next| next.inside(Delimiter::Parenthesis));
            to_rust(self.advance(1 + usize::from(restricted.is_some())))
        });
        let stabilising = self.eat("stabilising");
        // The rest is still read after Rust's keyword, so that the function exists.
        if self.at("fn") {
            let _: Parsed<()> = self.expected("`def`");
            self.advance(1);
        } else {
            self.expect(
                "def",
                if visibility.is_some() || stabilising {
                    "`def`"
                } else {
                    "`def`, `pub def` or `extern`"
                },
            )?;
        }
        let name = self.hyphenated_name()?;
        let public = visibility.and_then(|visibility| {
            Some(Public {
                attributes,
                visibility,
                name: self.rust_name(&name).ok()?,
            })
        });
        let params = self.params();
        let body = if params.is_ok() {
            self.braced()
        } else {
            Err(cursor::Reported)
        };
        let outcome = body.as_ref().map(drop).map_err(|_| cursor::Reported);
        let body = body.unwrap_or(Expr {
            place: name.place,
            kind: ExprKind::Invalid,
        });
        let function = params.ok().map(|params| Function { params, body });
        source.defs.push(Def {
            name,
            public,
            stabilising,
            function,
        });
        self.eat(";");
        outcome
    }

    /// The name by which Rust knows an item: `ping_pong` for `ping-pong`, `r#loop` for `loop`.
    fn rust_name(&mut self, name: &Name) -> Parsed<syn::Ident> {
        let text = name.in_rust();
        if ["_", "self", "Self", "super", "crate"].contains(&text.as_str())
            || text.contains(['#', '$'])
        {
            return self.fail(
                name.place,
                format!("Rust cannot call an item `{text}`: choose another name"),
            );
        }
        let is_keyword = text == "gen" || syn::parse_str::<syn::Ident>(&text).is_err();
        let new = if is_keyword {
            syn::Ident::new_raw
        } else {
            syn::Ident::new
        };
        Ok(new(&text, name.place.span))
    }
}
