//! The function around a compiled body.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{AttrStyle, Attribute, ItemFn, Pat, PatType, Path, Type, parse_quote};

use super::{Emitter, Exports, type_name};
use crate::align::Layout;
use crate::errors::Errors;
use crate::names::{self, with_spans};
use crate::options::Stability;
use crate::questions::Question;
use crate::rules::Findings;
use crate::signature::{FunctionParameter, Signature};
use crate::term::{Kind, Scope};

pub(crate) fn function(
    written: &ItemFn,
    signature: &Signature,
    scope: &Scope,
    layout: &Layout,
    findings: &Findings,
    runtime: &Path,
    errors: &Errors,
) -> TokenStream {
    let mut emitter = Emitter {
        layout,
        exports: &Exports::of(layout, type_name(signature, "")),
        signature,
        exchanges: Vec::new(),
        findings,
        copy: None,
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
    let mut exports = emitter.exports.declare_table();
    let (parameters, bindings) = parameters(signature);
    let mut body = emitter.scope(scope, &bindings);
    if emitter.is_recursive() {
        exports.extend(emitter.declare_knot());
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
    let (warnings, errors) = (errors.to_warnings(), errors.to_compile_errors());
    let function = names::text(name);
    let (beside, inside) = emitter.check_own_name(scope, written);
    let block = quote_spanned! {Span::mixed_site()=>
        {
            #(#inner)*
            use #runtime::__private::{self as __xc, DeferBroken as _, DeferIfAggregate as _, MadeNoCall as _, MadeTheCall as _, NoSnapshot as _, Otherwise as _, Overloaded as _, SortOther as _, SortSpecial as _};
            #exports
            #inside
            #(let () = #errors;)*
            #(#warnings)*
            __xc::body(#body_inline move |site| #body).defer(#function)
        }
    };
    // With the user's braces, rustc takes the function for the user's and lints it.
    let block = with_spans(block, |_| written.block.brace_token.span.join());
    quote! {
        #beside
        #(#outer)* #proof #default_inline #must_use
        #visibility #fn_token #name #generics #parenthesised -> #result #where_clause #block
    }
}

/// The parameters under plain names, and the statements that bind the user's patterns to them. Bound
/// inside the body, they get the same borrow errors as in a plain function, and are dropped alike.
fn parameters(signature: &Signature) -> (Vec<PatType>, TokenStream) {
    let mut bindings = TokenStream::new();
    let mut parameters = Vec::new();
    for (index, parameter) in signature.parameters.iter().enumerate() {
        let PatType { attrs, pat, ty, .. } = &parameter.declaration;
        let conditions: Vec<_> = attrs
            .iter()
            .filter(|attribute| attribute.path().is_ident("cfg"))
            .collect();
        let whole = match &**pat {
            Pat::Ident(pattern) if pattern.by_ref.is_none() && pattern.subpat.is_none() => {
                Some(&pattern.ident)
            }
            _ => None,
        };
        let name = match whole {
            Some(name) if !names::text(name).starts_with('_') => name.clone(),
            _ => names::local(&format!("argument_{index}")),
        };
        if parameter.kind == Kind::Local && may_be_alias(ty, signature) {
            let question = Question::IsNeighbouring.about(&name, syn::spanned::Spanned::span(pat));
            bindings.extend(quote!(#(#conditions)* let () = #question;));
        }
        if whole.is_none() {
            // What the pattern leaves behind lives as long as the body, as in a plain function.
            bindings.extend(quote!(#(#conditions)* #[allow(unused_mut)] let mut #name = #name;));
        }
        let allow = (whole != Some(&name)).then(|| quote!(#[allow(let_underscore_lock, clippy::no_effect_underscore_binding, clippy::toplevel_ref_arg)]));
        bindings.extend(quote!(#(#attrs)* #allow let #pat = #name;));
        parameters.push(PatType {
            attrs: conditions.into_iter().cloned().collect(),
            pat: Box::new(parse_quote!(#name)),
            ty: ty.clone(),
            ..parameter.declaration.clone()
        });
    }
    (parameters, bindings)
}

/// Whether the type has a name that could stand for `NValue`.
fn may_be_alias(written: &Type, signature: &Signature) -> bool {
    match written {
        Type::Group(group) => may_be_alias(&group.elem, signature),
        Type::Paren(paren) => may_be_alias(&paren.elem, signature),
        Type::Reference(reference) => may_be_alias(&reference.elem, signature),
        Type::Path(path) => path.path.get_ident().is_none_or(|name| {
            !names::is_primitive(name)
                && signature
                    .generics
                    .type_params()
                    .all(|generic| generic.ident != *name)
        }),
        _ => matches!(written, Type::Macro(_)),
    }
}

/// The export captures the type parameters and no lifetime, so it outlives borrowed arguments.
fn result_type(signature: &Signature, runtime: &Path) -> TokenStream {
    let result = &signature.result;
    let captured = signature.generic_names();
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
