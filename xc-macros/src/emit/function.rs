//! The function around a compiled body.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{AttrStyle, Attribute, GenericParam, ItemFn, Pat, PatType, Path, parse_quote};

use super::Emitter;
use crate::align::Layout;
use crate::errors::Errors;
use crate::names::{self, glue, with_spans};
use crate::options::Stability;
use crate::signature::{FunctionParameter, Signature};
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
    let body_inline = has("inline").map_or(quote!(#[inline(always)]), ToTokens::to_token_stream);
    let must_use = has("must_use").map(|_| quote!(#[allow(clippy::double_must_use)]));

    let proof = match &signature.stability {
        Stability::Proved(citation) => {
            let note = format!(
                "Self-stabilising by proof, not by the compiler's check: {}",
                citation.value()
            );
            Some(quote!(#[doc = ""] #[doc = #note]))
        }
        _ => None,
    };

    let (visibility, fn_token, name) = (&written.vis, written.sig.fn_token, &signature.name);
    let (generics, where_clause) = (&signature.generics, &signature.generics.where_clause);
    let result = result_type(signature, runtime);
    let exports = emitter.exports();
    let (parameters, bindings) = parameters(signature);
    let mut body = emitter.scope(scope, &bindings);
    if emitter.is_recursive() {
        body = emitter.tie_recursion(&parameters, &body);
    }
    let mut parenthesised = TokenStream::new();
    written
        .sig
        .paren_token
        .surround(&mut parenthesised, |tokens| {
            tokens.extend(quote!(#(#parameters),*))
        });

    // As expressions, the errors also stop rustc from guessing at the types that they left open.
    let errors = errors.to_compile_errors();
    let warnings = warnings.iter().map(|Warning { item, span }| {
        let item = Ident::new(item, names::covering(*span));
        quote_spanned!(glue(*span)=> let () = __xc::warning::#item;)
    });
    let block = quote_spanned! {Span::mixed_site()=>
        {
            #(#inner)*
            use #runtime::__private::{self as __xc, DeferBroken as _, DeferIfAggregate as _, SortOther as _, SortSpecial as _};
            #exports
            #(let () = #errors;)*
            #(#warnings)*
            __xc::body(#body_inline move |site| #body).defer()
        }
    };
    // With the user's braces, rustc takes the function for the user's and lints it.
    let block = with_spans(block, |_| written.block.brace_token.span.join());
    quote! {
        #(#outer)* #proof #default_inline #must_use
        #visibility #fn_token #name #generics #parenthesised -> #result #where_clause #block
    }
}

/// The parameters under plain names, and the statements that bind the user's patterns to them. Bound
/// inside the body, they get the same borrow errors as in a plain function.
fn parameters(signature: &Signature) -> (Vec<PatType>, TokenStream) {
    let mut bindings = TokenStream::new();
    let mut parameters = Vec::new();
    for (index, parameter) in signature.parameters.iter().enumerate() {
        let PatType { attrs, pat, ty, .. } = &parameter.declaration;
        let name = match &**pat {
            Pat::Ident(pattern) if !names::text(&pattern.ident).starts_with('_') => {
                pattern.ident.clone()
            }
            _ => names::local(&format!("argument_{index}")),
        };
        let is_unused = matches!(&**pat, Pat::Ident(pattern) if pattern.ident != name);
        let allow = is_unused.then(|| quote!(#[allow(clippy::no_effect_underscore_binding)]));
        bindings.extend(quote!(#(#attrs)* #allow let #pat = #name;));
        let conditions = attrs
            .iter()
            .filter(|attribute| attribute.path().is_ident("cfg"));
        parameters.push(PatType {
            attrs: conditions.cloned().collect(),
            pat: Box::new(parse_quote!(#name)),
            ty: ty.clone(),
            ..parameter.declaration.clone()
        });
    }
    (parameters, bindings)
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
    let returns = match signature.result_kind {
        Kind::Local => quote!(, #runtime::LocalResult),
        Kind::Neighbouring => quote!(, #runtime::NeighbouringResult),
    };
    let marks = match (&signature.stability, signature.result_kind) {
        (Stability::Unclaimed, Kind::Local) => TokenStream::new(),
        (Stability::Unclaimed, _) => returns,
        _ => {
            let functions = signature
                .parameters
                .iter()
                .filter_map(|parameter| parameter.function.as_ref());
            let arguments = functions.fold(
                quote!(()),
                |rest, FunctionParameter { mark, .. }| quote!((#mark, #rest)),
            );
            quote!(#returns, #runtime::Stabilising<#arguments>)
        }
    };
    let span = Span::call_site().located_at(names::start_of(signature.name.span()));
    let runtime = with_spans(runtime.to_token_stream(), |_| span);
    quote_spanned! {span=>
        #runtime::Call<
            impl #runtime::Aggregate<Output = #result, Export = impl #runtime::Export + use<#(#captured),*>>
            #marks
        >
    }
}
