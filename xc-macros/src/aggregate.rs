//! The driver of `#[aggregate]`.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{Attribute, Block, Expr, ItemFn, Path, Stmt, Visibility};

use crate::errors::Errors;
use crate::grouping::Grouping;
use crate::options::Options;
use crate::signature::Signature;
use crate::{align, emit, resolve, rules};

pub(crate) fn expand(
    options: Options,
    item: TokenStream,
    default_runtime: impl FnOnce() -> Path,
) -> TokenStream {
    let Options {
        runtime,
        stability,
        mut errors,
    } = options;
    let runtime = runtime.unwrap_or_else(default_runtime);
    let Some(mut function) = parse_function(item.clone(), &mut errors) else {
        return errors.to_compile_errors().chain([item]).collect();
    };

    Grouping.visit_item_fn_mut(&mut function);

    // A parameter `impl Fn` takes aggregate functions too, unless the body turns out to need a plain
    // one. That changes what its calls are, so the passes then start again.
    let mut plain = BTreeSet::new();
    loop {
        let (known, mut errors) = (plain.len(), errors.clone());
        let signature = Signature::read(&function.sig, &stability, &plain, &runtime, &mut errors);
        let body = resolve::body((*function.block).clone(), &signature, &runtime, &mut errors);
        let layout = align::place(&body.scope, &mut errors);
        plain.extend(
            body.plain_parameters
                .union(&layout.plain_parameters)
                .cloned(),
        );
        if plain.len() == known {
            let findings = rules::check(&function.attrs, &body.scope, &mut errors);
            return emit::function(
                &function,
                &signature,
                &body.scope,
                &layout,
                &findings,
                &runtime,
                &errors,
            );
        }
    }
}

/// Parses a function, keeping what it can of a half-typed body so that editors go on working.
fn parse_function(item: TokenStream, errors: &mut Errors) -> Option<ItemFn> {
    if let Ok(function) = syn::parse2(item.clone()) {
        return Some(function);
    }
    let lenient = |input: ParseStream<'_>| {
        let attrs = input.call(Attribute::parse_outer)?;
        let vis: Visibility = input.parse()?;
        let sig: syn::Signature = input.parse()?;
        let content;
        let brace_token = syn::braced!(content in input);
        let mut function: ItemFn = syn::parse_quote!(#(#attrs)* #vis #sig {});
        let stmts = readable_statements(&content, errors)?;
        *function.block = Block { brace_token, stmts };
        Ok(function)
    };
    let function = lenient.parse2(item).ok();
    if function.is_none() {
        errors.report(
            Span::call_site(),
            "`#[aggregate]` goes on a function with a body",
            "put it before a free `fn`",
        );
    }
    function
}

/// Statements that do not parse pass through as they are, up to their semicolon.
fn readable_statements(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Vec<Stmt>> {
    let mut statements = Vec::new();
    while !input.is_empty() {
        let mut tokens = TokenStream::new();
        let mut ended = false;
        while !ended && !input.is_empty() {
            ended = input.peek(syn::Token![;]);
            tokens.extend([input.parse::<proc_macro2::TokenTree>()?]);
        }
        match Block::parse_within.parse2(tokens.clone()) {
            Ok(parsed) => statements.extend(parsed),
            Err(error) => {
                errors.push(error);
                statements.push(Stmt::Expr(Expr::Verbatim(tokens), None));
            }
        }
    }
    Ok(statements)
}
