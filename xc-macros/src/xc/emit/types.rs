//! Rust's types for representations.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::names;
use crate::names::local;
use crate::xc::infer::Typing;
use crate::xc::ir::{Op, Program};
use crate::xc::limits;
use crate::xc::resolved::Module;
use crate::xc::ty::Ty;

pub(super) struct TypeWriter<'a> {
    typing: &'a Typing,
    program: &'a Program,
    runtime: &'a syn::Path,
    pub generics: Vec<Ident>,
    /// The enums that have been named, in that order.
    pub named: Vec<usize>,
    /// Every type that is part of a message or of a `rep`'s state.
    pub sent: Vec<&'a Ty>,
    /// In an enum's declaration Rust types are parameters, so that its derives hold whenever they
    /// can, and a type that cannot be sent is reported where it is sent.
    pub in_enum: bool,
}

impl<'a> TypeWriter<'a> {
    pub fn new(
        module: &Module,
        typing: &'a Typing,
        program: &'a Program,
        runtime: &'a syn::Path,
    ) -> Self {
        let steps = program.all_steps();
        let sites = steps.filter(|step| matches!(step.op, Op::Exchange | Op::Nbr | Op::Rep));
        Self {
            typing,
            program,
            runtime,
            generics: names::generics(program.generics.len(), module, typing),
            named: Vec::new(),
            in_enum: false,
            sent: program
                .choices
                .reach(sites.map(|site| &program.types[site.args[0].0])),
        }
    }

    /// The type of a variable, a parameter or a result.
    pub fn variable(&mut self, ty: &Ty) -> TokenStream {
        let Ty::Neighbouring(entry) = ty else {
            return self.stored(ty);
        };
        let (runtime, entry) = (self.runtime, self.stored(entry));
        quote!(#runtime::NValue<#entry>)
    }

    /// The type of a value inside another, where the back end must take it for a local one.
    pub fn stored(&mut self, ty: &Ty) -> TokenStream {
        match ty {
            Ty::Num => quote!(f64),
            Ty::Bool => quote!(bool),
            Ty::Opaque(index) if self.in_enum => local(&format!("Rust{index}")).into_token_stream(),
            Ty::Opaque(index) => self.typing.opaques.0[*index].to_token_stream(),
            Ty::Generic(index) => self.generics[*index].to_token_stream(),
            Ty::Tuple(parts) | Ty::Closure(_, parts) => {
                tuple(parts.iter().map(|part| self.stored(part)).collect())
            }
            Ty::Choice(choice) => {
                let (name, generics) = (self.choice(*choice), self.generics_of(*choice));
                if generics.is_empty() {
                    quote!(#name)
                } else {
                    quote!(#name::<#(#generics),*>)
                }
            }
            Ty::Neighbouring(entry) => {
                let again = self
                    .program
                    .choices
                    .reach([&**entry])
                    .into_iter()
                    .any(Ty::is_neighbouring);
                let wrapper = local(if again { "CapturedAgain" } else { "Captured" });
                let (runtime, entry) = (self.runtime, self.stored(entry));
                quote!(#runtime::__private::#wrapper<#entry>)
            }
        }
    }

    pub fn choice(&mut self, choice: usize) -> Ident {
        if !self.named.contains(&choice) {
            self.named.push(choice);
        }
        // Rust shows the name when a function value holds something that cannot be sent.
        let is_function = self.program.choices.variants[choice]
            .iter()
            .all(Ty::is_function);
        let noun = if is_function { "Function" } else { "Choice" };
        local(&format!(
            "Xc{noun}{}",
            self.named
                .iter()
                .take_while(|other| **other != choice)
                .count()
        ))
    }

    pub fn generics_of(&mut self, choice: usize) -> Vec<TokenStream> {
        let choices = &self.program.choices;
        let mut seen = HashSet::new();
        let held = choices.reach(&choices.variants[choice]).into_iter();
        let used =
            held.filter(|ty| matches!(ty, Ty::Generic(_) | Ty::Opaque(_)) && seen.insert(*ty));
        used.map(|ty| self.stored(ty)).collect()
    }

    /// `::<A, B>`, for a call of a generated function. Each has all the type parameters.
    pub fn turbofish(&self) -> Option<TokenStream> {
        let generics = &self.generics;
        (!generics.is_empty()).then(|| quote!(::<#(#generics),*>))
    }
}

pub(super) fn is_copy(ty: &Ty) -> bool {
    match ty {
        Ty::Num | Ty::Bool => true,
        Ty::Tuple(parts) | Ty::Closure(_, parts) => parts.iter().all(is_copy),
        _ => false,
    }
}

/// A tuple type or value. A long list of captures becomes a tuple of tuples.
pub(super) fn tuple(parts: Vec<TokenStream>) -> TokenStream {
    match parts.len() {
        1 => quote!((#(#parts,)*)),
        count if count <= limits::TUPLE => quote!((#(#parts),*)),
        _ => tuple(
            parts
                .chunks(limits::TUPLE)
                .map(|chunk| tuple(chunk.to_vec()))
                .collect(),
        ),
    }
}

/// The `.i` that reads one of the `count` parts of a [`tuple`].
pub(super) fn field(index: usize, count: usize) -> TokenStream {
    let outer = (count > limits::TUPLE)
        .then(|| field(index / limits::TUPLE, count.div_ceil(limits::TUPLE)));
    let inner = syn::Index::from(index % limits::TUPLE);
    quote!(#outer.#inner)
}
