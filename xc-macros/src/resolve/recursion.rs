//! Calls of the function's own name. `emit` has rustc check that the name does mean the function.

use proc_macro2::Span;
use quote::ToTokens;
use syn::{ExprCall, GenericArgument, Path, PathArguments};

use super::{Resolver, syntax};
use crate::errors::counted;
use crate::term::{Form, Operation, Site, Term};

impl Resolver<'_> {
    pub(super) fn is_own_name(&self, path: &Path) -> bool {
        let segments = syntax::segment_names(path);
        match segments[..] {
            [name] => *name == self.signature.name && path.leading_colon.is_none(),
            [module, name] => module == "self" && *name == self.signature.name,
            _ => false,
        }
    }

    pub(super) fn recursive_call(&mut self, path: &Path, call: ExprCall, span: Span) -> Term {
        if !self.has_own_type_arguments(path) {
            self.errors.report(
                span,
                "this recursion gives other type arguments, so each level would have a layout of its own",
                "pass the function's own, or leave them out",
            );
        }
        let (given, declared) = (call.args.len(), self.signature.parameters.len());
        if given != declared {
            let name = &self.signature.name;
            let takes = counted(declared, "argument");
            let problem = format!("`{name}` takes {takes}, and this call gives {given}");
            self.errors
                .report(span, problem, "give one argument for each parameter");
            return Term::refused(Form::Panic, span);
        }
        let arguments = call.args.into_iter();
        let arguments = self.with_pointwise(false, |this| {
            arguments
                .map(|argument| this.argument(argument, false))
                .collect()
        });
        let operation = Operation::Recurse {
            through_self: path.segments.len() > 1,
        };
        // Anything that brings in the same name makes an import of it ambiguous.
        let imported = self
            .may_hide_functions
            .then(|| self.signature.name.clone().into());
        Term::site(
            Site::new(operation, imported, arguments),
            self.signature.result_kind,
            span,
        )
    }

    fn has_own_type_arguments(&self, path: &Path) -> bool {
        let Some(PathArguments::AngleBracketed(given)) =
            path.segments.last().map(|last| &last.arguments)
        else {
            return true;
        };
        let given = given
            .args
            .iter()
            .filter(|argument| !matches!(argument, GenericArgument::Lifetime(_)));
        let own = self.signature.generic_names();
        given.zip(own).all(|(given, own)| {
            let given = given.to_token_stream().to_string();
            given == "_" || own == given.trim_matches(['{', ' ', '}'])
        })
    }
}
