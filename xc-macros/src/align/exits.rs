//! Follows `return`, `?`, `break` and `continue` to where they land.

use proc_macro2::Span;
use syn::Lifetime;

use crate::errors::Errors;
use crate::names;
use crate::term::Exit;

/// An enclosing construct that matters to an exit.
pub(super) enum Frame {
    /// A function or a closure.
    Body,
    Loop(Option<Lifetime>),
    Labelled(Lifetime),
    /// The body of a built-in, which must run to its end.
    MustFinish {
        name: &'static str,
        is_state: bool,
    },
    /// Code that runs for each neighbour.
    PerNeighbour,
}

/// The position in `frames` of the construct that `exit` leaves, unless the exit is refused.
pub(super) fn target(
    frames: &[Frame],
    exit: &Exit,
    span: Span,
    errors: &mut Errors,
) -> Option<usize> {
    let (word, label) = match exit {
        Exit::Return => ("return", None),
        Exit::Try => ("?", None),
        Exit::Macro => ("", None),
        Exit::Break(label) => ("break", Some(label)),
        Exit::Continue(label) => ("continue", Some(label)),
    };
    for (position, frame) in frames.iter().enumerate().rev() {
        match (frame, label) {
            (Frame::Body, _) | (Frame::Loop(_), Some(None)) => return Some(position),
            (Frame::Loop(Some(name)) | Frame::Labelled(name), Some(Some(wanted)))
                if name == wanted =>
            {
                if !is_labelled(frame, wanted)
                    && frames[..position]
                        .iter()
                        .any(|outer| is_labelled(outer, wanted))
                {
                    errors.report(
                        span,
                        format!("`{word}` passes another label `{wanted}`, which only a macro's hygiene tells from its own"),
                        "rename one of them",
                    );
                }
                return Some(position);
            }
            (Frame::MustFinish { .. } | Frame::PerNeighbour, _) if matches!(exit, Exit::Macro) => {
                break;
            }
            (Frame::MustFinish { name, is_state }, _) => {
                let lost = if *is_state { "keep" } else { "send" };
                errors.report(
                    span,
                    format!("`{word}` leaves the body of `{name}` early, so the device would have nothing to {lost}"),
                    format!("make it the body's last expression, with `if` or `match`, or move the `{word}` outside"),
                );
                break;
            }
            (Frame::PerNeighbour, _) => {
                errors.report(
                    span,
                    format!("`{word}` is in code that runs for each neighbour, and a device cannot leave for only some of them"),
                    "decide on a local value instead, which `nfold` or `self_value` gives",
                );
                break;
            }
            _ => {}
        }
    }
    None
}

fn is_labelled(frame: &Frame, label: &Lifetime) -> bool {
    matches!(frame, Frame::Loop(Some(name)) | Frame::Labelled(name) if names::is_same_variable(&name.ident, &label.ident))
}
