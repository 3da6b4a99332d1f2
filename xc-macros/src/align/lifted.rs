//! The parts of a lifted expression, and its code for one entry.

use super::exits::Frame;
use super::layout::WaitingPart;
use super::{Aligner, Construct, SlotId};
use crate::term::{Lifted, Term, When};
use crate::zone::Zone;

impl<'t> Aligner<'_, 't> {
    pub(super) fn lifted(&mut self, lifted: &'t Lifted) {
        for hoisted in &lifted.hoisted {
            self.in_zone(hoisted.zone, |this| match hoisted.when {
                When::AtOnce => this.term(&hoisted.term),
                When::Needed => this.must_finish(|this| this.term(&hoisted.term)),
                When::NeededIfPlain => this.must_finish(|this| this.waiting_part(&hoisted.term)),
            });
        }
        self.in_zone(Some(Zone::PerNeighbour), |this| {
            this.construct(Some(Frame::PerNeighbour), |this| {
                this.must_finish(|this| this.term(&lifted.code));
            });
        });
    }

    fn waiting_part(&mut self, part: &'t Term) {
        let block = self.at.block;
        let (slots, remainders) = (
            self.layout.slot_count(),
            self.layout[block].remainders.len(),
        );
        self.term(part);
        let remainders_here = &self.layout[block].remainders;
        let slots = (slots..self.layout.slot_count())
            .map(SlotId)
            .filter(|&slot| {
                let slot = &self.layout[slot];
                let is_here = slot.region == block || remainders_here.contains(&slot.region);
                is_here && !matches!(slot.construct, Construct::AfterExit)
            });
        let waiting = WaitingPart {
            slots: slots.collect(),
            opens: remainders_here[remainders..].to_vec(),
        };
        self.layout.waiting_parts.insert(part.id(), waiting);
    }
}
