//! Macros that are taken, by their names, not to leave early. Each is checked if anything relies on that.

use proc_macro2::{TokenStream, TokenTree};
use syn::Lifetime;

use super::Aligner;
use super::exits::Frame;
use crate::term::{Node, Rust, Term};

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

    /// Whether an unknown macro names the label of a block in code that must finish. No remainder
    /// follows a macro there, since it cannot `return`.
    pub(super) fn may_break_out(&self, call: &Rust) -> bool {
        let frames = self.frames.iter().rev();
        let mut inner =
            frames.take_while(|frame| matches!(frame, Frame::Loop(_) | Frame::Labelled(_)));
        inner.any(
            |frame| matches!(frame, Frame::Labelled(label) if names(call.template.clone(), label)),
        )
    }

    pub(super) fn check_macro(&mut self, call: &Term) {
        let Node::Rust(rust) = &call.node else { return };
        let (span, fix) = match rust.trusted.as_ref().map(|trusted| trusted.visible_exit) {
            // An unknown macro among its arguments may rightly leave, and would fail the check.
            Some(None) if call.any(&Term::is_unknown_macro) => return,
            Some(None) => {
                self.layout.checked_macros.insert(call.id());
                return;
            }
            Some(Some(exit)) => (exit, "bind the value with `let` before the macro"),
            None => (call.span, "write the `break` out"),
        };
        self.errors.report(
            span,
            "this leaves early from inside a macro whose arguments the compiler cannot read, so \
             neighbours would go on counting the device in what follows",
            fix,
        );
    }
}

fn names(tokens: TokenStream, label: &Lifetime) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => names(group.stream(), label),
        TokenTree::Ident(name) => name == label.ident,
        _ => false,
    })
}
