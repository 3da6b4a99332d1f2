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
use crate::signature::{FunctionParameter, Signature, generic_names};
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
    let inner = written
        .attrs
        .iter()
        .filter(|attribute| !is_outer(attribute));
    let inline = attribute_named(written, "inline");
    let default_inline = inline.is_none().then(|| quote!(#[inline]));
    let body_inline = inline.map_or(quote!(#[inline(always)]), ToTokens::to_token_stream);

    let mut exports = emitter.exports.declare_table();
    let (parameters, bindings) = parameters(signature);
    let mut body = emitter.scope(scope, &bindings);
    if emitter.is_recursive() {
        exports.extend(emitter.declare_knot());
        body = emitter.tie_recursion(&parameters, &body);
    }
    let (renamed, parameters) = parameters.split_at(signature.renames_receiver.into());
    let mut receiver = TokenStream::new();
    if let Some(this) = &signature.receiver {
        let this = syn::Token![self](names::start_of(this.self_token.span));
        match renamed {
            [PatType { pat, .. }] => receiver = quote!(let #pat = #this;),
            // A closure would take only the fields that it names, and the rest would end too soon.
            _ => body = quote!({ let _ = &#this; #body }),
        }
    }

    // As expressions, the errors also stop rustc from guessing at the types that they left open.
    let (warnings, errors) = (errors.to_warnings(), errors.to_compile_errors());
    let function = signature.full_name();
    let (beside, inside) = emitter.check_own_name(scope, written);
    let block = quote_spanned! {Span::mixed_site()=>
        {
            #(#inner)*
            use #runtime::__private::{self as __xc, traits::*};
            #exports
            #inside
            #(let () = #errors;)*
            #(#warnings)*
            #receiver
            __xc::body(#body_inline move |site| #body).defer(#function)
        }
    };
    // With the user's braces, rustc takes the function for the user's and lints it.
    let block = with_spans(block, |_| written.block.brace_token.span.join());
    let heading = heading(written, signature, parameters, runtime);
    quote!(#beside #default_inline #heading #block)
}

/// A trait's function that has no body.
pub(crate) fn declaration(
    written: &ItemFn,
    signature: &Signature,
    runtime: &Path,
    errors: &Errors,
) -> TokenStream {
    let parameters = signature
        .parameters
        .iter()
        .map(|parameter| parameter.declaration.clone());
    let heading = heading(written, signature, &Vec::from_iter(parameters), runtime);
    let errors = errors.to_compile_errors();
    quote!(#(#errors)* #heading;)
}

/// All that comes before the body.
fn heading(
    written: &ItemFn,
    signature: &Signature,
    parameters: &[PatType],
    runtime: &Path,
) -> TokenStream {
    let outer = written.attrs.iter().filter(|attribute| is_outer(attribute));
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
    let must_use =
        attribute_named(written, "must_use").map(|_| quote!(#[allow(clippy::double_must_use)]));
    // An export captures no lifetime of the `impl`.
    let narrower = signature
        .is_associated()
        .then(|| quote!(#[allow(refining_impl_trait)]));
    let mut receiver = signature.receiver.clone();
    if let (Some(receiver), true) = (&mut receiver, signature.renames_receiver) {
        receiver.mutability = None;
    }
    let (receiver, mut parenthesised) = (receiver.into_iter(), TokenStream::new());
    written
        .sig
        .paren_token
        .surround(&mut parenthesised, |tokens| {
            tokens.extend(quote!(#(#receiver,)* #(#parameters),*))
        });
    let (visibility, fn_token, name) = (&written.vis, written.sig.fn_token, &signature.name);
    let (generics, where_clause) = (&signature.generics, &signature.generics.where_clause);
    let result = result_type(signature, runtime);
    quote! {
        #(#outer)* #proof #must_use #narrower
        #visibility #fn_token #name #generics #parenthesised -> #result #where_clause
    }
}

fn is_outer(attribute: &Attribute) -> bool {
    matches!(attribute.style, AttrStyle::Outer)
}

fn attribute_named<'f>(function: &'f ItemFn, name: &str) -> Option<&'f Attribute> {
    let mut outer = function
        .attrs
        .iter()
        .filter(|attribute| is_outer(attribute));
    outer.find(|attribute| attribute.path().is_ident(name))
}

/// The parameters under plain names, and the statements that bind the user's patterns to them. Bound
/// inside the body, they get the same borrow errors as in a plain function, and are dropped alike.
fn parameters(signature: &Signature) -> (Vec<PatType>, TokenStream) {
    let mut bindings = TokenStream::new();
    let mut parameters = Vec::new();
    for (index, parameter) in signature.parameters.iter().enumerate() {
        let PatType { attrs, pat, ty, .. } = &parameter.declaration;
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
            bindings.extend(quote!(let () = #question;));
        }
        if whole.is_none() {
            // What the pattern leaves behind lives as long as the body, as in a plain function.
            bindings.extend(quote!(#[allow(unused_mut)] let mut #name = #name;));
        }
        let allow = (whole != Some(&name)).then(|| quote!(#[allow(let_underscore_lock, clippy::no_effect_underscore_binding, clippy::toplevel_ref_arg)]));
        bindings.extend(quote!(#(#attrs)* #allow let #pat = #name;));
        parameters.push(PatType {
            attrs: Vec::new(),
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
    let outer = signature
        .enclosing
        .iter()
        .flat_map(|outer| &outer.parameters);
    let outer = outer.filter_map(|name| name.parse::<TokenStream>().ok());
    let captured = outer.chain(generic_names(&signature.generics).map(ToTokens::to_token_stream));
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
    // Where a call is taken for its result, rustc then shows the attribute.
    let runtime = with_spans(runtime.to_token_stream(), |_| Span::call_site());
    quote! {
        #runtime::Call<
            impl #runtime::Aggregate<Output = #result, Export = impl #runtime::Export + use<#(#captured),*>>
                + #runtime::NeedsAggregateOnCaller
            #marks
        >
    }
}
