//! Prints the compiled function. Its input is checked, so nothing here can fail.

mod exports;
mod function;
mod lifted;
mod macros;
mod recursion;
mod scope;
mod sites;
mod terms;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote_spanned};

pub(crate) use self::function::function;
use crate::align::{Layout, RegionId, SlotId};
use crate::names;
use crate::rules::Findings;
use crate::signature::Signature;

struct Emitter<'a> {
    layout: &'a Layout,
    signature: &'a Signature,
    /// Whether each enclosing exchange sends a value for each neighbour.
    exchanges: Vec<bool>,
    findings: &'a Findings,
    copy: Option<Copying>,
}

/// In the copy of a macro call that rustc checks and nothing runs. It has no slots.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Copying {
    /// Nor has it the exits that can be seen.
    Arguments,
    /// Within a closure among them, whose exits are its own.
    Closure,
}

impl Emitter<'_> {
    /// A slot's field, and the variable that holds its value until the export is put together.
    fn slot_name(&self, slot: SlotId) -> Ident {
        let construct = self.layout[slot].construct.name().replace(' ', "_");
        names::local(&format!("{construct}_{}", slot.0))
    }

    fn type_name(&self, suffix: &str) -> Ident {
        let function = names::camel_case(&names::text(&self.signature.name));
        format_ident!("Xc{function}{suffix}")
    }

    fn enum_name(&self, slot: SlotId) -> Ident {
        self.type_name(&names::camel_case(&self.slot_name(slot).to_string()))
    }

    fn struct_name(&self, region: RegionId) -> Ident {
        match self.layout[region].owner {
            Some((slot, position)) => {
                format_ident!("{}{}", self.enum_name(slot), arm_name(position))
            }
            None if region == RegionId(0) => self.type_name(""),
            None => self.type_name(&format!("Closure{}", region.0)),
        }
    }

    /// The site of a slot, taken from its region's sites.
    fn site_of(&self, slot: SlotId) -> TokenStream {
        let sites = region_variable("sites", self.layout[slot].region);
        let field = self.slot_name(slot);
        quote::quote!(#sites.#field)
    }
}

fn arm_name(position: usize) -> Ident {
    format_ident!("Arm{position}")
}

fn region_variable(what: &str, region: RegionId) -> Ident {
    names::local(&format!("{what}_{}", region.0))
}

/// The line of the user's token, worked out by rustc, so that the expansion does not change when
/// code moves.
fn line_of(span: Span) -> TokenStream {
    quote_spanned!(names::start_of(span)=> ::core::line!())
}
