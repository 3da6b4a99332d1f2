//! The declarations of a function's export: a struct for each region, an enum for each branch.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Emitter, arm_name, line_of};
use crate::align::{Content, RegionId, SlotId};
use crate::term::Owner;

impl Emitter<'_> {
    pub(super) fn exports(&self) -> TokenStream {
        let mut declarations = TokenStream::new();
        for (root, owner) in &self.layout.roots {
            declarations.extend(match owner {
                Owner::Function(name) => self.declare_struct(*root, Some(name)),
                Owner::Key | Owner::Process | Owner::UndecidedClosure => {
                    self.declare_struct(*root, None)
                }
            });
            if *owner == Owner::UndecidedClosure {
                declarations.extend(self.mark_plain_calls(*root));
            }
        }
        if self.is_recursive() {
            declarations.extend(self.declare_knot());
        }
        declarations
    }

    fn declare_struct(&self, region: RegionId, function: Option<&str>) -> TokenStream {
        let name = self.struct_name(region);
        let function = function.map(|name| quote!(#[function(#name)]));
        let (folds, slots) = (self.layout[region].folds, &self.layout[region].slots);
        let fields = slots.iter().map(|&slot| {
            let (field, parameter) = (self.slot_name(slot), format_ident!("S{}", slot.0));
            let construct = self.layout[slot].construct.name();
            let line = line_of(self.layout[slot].span);
            quote!(#field: #parameter = (#construct, #line),)
        });
        let inner = slots.iter().map(|&slot| self.declare_inside(slot));
        quote! {
            __xc::export_struct! { #function #[folds(#folds)] struct #name { #(#fields)* } }
            #(#inner)*
        }
    }

    /// Lets rustc see whether a closure's calls are all plain.
    fn mark_plain_calls(&self, region: RegionId) -> TokenStream {
        let mark = |name, count| {
            let parameters: Vec<_> = (0..count)
                .map(|index: usize| format_ident!("S{index}"))
                .collect();
            quote!(impl<#(#parameters: __xc::OnlyPlainCalls),*> __xc::OnlyPlainCalls for #name<#(#parameters),*> {})
        };
        let slots = &self.layout[region].slots;
        let mut marks = mark(self.struct_name(region), slots.len());
        for &slot in slots {
            if let Content::Choice(arms) = &self.layout[slot].content {
                marks.extend(mark(self.enum_name(slot), arms.len()));
                marks.extend(arms.iter().map(|&arm| self.mark_plain_calls(arm)));
            }
        }
        marks
    }

    fn declare_inside(&self, slot: SlotId) -> TokenStream {
        let regions = self.layout[slot].inner_regions();
        let structs = regions
            .iter()
            .map(|&region| self.declare_struct(region, None));
        let declared_enum = matches!(self.layout[slot].content, Content::Choice(_)).then(|| {
            let name = self.enum_name(slot);
            let variants = regions.iter().enumerate().map(|(position, &arm)| {
                let (variant, parameter) = (arm_name(position), format_ident!("A{position}"));
                let line = line_of(self.layout[arm].span);
                let position = proc_macro2::Literal::usize_unsuffixed(position);
                quote!(#variant(#parameter) = (#position, #line),)
            });
            quote!(__xc::export_enum! { enum #name { #(#variants)* } })
        });
        quote!(#declared_enum #(#structs)*)
    }
}
