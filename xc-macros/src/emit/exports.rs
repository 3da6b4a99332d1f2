//! The declarations of a function's export: a struct for each region, an enum for each branch.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Emitter, arm_name, line_of};
use crate::align::{Content, RegionId, SlotId};

impl Emitter<'_> {
    pub(super) fn exports(&self) -> TokenStream {
        let functions = self.layout.functions.iter();
        let mut declarations: TokenStream = functions
            .map(|(root, name)| self.declare_struct(*root, Some(name)))
            .collect();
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
            let construct = self.layout[slot]
                .construct
                .replace("after_exit", "after exit");
            let line = line_of(self.layout[slot].span);
            quote!(#field: #parameter = (#construct, #line),)
        });
        let inner = slots.iter().map(|&slot| self.declare_inside(slot));
        quote! {
            __xc::export_struct! { #function #[folds(#folds)] struct #name { #(#fields)* } }
            #(#inner)*
        }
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
