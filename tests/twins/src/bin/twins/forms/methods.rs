//! Methods, and local closures with aggregate operations.

use super::Hole;
use crate::scope::{ANYWHERE, DROP, EXIT, METHOD, WRITE};

#[rustfmt::skip]
pub const HOLES: &[Hole] = &[
    Hole::small("poll", &[(METHOD, "Purse($atom).poll($site $atom)")]),
    Hole::of("aggregate_method", &[(ANYWHERE, "$poll")]).growing(&[
        (ANYWHERE, "$method.unwrap_or(5)"),
        (ANYWHERE, "$method.unwrap_or(5)"),
        (EXIT, "mix($method?, $poll)"),
        (ANYWHERE, "Purse($num).poll($site $num)"),
        (ANYWHERE, "<Purse as Poll>::poll(&Purse($leaf), $site $num)"),
        (ANYWHERE, "{ let mut purse = Purse(a); \
            mix(purse.gather($site «aggregate: NValue::whole»(«whole: $wide»)), purse.0) }"),
        (ANYWHERE, "«lift: nfold($site mix, «entries: «at part: Purse($leaf).spread($site $leaf)»», «part: $num»)»"),
        (ANYWHERE, "«item: struct T$f(u32); impl T$f { \
            $attribute fn twice<F: Fn(u32) -> u32>(&self, step: F) -> u32 { \
            mix(«slot: step(self.0)», «slot: step(2)») } } »\
            T$f($num).twice(«plain: move» |$x| «stay frozen x: mix($x, rep($site 0, |old| old + $num))»)"),
        (ANYWHERE, "if $test { $num } else if $poll % 2 == 0 { $num } else if $poll % 3 == 0 { $poll } else { $leaf }"),
        (ANYWHERE, "match $leaf % 3 { 0 if $poll % 2 == 0 => $num, $x if $poll > 300 => «x: $num», _ => $poll }"),
        (ANYWHERE, "{ $statement $poll }"),
        (ANYWHERE, "{ let mut table = [a, b]; table[($poll % 2) as usize] = $num; mix_all(&table) }"),
        (EXIT, "mix(mix($poll, $option?), $poll)"),
        (EXIT, "{ let mut kept = $option; *kept.as_mut()? = $poll; mix(kept?, $poll) }"),
        (EXIT, "{ let mut kept = $option; *kept.as_mut()? += $poll; mix(kept?, $poll) }"),
        (EXIT, "{ let mut kept = $option.map(Purse); *kept.as_mut()? += Purse($poll); $poll }"),
        (EXIT, "{ let mut table = [a, b]; table[($poll % 2) as usize] += attempt!(«local: $option»); \
            mix_all(&table) }"),
    ]),
    Hole::of("plain_method", &[
        (ANYWHERE, "Purse::worth(&Purse($num), $num)"),
        (ANYWHERE, "Purse($num).pay($num)"),
        (DROP, "Guard::new($tag).spend($num)"),
        (DROP, "Guard::spend(Guard::new($tag), $num)"),
        (DROP, "Box::new(Guard::new($tag)).spend($num)"),
        (DROP, "Guard::new($tag).renew($tag).note($num)"),
        (DROP, "{ let mut held = Guard::new($tag); mix(held.renew($tag).note($num), held.spend($num)) }"),
    ]),
    // A fold outside any key makes sure that each call has a slot.
    Hole::of("helper", &[(ANYWHERE, "$fold")]).growing(&[
        (ANYWHERE, "{ let mut $f = $capture |$x: u32| «stay x: mix($x, $fold)»; \
            mix(«slot: $f(a)», «slot: $f(b)») }"),
        (ANYWHERE, "{ let $f = |$x: u32| «stay stateless x: mix($x, $fold)»; $statement \
            if $test { «slot: $f(a)» } else { mix($num, «slot: $f(b)») } }"),
        (ANYWHERE, "{ let mut $f = |$x: u32| { «stay x: if $test { return $leaf; } $fold» }; \
            mix(«slot: $f(a)», align_on(b % 2, || «slot: $f(b)»)) }"),
        (ANYWHERE, "{ let $f = |$x: u32| «stay stateless x: $fold»; \
            let $y = |step: u32| mix(«slot: $f(step)», «slot: $f(1)»); mix(«slot: $y(a)», «slot: $f(b)») }"),
        (METHOD, "{ let $f = |$x: u32| «stateless x: $poll»; $statement \
            if $test { «slot: $f(a)» } else { «slot: $f(b)» } }"),
        (WRITE, "{ let mut $f = |$x: u32| { count += $x; «stay x: $fold» }; \
            mix(«slot: $f(a)», «slot: $f(1)») }"),
        (DROP, "{ let held = Guard::new($tag); let $f = $capture |$x: u32| held.spend(«stay stateless x: $fold»); \
            if $test { «slot: $f(a)» } else { $num } }"),
        (DROP, "{ let mut $f = |_: Guard, held: Guard| held.note(«stay: $fold»); \
            note($tag, «slot: $f(Guard::new($tag), Guard::new($tag))») }"),
    ]),
];

/// Each receiver, a statement that uses it, and how the value `@` is given as one.
#[rustfmt::skip]
pub const RECEIVERS: &[(&str, &str, &str)] = &[
    ("", "", ""),
    ("&self", "self.0.worth(a);", "&@"),
    ("&mut self", "self.0.pay(a);", "&mut @"),
    ("self", "", "@"),
    ("self", "self.0.worth(a);", "@"),
    ("self", "let part = self.1;", "@"),
    ("mut self", "self.0.pay(a);", "@"),
    ("self: Box<Self>", "self.0.worth(a);", "Box::new(@)"),
    ("self: std::rc::Rc<Self>", "self.0.worth(a);", "std::rc::Rc::new(@)"),
];
