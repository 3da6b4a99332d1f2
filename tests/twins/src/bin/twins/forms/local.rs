//! Ordinary Rust, which is the same text in both twins.

use super::Hole;
use crate::scope::{AGGREGATE, ANYWHERE, DROP, EXIT, MACRO, METHOD, READ, WRITE};

#[rustfmt::skip]
pub const HOLES: &[Hole] = &[
    Hole::small("atom", &[
        (ANYWHERE, "$variable"),
        (ANYWHERE, "$variable"),
        (ANYWHERE, "$literal"),
        (READ, "count"),
    ]),
    Hole::small("leaf", &[
        (ANYWHERE, "$atom"),
        (ANYWHERE, "note($tag, $atom)"),
        (ANYWHERE, "note($tag, $atom)"),
        (ANYWHERE, "$atom.noted($tag)"),
    ]),
    Hole::of("num", &[
        (ANYWHERE, "$leaf"),
        (ANYWHERE, "$leaf"),
        (ANYWHERE, "$leaf"),
        (WRITE, "{ count += 1; count }"),
        (DROP, "Guard::new($tag).note($atom)"),
        (AGGREGATE, "«lift: nfold($site mix, «entries: $wide_variable», «part: $leaf»)»"),
        (METHOD, "$poll"),
    ]).growing(&[
        (METHOD, "$aggregate_method"),
        (METHOD, "$aggregate_method"),
        (AGGREGATE, "$helper"),
        (ANYWHERE, "$plain_method"),
        (AGGREGATE, "$operation"),
        (AGGREGATE, "$operation"),
        (AGGREGATE, "$fold"),
        (AGGREGATE, "$fold"),
        (ANYWHERE, "$expression"),
        (ANYWHERE, "$branch"),
        (ANYWHERE, "$closure"),
        (ANYWHERE, "{ $statement $num }"),
    ]),
    Hole::of("expression", &[
        (ANYWHERE, "mix($num, $num)"),
        (ANYWHERE, "($num + $num)"),
        (ANYWHERE, "mux($test, $num, $num)"),
        (ANYWHERE, "[$num, $num][($num % 2) as usize]"),
        (ANYWHERE, "[Purse($num), Purse(2)][($num % 2) as usize].worth($num)"),
        (ANYWHERE, "(Purse($num) + Purse($num)).0"),
        (ANYWHERE, "(Two { right: $num, left: $num }).left"),
        (ANYWHERE, "(Two { right: $num, ..Two { left: $num, right: 0 } }).left"),
        (ANYWHERE, "mix_all(&vec![$num, $num])"),
        (ANYWHERE, r#"(format!("{1}{0}", $num, $num).len() as u32)"#),
        (ANYWHERE, "{ let $x = $num; «x: $statement $num» }"),
        (DROP, "Guard::new($tag).note($num)"),
        (DROP, "{ let held = Guard::new($tag); let _ = Guard::new($tag); $num }"),
        (EXIT, "mix($option?, $num)"),
        (EXIT, "mix(attempt!(«local: $option»), $num)"),
        (MACRO, "twice!(«local: $num»)"),
        (MACRO, "backwards!(«local: $num, $num»)"),
        (MACRO, "never!(«local: $num»)"),
        (ANYWHERE, "trace!(«closure: $num»)"),
        (MACRO, "{ let $y = $num; macro_rules! $f { ($e:expr) => { mix($y, $e) } } \
            let $y = $num; «y: mix($f!($y), $num)» }"),
        (ANYWHERE, "mix_all(&[«closure: #[cfg(any())] $leaf, #[cfg(all())] $leaf», $num])"),
        (ANYWHERE, "mix(#[cfg(any())] $leaf, $num, $num)"),
        (ANYWHERE, "(Two { #[cfg(any())] left: $leaf, right: $num, left: $num }).left"),
    ]),
    Hole::of("branch", &[
        (ANYWHERE, "if $test { $num } else { $num }"),
        (ANYWHERE, "if let Some($x) = $option && «local x: $test» { «x: $num» } else { $num }"),
        (ANYWHERE, "match $num % 4 { $x @ 0..=1 if «x: $test => $num», 2 | 3 => $num, _ => $leaf }"),
        (ANYWHERE, "match $num.split() { (0 | 1, $x) | ($x, _) if «closure x: $test» => «x: $num», \
            _ => $num }"),
        (ANYWHERE, "match $option { Some(ref held) if *held % 2 == 0 => mix(*held, $num), _ => $num }"),
        (ANYWHERE, "{ let mut kept = $option; if let Some(ref mut held) = kept { *held += $num; } \
            kept.unwrap_or(1) }"),
        (ANYWHERE, "match $num % 3 { #[cfg(any())] 0 => $leaf, 1 => $num, _ => $num }"),
        (ANYWHERE, "match $option { some!($y) => «y: $num», _ => $num }"),
        (ANYWHERE, "{ let pair!($y, other) = $num.split(); «y: mix(other, $num)» }"),
        (ANYWHERE, "('block: { if $test { break 'block ($num); } $num })"),
        (DROP, "match Guard::new($tag).note($num) % 2 { 0 => $num, _ => $num }"),
        (DROP, "if let Some($x) = Guard::new($tag).note($leaf).maybe() { «x: $num» } else { $num }"),
        (DROP, "match (Guard::new($tag), Guard::new($tag)) { (_, moved) if $test => $num, \
            (ref held, _) => held.note($num) }"),
        (EXIT, "{ let Some($x) = ($option) else { return Some($leaf); }; «x: $num» }"),
    ]),
    Hole::of("closure", &[
        (ANYWHERE, "{ let mut $f = |$x: u32| «closure x: $num»; mix($f(a), $f(b)) }"),
        (ANYWHERE, "{ let mut $f = move |$x: u32| «closure x: $num»; $statement mix($f($num), $f(b)) }"),
        (ANYWHERE, "(|$x: u32| { «closure x: if $test { return $leaf; } $num» })(b)"),
        (ANYWHERE, "$option.map_or($leaf, |$x| «closure x: $num»)"),
        (ANYWHERE, "either($test, «closure frozen: || $num, || $num»)"),
        (DROP, "guarded($tag, $num, |$x| «closure x: $num»)"),
        (DROP, "guarded($tag, $num, move |$x| «closure x: $num»)"),
        (DROP, "{ let held = Guard::new($tag); let $f = move || held.note(1); mix($f(), $num) }"),
    ]),
    Hole::of("test", &[(ANYWHERE, "($num % 2 == 0)"), (ANYWHERE, "($num % 3 != 0)")]).growing(&[
        (ANYWHERE, "($num % 2 == 0)"),
        (ANYWHERE, "($num > $num)"),
        (ANYWHERE, "($test && «local: $test»)"),
        (ANYWHERE, "($test || «local: $test»)"),
        (ANYWHERE, "($test & $test)"),
        (ANYWHERE, "matches!($option, Some($x) if «closure x: $test»)"),
    ]),
    Hole::of("option", &[(ANYWHERE, "$num.maybe()")]).growing(&[
        (ANYWHERE, "$num.maybe()"),
        (ANYWHERE, "$test.then_some($num)"),
        (AGGREGATE, "$f($leaf, $leaf$guards)"),
    ]),
    Hole::of("statement", &[
        (ANYWHERE, "note($tag, $num);"),
        (WRITE, "count += $num;"),
        (EXIT, "if $test { return Some($leaf); }"),
        (EXIT, "leave_if!(«local: $test»);"),
    ]).growing(&[
        (ANYWHERE, "$statement $statement"),
        (ANYWHERE, "let _ = $num;"),
        (ANYWHERE, "if $test { $statement }"),
        (ANYWHERE, "for $x in 0..($num % 3) { «local x: if $test { continue; } $statement» }"),
        (ANYWHERE, "#[cfg(any())] { «closure: $statement» } #[cfg(all())] { «closure: $statement» } $statement"),
        (ANYWHERE, "assert!($num < u32::MAX, \"{}\", $leaf);"),
        (MACRO, "{ declare!($y, «local: $num»); «y: $statement» }"),
        (ANYWHERE, "{ let mut table = [a, b]; «stay: table[($num % 2) as usize] += $num»; \
            note($tag, mix_all(&table)); }"),
        (ANYWHERE, "{ let mut table = [a, b]; table[($num % 2) as usize] = $num; \
            note($tag, mix_all(&table)); }"),
        (ANYWHERE, "{ let mut purses = [Purse(a); 2]; «surely_stay: purses[($num % 2) as usize] += Purse($num)»; \
            purses[0].worth(1); }"),
        (ANYWHERE, "{ let mut purses = [Purse(a); 2]; purses[($num % 2) as usize].pay($num); \
            purses[0].worth(1); }"),
        (WRITE, "count += $num;"),
        (WRITE, "count ^= $num;"),
        (WRITE, "(count, _) = ($num, $num);"),
        (WRITE | MACRO, "bump!(count); $statement"),
        (EXIT, "if $test { return $option; }"),
        (EXIT, "$option?;"),
    ]).daring(0.25, &[
        // Rust evaluates the right side first for primitives, and the left for other types.
        (EXIT | AGGREGATE, "{ let mut kept = $option; *kept.as_mut()? += $fold; note($tag, kept?); }"),
        (EXIT | AGGREGATE, "{ let mut kept = $option.map(Purse); *kept.as_mut()? += Purse($fold); }"),
        (EXIT | AGGREGATE, "{ let mut table = [a, b]; table[($fold % 2) as usize] += $option?; \
            note($tag, mix_all(&table)); }"),
        (EXIT | AGGREGATE, "{ let mut purses = [Purse(a); 2]; \
            purses[($fold % 2) as usize] += Purse(attempt!(«local: $option»)); }"),
        (EXIT | METHOD, "info!(«closure: $option»); note($tag, $poll);"),
        (EXIT, "if $test { error!($leaf); }"),
        (EXIT, "info!(«closure: $option»);"),
        (EXIT, "debug!(reading = %«closure: $option»?);"),
        (EXIT, "assert_ne!($leaf % 3, 0);"),
        (EXIT, "println!(\"{}\", «closure: $option»);"),
        (EXIT, "note($tag, mix(dbg!($leaf), $num));"),
    ]),
];
