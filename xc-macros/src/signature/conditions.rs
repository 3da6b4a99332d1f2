//! Parameters under `#[cfg]`. A macro cannot tell whether one holds, so it lets rustc choose between two
//! copies of the function, and is then called again.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, FnArg, GenericParam, Signature};

/// The first condition on a parameter, with the signatures in which it holds and does not.
pub(crate) fn decide(signature: &Signature) -> Option<(TokenStream, [Signature; 2])> {
    let mut scanned = signature.clone();
    let generics = scanned.generics.params.iter_mut().map(of_generic);
    let mut attributes = generics
        .chain(scanned.inputs.iter_mut().map(of_input))
        .flatten();
    let chosen = attributes.find(|attribute| attribute.path().is_ident("cfg"))?;
    let condition = chosen.meta.require_list().ok()?.tokens.clone();
    let text = chosen.to_token_stream().to_string();
    let signatures = [true, false].map(|holds| {
        let stays = |attributes: &mut Vec<Attribute>| {
            let same =
                attributes.extract_if(.., |other| other.to_token_stream().to_string() == text);
            same.count() == 0 || holds
        };
        let mut decided = signature.clone();
        let (generics, inputs) = (
            decided.generics.params.into_iter(),
            decided.inputs.into_iter(),
        );
        decided.generics.params = generics
            .filter_map(|mut each| stays(of_generic(&mut each)).then_some(each))
            .collect();
        decided.inputs = inputs
            .filter_map(|mut each| stays(of_input(&mut each)).then_some(each))
            .collect();
        decided
    });
    Some((quote!(all(#condition)), signatures))
}

fn of_generic(parameter: &mut GenericParam) -> &mut Vec<Attribute> {
    match parameter {
        GenericParam::Lifetime(parameter) => &mut parameter.attrs,
        GenericParam::Type(parameter) => &mut parameter.attrs,
        GenericParam::Const(parameter) => &mut parameter.attrs,
    }
}

fn of_input(input: &mut FnArg) -> &mut Vec<Attribute> {
    match input {
        FnArg::Receiver(receiver) => &mut receiver.attrs,
        FnArg::Typed(parameter) => &mut parameter.attrs,
    }
}
