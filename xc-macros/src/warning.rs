//! What compiles, is right in some uses, and cannot be checked. The runtime's `warning` has the texts.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use crate::names::{covering, glue};

#[derive(Clone, Copy)]
pub(crate) enum Warning {
    UnreadMessages,
    FoldInOneArm,
    KeysInSeveralPlaces,
    ExitIgnoresGuard,
    CallIgnoresGuard,
    BlockIgnoresGuard,
    ResultTypeIsIgnored,
    LeavesItsBlock,
    ChangesACopy,
    MoveIsIgnored,
    NeighbouringValueInMacro,
    AttributeMissesBody,
    CallerIsNotTracked,
}

impl Warning {
    /// A statement that raises it at the user's token.
    pub(crate) fn raise(self, span: Span) -> TokenStream {
        let item = match self {
            Self::UnreadMessages => "unread_messages",
            Self::FoldInOneArm => "fold_in_one_arm",
            Self::KeysInSeveralPlaces => "keys_in_several_places",
            Self::ExitIgnoresGuard => "exit_ignores_guard",
            Self::CallIgnoresGuard => "call_ignores_guard",
            Self::BlockIgnoresGuard => "block_ignores_guard",
            Self::ResultTypeIsIgnored => "result_type_is_ignored",
            Self::LeavesItsBlock => "leaves_its_block",
            Self::ChangesACopy => "changes_a_copy",
            Self::MoveIsIgnored => "move_is_ignored",
            Self::NeighbouringValueInMacro => "neighbouring_value_in_macro",
            Self::AttributeMissesBody => "attribute_misses_body",
            Self::CallerIsNotTracked => "caller_is_not_tracked",
        };
        let item = Ident::new(item, covering(span));
        quote_spanned!(glue(span)=> let () = __xc::warning::#item;)
    }
}
