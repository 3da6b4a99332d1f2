//! Type parameters. The export type mentions each, so each needs a name and must be `'static`.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span};
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Generics, Pat, PatType, Path, PathArguments, ReturnType, Type, TypeImplTrait, TypeParamBound,
    parse_quote,
};

use super::nvalue::is_nvalue;
use crate::names;
use crate::term::Kind;

/// A parameter that takes aggregate functions as well as plain ones.
#[derive(Clone)]
pub(crate) struct FunctionParameter {
    pub(crate) result: Box<Type>,
    pub(crate) result_kind: Kind,
    /// The type that says whether the function passed is self-stabilising.
    pub(crate) mark: proc_macro2::TokenStream,
    /// Written `impl AggregateFn`, so the body may not treat it as plain.
    pub(crate) declared_aggregate: bool,
}

/// Turns each `impl Trait` in a parameter into a type parameter named after it.
pub(super) fn name_impl_traits(
    declaration: &mut PatType,
    generics: &mut Generics,
    plain_parameters: &BTreeSet<String>,
    runtime: &Path,
) -> Option<FunctionParameter> {
    let name = match &*declaration.pat {
        Pat::Ident(pattern) => Some(names::text(&pattern.ident)),
        _ => None,
    };
    let mut namer = Namer {
        stem: format!(
            "{}Impl",
            names::camel_case(name.as_deref().unwrap_or("parameter"))
        ),
        generics,
    };
    let function = match (name, impl_trait_of(&mut declaration.ty)) {
        (Some(name), Some(written)) => {
            namer.generalise(written, plain_parameters.contains(&name), runtime)
        }
        _ => None,
    };
    namer.visit_type_mut(&mut declaration.ty);
    function
}

pub(super) fn bound_by_static(generics: &mut Generics) {
    let bounded_later: BTreeSet<String> = (generics.where_clause.iter())
        .flat_map(|clause| &clause.predicates)
        .filter_map(|predicate| match predicate {
            syn::WherePredicate::Type(predicate) => {
                Some(quote::ToTokens::to_token_stream(&predicate.bounded_ty).to_string())
            }
            _ => None,
        })
        .collect();
    // Each bound goes beside the user's, since clippy objects to bounds in two places.
    let mut later = Vec::new();
    for parameter in generics.type_params_mut() {
        let name = &parameter.ident;
        if parameter.bounds.is_empty() && bounded_later.contains(&name.to_string()) {
            later.push(name.clone());
        } else {
            parameter.bounds.push(parse_quote!('static));
        }
    }
    for name in later {
        generics
            .make_where_clause()
            .predicates
            .push(parse_quote!(#name: 'static));
    }
}

/// The type with `_` for each `impl Trait`, as a closure's signature needs it.
pub(crate) fn without_impl_trait(written: &Type) -> Type {
    struct Eraser;

    impl VisitMut for Eraser {
        fn visit_type_mut(&mut self, written: &mut Type) {
            match written {
                Type::ImplTrait(_) => *written = parse_quote!(_),
                _ => visit_mut::visit_type_mut(self, written),
            }
        }
    }

    let mut erased = written.clone();
    Eraser.visit_type_mut(&mut erased);
    erased
}

fn impl_trait_of(written: &mut Type) -> Option<&mut TypeImplTrait> {
    match written {
        Type::ImplTrait(bounds) => Some(bounds),
        Type::Group(group) => impl_trait_of(&mut group.elem),
        Type::Paren(paren) => impl_trait_of(&mut paren.elem),
        Type::Reference(reference) => impl_trait_of(&mut reference.elem),
        _ => None,
    }
}

struct Namer<'g> {
    stem: String,
    generics: &'g mut Generics,
}

impl Namer<'_> {
    fn fresh(&self, suffix: &str) -> Ident {
        let mut name = format!(
            "{}{suffix}",
            self.stem.trim_start_matches(|c: char| c.is_numeric())
        );
        while self
            .generics
            .type_params()
            .any(|parameter| parameter.ident == name)
        {
            name.push('X');
        }
        Ident::new(&name, Span::call_site())
    }

    /// Rewrites `Fn(A) -> B` as `Fn(A) -> R` with `R: Gives<B>`.
    fn generalise(
        &mut self,
        written: &mut TypeImplTrait,
        used_as_plain: bool,
        runtime: &Path,
    ) -> Option<FunctionParameter> {
        let path = written.bounds.iter_mut().find_map(|bound| match bound {
            TypeParamBound::Trait(bound) => {
                let last = bound.path.segments.last()?;
                matches!(last.arguments, PathArguments::Parenthesized(_)).then_some(&mut bound.path)
            }
            _ => None,
        })?;
        let last = path.segments.last_mut()?;
        let declared_aggregate = last.ident == "AggregateFn";
        let is_fn = ["Fn", "FnMut", "FnOnce"]
            .iter()
            .any(|name| last.ident == name);
        let PathArguments::Parenthesized(arguments) = &mut last.arguments else {
            return None;
        };
        let result: Type = match &arguments.output {
            ReturnType::Default => parse_quote!(()),
            ReturnType::Type(_, result) => (**result).clone(),
        };
        if !declared_aggregate && (!is_fn || used_as_plain || must_stay_as_written(&result)) {
            return None;
        }

        let (returned, how) = (self.fresh("Result"), self.fresh("How"));
        arguments.output = parse_quote!(-> #returned);
        let parameters = &mut self.generics.params;
        parameters.push(parse_quote!(#returned: #runtime::__private::Gives<#result, #how>));
        parameters.push(parse_quote!(#how));
        if declared_aggregate {
            // The name stays, as a bound that every type meets, so that it resolves and has hover.
            let call = std::mem::take(&mut last.arguments);
            written.bounds.push(parse_quote!(::core::ops::Fn #call));
            written.bounds.push(parse_quote!(::core::clone::Clone));
        }
        let result_kind = if is_nvalue(&result) {
            Kind::Neighbouring
        } else {
            Kind::Local
        };
        Some(FunctionParameter {
            mark: quote::quote!(#returned::Mark),
            result: Box::new(result),
            result_kind,
            declared_aggregate,
        })
    }
}

/// A result that borrows has no one type, and one that is a `Call` is aggregate already.
fn must_stay_as_written(result: &Type) -> bool {
    struct Finder(bool);

    impl Visit<'_> for Finder {
        fn visit_type_reference(&mut self, _: &syn::TypeReference) {
            self.0 = true;
        }
        fn visit_lifetime(&mut self, _: &syn::Lifetime) {
            self.0 = true;
        }
        fn visit_ident(&mut self, ident: &Ident) {
            self.0 |= ident == "Call";
        }
    }

    let mut finder = Finder(false);
    finder.visit_type(result);
    finder.0
}

impl VisitMut for Namer<'_> {
    fn visit_type_mut(&mut self, written: &mut Type) {
        visit_mut::visit_type_mut(self, written);
        if let Type::ImplTrait(TypeImplTrait { bounds, .. }) = written {
            let name = self.fresh("");
            self.generics.params.push(parse_quote!(#name: #bounds));
            *written = parse_quote!(#name);
        }
    }
}
