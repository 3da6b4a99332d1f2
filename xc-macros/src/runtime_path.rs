//! Where generated code finds the runtime crate.

use proc_macro_crate::{FoundCrate, crate_name};
use quote::format_ident;
use syn::{Path, parse_quote};

/// The runtime under the name that the user's manifest gives it.
pub(crate) fn from_manifest() -> Path {
    match crate_name("xc-runtime") {
        Ok(FoundCrate::Name(name)) if syn::parse_str::<syn::Ident>(&name).is_ok() => {
            let name = format_ident!("{name}");
            parse_quote!(::#name)
        }
        // The runtime calls itself by this name too.
        _ => parse_quote!(::xc_runtime),
    }
}
