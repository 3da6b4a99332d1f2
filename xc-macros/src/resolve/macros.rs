//! Calls of well-known macros, whose arguments are read as expressions.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Expr, Macro, Pat, Token, parse_quote_spanned};

use super::coerce::{Need, Want};
use super::control::Pieces;
use super::tokens::{format_captures, visible_exit};
use super::{Resolver, syntax};
use crate::grouping::Grouping;
use crate::names::{self, glue};
use crate::template::{cut, hole};
use crate::term::{Exit, Form, Kind, Node, Part, Role, Term, Trusted};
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
        let trusted = Trusted::default();
        if INERT.contains(&name.as_str()) {
            return Term::leaf(call.into_token_stream(), Form::Constant, span).trusted(trusted);
        }
        if let ("matches", Ok(test)) = (name.as_str(), call.parse_body::<Matches>()) {
            return self.matches(call, test, trusted);
        }
        match (known(&name), arguments(call.tokens.clone())) {
            (Some(known), Some((arguments, separator))) => {
                self.known_macro(call, &name, known, arguments, &separator)
            }
            _ if self.is_promised => {
                self.unread_macro(&call, &name, Form::Other)
                    .trusted(Trusted {
                        is_promised: true,
                        ..trusted
                    })
            }
            (Some(_), None) => {
                let visible_exit = visible_exit(call.tokens.clone());
                self.unread_macro(&call, &name, Form::Other)
                    .trusted(Trusted {
                        visible_exit,
                        ..trusted
                    })
            }
            (None, _) => self.unread_macro(&call, &name, Form::Exit(Exit::Macro)),
        }
    }

    /// `matches!` is resolved as the `match` that it stands for, and still printed as a call.
    fn matches(&mut self, mut call: Macro, test: Matches, trusted: Trusted) -> Term {
        let span = names::last_span(&call.path);
        let Matches {
            value,
            pattern,
            guard,
        } = test;
        let (first, second) = (
            hole(0),
            guard.as_ref().map(|(keyword, _)| (keyword, hole(1))),
        );
        let second = second.map(|(keyword, hole)| quote!(#keyword #hole));
        call.tokens = quote!(#first, #pattern #second);
        let guard = guard.map(|(keyword, guard)| quote!(#keyword #guard));
        let written =
            quote_spanned!(glue(span)=> match (#value) { #pattern #guard => true, _ => false });
        let mut written = syn::parse2(written.clone()).unwrap_or(Expr::Verbatim(written));
        Grouping.visit_expr_mut(&mut written);
        let mut term = self.expr(written);
        if let Node::Rust(rust) = &mut term.node {
            rust.template = call.into_token_stream();
            rust.parts.retain(|part| part.role != Role::Arm);
        }
        let parts = vec![Part::new(term.trusted(trusted), Role::Value)];
        Self::lifting(first.into_token_stream(), parts, Form::Other, span)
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
        let lifts = self.pointwise || matches!(name, "format" | "vec");
        for (position, mut argument) in arguments.into_iter().enumerate() {
            Grouping.visit_expr_mut(&mut argument);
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
            let role = match (name, position) {
                ("vec" | "dbg" | "assert" | "debug_assert", _) => Role::Value,
                ("write" | "writeln", 0) if !lifts => Role::Receiver,
                _ => Role::Borrowed,
            };
            let (argument, conditions) = syntax::cut_element(&mut argument, 0);
            let mut term = self.macro_argument(argument, lifts, in_message);
            if position == known.operands && matches!(term.form(), Some(Form::Constant)) {
                // A format string must stay as it is, and is checked with the call around it.
                term = term.unchecked();
            }
            pieces.text(quote!(#(#conditions)*));
            pieces.part(Part::new(term, role).in_zone(zone).under(conditions));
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
            } else {
                pieces.parts.push(Part::new(value, Role::Printed));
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
        pieces
            .parts
            .extend(self.named_by_definition(call.path.get_ident()));
        let trusted = Trusted {
            stand_in: stand_in(&call, name, count, separator),
            ..Trusted::default()
        };
        let is_standard = call.path.segments.len() == 1 || call.path.segments[0].ident == "std";
        let quotes_source = is_changed && name == "dbg" && count == 1 && is_standard;
        if quotes_source {
            let (name, source, value) = (
                call.path.get_ident(),
                call.tokens.to_string(),
                pieces.template,
            );
            call = parse_quote_spanned!(glue(span)=> __xc::debug_as!(#name, #source, #value));
        } else if is_changed {
            call.tokens = pieces.template;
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
        if quotes_source {
            term.runtime_call()
        } else {
            term.trusted(trusted)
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
        term.is_macro()
            || !matches!(
                term.form(),
                Some(
                    Form::Constant
                        | Form::Variable { .. }
                        | Form::Projection(_)
                        | Form::Parentheses
                )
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

/// The same macro with dummy arguments, if its value is made from its real ones.
fn stand_in(
    call: &Macro,
    name: &str,
    count: usize,
    separator: &TokenStream,
) -> Option<TokenStream> {
    let tokens = match name {
        "format_args" => quote!(""),
        "vec" | "dbg" => {
            let rest = (1..count).map(|_| quote!(#separator 0));
            quote!(0 #(#rest)*)
        }
        _ => return None,
    };
    Some(
        Macro {
            tokens,
            ..call.clone()
        }
        .into_token_stream(),
    )
}

/// The arguments of `matches!`.
struct Matches {
    value: Expr,
    pattern: Pat,
    guard: Option<(Token![if], Expr)>,
}

impl Parse for Matches {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let value = input.parse()?;
        input.parse::<Token![,]>()?;
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        let guard = match input.parse::<Option<Token![if]>>()? {
            Some(keyword) => Some((keyword, input.parse()?)),
            None => None,
        };
        input.parse::<Option<Token![,]>>()?;
        Ok(Self {
            value,
            pattern,
            guard,
        })
    }
}
