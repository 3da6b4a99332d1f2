//! Plain functions that widen a value: a closure to an enum, an enum to a larger one, a local
//! capture to a neighbouring one.

use proc_macro2::TokenStream;
use quote::quote;

use super::types::{field, tuple};
use super::{Emitter, names};
use crate::names::local;
use crate::xc::ty::Ty;

impl Emitter<'_> {
    /// The path of the function from one type to another.
    pub(super) fn conversion(&mut self, from: Ty, to: Ty) -> TokenStream {
        let pair = (from, to);
        let index = self
            .conversions
            .iter()
            .position(|known| *known == pair)
            .unwrap_or_else(|| {
                self.conversions.push(pair);
                self.conversions.len() - 1
            });
        let (holder, name, turbofish) = (
            names::holder(),
            local(&format!("widen_{index}")),
            self.types.turbofish(),
        );
        quote!(#holder::#name #turbofish)
    }

    /// Declares every conversion that has been called for, and those that they call.
    pub(super) fn conversion_functions(&mut self) -> Vec<TokenStream> {
        let (mut functions, value) = (Vec::new(), local("value"));
        while let Some((from, to)) = self.conversions.get(functions.len()).cloned() {
            let body = if let Ty::Choice(source) = from {
                let variants = self.simplified.program.choices.variants[source]
                    .iter()
                    .enumerate();
                let arms = variants.map(|(variant, closure)| {
                    let widened = self.widen(quote!(#value), closure, &to);
                    self.arm(source, variant, &value, &widened)
                });
                let arms: Vec<_> = arms.collect();
                quote!(match #value { #(#arms)* })
            } else {
                self.widen(quote!(#value), &from, &to)
            };
            let (name, generics) = (
                local(&format!("widen_{}", functions.len())),
                self.generics(),
            );
            let (from, to) = (self.types.stored(&from), self.types.stored(&to));
            functions.push(quote!(#[inline] fn #name #generics(#value: #from) -> #to { #body }));
        }
        functions
    }

    /// `value` is a place that can be moved from, or else a neighbouring value.
    fn widen(&mut self, value: TokenStream, from: &Ty, to: &Ty) -> TokenStream {
        let (runtime, entry, choices) = (
            self.runtime,
            local("entry"),
            &self.simplified.program.choices,
        );
        let capture = quote!(#runtime::__private::Capture);
        let parts = |widened: &mut dyn FnMut(TokenStream, usize) -> TokenStream| {
            let count = to.parts().len();
            tuple(
                (0..count)
                    .map(|index| widened(field(index, count), index))
                    .collect(),
            )
        };
        match (from, to) {
            _ if from == to => value,
            (Ty::Neighbouring(narrow), Ty::Neighbouring(wide)) => {
                let (wrapper, widened) = (
                    self.types.stored(to),
                    self.widen(quote!(#entry), narrow, wide),
                );
                quote!(#capture::map::<#wrapper>(&#value, |#entry| #widened))
            }
            (Ty::Neighbouring(whole), _) => parts(&mut |field, index| {
                let ty = whole.parts()[index].to_neighbouring();
                let wrapper = self.types.stored(&ty);
                let part = quote!(#capture::map::<#wrapper>(&#value, |#entry| #entry #field));
                self.widen(part, &ty, &to.parts()[index])
            }),
            (_, Ty::Neighbouring(wide)) => {
                let (wrapper, widened) = (self.types.stored(to), self.widen(value, from, wide));
                quote!(<#wrapper as #capture>::uniform(#widened))
            }
            (Ty::Choice(_), _) => {
                let function = self.conversion(from.clone(), to.clone());
                quote!(#function(#value))
            }
            (_, &Ty::Choice(choice)) => {
                let variant = choices.injections[&(choice, from.clone())];
                let payload = self.widen(value, from, &choices.variants[choice][variant]);
                self.construct(choice, variant, &payload)
            }
            _ => parts(&mut |field, index| {
                self.widen(
                    quote!(#value #field),
                    &from.parts()[index],
                    &to.parts()[index],
                )
            }),
        }
    }
}
