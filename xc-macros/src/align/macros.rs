//! Macros that are taken, by their names, not to leave early. Each is checked if anything relies on that.

use super::Aligner;
use crate::term::{Node, Term};

impl<'t> Aligner<'_, 't> {
    /// Walks code that no device may leave.
    pub(super) fn must_finish(&mut self, walk: impl FnOnce(&mut Self)) {
        let earlier = std::mem::replace(&mut self.finishing, true);
        walk(self);
        self.finishing = earlier;
    }

    /// Notes a trusted macro whose arguments have been walked.
    pub(super) fn trust(&mut self, call: &'t Term) {
        if self.finishing {
            self.check_macro(call);
        } else {
            self.trusted.push(call);
        }
    }

    pub(super) fn check_macro(&mut self, call: &Term) {
        let Node::Rust(rust) = &call.node else { return };
        match rust.trusted.as_ref().and_then(|trusted| trusted.visible_exit) {
            None => _ = self.layout.checked_macros.insert(call.id()),
            Some(span) => self.errors.report(
                span,
                "this leaves early from inside a macro whose arguments the compiler cannot read, so \
                 neighbours would go on counting the device in what follows",
                "bind the value with `let` before the macro",
            ),
        }
    }
}
