//! The function around a compiled body.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{AttrStyle, Attribute, GenericParam, ItemFn, Path};

use super::Emitter;
use crate::align::Layout;
use crate::errors::Errors;
use crate::names::glue;
use crate::signature::Signature;
use crate::term::{Kind, Scope};
use crate::warnings::Warning;

pub(crate) fn function(
    written: &ItemFn,
    signature: &Signature,
    scope: &Scope,
    layout: &Layout,
    runtime: &Path,
    errors: &Errors,
    warnings: &[Warning],
) -> TokenStream {
    let mut emitter = Emitter {
        layout,
        signature,
        exchanges: Vec::new(),
    };
    let (outer, inner): (Vec<&Attribute>, _) = written
        .attrs
        .iter()
        .partition(|attribute| matches!(attribute.style, AttrStyle::Outer));
    let has = |name| {
        outer
            .iter()
            .find(|attribute| attribute.path().is_ident(name))
    };
    let default_inline = has("inline").is_none().then(|| quote!(#[inline]));
    let body_inline = has("inline").map_or(quote!(#[inline]), ToTokens::to_token_stream);
    let must_use = has("must_use").map(|_| quote!(#[allow(clippy::double_must_use)]));

    let (visibility, fn_token, name) = (&written.vis, written.sig.fn_token, &signature.name);
    let (generics, where_clause) = (&signature.generics, &signature.generics.where_clause);
    let result = result_type(signature, runtime);
    let exports = emitter.exports();
    let body = emitter.scope(scope);
    let (parameters, body) = if emitter.is_recursive() {
        emitter.tie_recursion(&body)
    } else {
        let declarations = signature
            .parameters
            .iter()
            .map(|parameter| &parameter.declaration);
        (quote!(#(#declarations),*), body)
    };
    let mut parenthesised = TokenStream::new();
    written
        .sig
        .paren_token
        .surround(&mut parenthesised, |tokens| tokens.extend(parameters));

    // As expressions, the errors also stop rustc from guessing at the types that they left open.
    let errors = errors.to_compile_errors();
    let warnings = warnings.iter().map(|Warning { item, span }| {
        let item = Ident::new(item, glue(*span));
        quote_spanned!(glue(*span)=> let () = __xc::warning::#item;)
    });
    let block = quote_spanned! {Span::mixed_site()=>
        {
            #(#inner)*
            use #runtime::__private::{self as __xc, SortOther as _, SortSpecial as _};
            #exports
            #(let () = #errors;)*
            #(#warnings)*
            __xc::defer(#body_inline move |site| #body)
        }
    };
    let block = with_span(block, written.block.brace_token.span.join());
    quote! {
        #(#outer)* #default_inline #must_use
        #visibility #fn_token #name #generics #parenthesised -> #result #where_clause #block
    }
}

/// The export captures the type parameters and no lifetime, so it outlives borrowed arguments.
fn result_type(signature: &Signature, runtime: &Path) -> TokenStream {
    let result = &signature.result;
    let captured = signature
        .generics
        .params
        .iter()
        .filter_map(|parameter| match parameter {
            GenericParam::Type(parameter) => Some(&parameter.ident),
            GenericParam::Const(parameter) => Some(&parameter.ident),
            GenericParam::Lifetime(_) => None,
        });
    let returns = (signature.result_kind == Kind::Neighbouring)
        .then(|| quote!(, #runtime::NeighbouringResult));
    let opaque = quote_spanned!(Span::call_site().located_at(signature.name.span())=> impl);
    quote! {
        #runtime::Call<
            #opaque #runtime::Aggregate<Output = #result, Export = #opaque #runtime::Export + use<#(#captured),*>>
            #returns
        >
    }
}

/// Keeps the user's braces, so that rustc takes the function for the user's and lints it.
fn with_span(block: TokenStream, span: Span) -> TokenStream {
    let respanned = block.into_iter().map(|mut token| {
        token.set_span(span);
        token
    });
    respanned.collect()
}
