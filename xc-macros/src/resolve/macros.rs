//! Macro calls. The arguments of well-known macros are read as expressions; any other macro is left
//! as it is, and is taken to hide a `return`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Macro, Pat, Token, parse_quote_spanned};

use super::coerce::{Need, Want};
use super::control::Pieces;
use super::environment::Meaning;
use super::{Resolver, builtins, syntax};
use crate::align::Zone;
use crate::names::{self, glue};
use crate::template::cut;
use crate::term::{Exit, Form, Kind, Part, Role, Term};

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
        let span = syntax::last_span(&call.path);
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
        let span = syntax::last_span(&call.path);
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
        if is_changed && name == "dbg" && count == 1 {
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
        if lifts {
            return Self::lifting(call.into_token_stream(), pieces.parts, form, span);
        }
        let kind = if passes_on {
            Kind::Neighbouring
        } else {
            Kind::Local
        };
        Term::rust(call.into_token_stream(), pieces.parts, form, kind, span)
    }

    /// A message may print a neighbouring value whole, with `{:?}`.
    fn macro_argument(&mut self, argument: Expr, lifts: bool, in_message: bool) -> Term {
        match (lifts, in_message) {
            (true, _) => self.expr(argument),
            (false, true) => self.wanting(argument, Want::Whole),
            (false, false) => self.wanting(argument, Want::Local(Need::Here)),
        }
    }

    fn unread_macro(&mut self, call: &Macro, name: &str, is_known: bool) -> Term {
        let span = syntax::last_span(&call.path);
        let errors = self.errors.len();
        let mut has_entries = false;
        self.scan(call.tokens.clone(), name, &mut has_entries);
        if self.errors.len() > errors {
            let stand_in = quote_spanned!(glue(span)=> __xc::refused());
            return Term::leaf(
                if matches!(call.delimiter, syn::MacroDelimiter::Brace(_)) {
                    quote!({ #stand_in })
                } else {
                    stand_in
                },
                Form::Other,
                span,
            );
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
            let is_punct = |back: usize, wanted| matches!(position.checked_sub(back).map(|before| &tokens[before]), Some(TokenTree::Punct(punct)) if punct.as_char() == wanted);
            let is_member = is_punct(1, '.') && !is_punct(2, '.');
            let is_called = matches!(tokens.get(position + 1), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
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
        let is_aggregate = builtins::find(name)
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
fn format_captures(argument: &TokenStream) -> Vec<Ident> {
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
