//! EXTENSION: `spawn`, which the paper does not have. It follows the built-in's documentation.

use std::collections::BTreeMap;

use super::{Environment, Local, NValue, Round, Tree};

/// A device drops its notice this many rounds after the last sign of the process.
const NOTICE_ROUNDS: u32 = 5;

/// What a body says of its process. In the calculus it is a number, by this order.
#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    /// It goes on here, and spreads.
    Internal,
    /// It is aligned with, and goes no further.
    Border,
    /// It leaves nothing.
    External,
    /// It leaves a notice.
    Terminated,
}

impl Status {
    /// The number that stands for it.
    pub fn code(self) -> f64 {
        f64::from(self as u8)
    }
}

/// What a device knows of one key before it runs anything.
#[derive(Default)]
struct Signs {
    /// It was given, or someone ran it as internal.
    wanted: bool,
    /// It was given, or someone ran it.
    seen: bool,
    /// Someone holds a notice.
    ended: bool,
    /// The age of the device's own notice.
    age: Option<u32>,
}

impl Round {
    /// Gives the list of `(key, out)`. The tree has a child for each key that leaves something:
    /// `key⟨status⟨⟩, θ⟩`, or for a notice `key⟨Terminated⟨⟩, age⟨⟩⟩`.
    pub(super) fn spawn(&self, env: &Environment, keys: &Local, body: &NValue) -> (NValue, Tree) {
        let leaf = |number: f64| Tree::tagged(Local::Num(number).into(), Vec::new());
        let notice = |age: u32| vec![leaf(Status::Terminated.code()), leaf(age.into())];
        let (mut results, mut trees) = (Vec::new(), Vec::new());
        for (key, signs) in self.signs(env, keys) {
            let key = Local::Num(key as f64);
            let left = match signs {
                // Only a device that would have run the process takes up another's notice.
                Signs { ended, wanted, .. } if ended && wanted => notice(0),
                Signs { age, seen, .. } if age.is_some() && seen => notice(0),
                Signs { age: Some(age), .. } if age + 1 < NOTICE_ROUNDS => notice(age + 1),
                Signs { wanted: true, .. } => {
                    let aligned = env.select(&key).project(2);
                    let (pair, tree) = self.call(&aligned, body, [key.clone().into()]);
                    let pair = pair.at(self.device).parts();
                    let status = pair[1].num();
                    if status == Status::External.code() {
                        continue;
                    }
                    results.push(Local::Data([key.clone(), pair[0].clone()].into()));
                    match status == Status::Terminated.code() {
                        true => notice(0),
                        false => vec![leaf(status), tree],
                    }
                }
                _ => continue,
            };
            trees.push(Tree::tagged(key.into(), left));
        }
        (Local::Data(results.into()).into(), Tree::bare(trees))
    }

    fn signs(&self, env: &Environment, given: &Local) -> BTreeMap<i64, Signs> {
        let number = |tree: &Tree| tree.root().default.num();
        let mut all = BTreeMap::<i64, Signs>::new();
        for key in given.parts() {
            let signs = all.entry(key.num() as i64).or_default();
            (signs.wanted, signs.seen) = (true, true);
        }
        for (device, tree) in env.iter() {
            for process in tree.children() {
                let signs = all.entry(number(process) as i64).or_default();
                let status = number(&process.children()[0]);
                let is_notice = status == Status::Terminated.code();
                signs.wanted |= status == Status::Internal.code();
                signs.seen |= !is_notice;
                signs.ended |= is_notice;
                if is_notice && device == self.device {
                    signs.age = Some(number(&process.children()[1]) as u32);
                }
            }
        }
        all
    }
}
