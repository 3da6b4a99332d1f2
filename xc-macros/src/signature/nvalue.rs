//! Recognises `NValue<T>` in the types that users write.

use proc_macro2::Span;
use syn::Type;
use syn::visit::{self, Visit};

use crate::errors::Errors;
use crate::term::Kind;

/// The kind of a value of this type. An `NValue` anywhere but at the top is an error.
pub(crate) fn kind_of(written: &Type, errors: &mut Errors) -> Kind {
    let kind = if is_nvalue(written) {
        Kind::Neighbouring
    } else {
        Kind::Local
    };
    let outermost = usize::from(kind == Kind::Neighbouring);
    if let Some(&span) = occurrences(written).get(outermost) {
        match kind {
            Kind::Neighbouring => errors.report(
                span,
                "a neighbouring value cannot hold another: each neighbour's entry is one local value",
                "make the inner one local with `nfold` or `self_value`",
            ),
            Kind::Local => errors.report(
                span,
                "a neighbouring value cannot be part of a local one",
                "put `NValue` on the outside, as in `NValue<(A, B)>` or `NValue<Option<A>>`",
            ),
        }
    }
    kind
}

pub(crate) fn mentions_nvalue(written: &Type) -> bool {
    !occurrences(written).is_empty()
}

pub(super) fn is_nvalue(written: &Type) -> bool {
    match written {
        Type::Group(group) => is_nvalue(&group.elem),
        Type::Paren(paren) => is_nvalue(&paren.elem),
        Type::Reference(reference) => reference.mutability.is_none() && is_nvalue(&reference.elem),
        Type::Path(path) => path
            .path
            .segments
            .last()
            .is_some_and(|last| last.ident == "NValue"),
        _ => false,
    }
}

fn occurrences(written: &Type) -> Vec<Span> {
    struct Finder(Vec<Span>);

    impl Visit<'_> for Finder {
        fn visit_path_segment(&mut self, segment: &syn::PathSegment) {
            if segment.ident == "NValue" {
                self.0.push(segment.ident.span());
            }
            visit::visit_path_segment(self, segment);
        }

        // A function that takes or gives neighbouring values is itself local.
        fn visit_type_param_bound(&mut self, _: &syn::TypeParamBound) {}
        fn visit_type_fn_ptr(&mut self, _: &syn::TypeFnPtr) {}
    }

    let mut finder = Finder(Vec::new());
    finder.visit_type(written);
    finder.0
}
