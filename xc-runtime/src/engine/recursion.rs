//! Direct recursion.

use alloc::boxed::Box;

use crate::export::{Knot, Nested};
use crate::round::Round;
use crate::round::pending::Pending;
use crate::round::raw::view::Table;
use crate::round::site::Site;
use crate::values::capacity::MAX_DEPTH;

/// What one recursive call borrows from its caller.
pub struct Recursion<'r, K: Knot> {
    round: Option<Round<'r>>,
    table: Table,
    spare: Option<Box<K::Export>>,
}

impl<'r, K: Knot> Recursion<'r, K> {
    /// Room for a call.
    #[inline(always)]
    pub fn start() -> Self {
        Self {
            round: None,
            table: Table::empty(),
            spare: None,
        }
    }

    /// The site of a recursive call of `function`, from that of its boxed slot.
    #[track_caller]
    pub fn enter<'s>(
        &'s mut self,
        function: &'static str,
        site: Site<'r, Nested<K>>,
    ) -> Site<'s, K::Export> {
        assert!(
            site.round.depth < MAX_DEPTH,
            "`{function}` recursed more than {MAX_DEPTH} calls deep: \
             give it a base case that it reaches sooner, or raise XC_MAX_DEPTH"
        );
        self.spare = site.spare.and_then(|spare| spare.0.take());
        Site {
            round: self.round.insert(Round {
                depth: site.round.depth + 1,
                ..*site.round
            }),
            neighbours: site
                .neighbours
                .narrow(&mut self.table, |theirs| theirs.0.as_deref()),
            own: site.own.and_then(|own| own.0.as_deref()),
            spare: self.spare.as_deref_mut(),
        }
    }

    /// Fills the slot, and gives the call's result.
    #[inline]
    pub fn leave<R>(
        mut self,
        (result, export): (R, K::Export),
        slot: &mut Pending<Nested<K>>,
    ) -> R {
        match &mut self.spare {
            Some(boxed) => **boxed = export,
            None => self.spare = Some(Box::new(export)),
        }
        slot.set(Nested(self.spare));
        result
    }
}
