//! The built-ins that lie outside the self-stabilising fragment, for both front ends.

/// What could go wrong with the built-in `name`, in Rust's spelling or in XC's, and what to do instead.
pub(crate) fn objection(name: &str) -> Option<(&'static str, &'static str)> {
    const FOR_EVER: &str = "can keep a wrong value for ever after a fault";
    Some(match name {
        "exchange" | "share" => (
            FOR_EVER,
            "use `minimising` for a least value such as a distance, `acyclic` to pass values along a \
             gradient, or `nbr` if what is sent does not depend on what is received",
        ),
        "rep" => (FOR_EVER, "use `converging` for state that follows a target"),
        "spawn" => (
            "can keep a process alive for ever after a fault",
            "use `align_on`, with keys that are spread by `minimising` or `acyclic`",
        ),
        "now" | "delta_time" | "deltaTime" | "nbr_lag" | "nbrLag" => (
            "depends on the schedule, so the result need not settle",
            "read it in the last body of `converging` or `raising`, where it sets only how fast a value settles",
        ),
        _ => return None,
    })
}
