//! `F: Fn(A) -> B`, rewritten to take aggregate functions too. Wherever a caller may write a turbofish, it
//! adds no type parameter.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{
    FnArg, GenericArgument, Generics, Lifetime, PatType, Path, PathArguments, Type, TypeParamBound,
    WherePredicate, parse_quote,
};

use super::generic_names;
use super::generics::{Bounds, FunctionBound, FunctionParameter, Namer};
use crate::names;

/// The most parameters that the runtime's `Function` has an impl for.
const MOST_PARAMETERS: usize = 4;

/// Rewrites the bound of the type of `declaration`, if that is a type parameter which stands for this function alone.
pub(super) fn generalise(
    declaration: &PatType,
    written: &syn::Signature,
    generics: &mut Generics,
    outer: &[String],
    must_be_plain: bool,
    runtime: &Path,
) -> Option<FunctionParameter> {
    let name = bare_name(&declaration.ty)?;
    let types = written.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(other) => Some(&other.ty),
        FnArg::Receiver(_) => None,
    });
    let output = &written.output;
    let all_bounds = written
        .generics
        .type_params()
        .map(|parameter| &parameter.bounds);
    let clauses = written
        .generics
        .where_clause
        .iter()
        .flat_map(|clause| &clause.predicates);
    let clause_bounds = clauses.filter_map(|predicate| match predicate {
        WherePredicate::Type(predicate) => Some(&predicate.bounds),
        _ => None,
    });
    let uses = words(quote!(#(#types)* #output #(#all_bounds)* #(#clause_bounds)*));
    if uses.iter().filter(|word| *word == name).count() != 1 {
        return None;
    }

    let mut changed = generics.clone();
    let bounds = bounds_of(&mut changed, name)
        .find_map(|bounds| Some((FunctionBound::among(bounds)?, bounds)));
    let (bound, bounds) = bounds?;
    // A closure would no longer be told what to coerce its result to.
    let is_coerced = words(bound.result.to_token_stream())
        .iter()
        .any(|word| word == "dyn" || word == "fn");
    if is_coerced || !bound.may_be_aggregate(must_be_plain) {
        return None;
    }
    // The other way names the arguments' types, in which a user's may hide a lifetime.
    let inputs = &bound.inputs;
    let inputs = quote!(#(#inputs)*);
    if generic_names(&written.generics).count() == 1
        && words(inputs.clone()).iter().any(names::is_capitalised)
    {
        let mut added = Generics::default();
        let parameter = Namer {
            stem: format!("{name}Impl"),
            generics: &mut added,
        }
        .generalise(bound, bounds, runtime);
        changed.params.extend(added.params);
        *generics = changed;
        return Some(parameter);
    }
    let proof = no_call(&bound.result, generics, outer)
        .or(bound.declared_aggregate.then_some("IfClone"))?;
    if bound.inputs.len() > MOST_PARAMETERS || inputs.to_string().replace("'_", "").contains('\'') {
        return None;
    }
    let mut inputs = bound.inputs.clone();
    inputs
        .iter_mut()
        .for_each(|input| Outliving.visit_type_mut(input));
    let (function, proof) = (
        quote!(#runtime::__private::Function<(#(#inputs,)*)>),
        names::local(proof),
    );
    let (returned, result) = (quote!(<#name as #function>::Result), &bound.result);
    let gives = quote!(#runtime::__private::Gives<#result, (), #runtime::__private::#proof>);
    bounds.push(parse_quote!(#function));
    let parameter = bound.returning(&returned, quote!(<#returned as #gives>::Mark), bounds);
    changed
        .make_where_clause()
        .predicates
        .push(parse_quote!(#returned: #gives));
    *generics = changed;
    Some(parameter)
}

/// `F`, of `F` or `&F`.
fn bare_name(written: &Type) -> Option<&Ident> {
    match written {
        Type::Group(group) => bare_name(&group.elem),
        Type::Reference(reference) => bare_name(&reference.elem),
        Type::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

fn bounds_of<'g>(generics: &'g mut Generics, name: &Ident) -> impl Iterator<Item = &'g mut Bounds> {
    let inline = generics
        .params
        .iter_mut()
        .filter_map(move |parameter| match parameter {
            syn::GenericParam::Type(parameter) if parameter.ident == *name => {
                Some(&mut parameter.bounds)
            }
            _ => None,
        });
    let clauses = generics
        .where_clause
        .iter_mut()
        .flat_map(|clause| &mut clause.predicates);
    inline.chain(clauses.filter_map(move |predicate| match predicate {
        WherePredicate::Type(predicate) if bare_name(&predicate.bounded_ty) == Some(name) => {
            Some(&mut predicate.bounds)
        }
        _ => None,
    }))
}

/// Which trait shows that a `result` is no call, if one evidently does.
fn no_call(result: &Type, generics: &Generics, outer: &[String]) -> Option<&'static str> {
    let mut generics = generics.clone();
    let names: Vec<_> = generics
        .type_params()
        .map(|parameter| parameter.ident.clone())
        .collect();
    let is_concrete = words(result.to_token_stream()).iter().all(|word| {
        !names.contains(word)
            && !outer.contains(&word.to_string())
            && word != "NValue"
            && word != "Self"
    });
    let cloneable = names.iter().filter(|name| {
        let bounds =
            bounds_of(&mut generics, name).flat_map(|bounds| words(bounds.to_token_stream()));
        { bounds }.any(|word| word == "Clone" || word == "Copy" || word == "Message")
    });
    match is_concrete {
        true => Some("IfUnpin"),
        false => is_cloneable(result, &cloneable.collect()).then_some("IfClone"),
    }
}

fn is_cloneable(written: &Type, parameters: &BTreeSet<&Ident>) -> bool {
    match written {
        Type::Group(group) => is_cloneable(&group.elem, parameters),
        Type::Array(array) => is_cloneable(&array.elem, parameters),
        Type::Tuple(tuple) => tuple
            .elems
            .iter()
            .all(|part| is_cloneable(part, parameters)),
        Type::Path(path) if path.path.segments.len() == 1 => {
            let syn::PathSegment { ident, arguments } = &path.path.segments[0];
            match arguments {
                PathArguments::AngleBracketed(inner) => {
                    ["Option", "Vec", "NValue"]
                        .iter()
                        .any(|known| ident == known)
                        && matches!(inner.args.first(), Some(GenericArgument::Type(inner)) if is_cloneable(inner, parameters))
                }
                _ => parameters.contains(ident) || names::is_primitive(ident),
            }
        }
        _ => false,
    }
}

fn words(tokens: TokenStream) -> Vec<Ident> {
    let each = tokens.into_iter().flat_map(|token| match token {
        TokenTree::Group(group) => words(group.stream()),
        TokenTree::Ident(word) => vec![word],
        _ => Vec::new(),
    });
    each.collect()
}

/// Makes elided lifetimes `'static`. The result is the same for any, since it borrows nothing.
struct Outliving;

impl VisitMut for Outliving {
    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime = Some(parse_quote!('static));
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        *lifetime = parse_quote!('static);
    }

    // These bind their own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
    fn visit_type_param_bound_mut(&mut self, _: &mut TypeParamBound) {}
}
