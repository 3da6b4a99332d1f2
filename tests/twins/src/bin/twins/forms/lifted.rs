//! Expressions whose value is neighbouring. Each has a neighbouring operand, so its parts are maximal.

use super::Hole;
use crate::scope::{AGGREGATE, ANYWHERE, BLOCK, METHOD, WRITE};

#[rustfmt::skip]
pub const HOLES: &[Hole] = &[
    Hole::of("part", &[
        (ANYWHERE, "«part: $leaf»"),
        (BLOCK, "«part: $num»"),
        (BLOCK, "«part: $num»"),
    ]),
    Hole::of("part_test", &[(ANYWHERE, "«part: ($leaf % 2 == 0)»"), (BLOCK, "«part: $test»")]),
    Hole::of("any", &[(ANYWHERE, "$wide"), (ANYWHERE, "$part")]),
    Hole::of("any_test", &[(ANYWHERE, "$wide_test"), (ANYWHERE, "$part_test")]),
    Hole::small("received", &[
        (AGGREGATE, "«at part: nbr($site «uniform: $leaf», «uniform: $leaf»)»"),
    ]),
    Hole::of("wide", &[
        (ANYWHERE, "$wide_variable"),
        (ANYWHERE, "$wide_variable.noted($tag)"),
        (ANYWHERE, "$wide_variable.noted($tag)"),
        (AGGREGATE, "$received"),
    ]).growing(&[
        (ANYWHERE, "($wide + $any)"),
        (ANYWHERE, "($part + $wide + $part)"),
        (ANYWHERE, "($wide.noted($tag) ^ $part)"),
        (ANYWHERE, "($wide_test as u32)"),
        (ANYWHERE, "($wide_test as u32 + $any)"),
        (WRITE, "(«part: count» + $wide + «part: { count += 1; count }»)"),
        (ANYWHERE, "mux($wide_test, $any, $any)"),
        (ANYWHERE, "mux($part_test, $any, $wide)"),
        (ANYWHERE, "u32::max($part, $wide)"),
        (ANYWHERE, "(Purse($wide) + Purse($any)).0"),
        (ANYWHERE, "«part: Purse($leaf)».worth($wide)"),
        (ANYWHERE, "«part: [$leaf, $leaf]»[($wide % 2) as usize]"),
        (ANYWHERE, "«part: [Purse($leaf), Purse(b)]»[($wide % 2) as usize].worth($any)"),
        (ANYWHERE, "[$wide, $any][($any % 2) as usize]"),
        (ANYWHERE, "(Two { right: $any, left: $wide }).left"),
        (ANYWHERE, "($any, $wide).0"),
        (ANYWHERE, r#"(format!("{1}{0}", $wide, $any).len() as u32)"#),
        (ANYWHERE, "$wide.maybe().map_or($part, |$x| «each entry_x: ($x + $any)»)"),
        (ANYWHERE, "«aggregate: pointwise»(«pointwise: mix($wide, $any)»)"),
        (ANYWHERE, "«aggregate: pointwise»({ «each: let $y = $any; note($tag, $y + $wide_variable)» })"),
        (ANYWHERE, "if $wide_test { «arm: $any» } else { «arm: $any» }"),
        (ANYWHERE, "if $wide_test { «arm: $any» } else { «each: let $y = $any; note($tag, $y); $y» }"),
        (ANYWHERE, "if let Some($x) = $wide.maybe() { «arm entry_x: $any» } else { «arm: $any» }"),
        (ANYWHERE, "match $wide % 4 { «arm: $x @ 0..=1 if «entry_x: $any_test => $any», 2 => $any, _ => $part» }"),
        (ANYWHERE, "match $wide.maybe() { «arm: Some(ref held) => *held + $any, None => $part» }"),
        (AGGREGATE, "«at part: nbr($site «whole: $any», «whole stay: $any»)»"),
        (AGGREGATE, "«at part: nbr($site «uniform: $leaf», «whole stay: $wide»)»"),
        (AGGREGATE, "«item: $attribute fn $f(a: u32, b: u32) -> NValue<u32> { $prologue «stay w: «whole: $wide»» } »\
            «at part: { let result: NValue<u32> = $f($leaf, $leaf); result }»"),
        (METHOD, "«at part: { let result: NValue<u32> = Purse($leaf).spread($site $leaf); result }»"),
        (METHOD, "($wide + «part: $poll»)"),
        // Blocks and local branches are made whole.
        (BLOCK, "«at part: { $statement «whole: $wide» }»"),
        (BLOCK, "«at part: if $test { «whole: ($wide + «part: note($tag, a)»)» } else { «whole: $any» }»"),
        (AGGREGATE, "«at part: match $num % 3 { 0 => «whole: $any», _ => «whole: $wide» }»"),
    ]).daring(0.08, &[
        (ANYWHERE, "[«aggregate: #[cfg(any())] $leaf, »$wide, $any][0]"),
        (ANYWHERE, "u32::max(«aggregate: #[cfg(any())] $leaf, »$wide, $any)"),
        (ANYWHERE, "(Two { «aggregate: #[cfg(any())] left: $leaf, »right: $any, left: $wide }).left"),
        (ANYWHERE, "match $wide % 2 { «aggregate: #[cfg(any())] 0 => $leaf, »«arm: 0 => $any, _ => $part» }"),
        (ANYWHERE, "match $wide.maybe() { «arm: some!($x) => «entry_x: ($x.noted($tag) + $any)», _ => $part» }"),
        (AGGREGATE, "(($wide_test && «part: $f(a, b$guards).is_some()») as u32)"),
        (METHOD, "(($wide_test && «part: ($poll % 2 == 0)») as u32)"),
    ]),
    Hole::of("wide_test", &[(ANYWHERE, "($wide % 2 == 0)"), (ANYWHERE, "($wide > $part)")]).growing(&[
        (ANYWHERE, "($wide % 3 != 0)"),
        (ANYWHERE, "($wide_test && «right: $any_test»)"),
        (ANYWHERE, "($wide_test || «right: $any_test»)"),
        (ANYWHERE, "($part_test && «right: $wide_test»)"),
        (ANYWHERE, "($part_test || «right: $wide_test»)"),
        (ANYWHERE, "($wide_test & $any_test)"),
        (ANYWHERE, "matches!($wide.maybe(), Some($x) if «arm entry_x: $any_test»)"),
        // Aggregate operations do not wait.
        (AGGREGATE, "($wide_test && «part stay no_method: (mix($leaf, $fold) % 2 == 0)»)"),
        (AGGREGATE, "($wide_test || $received > «right: $part»)"),
        // This `if` is lifted, so the index is in range.
        (BLOCK, "(w«plain: .at(at)» < 2 && «right: if $part_test { [a, b][«at: w» as usize] > 9 } \
            else { «at: w» > 0 }»)"),
    ]),
];
