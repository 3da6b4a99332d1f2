//! Reads a function's signature, and rewrites its generics so that the export type can name them.

pub(crate) mod conditions;
mod function_bounds;
mod generics;
mod nvalue;
pub(crate) mod receiver;

use std::collections::BTreeSet;

use proc_macro2::Ident;
use syn::spanned::Spanned;
use syn::{
    FnArg, GenericParam, Generics, Pat, PatType, Path, Receiver, ReturnType, Safety, Type,
    parse_quote,
};

pub(crate) use self::generics::{FunctionParameter, without_impl_trait};
pub(crate) use self::nvalue::{kind_of, mentions_nvalue};
use crate::errors::Errors;
use crate::names;
use crate::options::Stability;
use crate::source::{Container, Enclosing};
use crate::term::Kind;

pub(crate) struct Signature {
    pub(crate) name: Ident,
    pub(crate) generics: Generics,
    pub(crate) enclosing: Option<Enclosing>,
    /// The functions through which it calls itself.
    pub(crate) cycle: Vec<String>,
    pub(crate) receiver: Option<Receiver>,
    /// The first parameter is the receiver under another name, and no part of the signature.
    pub(crate) renames_receiver: bool,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) result: Type,
    pub(crate) result_kind: Kind,
    pub(crate) stability: Stability,
    pub(crate) is_from_xc: bool,
}

pub(crate) struct Parameter {
    pub(crate) declaration: PatType,
    pub(crate) kind: Kind,
    /// Set if it is a function that may be aggregate.
    pub(crate) function: Option<FunctionParameter>,
}

/// What is known of a function before its signature is read.
pub(crate) struct Setting<'a> {
    pub(crate) enclosing: Option<Enclosing>,
    /// The functions through which it calls itself.
    pub(crate) cycle: Vec<String>,
    pub(crate) renamed_receiver: Option<PatType>,
    pub(crate) stability: Stability,
    pub(crate) is_from_xc: bool,
    pub(crate) runtime: &'a Path,
}

impl Signature {
    pub(crate) fn read(
        written: &syn::Signature,
        setting: &Setting<'_>,
        plain_parameters: &BTreeSet<String>,
        errors: &mut Errors,
    ) -> Self {
        check_qualifiers(written, errors);
        let (runtime, enclosing) = (setting.runtime, setting.enclosing.as_ref());
        // A trait and its impls must agree, whatever their bodies do.
        let is_shared = enclosing.is_some_and(|outer| outer.container != Container::Impl);
        let outer = enclosing.map_or(&[][..], |outer| &outer.parameters);
        let mut generics = written.generics.clone();
        let mut parameters = Vec::new();
        let typed = written.inputs.iter().filter_map(|input| match input {
            FnArg::Receiver(_) => None,
            FnArg::Typed(declaration) => Some(declaration),
        });
        for mut declaration in setting.renamed_receiver.iter().chain(typed).cloned() {
            let kind = kind_of(&declaration.ty, errors);
            let name = match &*declaration.pat {
                Pat::Ident(pattern) => Some(names::text(&pattern.ident)),
                _ => None,
            };
            let is_plain = is_shared
                || name
                    .as_ref()
                    .is_none_or(|name| plain_parameters.contains(name));
            let function = function_bounds::generalise(
                &declaration,
                written,
                &mut generics,
                outer,
                is_plain,
                runtime,
            )
            .or_else(|| {
                generics::name_impl_traits(
                    &mut declaration,
                    name.as_deref(),
                    &mut generics,
                    is_plain,
                    runtime,
                )
            });
            // The body may pass such a function on, so its mark cannot wait for the caller.
            if let (
                Stability::Checked,
                Some(FunctionParameter {
                    mark,
                    declared_aggregate: true,
                    ..
                }),
            ) = (&setting.stability, &function)
            {
                let predicates = &mut generics.make_where_clause().predicates;
                predicates.push(parse_quote!(#mark: #runtime::__private::Recovers));
            }
            parameters.push(Parameter {
                declaration,
                kind,
                function,
            });
        }
        generics::bound_by_static(&mut generics);
        let result = result_of(&written.output);
        Self {
            name: written.ident.clone(),
            generics,
            enclosing: setting.enclosing.clone(),
            cycle: setting.cycle.clone(),
            receiver: written.receiver().cloned(),
            renames_receiver: setting.renamed_receiver.is_some(),
            parameters,
            stability: setting.stability.clone(),
            is_from_xc: setting.is_from_xc,
            result_kind: kind_of(&result, errors),
            result,
        }
    }

    /// Whether it is known to be in an `impl` or a trait, where its bare name means another function.
    pub(crate) fn is_associated(&self) -> bool {
        self.enclosing.is_some() || self.receiver.is_some()
    }

    /// Its name in layouts and fingerprints. That of an associated function with no `self` is bare in
    /// frames that are already stored.
    pub(crate) fn full_name(&self) -> String {
        let name = names::text(&self.name);
        match &self.enclosing {
            Some(Enclosing {
                container,
                name: Some(owner),
                ..
            }) if self.receiver.is_some() || *container != Container::Impl => {
                format!("{owner}::{name}")
            }
            _ => name,
        }
    }
}

/// The names of the type and const parameters.
pub(crate) fn generic_names(generics: &Generics) -> impl Iterator<Item = &Ident> {
    generics
        .params
        .iter()
        .filter_map(|parameter| match parameter {
            GenericParam::Type(parameter) => Some(&parameter.ident),
            GenericParam::Const(parameter) => Some(&parameter.ident),
            GenericParam::Lifetime(_) => None,
        })
}

fn result_of(output: &ReturnType) -> Type {
    match output {
        ReturnType::Default => parse_quote!(()),
        ReturnType::Type(_, result) => (**result).clone(),
    }
}

fn check_qualifiers(written: &syn::Signature, errors: &mut Errors) {
    let unsafety = match &written.safety {
        Safety::Unsafe(token) => Some(token.span),
        _ => None,
    };
    let qualifiers = [
        (
            "const",
            written.constness.map(|token| token.span),
            "it runs in a round, on a device",
        ),
        (
            "async",
            written.asyncness.map(|token| token.span),
            "a round runs to its end without waiting",
        ),
        ("unsafe", unsafety, "its body runs later than its call"),
        (
            "extern",
            written.abi.as_ref().map(|abi| abi.extern_token.span()),
            "only a round can run it",
        ),
    ];
    for (keyword, span, reason) in qualifiers {
        if let Some(span) = span {
            errors.report(
                span,
                format!("an aggregate function cannot be `{keyword}`: {reason}"),
                format!("remove `{keyword}`, and do that work in a plain function"),
            );
        }
    }
    if names::is_capitalised(&written.ident) {
        errors.report(
            written.ident.span(),
            "a call of this function would be taken for a constructor, and would not run",
            "start its name with a lower-case letter",
        );
    }
}
