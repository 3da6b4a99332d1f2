//! Built-ins and aggregate calls that give a local number.

use super::Hole;
use crate::scope::{ANYWHERE, DROP, WRITE};

#[rustfmt::skip]
pub const HOLES: &[Hole] = &[
    Hole::of("fold", &[
        (ANYWHERE, "«lift: nfold($site mix, «entries: $wide», «part: $leaf»)»"),
        (ANYWHERE, "«lift: nfold($site «part: mixer($tag)», «entries: $wide», «part: $num»)»"),
        (ANYWHERE, "«lift: nfold($site |so_far, next| note($tag, mix(so_far, next)), \
            «entries: $wide», «part: $num»)»"),
        (ANYWHERE, "«lift: nfold($site «part: move |$x: u32, $y: u32| «closure x y: mix($y, $num)»», \
            «entries: $wide», «part: $num»)»"),
        (WRITE, "«lift: nfold($site «part: |$x: u32, $y: u32| { count += $y; «closure x y: $num» }», \
            «stateless: «entries: $wide», «part: $leaf»»)»"),
        (DROP, "{ let held = Guard::new($tag); note($tag, «lift: nfold($site \
            «part: move |so_far: u32, next: u32| held.note(so_far + next)», \
            «entries: $wide», «part: $leaf»)») }"),
    ]),
    Hole::of("operation", &[
        (ANYWHERE, "$fold"),
        (ANYWHERE, "«lift: self_value(«entries: $wide»)»"),
        (ANYWHERE, "rep($site $num, |$x| «stay x: mix($x, $num)»)"),
        (ANYWHERE, "rep($site $num, move |$x| «stay x: mix($x, $num)»)"),
        (WRITE, "rep($site $leaf, move |$x| { count += 1; «stay x: mix($x + count, $num)» })"),
        (DROP, "{ let held = Guard::new($tag); \
            note($tag, rep($site $num, move |$x| held.note(«stay x: $num»))) }"),
        (DROP, "{ let held = Guard::new($tag); \
            note($tag, rep($site $leaf, |$x| { let taken = held; «stay x: $num» })) }"),
        (ANYWHERE, "share($site $num, $capture |$x| «stay wide_x: \
            mix(«lift: nfold($site mix, «entries: «at: $x» + $any», 0)», $num)»)"),
        (ANYWHERE, "align_on($num % 2, $capture || «stay: $num»)"),
        (DROP, "{ let held = Guard::new($tag); \
            note($tag, align_on($leaf % 2, move || held.note(«stay: $num»))) }"),
        (ANYWHERE, "{ let mut total = 0; for $y in 0..($num % 3) { \
            total += align_on($y, || «stay y: $num»); } total }"),
        (ANYWHERE, "{ let mut $f = |$y: u32| align_on($y, || «stay y: $num»); mix($f(a % 2), $f(2)) }"),
        (ANYWHERE, "$f($num, $leaf$guards).unwrap_or(5)"),
        (ANYWHERE, "$f($leaf, $leaf$guards).unwrap_or(5)"),
        (ANYWHERE, "«item: $attribute fn $f(a: u32, w: NValue<u32>, b: u32) -> u32 { \
            let mut count = a; «stay w: $fold» } »$f($leaf, «whole: $wide», $num)"),
        // An aggregate closure clones what it captures.
        (ANYWHERE, "$twice(«plain: move» |$x| «stay frozen x: mix($x, rep($site 0, |old| old + $num))», $num)"),
        (ANYWHERE, "$twice(move |$x| «closure frozen x: note($tag, $num)», $num)"),
        (ANYWHERE, "$twice($attribute move |$x| align_on($x % 2, || «stay frozen x: $num»), $num)"),
        (ANYWHERE, "$twice($attribute move |$x| «stay frozen x: $num», $num)"),
        (ANYWHERE, "{ let $x = «whole: $wide»; let _ = $x; «wide_x: $num» }"),
        (ANYWHERE, "{ let $y = «aligned: $received + («surely_stay: $wide»)»; let $x = «aligned: «at: $y».noted($tag)»; \
            «lift: nfold($site mix, «entries: «at: $x».noted($tag)», 0)» }"),
        (ANYWHERE, "{ let $y = «lift: «plain: self_value»(«entries: $wide»)»; \
            «aggregate: self_value»($y.noted($tag)) }"),
        (ANYWHERE, "{ let $x = nbr($site «uniform: $num», «uniform stay: $num»); «wide_x: $fold» }"),
        (ANYWHERE, "{ let ($x, $y) = «whole: $wide.split()»«plain: .unzip()»; let _ = $x; «wide_x wide_y: $fold» }"),
        (ANYWHERE, "{ let mut $y = «whole: $wide»; if $test { $y = «whole: $wide»; } «wide_y: $fold» }"),
        (ANYWHERE, "{ let mut $y = «whole: $wide»; \
            $y «aggregate: +»= «whole: «plain: $y.at(at) + »$any»; «wide_y: $fold» }"),
    ]).daring(0.8, &[
        // Alignment that the text does not show.
        (ANYWHERE, "{ let $f = |key: u32| align_on(key, || «stay stateless: $fold»); \
            if $test { «slot: $f(0)» } else { «slot: $f(0)» } }"),
        (ANYWHERE, "either($test, «stay frozen: || $fold, || $fold»)"),
        (DROP, "guarded($tag, $leaf, |$x| «stay frozen x: $fold»)"),
        (ANYWHERE, "$twice(move |$x| align_on($x % 2, || «stay frozen x: $num»), $num)"),
        // Changes that a copy would lose.
        (ANYWHERE, "{ let cell = std::cell::Cell::new(a); let $y = $twice(|step| { \
            cell.set(cell.get() + step); rep($site 0, |old| old + step) }, $leaf); mix($y, cell.get()) }"),
        (ANYWHERE, "{ let cell = std::cell::Cell::new(a); \
            mix(«lift: nfold($site mix, «entries: cell.replace($wide)», 0)», cell.get()) }"),
        (ANYWHERE, "{ let mut purse = Purse(a); \
            mix(«lift: nfold($site mix, «entries: purse.$payment($wide)», 0)», purse.0) }"),
        (ANYWHERE, "{ let mut purses = [Purse(a); 2]; mix(«lift: nfold($site mix, \
            «entries: purses[«part: ($leaf % 2) as usize»].$payment($wide)», 0)», purses[0].0 + purses[1].0) }"),
        (ANYWHERE, "{ let mut purses = [Purse(a); 2]; mix(«lift: nfold($site mix, \
            «entries: purses[($wide % 2) as usize].$payment(1)», 0)», purses[0].0 + purses[1].0) }"),
        (ANYWHERE, "{ let mut two = Two { left: Purse(a), right: Purse(b) }; \
            mix(«lift: self_value(«entries: two.left.$payment($wide)»)», two.left.0) }"),
        (ANYWHERE, "{ let mut $y = «whole: Purse($wide)»; let _ = «whole: $y«plain: .0[at]».$payment(1)»; \
            «lift: nfold($site mix, «entries: «at: $y».0», 0)» }"),
        (ANYWHERE, "{ let mut $y = «whole: $wide.maybe()»; \
            let _ = «whole: match $y«plain: .0[at]» { Some(ref mut held) => { *held += 1; 1 } None => 0 }»; \
            «lift: nfold($site mix, «entries: «at: $y».unwrap_or(0)», 0)» }"),
        (ANYWHERE, "{ let mut kept = Some(a); mix(«lift: nfold($site mix, «entries: if $wide_test { \
            if let Some(ref mut held) = kept { *held += 1; } 1 } else { 2 }», 0)», kept.unwrap_or(0)) }"),
        // Places that change between their reading and the entries.
        (ANYWHERE, "{ let mut table = [a, b]; «lift: nfold($site mix, \
            «entries: «part: table»[($wide % 2) as usize]», «part: { table[0] += 1; table[0] }»)» }"),
        (ANYWHERE, "{ let mut purse = Purse(a); «lift: nfold($site mix, \
            «entries: «part: purse».worth($wide) + «part: purse.pay(1)»», 0)» }"),
        (ANYWHERE, "{ let mut $y = «whole: $wide»; «lift: nfold($site mix, \
            «entries: «at part: $y» + «part: { $y = «whole: $wide»; 1 }»», 0)» }"),
        // Bindings that a macro or `#[cfg]` hides.
        (ANYWHERE, "{ let $y = «whole: $wide»; let _ = $y; declare!($y, $leaf); \
            «y: «lift: nfold($site mix, «entries: $wide + «part: $y.noted($tag)»», 0)»» }"),
        (ANYWHERE, "{ let $y = «whole: $wide»; let _ = $y; match $leaf.maybe() { some!($y) => \
            «y: «lift: nfold($site mix, «entries: $wide + «part: $y.noted($tag)»», 0)»», _ => 0 } }"),
        (ANYWHERE, "{ let $y = «whole: $wide»; #[cfg(any())] let $y = 1u32; \
            «lift: nfold($site mix, «entries: «at: $y».noted($tag)», 0)» }"),
    ]),
    Hole::small("twice", &[(ANYWHERE, "«item: $attribute fn $f(step: impl Fn(u32) -> u32, a: u32) -> u32 { \
        mix(«slot: step(a)», «slot: step(2)») } »$f")]),
    Hole::small("capture", &[(ANYWHERE, ""), (ANYWHERE, "move")]),
    Hole::small("payment", &[(ANYWHERE, "pay"), (ANYWHERE, "to_paid")]),
];
