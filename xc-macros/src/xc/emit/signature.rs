//! Signatures, with the least bounds that the program needs.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::{Emitter, names, span_of};
use crate::xc::builtin::Operator;
use crate::xc::ir::{Generic, Op};
use crate::xc::ty::Ty;

impl Emitter<'_> {
    /// That of the current function.
    pub(super) fn signature(&mut self, name: &Ident) -> TokenStream {
        let (function, types) = (self.current, &self.simplified.program.types);
        let mut params = Vec::new();
        for param in &function.body.params {
            let (name, ty) = (self.plan.name(*param), self.types.variable(&types[param.0]));
            params.push(quote!(#name: #ty));
        }
        if self.is_plain() {
            let sensors = self
                .needs(function.id)
                .sensors
                .iter()
                .map(|sensor| names::sensor(*sensor));
            params.extend(sensors.map(|sensor| quote!(#sensor: f64)));
        }
        let (generics, result) = (
            self.generics(),
            self.types.variable(&types[function.body.results[0].0]),
        );
        quote_spanned!(span_of(function.place)=> fn #name #generics(#(#params),*) -> #result)
    }

    pub(super) fn generics(&mut self) -> Option<TokenStream> {
        let program = &self.simplified.program;
        let declared = program.generics.iter().enumerate().map(|(index, generic)| {
            let (name, bounds) = (
                self.types.generics[index].clone(),
                self.bounds(index, generic),
            );
            quote!(#name: #(#bounds)+*)
        });
        let declared: Vec<_> = declared.collect();
        (!declared.is_empty()).then(|| quote!(<#(#declared),*>))
    }

    fn bounds(&mut self, index: usize, generic: &Generic) -> Vec<TokenStream> {
        let (runtime, ty) = (self.runtime, Ty::Generic(index));
        let mut bounds = Vec::new();
        if let Generic::Callback { params, result } = generic {
            let params: Vec<_> = params
                .iter()
                .map(|param| self.types.stored(param))
                .collect();
            let result = self.types.stored(result);
            bounds.push(quote!(::core::ops::Fn(#(#params),*) -> #result));
        }
        let sent = self.types.sent.contains(&&ty);
        bounds.push(if sent {
            quote!(#runtime::Message)
        } else {
            quote!(::core::clone::Clone + 'static)
        });
        let comparisons = self.comparisons_of(&ty);
        if comparisons.iter().any(|operator| operator.orders()) {
            bounds.push(quote!(::core::cmp::PartialOrd));
        } else if !comparisons.is_empty() && !sent {
            bounds.push(quote!(::core::cmp::PartialEq));
        }
        bounds
    }

    /// The operators that the program applies to values which hold a `ty`.
    fn comparisons_of(&self, ty: &Ty) -> Vec<Operator> {
        let program = &self.simplified.program;
        let steps = program.all_steps();
        let applied = steps.filter_map(|step| match step.op {
            Op::Operator(operator) => program
                .choices
                .reach([&program.types[step.args[0].0]])
                .contains(&ty)
                .then_some(operator),
            _ => None,
        });
        applied.collect()
    }
}
