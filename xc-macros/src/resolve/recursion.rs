//! Calls of the function's own name. `emit` has rustc check that the name does mean the function.

use proc_macro2::{Ident, Span};
use quote::{ToTokens, quote};
use syn::{Expr, ExprCall, GenericArgument, Path, PathArguments};

use super::{Resolver, syntax};
use crate::errors::counted;
use crate::signature::generic_names;
use crate::source::Enclosing;
use crate::template::hole;
use crate::term::{Form, Operation, Part, Role, Site, Term};

impl Resolver<'_> {
    pub(super) fn is_own_name(&self, path: &Path) -> bool {
        let segments = syntax::segment_names(path);
        let enclosing = self.signature.enclosing.as_ref();
        match segments[..] {
            [owner, name] if owner == "Self" => {
                *name == self.signature.name && enclosing.is_some_and(Enclosing::owns_its_names)
            }
            _ if self.signature.is_associated() => false,
            [name] => *name == self.signature.name && path.leading_colon.is_none(),
            [module, name] => module == "self" && *name == self.signature.name,
            _ => false,
        }
    }

    /// Refuses the call of a function beside this one, if that is known to call this one in turn.
    pub(super) fn refuse_cycle(&mut self, callee: &Ident) -> Option<Term> {
        let (own, cycle) = (&self.signature.name, &self.signature.cycle);
        cycle.first().filter(|next| callee == next)?;
        let through = cycle.join("`, which calls `");
        self.errors.report(
            callee.span(),
            format!("`{own}` calls `{through}`, which calls `{own}`: their exports would contain each other"),
            "merge them into one function that calls itself, with a parameter that says which it is",
        );
        Some(Term::refused(Form::Other, callee.span()))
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
        // rustc counts those that a build may leave out.
        let is_optional = |argument: &Expr| {
            !syntax::conditions(&syntax::take_attributes(&mut argument.clone())).is_empty()
        };
        if given != declared && !call.args.iter().any(is_optional) {
            let name = &self.signature.name;
            let takes = counted(declared, "argument");
            let problem = format!("`{name}` takes {takes}, and this call gives {given}");
            self.errors
                .report(span, problem, "give one argument for each parameter");
            return Term::refused(Form::Panic, span);
        }
        let arguments = call.args.into_iter().map(|mut argument| {
            let (argument, conditions) = syntax::cut_element(&mut argument, 0);
            let value = self.with_pointwise(false, |this| this.argument(argument, false));
            if conditions.is_empty() {
                return value;
            }
            let (inner, kind) = (hole(0), value.kind);
            let parts = vec![Part::new(value, Role::Value).under(conditions.clone())];
            Term::rust(
                quote!(#(#conditions)* (#inner)),
                parts,
                Form::Other,
                kind,
                span,
            )
        });
        let arguments = arguments.collect();
        let operation = Operation::Recurse {
            through_self: path.segments.len() > 1,
        };
        // Anything that brings in the same name makes an import of it ambiguous.
        let imported = (self.may_hide_functions && !self.signature.is_associated())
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
        let own = generic_names(&self.signature.generics);
        given.zip(own).all(|(given, own)| {
            let given = given.to_token_stream().to_string();
            given == "_" || own == given.trim_matches(['{', ' ', '}'])
        })
    }
}
