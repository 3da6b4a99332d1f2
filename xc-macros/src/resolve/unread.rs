//! Macros whose arguments cannot be read. A call is left as it is, with the variables that it names.

use proc_macro2::Ident;
use quote::{ToTokens, quote};
use syn::{ItemMacro, Macro};

use super::environment::Meaning;
use super::tokens::{self, Mention, Usage};
use super::{Resolver, kept, spelling};
use crate::names;
use crate::template::hole;
use crate::term::{Form, Kind, Part, Role, Term};
use crate::warning::Warning;

impl Resolver<'_> {
    pub(super) fn unread_macro(&mut self, call: &Macro, name: &str, form: Form) -> Term {
        let span = names::last_span(&call.path);
        let errors = self.errors.len();
        let mut parts = self.named_by_definition(call.path.get_ident());
        for mention in tokens::mentions(call.tokens.clone()) {
            match mention.usage {
                Usage::Macro => parts.extend(self.named_by_definition(Some(&mention.name))),
                _ => parts.extend(self.named_in_call(&mention, name)),
            }
        }
        if self.errors.len() > errors {
            let (stand_in, inner) = (Term::refused(Form::Other, span), hole(0));
            return match call.delimiter {
                // It may be a statement with no semicolon.
                syn::MacroDelimiter::Brace(_) => {
                    stand_in.inside(quote!({ #inner }), Form::Other, Kind::Local)
                }
                _ => stand_in,
            };
        }
        let mut call = call.clone();
        call.tokens = self.with_sensors(&call.tokens).unwrap_or(call.tokens);
        Self::lifting(call.to_token_stream(), parts, form, span)
    }

    /// Declares a `macro_rules!`, whose calls use the variables that are in scope here.
    pub(super) fn define_macro(&mut self, definition: &ItemMacro) {
        let Some(name) = &definition.ident else {
            return;
        };
        let mut used = Vec::new();
        for mention in tokens::mentions(definition.mac.tokens.clone()) {
            match mention.usage {
                Usage::Macro => used.extend(self.environment.used_by_macro(&mention.name)),
                Usage::Prefix => {}
                _ => used.extend(self.environment.find(&mention.name)),
            }
        }
        self.environment.declare(name, Meaning::Macro(used));
    }

    /// The variables that the definition of the macro `called` uses, if it is in the body.
    pub(super) fn named_by_definition(&mut self, called: Option<&Ident>) -> Vec<Part> {
        let Some(called) = called else {
            return Vec::new();
        };
        let mut parts = Vec::new();
        for (name, meaning) in self.environment.mention_macro(called) {
            if let Meaning::Neighbouring { id, .. } = meaning {
                parts.push(kept::read_unseen(&name, id));
                self.errors
                    .warn(Warning::NeighbouringValueInMacro, called.span());
            }
            parts.extend(self.named(&name, &meaning));
        }
        parts
    }

    fn named_in_call(
        &mut self,
        Mention { name, usage }: &Mention,
        macro_name: &str,
    ) -> Option<Part> {
        let is_aggregate = spelling::find(name).is_some_and(|built_in| !built_in.is_called)
            || self.is_own_name(&name.clone().into());
        self.may_hide_functions |= *name == self.signature.name && *usage == Usage::Value;
        let what = match self.environment.mention(name) {
            None if *usage == Usage::Called && is_aggregate => format!("`{name}` is"),
            Some(Meaning::Neighbouring { .. }) => format!("`{name}` is a neighbouring value"),
            Some(Meaning::Function(function)) if function.declared_aggregate => {
                format!("`{name}` is an aggregate function")
            }
            meaning => return self.named(name, &meaning?),
        };
        self.errors.report(
            name.span(),
            format!("{what} inside `{macro_name}!`, whose arguments the compiler cannot read: it could be run twice or never, and neighbours would not align"),
            "compute a local value before the macro, and pass that",
        );
        None
    }

    fn named(&mut self, name: &Ident, meaning: &Meaning) -> Option<Part> {
        let (tokens, span) = (name.to_token_stream(), name.span());
        let term = match meaning {
            &Meaning::Local { id, mutable, .. } => {
                Term::leaf(tokens, Form::Variable { id, mutable }, span)
            }
            Meaning::Entry => Term::pointwise(tokens, Vec::new(), Form::Entry, span),
            Meaning::Function(function) if !function.declared_aggregate => {
                self.plain_parameters.insert(names::text(name));
                return None;
            }
            _ => return None,
        };
        Some(Part::new(term, Role::Named))
    }
}
