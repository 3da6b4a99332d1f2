//! The enums that stand for function values.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{Emitter, names};
use crate::xc::ty::Ty;

impl Emitter<'_> {
    /// Whether a variant holds its own enum again, as when a closure captures one of its own kind.
    fn is_boxed(&self, choice: usize, variant: usize) -> bool {
        let choices = &self.simplified.program.choices;
        choices
            .reach([&choices.variants[choice][variant]])
            .contains(&&Ty::Choice(choice))
    }

    pub(super) fn needs_alloc(&self) -> bool {
        let variants = &self.simplified.program.choices.variants;
        let any_boxed = |&choice: &usize| {
            (0..variants[choice].len()).any(|variant| self.is_boxed(choice, variant))
        };
        self.types.named.iter().any(any_boxed)
    }

    fn variant_name(&self, choice: usize, variant: usize) -> proc_macro2::Ident {
        names::variant(
            variant,
            &self.simplified.program.choices.variants[choice][variant],
            self.module,
        )
    }

    pub(super) fn construct(
        &mut self,
        choice: usize,
        variant: usize,
        payload: &TokenStream,
    ) -> TokenStream {
        let (ty, name, runtime) = (
            self.types.stored(&Ty::Choice(choice)),
            self.variant_name(choice, variant),
            self.runtime,
        );
        if self.is_boxed(choice, variant) {
            quote!(#ty::#name(#runtime::__private::Box::new(#payload)))
        } else {
            quote!(#ty::#name(#payload))
        }
    }

    /// A match arm that calls what a variant holds `payload`.
    pub(super) fn arm(
        &mut self,
        choice: usize,
        variant: usize,
        payload: &impl ToTokens,
        body: &TokenStream,
    ) -> TokenStream {
        let (ty, name) = (
            self.types.choice(choice),
            self.variant_name(choice, variant),
        );
        let unbox = self
            .is_boxed(choice, variant)
            .then(|| quote!(let #payload = *#payload;));
        quote!(#ty::#name(#payload) => { #unbox #body })
    }

    /// Declares every enum that has been named, and those that they name.
    pub(super) fn enums(&mut self) -> TokenStream {
        let (mut items, mut next) = (TokenStream::new(), 0);
        self.types.in_enum = true;
        while let Some(&choice) = self.types.named.get(next) {
            items.extend(self.declare(choice));
            next += 1;
        }
        items
    }

    fn declare(&mut self, choice: usize) -> TokenStream {
        let (runtime, mut variants) = (self.runtime, Vec::new());
        for (index, payload) in self.simplified.program.choices.variants[choice]
            .iter()
            .enumerate()
        {
            let (name, mut payload) =
                (self.variant_name(choice, index), self.types.stored(payload));
            if self.is_boxed(choice, index) {
                payload = quote!(#runtime::__private::Box<#payload>);
            }
            variants.push(quote!(#name(#payload)));
        }
        let message = self.types.sent.contains(&&Ty::Choice(choice)).then(|| {
            let serde = quote!(#runtime::__private::serde);
            let path = serde.to_string().replace(' ', "");
            quote! {
                #[derive(::core::cmp::PartialEq, #serde::Serialize, #serde::Deserialize)]
                #[serde(crate = #path)]
            }
        });
        let (name, generics) = (self.types.choice(choice), self.types.generics_of(choice));
        quote! {
            #[derive(::core::clone::Clone)]
            #message
            #[allow(non_camel_case_types)]
            enum #name<#(#generics),*> { #(#variants),* }
        }
    }
}
