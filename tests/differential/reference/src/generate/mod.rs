//! Writes a well-typed program from a seed.
//!
//! Generation starts from the type that is wanted, and shares a size among subterms. Variables
//! that nothing has read are mixed into results, so that a wrong neighbour anywhere tends to
//! change the output.

mod branch;
mod closure;
mod communicate;
mod data;
mod function;
mod helper;
mod keyed;
mod leaf;
mod method;
mod pattern;
mod scope;

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::program::forms::Form;
use crate::program::term::{Base, Captures, Def, Level, Signature, Term, Type};
use crate::program::{Dialect, Program};
use scope::{Access, Scope};

/// The program for a seed. It has about `size` constructs, besides its leaves.
pub fn program(dialect: Dialect, seed: u64, size: u32) -> Program {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        dialect,
        defs: Vec::new(),
        ids: 0,
        calls: 0,
        methods: 0,
        keyed: 0,
        unread: BTreeSet::new(),
        signatures: Vec::new(),
    };
    for _ in 0..2 {
        let signature = Signature {
            takes: generator.level(25),
            gives: generator.level(25),
            captures: generator.pick(&[
                Captures::LocalData,
                Captures::LocalData,
                Captures::LocalFunctions,
                Captures::Anything,
                Captures::Anything,
            ]),
        };
        generator.signatures.push(signature);
    }
    generator.entry(size);
    let defs = generator.defs;
    Program { dialect, defs }
}

struct Generator {
    rng: Rng,
    dialect: Dialect,
    defs: Vec<Def>,
    ids: u32,
    /// How many calls of named functions have been written.
    calls: u32,
    /// How many calls of methods have been written.
    methods: u32,
    /// How many `align_on`s have been written.
    keyed: u32,
    unread: BTreeSet<u32>,
    /// The program's function types. They are few, so that functions meet others of their type.
    signatures: Vec<Signature>,
}

/// Makes a term of a type and size, unless its construct cannot give that type in that scope.
type Production = fn(&mut Generator, &Scope, Type, u32) -> Option<Term>;

/// Each construct with its weights in Rust and in `xc!`.
const PRODUCTIONS: &[(Production, [u32; 2])] = &[
    (Generator::mixed, [8, 8]),
    (Generator::operator, [13, 6]),
    (Generator::mux, [2, 4]),
    (Generator::binding, [12, 12]),
    (Generator::conditional, [12, 10]),
    (Generator::else_if, [3, 0]),
    (Generator::matching, [7, 0]),
    (Generator::lifted_choice, [6, 0]),
    (Generator::reassignment, [2, 0]),
    (Generator::labelled_block, [4, 0]),
    (Generator::let_else, [3, 0]),
    (Generator::question_mark, [30, 0]),
    (Generator::hidden_return, [6, 0]),
    (Generator::fallible_call, [4, 0]),
    (Generator::exchange, [10, 10]),
    (Generator::state, [5, 6]),
    (Generator::minimising, [5, 0]),
    (Generator::acyclic, [2, 0]),
    (Generator::converging, [2, 0]),
    (Generator::fold, [6, 6]),
    (Generator::own_entry, [3, 3]),
    (Generator::neighbours, [14, 9]),
    (Generator::keyed_block, [2, 0]),
    (Generator::keyed_loop, [7, 0]),
    (Generator::processes, [5, 0]),
    (Generator::call, [12, 12]),
    (Generator::application, [6, 18]),
    (Generator::local_closure, [3, 0]),
    (Generator::helper, [6, 0]),
    (Generator::closure, [0, 8]),
];

impl Generator {
    /// A term of exactly this type.
    fn term(&mut self, scope: &Scope, ty: Type, size: u32) -> Term {
        if self.is_rust() && matches!(ty.base, Base::Function(_)) {
            return self.function_value(scope, ty, size);
        }
        if size == 0 {
            return self.leaf(scope, ty);
        }
        if matches!(scope.access, Access::Keyed(_)) && self.chance(45) {
            return self.keyed_term(scope, ty, size);
        }
        if matches!(ty.base, Base::Function(_))
            && self.chance(30)
            && let Some(kept) = self.state(scope, ty, size)
        {
            return kept;
        }
        let dialect = self.dialect as usize;
        loop {
            let (production, _) = self.weighted(PRODUCTIONS, |(_, weights)| weights[dialect]);
            if let Some(term) = production(self, scope, ty, size - 1) {
                return term;
            }
        }
    }

    /// A term of any level that can be had here.
    fn any_term(&mut self, scope: &Scope, base: Base, size: u32) -> Term {
        let ty = self.any_type(scope, base);
        self.term(scope, ty, size)
    }

    fn any_type(&mut self, scope: &Scope, base: Base) -> Type {
        let odds = if scope.has_neighbouring(base) { 50 } else { 0 };
        base.at(self.level(odds))
    }

    /// The type of something that is promoted to `ty` if need be.
    fn promotable(&mut self, scope: &Scope, ty: Type) -> Type {
        match ty.level {
            Level::Local => ty,
            Level::Neighbouring => self.any_type(scope, ty.base),
        }
    }

    fn base(&mut self, scope: &Scope) -> Base {
        match (self.rng.u32(..20), self.dialect) {
            (0, _) => Base::Bool,
            (1..3, _) => Base::Pair,
            (3..5, Dialect::Rust) => Base::Maybe,
            (3..8, Dialect::Xc) if scope.is_free() => Base::Function(self.signature()),
            _ => Base::Num,
        }
    }

    fn is_rust(&self) -> bool {
        self.dialect == Dialect::Rust
    }

    fn spells(&self, form: Form) -> bool {
        !if self.is_rust() { form.rust } else { form.xc }.is_empty()
    }

    fn id(&mut self) -> u32 {
        self.ids += 1;
        self.ids
    }

    fn signature(&mut self) -> Signature {
        self.signatures[self.rng.usize(..self.signatures.len())]
    }

    fn level(&mut self, percent_neighbouring: u32) -> Level {
        if self.chance(percent_neighbouring) {
            Level::Neighbouring
        } else {
            Level::Local
        }
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        self.weighted(choices, |_| 1)
    }

    fn weighted<T: Copy>(&mut self, choices: &[T], weight: impl Fn(&T) -> u32) -> T {
        let mut ticket = self.rng.u32(..choices.iter().map(&weight).sum::<u32>());
        for choice in choices {
            match ticket.checked_sub(weight(choice)) {
                Some(rest) => ticket = rest,
                None => return *choice,
            }
        }
        unreachable!("the ticket is below the sum of the weights")
    }

    fn shares(&mut self, size: u32, count: usize) -> Vec<u32> {
        let mut shares = vec![0; count];
        for _ in 0..size {
            shares[self.rng.usize(..count)] += 1;
        }
        shares
    }

    fn split<const N: usize>(&mut self, size: u32) -> [u32; N] {
        let shares = self.shares(size, N);
        std::array::from_fn(|index| shares[index])
    }
}

fn apply<const N: usize>(form: Form, operands: [Term; N]) -> Term {
    Term::Apply(form, operands.into())
}
