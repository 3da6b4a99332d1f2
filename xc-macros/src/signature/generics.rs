//! Type parameters. The export type mentions each, so each needs a name and must be `'static`.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Generics, PatType, Path, PathArguments, Token, Type, TypeImplTrait, TypeParamBound, parse_quote,
};

use super::nvalue::is_nvalue;
use crate::names;
use crate::term::Kind;

pub(super) type Bounds = Punctuated<TypeParamBound, Token![+]>;

/// A parameter that takes aggregate functions as well as plain ones.
#[derive(Clone)]
pub(crate) struct FunctionParameter {
    pub(crate) result: Box<Type>,
    pub(crate) result_kind: Kind,
    /// The type that says whether the function passed is self-stabilising.
    pub(crate) mark: TokenStream,
    /// Written `impl AggregateFn`, so the body may not treat it as plain.
    pub(crate) declared_aggregate: bool,
}

/// `Fn(A) -> B`, or the like.
pub(super) struct FunctionBound {
    position: usize,
    pub(super) inputs: Vec<Type>,
    pub(super) result: Type,
    pub(super) declared_aggregate: bool,
}

impl FunctionBound {
    pub(super) fn among(bounds: &Bounds) -> Option<Self> {
        bounds.iter().enumerate().find_map(|(position, bound)| {
            let TypeParamBound::Trait(bound) = bound else {
                return None;
            };
            let last = bound.path.segments.last()?;
            let PathArguments::Parenthesized(arguments) = &last.arguments else {
                return None;
            };
            let is_known = ["Fn", "FnMut", "FnOnce", "AggregateFn"]
                .iter()
                .any(|name| last.ident == name);
            is_known.then(|| Self {
                position,
                inputs: arguments
                    .inputs
                    .iter()
                    .map(|input| input.ty.clone())
                    .collect(),
                result: super::result_of(&arguments.output),
                declared_aggregate: last.ident == "AggregateFn",
            })
        })
    }

    pub(super) fn may_be_aggregate(&self, must_be_plain: bool) -> bool {
        self.declared_aggregate || !(must_be_plain || must_stay_as_written(&self.result))
    }

    /// Makes the function in `bounds` return another type, which gives the declared one.
    pub(super) fn returning(
        self,
        returned: &impl ToTokens,
        mark: TokenStream,
        bounds: &mut Bounds,
    ) -> FunctionParameter {
        if let TypeParamBound::Trait(bound) = &mut bounds[self.position]
            && let Some(last) = bound.path.segments.last_mut()
            && let PathArguments::Parenthesized(arguments) = &mut last.arguments
        {
            arguments.output = parse_quote!(-> #returned);
            if self.declared_aggregate {
                // The name stays, as a bound that every type meets, so that it resolves and has hover.
                let call = std::mem::take(&mut last.arguments);
                bounds.push(parse_quote!(::core::ops::Fn #call));
                bounds.push(parse_quote!(::core::clone::Clone));
            }
        }
        FunctionParameter {
            mark,
            result_kind: if is_nvalue(&self.result) {
                Kind::Neighbouring
            } else {
                Kind::Local
            },
            result: Box::new(self.result),
            declared_aggregate: self.declared_aggregate,
        }
    }
}

/// Turns each `impl Trait` in a parameter into a type parameter named after it.
pub(super) fn name_impl_traits(
    declaration: &mut PatType,
    name: Option<&str>,
    generics: &mut Generics,
    must_be_plain: bool,
    runtime: &Path,
) -> Option<FunctionParameter> {
    let mut namer = Namer {
        stem: format!("{}Impl", names::camel_case(name.unwrap_or("parameter"))),
        generics,
    };
    let written = name.and(impl_trait_of(&mut declaration.ty));
    let function = written.and_then(|TypeImplTrait { bounds, .. }| {
        let bound =
            FunctionBound::among(bounds).filter(|bound| bound.may_be_aggregate(must_be_plain))?;
        Some(namer.generalise(bound, bounds, runtime))
    });
    namer.visit_type_mut(&mut declaration.ty);
    function
}

pub(super) fn bound_by_static(generics: &mut Generics) {
    let bounded_later: BTreeSet<String> = (generics.where_clause.iter())
        .flat_map(|clause| &clause.predicates)
        .filter_map(|predicate| match predicate {
            syn::WherePredicate::Type(predicate) => {
                Some(predicate.bounded_ty.to_token_stream().to_string())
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

pub(super) struct Namer<'g> {
    pub(super) stem: String,
    pub(super) generics: &'g mut Generics,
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
    pub(super) fn generalise(
        &mut self,
        bound: FunctionBound,
        bounds: &mut Bounds,
        runtime: &Path,
    ) -> FunctionParameter {
        let (returned, how, result) = (self.fresh("Result"), self.fresh("How"), &bound.result);
        let parameters = &mut self.generics.params;
        parameters.push(parse_quote!(#returned: #runtime::__private::Gives<#result, #how>));
        parameters.push(parse_quote!(#how));
        bound.returning(&returned, quote!(#returned::Mark), bounds)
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
