//! Functions, their parameters, and macros.

use super::Hole;
use crate::scope::ANYWHERE;

#[rustfmt::skip]
pub const HOLES: &[Hole] = &[
    Hole::of("program", &[(ANYWHERE, "pub fn boot(id: usize) -> Box<dyn network::Node> { \
        network::«aggregate: aggregate»«plain: plain»(id, |a, b| $f(a, b$guards)) }")])
    // The template's `y` and its caller's are two variables.
    .daring(0.05, &[
        (ANYWHERE, "macro_rules! define { ($own:ident) => { \
            $attribute fn $f(a: u32, b: u32, $own: u32) -> Option<u32> { $prologue \
            «w own: let $y = «stay: «whole: $wide»»; let _ = $y; «wide_y: \
            Some(mix(«lift: nfold($site mix, «entries: «at: $y» + «part: $own»», 0)», $num))»» } } } \
            define!($y); pub fn boot(id: usize) -> Box<dyn network::Node> { \
            network::«aggregate: aggregate»«plain: plain»(id, |a, b| $f(a, b, a + b)) }"),
        (ANYWHERE, "macro_rules! define { ($own:ident) => { \
            $attribute fn $f(a: u32, b: u32, $y: u32) -> Option<u32> { $prologue \
            «w y: let $own = nbr($site «uniform: 1u32», «uniform: a»); \
            Some(mix(«lift: nfold($site mix, «entries: «at: $own» * 2 + $any», $y)», $num))» } } } \
            define!($y); pub fn boot(id: usize) -> Box<dyn network::Node> { \
            network::«aggregate: aggregate»«plain: plain»(id, |a, b| $f(a, b, a + b)) }"),
    ]),
    Hole::small("attribute", &[(ANYWHERE, "«aggregate: #[aggregate]»")]),
    Hole::small("prologue", &[
        (ANYWHERE, "let mut count = a; let w = nbr($site «uniform: $literal», «uniform: b»);"),
    ]),
    Hole::of("body", &[
        (ANYWHERE, "$prologue «w: $statement Some(mix($operation, count))»"),
        (ANYWHERE, "$prologue «w: $statement Some(mix($aggregate_method, count))»"),
        (ANYWHERE, "$prologue «w: let $x = $num; «x: $statement Some(mix($fold, count))»»"),
        (ANYWHERE, "$prologue «w: let $x = «whole: $wide»; let _ = $x; «wide_x: Some(mix($num, count))»»"),
    ]),
];

/// Parameters that log their drop, each with its argument.
#[rustfmt::skip]
pub const PARAMETERS: &[(&str, &str)] = &[
    (", named: Guard", ", Guard::new($tag)"),
    (", mut changing: Guard", ", Guard::new($tag)"),
    (", _: Guard", ", Guard::new($tag)"),
    (", _unused: Guard", ", Guard::new($tag)"),
    (", ref borrowed: Guard", ", Guard::new($tag)"),
    (", ref mut lent: Guard", ", Guard::new($tag)"),
    (", bound @ _: Guard", ", Guard::new($tag)"),
    (", (first, _): (Guard, Guard)", ", (Guard::new($tag), Guard::new($tag))"),
    (", (_, ref second): (Guard, Guard)", ", (Guard::new($tag), Guard::new($tag))"),
    (", [.., last]: [Guard;2]", ", [Guard::new($tag), Guard::new($tag)]"),
    (", Two { right, .. }: Two<Guard>", ", Two { right: Guard::new($tag), left: Guard::new($tag) }"),
    (", opaque: impl Sized + 'static", ", Guard::new($tag)"),
];

/// Each macro's name and rules. A twin defines those that it uses.
#[rustfmt::skip]
pub const MACROS: &[(&str, &str)] = &[
    ("twice", "($e:expr) => { mix($e, $e) }"),
    ("backwards", "($a:expr, $b:expr) => {{ let count = $b; let w = $a; mix(w, count) }}"),
    ("never", "($e:expr) => { 3u32 }"),
    ("bump", "($place:expr) => { $place += 1 }"),
    ("declare", "($name:ident, $e:expr) => { let $name = $e; }"),
    ("some", "($inner:pat) => { Some($inner) }"),
    ("pair", "($a:ident, $b:ident) => { ($a, $b) }"),
    ("leave_if", "($test:expr) => { if $test { return None; } }"),
    ("attempt", "($e:expr) => { $e? }"),
    // The rest have the names of standard and logging macros.
    ("trace", "($e:expr) => { note(0, $e) }"),
    ("error", "($e:expr) => { return Some($e) }"),
    ("info", "($e:expr) => { note(0, $e?) }"),
    ("debug", "($name:ident = %$e:expr) => { note(0, $e) }"),
    ("assert_ne", "($a:expr, $b:expr) => { if $a == $b { return None; } }"),
    ("println", "($text:literal, $e:expr) => { note(0, $e?) }"),
    ("dbg", "($e:expr) => { $e.maybe()? }"),
];
