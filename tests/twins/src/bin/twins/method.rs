//! Puts together the template of an aggregate method and its call.

use fastrand::Rng;

use crate::forms::RECEIVERS;

/// `parameters` are those that log their drop, with their arguments. The call gives an option.
pub fn template(rng: &mut Rng, parameters: &[(&str, &str)], may_drop: bool) -> String {
    let (receiver, statement, given) = RECEIVERS[rng.usize(..RECEIVERS.len())];
    let (patterns, arguments): (String, String) = parameters.iter().copied().unzip();
    let signature = |receiver: &str, rest: &str| {
        let comma = if receiver.is_empty() { "" } else { ", " };
        format!("$attribute fn run({receiver}{comma}a: u32, b: u32{rest}) -> Option<u32>")
    };
    let defined = signature(receiver, &patterns);
    let method = format!("{defined} {{ {statement} $body }}");
    let item = match rng.u32(..3) {
        0 => format!("impl<G> T$f<G> {{ {method} }}"),
        1 => format!("trait R$f: Sized {{ {defined} {{ $body }} }} impl<G> R$f for T$f<G> {{}}"),
        _ => {
            // A function with no body may have no patterns.
            let types = parameters.iter().filter_map(|(it, _)| it.rsplit_once(": "));
            let unnamed = String::from_iter(types.map(|(_, ty)| format!(", _: {ty}")));
            let declared = signature(receiver.trim_start_matches("mut "), &unnamed);
            format!("trait R$f: Sized {{ {declared}; }} impl<G> R$f for T$f<G> {{ {method} }}")
        }
    };

    let guard = if may_drop { "Guard::new($tag)" } else { "()" };
    let value = format!("T$f(Purse($leaf), {guard})");
    let arguments = format!("$num, $leaf{arguments}");
    let (is_lent, as_receiver) = (given.starts_with('&'), given.replace('@', &value));
    let call = match rng.u32(..3) {
        _ if receiver.is_empty() => format!("T$f::<()>::run({arguments})"),
        // A call that is given a `Box::new(..)` is taken to be plain.
        0 if !given.contains("new") => format!("T$f::run({as_receiver}, {arguments})"),
        1 if is_lent => format!(
            "({{ let mut it = {value}; let result = it.run({arguments}); it.0.worth(1); result }})"
        ),
        _ if is_lent => format!("{value}.run({arguments})"),
        _ => format!("{as_receiver}.run({arguments})"),
    };
    format!("«item: struct T$f<G>(Purse, G); {item} »{call}")
}
