//! Backtracking over the samples that a probe offers.

/// How many choices of one run may differ from their first option.
const MAX_REVISED: usize = 16;

/// The choices of a run, numbered in the order that they are made.
#[derive(Default)]
pub(super) struct Choices {
    /// The choices that do not take option 0, as (choice, option), in ascending order.
    revised: heapless::Vec<(u16, u16), MAX_REVISED>,
    made: u16,
}

impl Choices {
    /// Picks one of `options`, or gives `None` when all have failed.
    pub(super) fn choose(&mut self, options: usize) -> Option<usize> {
        let revision = self
            .revised
            .iter()
            .find(|&&(choice, _)| choice == self.made);
        let option = revision.map_or(0, |&(_, option)| usize::from(option));
        if option >= options {
            return None;
        }
        self.made = self.made.checked_add(1)?;
        Some(option)
    }

    /// How many choices this run has made.
    pub(super) fn made(&self) -> u16 {
        self.made
    }

    /// Declares that only the first `made` choices had a part in this run's failure.
    pub(super) fn blame_first(&mut self, made: u16) {
        self.made = made;
    }

    /// Starts another run that makes the same choices.
    pub(super) fn rewind(&mut self) {
        self.made = 0;
    }

    /// After a failed run, moves its last choice on to the next option. False when there is none.
    pub(super) fn advance(&mut self) -> bool {
        let Some(last) = core::mem::take(&mut self.made).checked_sub(1) else {
            return false;
        };
        let mut next = 1;
        while let Some(&(choice, option)) =
            self.revised.last().filter(|&&(choice, _)| choice >= last)
        {
            if choice == last {
                next = option + 1;
            }
            self.revised.pop();
        }
        self.revised.push((last, next)).is_ok()
    }
}
