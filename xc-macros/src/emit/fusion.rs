//! Folds that run during an earlier pass. Each stays where it is written too, in case its types forbid that.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{Emitter, region_variable, variable};
use crate::align::{RegionId, Ride};
use crate::names::{glue, respanned, start_of};
use crate::template;
use crate::term::{Operand, Term, Variable};

impl Emitter<'_> {
    /// The rides that pass `test`, each with the variable that has its seat.
    fn rides(&self, test: impl Fn(&Ride) -> bool) -> impl Iterator<Item = (&Ride, Ident)> {
        let rides = self.layout.rides.iter().enumerate();
        rides
            .filter(move |(_, ride)| self.copy.is_none() && test(ride))
            .map(|(number, ride)| (ride, variable("seat", number)))
    }

    pub(super) fn declare_seats(&self, root: RegionId) -> TokenStream {
        let seats = self.rides(|ride| ride.root == root);
        seats
            .map(|(_, seat)| quote!(let #seat = __xc::seat();))
            .collect()
    }

    /// The `code` of the lifted expression `pass`, with the folds that it carries.
    pub(super) fn carrying(&self, code: TokenStream, pass: &Term) -> TokenStream {
        let rides = self.rides(|ride| ride.pass == pass.id());
        rides.fold(code, |code, (ride, seat)| {
            board(ride, &seat, &code, glue(pass.span))
        })
    }

    /// The result of `fold` from its ride, or else from its own `code`.
    pub(super) fn unless_carried(&self, code: TokenStream, fold: &Term) -> TokenStream {
        match self.rides(|ride| ride.fold == fold.id()).next() {
            Some((_, seat)) => quote_spanned!(glue(fold.span)=> (match #seat.result() {
                __xc::None => #code,
                __xc::Some(__result) => __result,
            })),
            None => code,
        }
    }
}

fn board(ride: &Ride, seat: &Ident, pass: &TokenStream, span: Span) -> TokenStream {
    let passenger = &ride.passenger;
    let inert = match passenger.has_arithmetic {
        true => quote_spanned!(span=> __xc::Inert::Floats),
        false => quote_spanned!(span=> __xc::Inert::Scalars),
    };
    let constants = passenger.constants.iter();
    let mut tests: Vec<_> = constants
        .map(|constant| quote_spanned!(span=> #inert.constant(|| #constant)))
        .collect();
    let mut operands = Vec::new();
    for operand in &passenger.operands {
        operands.push(match operand {
            Operand::Distance => quote_spanned!(span=> __xc::distance(round, __lane)),
            Operand::Variable(_) if ride.kept.is_some() => {
                quote_spanned!(span=> __xc::scalar(__entry))
            }
            Operand::Variable(Variable { name, .. }) => {
                let name = respanned(name, start_of(name.span()));
                tests.push(quote_spanned!(span=> #inert.entries(&#name)));
                quote_spanned!(span=> __xc::scalar(__xc::Neighbouring::at(&#name, __lane)))
            }
        });
    }
    let (reads_pass, is_named) = (ride.kept.is_some(), passenger.is_named);
    let ticket = quote_spanned!(span=> __xc::Ticket {
        inert: #inert,
        has_inert_operands: true #(& #tests)*,
        reads_pass: #reads_pass,
        is_named: #is_named,
    });
    let (aligned, value) = (
        region_variable("aligned", ride.region),
        template::fill(passenger.value.clone(), &operands),
    );
    let (start, function) = (&passenger.start, &passenger.function);
    // The fold is linted where it is written.
    let quiet = quote!(#[allow(clippy::all, clippy::pedantic)]);
    quote_spanned!(span=> __xc::carrying(
        #pass,
        (#aligned, &#seat, #ticket),
        #quiet |__entry, __lane| #value,
        #quiet || #start,
        #quiet #function,
    ))
}
