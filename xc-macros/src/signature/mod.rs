//! Reads a function's signature, and rewrites its generics so that the export type can name them.

mod generics;
mod nvalue;

use std::collections::BTreeSet;

use proc_macro2::Ident;
use syn::spanned::Spanned;
use syn::{FnArg, GenericParam, Generics, PatType, Path, ReturnType, Safety, Type, parse_quote};

pub(crate) use self::generics::{FunctionParameter, without_impl_trait};
pub(crate) use self::nvalue::{kind_of, mentions_nvalue};
use crate::errors::Errors;
use crate::names;
use crate::options::Stability;
use crate::term::Kind;

pub(crate) struct Signature {
    pub(crate) name: Ident,
    pub(crate) generics: Generics,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) result: Type,
    pub(crate) result_kind: Kind,
    pub(crate) stability: Stability,
}

pub(crate) struct Parameter {
    pub(crate) declaration: PatType,
    pub(crate) kind: Kind,
    /// Set if it is a function that may be aggregate.
    pub(crate) function: Option<FunctionParameter>,
}

impl Signature {
    pub(crate) fn read(
        written: &syn::Signature,
        stability: &Stability,
        plain_parameters: &BTreeSet<String>,
        runtime: &Path,
        errors: &mut Errors,
    ) -> Self {
        check_qualifiers(written, errors);
        let mut generics = written.generics.clone();
        let mut parameters = Vec::new();
        for input in &written.inputs {
            match input {
                FnArg::Receiver(receiver) => errors.report(
                    receiver.self_token.span,
                    "an aggregate function cannot be a method",
                    "make it a free function, with this value as an ordinary parameter",
                ),
                FnArg::Typed(declaration) => {
                    let kind = kind_of(&declaration.ty, errors);
                    let mut declaration = declaration.clone();
                    let function = generics::name_impl_traits(
                        &mut declaration,
                        &mut generics,
                        plain_parameters,
                        runtime,
                    );
                    // The body may pass such a function on, so its mark cannot wait for the caller.
                    if let (
                        Stability::Checked,
                        Some(FunctionParameter {
                            mark,
                            declared_aggregate: true,
                            ..
                        }),
                    ) = (stability, &function)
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
            }
        }
        generics::bound_by_static(&mut generics);
        let result = match &written.output {
            ReturnType::Default => parse_quote!(()),
            ReturnType::Type(_, result) => (**result).clone(),
        };
        Self {
            name: written.ident.clone(),
            generics,
            parameters,
            stability: stability.clone(),
            result_kind: kind_of(&result, errors),
            result,
        }
    }

    /// The names of the type and const parameters.
    pub(crate) fn generic_names(&self) -> impl Iterator<Item = &Ident> {
        self.generics
            .params
            .iter()
            .filter_map(|parameter| match parameter {
                GenericParam::Type(parameter) => Some(&parameter.ident),
                GenericParam::Const(parameter) => Some(&parameter.ident),
                GenericParam::Lifetime(_) => None,
            })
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
