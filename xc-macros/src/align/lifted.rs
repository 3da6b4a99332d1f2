//! The parts of a lifted expression, and its code for one entry.

use super::demand::Surroundings;
use super::exits::Frame;
use super::{Aligner, Construct, Content, SlotId};
use crate::term::{Lifted, Term, When};
use crate::zone::Zone;

impl<'t> Aligner<'_, 't> {
    pub(super) fn lifted(&mut self, lifted: &'t Lifted, whole: &Term) {
        for hoisted in &lifted.hoisted {
            self.in_zone(hoisted.zone, |this| match hoisted.when {
                When::AtOnce => this.term(&hoisted.term),
                When::Needed => this.must_finish(|this| this.term(&hoisted.term)),
                When::NeededIfPlain => this.must_finish(|this| this.waiting_part(&hoisted.term)),
            });
        }
        let (region, root) = (self.at.current.unwrap_or(self.at.block), self.at.root);
        self.lifted
            .insert(whole.id(), Surroundings { region, root });
        self.in_zone(Some(Zone::PerNeighbour), |this| {
            this.construct(Some(Frame::PerNeighbour), |this| {
                this.must_finish(|this| this.term(&lifted.code));
            });
        });
    }

    /// The device is in a remainder that starts here whether or not the part is needed.
    fn waiting_part(&mut self, part: &'t Term) {
        let (block, slots) = (self.at.block, self.layout.slot_count());
        self.entering_first(part, |this| this.term(part));
        let slots = (slots..self.layout.slot_count())
            .map(SlotId)
            .filter(|&slot| {
                let slot = &self.layout[slot];
                let is_here =
                    slot.region == block || self.layout[block].remainders.contains(&slot.region);
                let is_method =
                    matches!(slot.content, Content::Method { .. }) && slot.region == self.at.root;
                is_method || (is_here && !matches!(slot.construct, Construct::AfterExit))
            });
        self.layout.waiting_parts.insert(part.id(), slots.collect());
    }
}
