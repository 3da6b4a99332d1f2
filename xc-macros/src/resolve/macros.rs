//! Calls of well-known macros, whose arguments are read as expressions.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Macro, Pat, Token, parse_quote_spanned};

use super::Resolver;
use super::coerce::{Need, Want};
use super::control::Pieces;
use crate::names::{self, glue};
use crate::template::cut;
use crate::term::{Form, Kind, Part, Role, Term};
use crate::zone::Zone;

/// What is known of a macro whose arguments are expressions.
#[derive(Clone, Copy)]
struct Known {
    /// How many of its first arguments are always evaluated, once.
    evaluated: usize,
    /// How many of its first arguments are not part of a formatted message.
    operands: usize,
    panics: bool,
}

fn known(name: &str) -> Option<Known> {
    const ALL: usize = usize::MAX;
    let (evaluated, operands) = match name {
        "vec" => (ALL, ALL),
        "dbg" | "format" | "format_args" | "print" | "println" | "eprint" | "eprintln" => (ALL, 0),
        "panic" | "todo" | "unimplemented" | "unreachable" => (ALL, 0),
        "write" | "writeln" => (ALL, 1),
        "assert" => (1, 1),
        "assert_eq" | "assert_ne" => (2, 2),
        "debug_assert" => (0, 1),
        "debug_assert_eq" | "debug_assert_ne" => (0, 2),
        "trace" | "debug" | "info" | "warn" | "error" => (0, 0),
        _ => return None,
    };
    Some(Known {
        evaluated,
        operands,
        panics: matches!(name, "panic" | "todo" | "unimplemented" | "unreachable"),
    })
}

/// Macros that evaluate nothing.
const INERT: [&str; 11] = [
    "cfg",
    "column",
    "concat",
    "env",
    "file",
    "include_bytes",
    "include_str",
    "line",
    "module_path",
    "option_env",
    "stringify",
];

impl Resolver<'_> {
    pub(super) fn macro_call(&mut self, call: Macro) -> Term {
        let span = names::last_span(&call.path);
        let name = call
            .path
            .segments
            .last()
            .map(|last| names::text(&last.ident))
            .unwrap_or_default();
        if INERT.contains(&name.as_str()) {
            return Term::leaf(call.into_token_stream(), Form::Constant, span);
        }
        if let ("matches", Ok(expanded)) = (
            name.as_str(),
            call.parse_body_with(|input: ParseStream<'_>| as_match(input, span)),
        ) {
            return self.expr(expanded);
        }
        match (known(&name), arguments(call.tokens.clone())) {
            (Some(known), Some((arguments, separator))) => {
                self.known_macro(call, &name, known, arguments, &separator)
            }
            (known, _) => self.unread_macro(&call, &name, known.is_some()),
        }
    }

    fn known_macro(
        &mut self,
        mut call: Macro,
        name: &str,
        known: Known,
        arguments: Vec<Expr>,
        separator: &TokenStream,
    ) -> Term {
        let span = names::last_span(&call.path);
        let mut named = Vec::new();
        let mut captured = Vec::new();
        let mut pieces = Pieces::default();
        let count = arguments.len();
        let lifts = self.pointwise || name == "format";
        for (position, mut argument) in arguments.into_iter().enumerate() {
            if position > 0 {
                pieces.text(separator);
            }
            let in_message = position >= known.operands;
            if let (true, Expr::Assign(assign)) = (in_message, &mut argument) {
                named.push(assign.left.to_token_stream().to_string());
                pieces.text(&assign.left);
                pieces.text(assign.eq_token);
                argument = cut(&mut assign.right, 0);
            } else if in_message && position == known.operands && name != "dbg" {
                captured = format_captures(&argument.to_token_stream());
            }
            let zone = (position >= known.evaluated).then_some(Zone::Optional);
            let role = if matches!(name, "vec" | "dbg" | "assert" | "debug_assert") {
                Role::Value
            } else {
                Role::Borrowed
            };
            pieces.part(
                Part::new(self.macro_argument(argument, lifts, in_message), role).in_zone(zone),
            );
        }
        for variable in captured
            .iter()
            .filter(|variable| !named.contains(&variable.to_string()))
        {
            let value = self.macro_argument(
                parse_quote_spanned!(variable.span()=> #variable),
                lifts,
                true,
            );
            if value.kind == Kind::Neighbouring {
                pieces.text(quote!(, #variable =));
                pieces.part(Part::new(value, Role::Borrowed));
            }
        }
        // A failed assertion would otherwise quote the generated code.
        if name.ends_with("assert") && count == 1 {
            let message = format!("assertion failed: {}", call.tokens);
            pieces.text(quote!(, "{}", #message));
        }

        let passes_on =
            name == "dbg" && count == 1 && pieces.parts[0].term.kind == Kind::Neighbouring;
        let is_changed = pieces.parts.iter().any(|part| is_rewritten(&part.term));
        let quotes_source = is_changed && name == "dbg" && count == 1;
        if quotes_source {
            let (source, value) = (call.tokens.to_string(), pieces.template);
            call = parse_quote_spanned!(glue(span)=> __xc::debug_as!(#source, #value));
        } else if is_changed {
            call.tokens = pieces.template;
        } else {
            pieces.parts.clear();
        }
        let form = if known.panics {
            Form::Panic
        } else {
            Form::Other
        };
        let term = match (call.into_token_stream(), lifts, passes_on) {
            (call, true, _) => Self::lifting(call, pieces.parts, form, span),
            (call, _, true) => Term::rust(call, pieces.parts, form, Kind::Neighbouring, span),
            (call, _, false) => Term::rust(call, pieces.parts, form, Kind::Local, span),
        };
        Term {
            is_runtime_call: quotes_source,
            ..term
        }
    }

    /// A message may print a neighbouring value whole, with `{:?}`.
    fn macro_argument(&mut self, argument: Expr, lifts: bool, in_message: bool) -> Term {
        match (lifts, in_message) {
            (true, _) => self.expr(argument),
            (false, true) => self.wanting(argument, Want::Whole),
            (false, false) => self.wanting(argument, Want::Local(Need::Here)),
        }
    }
}

/// Whether the term's tokens will differ from those written, or it needs the later passes.
fn is_rewritten(term: &Term) -> bool {
    term.any(&|term| {
        !matches!(
            term.form(),
            Some(Form::Constant | Form::Variable { .. } | Form::Projection | Form::Parentheses)
        )
    })
}

/// A macro's arguments, and the comma or semicolon between them.
fn arguments(tokens: TokenStream) -> Option<(Vec<Expr>, TokenStream)> {
    if let Ok(list) = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(tokens.clone()) {
        return Some((list.into_iter().collect(), quote!(,)));
    }
    let list = Punctuated::<Expr, Token![;]>::parse_separated_nonempty
        .parse2(tokens)
        .ok()?;
    Some((list.into_iter().collect(), quote!(;)))
}

/// `matches!` as the `match` that it stands for.
fn as_match(input: ParseStream<'_>, span: Span) -> syn::Result<Expr> {
    let value: Expr = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = match input.parse::<Option<Token![if]>>()? {
        Some(keyword) => Some((keyword, input.parse::<Expr>()?)),
        None => None,
    };
    input.parse::<Option<Token![,]>>()?;
    let guard = guard.map(|(keyword, guard)| quote!(#keyword #guard));
    syn::parse2(
        quote_spanned!(glue(span)=> (match (#value) { #pattern #guard => true, _ => false })),
    )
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
