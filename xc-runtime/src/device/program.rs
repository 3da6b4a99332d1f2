//! The functions that a device can keep, and how each is given a round's input.

use super::{Ran, Turn};
use crate::{Aggregate, Export};

/// A function that gives a round's call from its input `I`.
///
/// It is an aggregate function of up to 12 parameters, or a closure that calls one. With one
/// parameter, `I` is its type. With none or several, `I` is their tuple. `Form` is inferred.
#[diagnostic::on_unimplemented(
    message = "a device cannot run `{Self}` as its program",
    label = "not a function from the device's input to a call of an aggregate function",
    note = "pass an `#[aggregate]` function itself, as in `hops`, and not a call, as in `hops(true)`",
    note = "the input is the type of its one parameter, or else the tuple of its parameters' types"
)]
pub trait Program<I, Form> {
    /// The function's result.
    type Output;
    /// The struct that holds the function's slots.
    type Export: Export;

    #[doc(hidden)]
    fn take(&mut self, turn: Turn<'_, Self::Export>, input: I) -> Ran<Self::Export, Self::Output>;
}

/// The form of a function that takes `N` arguments and returns its call.
pub struct Arguments<const N: usize>;

/// The form of a function that takes the turn and the input, and runs its call.
pub struct TakesTurn<E>(E);

impl<F, I, E: Export, O> Program<I, TakesTurn<E>> for F
where
    F: FnMut(Turn<'_, E>, I) -> Ran<E, O>,
{
    type Output = O;
    type Export = E;

    #[inline(always)]
    fn take(&mut self, turn: Turn<'_, E>, input: I) -> Ran<E, O> {
        self(turn, input)
    }
}

macro_rules! programs {
    ($($count:literal: $($name:ident)*;)*) => {$(
        // One name in parentheses is not a tuple, which is what a single parameter needs.
        #[allow(non_snake_case, unused_parens)]
        impl<Function, Call: Aggregate, $($name),*> Program<($($name),*), Arguments<$count>> for Function
        where
            Function: FnMut($($name),*) -> Call,
        {
            type Output = Call::Output;
            type Export = Call::Export;

            #[inline(always)]
            fn take(
                &mut self,
                turn: Turn<'_, Call::Export>,
                ($($name),*): ($($name),*),
            ) -> Ran<Call::Export, Call::Output> {
                turn.run(self($($name),*))
            }
        }
    )*};
}

programs! {
    0: ;
    1: A;
    2: A B;
    3: A B C;
    4: A B C D;
    5: A B C D E;
    6: A B C D E F;
    7: A B C D E F G;
    8: A B C D E F G H;
    9: A B C D E F G H I;
    10: A B C D E F G H I J;
    11: A B C D E F G H I J K;
    12: A B C D E F G H I J K L;
}
