//! The grammar of twins. A template is Rust that both twins share, with holes and groups.
//!
//! | Hole | Filled with |
//! |---|---|
//! | `$num`, `$test`, `$option`, `$statement` | Local code |
//! | `$wide`, `$wide_test` | A neighbouring number or `bool` |
//! | `$part`, `$any` | A local part of a lifted expression; that or `$wide` |
//! | `$x`, `$y`, `$f`, `$tag` | Names that hold for the template; a new tag for the log |
//! | `$method` | A call of a new aggregate method, which gives an option |
//! | `$site` | In the plain twin, the number by which an operation aligns |
//!
//! | Group | Says of its text |
//! |---|---|
//! | `«aggregate: ..»`, `«plain: ..»` | Only that twin has it |
//! | `«item: ..»` | It goes outside the function |
//! | `«x: ..»`, `«wide_x: ..»`, `«entry_x: ..»` | It sees `$x`, at that level |
//! | `«local: ..»`, `«stay: ..»`, `«closure: ..»` | No aggregate operation; no exit; neither |
//! | `«surely_stay: ..»` | No exit, nor a macro that might hide one |
//! | `«no_method: ..»` | No aggregate method |
//! | `«frozen: ..»`, `«stateless: ..»` | It does not change `count`; nor read it |
//! | `«lift: ..»` | The parts in it are evaluated first |
//! | `«part: ..»`, `«at: ..»` | It is such a part; it is read at the current entry |
//! | `«entries: ..»`, `«whole: ..»` | It runs for the entries a built-in asks for; for all |
//! | `«aligned: ..»` | It runs for the aligned neighbours. A `let` runs for all if `let _` reads it |
//! | `«right: ..»`, `«arm: ..»`, `«each: ..»` | Its parts wait until needed; or run for each entry |
//! | `«slot: ..»` | It is a call with slots of its own |

mod aggregate;
mod items;
mod lifted;
mod local;
mod methods;

use crate::scope::Allowed;
pub use items::{MACROS, PARAMETERS};
pub use methods::RECEIVERS;

/// What a template needs of its scope, and the template.
pub type Form = (Allowed, &'static str);

/// A kind of hole, and the forms that fill it.
pub struct Hole {
    name: &'static str,
    /// Whether it takes a share of its template's size.
    grows: bool,
    /// Forms that use up none of the size.
    pub leaves: &'static [Form],
    pub forms: &'static [Form],
    /// Forms that the compiler may refuse or warn of.
    pub doubtful: &'static [Form],
    /// The chance of one of those, while the twin may still have one.
    pub daring: f32,
}

impl Hole {
    /// A choice among other holes.
    const fn of(name: &'static str, leaves: &'static [Form]) -> Self {
        Self {
            name,
            grows: true,
            leaves,
            forms: &[],
            doubtful: &[],
            daring: 0.0,
        }
    }

    const fn small(name: &'static str, leaves: &'static [Form]) -> Self {
        Self {
            grows: false,
            ..Self::of(name, leaves)
        }
    }

    const fn growing(self, forms: &'static [Form]) -> Self {
        Self { forms, ..self }
    }

    const fn daring(mut self, chance: f32, doubtful: &'static [Form]) -> Self {
        (self.daring, self.doubtful) = (chance, doubtful);
        self
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        let all = [
            local::HOLES,
            aggregate::HOLES,
            lifted::HOLES,
            methods::HOLES,
            items::HOLES,
        ];
        all.into_iter().flatten().find(|hole| hole.name == name)
    }
}

/// Splits text after the name that starts it.
pub fn first_word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !c.is_ascii_lowercase() && c != '_');
    text.split_at(end.unwrap_or(text.len()))
}

/// How many holes share a template's size.
pub fn growing_holes(template: &str) -> f32 {
    let names = template.split('$').skip(1).map(|text| first_word(text).0);
    let grows = |name: &&str| {
        ["guards", "method"].contains(name) || Hole::named(name).is_some_and(|hole| hole.grows)
    };
    names.filter(grows).count() as f32
}
