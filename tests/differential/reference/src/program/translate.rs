//! The meaning of a program, as an expression of the calculus.

use super::Program;
use super::flow::Flow;
use super::forms::{KEYS, is_some, none, payload};
use super::term::{Arm, Choice, Condition, ENTRY, Loop, LoopStyle, Pattern, Term, Var};
use crate::calculus::pointwise::{ADD, AND, EQ, FST, LE, MUX, NOT, OR, PAIR, REM, SND};
use crate::calculus::sugar::{app, builtin, def, lambda, num, sense, truth, var};
use crate::calculus::{Builtin, Expr, Sensor};

pub fn program(program: &Program) -> Expr {
    let mut translator = Translator { temporaries: 0 };
    let inputs = [0, 1].map(|position| sense(Sensor::Input(position)));
    let run = app(var(ENTRY), inputs);
    program.defs.iter().rev().fold(run, |rest, function| {
        let body = translator.term(&function.body).closed();
        with_names(&function.header.params, |params| {
            def(&function.header.name, params, body, rest)
        })
    })
}

struct Translator {
    temporaries: u32,
}

impl Translator {
    fn term(&mut self, term: &Term) -> Flow {
        match term {
            Term::Num(number) => num(*number).into(),
            Term::Var(variable) => var(&name(variable)).into(),
            Term::Def(name) => var(name).into(),
            Term::Apply(form, operands) => self.in_order(operands, form.meaning),
            Term::Lambda { params, body, .. } => {
                let body = self.term(body).closed();
                with_names(params, |params| lambda(params, body)).into()
            }
            Term::Call(function, args) => {
                let terms = [&**function].into_iter().chain(args);
                self.in_order(terms, |mut values| app(values.remove(0), values))
            }
            Term::MethodCall(header, _, args) => {
                let function = Term::Def(header.name.clone());
                let terms = [&function].into_iter().chain(args);
                self.in_order(terms, |mut values| app(values.remove(0), values))
            }
            Term::Let(pattern, value, rest) => {
                self.bind(value, |this, value| unpack(pattern, value, this.term(rest)))
            }
            Term::If(choice, conditions, arms) => self.conditional(*choice, conditions, &[], arms),
            Term::Match(choice, value, arms) => {
                self.bind(value, |this, value| this.arms(*choice, value, arms))
            }
            Term::LetElse(pattern, terms) => {
                let [value, exit, rest] = &**terms;
                self.bind(value, |this, value| {
                    let rest = unpack(pattern, value, this.term(rest));
                    Flow::branch(test(pattern, value), rest, this.term(exit))
                })
            }
            Term::Try(label, maybe) => self.bind(maybe, |_, maybe| {
                let exit = Flow::exit(*label, none());
                Flow::branch(is_some(maybe), payload(maybe).into(), exit)
            }),
            Term::Reassign(terms) => {
                let [first, condition, second] = &**terms;
                self.bind(first, |this, first| {
                    this.bind(condition, |this, condition| {
                        Flow::branch(condition.clone(), this.term(second), first.clone().into())
                    })
                })
            }
            Term::InMacro(exiting) => self.term(exiting),
            Term::Catch(label, body) => self.term(body).catch(*label),
            Term::Exit(label, value) => {
                self.bind(value, |_, value| Flow::exit(*label, value.clone()))
            }
            Term::Loop(looped) => self.bind(&looped.first, |this, first| {
                this.bind(&looped.seed, |this, seed| {
                    this.keyed_loop(looped, first.clone(), seed.clone())
                })
            }),
        }
    }

    fn temporary(&mut self) -> String {
        self.temporaries += 1;
        format!("t{}", self.temporaries)
    }

    /// `val t = term; rest(t)`
    fn bind(&mut self, term: &Term, rest: impl FnOnce(&mut Self, &Expr) -> Flow) -> Flow {
        let name = self.temporary();
        self.term(term).then(&name, rest(self, &var(&name)))
    }

    /// Evaluates `terms` from left to right, and then combines their values.
    fn in_order<'a>(
        &mut self,
        terms: impl IntoIterator<Item = &'a Term>,
        combine: fn(Vec<Expr>) -> Expr,
    ) -> Flow {
        let mut named = Vec::new();
        let value = |term: &'a Term| match term {
            Term::Num(_) | Term::Var(_) | Term::Def(_) => self.term(term).closed(),
            _ => {
                let name = self.temporary();
                named.push((name.clone(), term));
                var(&name)
            }
        };
        let combined = combine(terms.into_iter().map(value).collect());
        named.iter().rfold(combined.into(), |rest, (name, term)| {
            self.term(term).then(name, rest)
        })
    }

    /// Only the first condition of a chain has effects, and patterns can unpack any value of
    /// their type. So all conditions are evaluated, and there is a single choice at the end.
    fn conditional(
        &mut self,
        choice: Choice,
        conditions: &[Condition],
        tests: &[Expr],
        arms: &[Term; 2],
    ) -> Flow {
        match conditions {
            [] => {
                let all = (tests.iter().cloned()).fold(truth(true), |a, b| AND.of([a, b]));
                choose(choice, all, self.term(&arms[0]), self.term(&arms[1]))
            }
            [Condition::Holds(term), later @ ..] => self.bind(term, |this, holds| {
                let tests = [tests, std::slice::from_ref(holds)].concat();
                this.conditional(choice, later, &tests, arms)
            }),
            [Condition::Matches(pattern, term), later @ ..] => self.bind(term, |this, value| {
                let tests = [tests, &[test(pattern, value)]].concat();
                let rest = this.conditional(choice, later, &tests, arms);
                unpack(pattern, value, rest)
            }),
        }
    }

    /// `if (if (pattern) { guard } else { False }) { body } else { later arms }`
    fn arms(&mut self, choice: Choice, value: &Expr, arms: &[Arm]) -> Flow {
        let (arm, later) = arms.split_first().expect("a match has an arm");
        let mut flow = self.term(&arm.body);
        if !later.is_empty() {
            let guard = match &arm.guard {
                Some(guard) => self.term(guard),
                None => truth(true).into(),
            };
            let taken = self.temporary();
            let chosen = choose(choice, var(&taken), flow, self.arms(choice, value, later));
            let matches = test(&arm.pattern, value);
            flow = choose(choice, matches, guard, truth(false).into()).then(&taken, chosen);
        }
        unpack(&arm.pattern, value, flow)
    }

    /// The total carries any exit, so that the steps after one are skipped.
    fn keyed_loop(&mut self, looped: &Loop, mut first: Expr, seed: Expr) -> Flow {
        let step = self.term(&looped.step);
        let exits = step.exits.clone();
        if !exits.is_empty() {
            first = PAIR.of([num(0), first]);
        }
        let so_far = self.temporary();
        let expr = var(&so_far);
        let Flow { expr, exits } = Flow { expr, exits }.then(&name(&looped.total), step);
        let step = lambda(&[&so_far, &name(&looped.key)], expr);
        let keys = match looped.style {
            LoopStyle::CalledTwice => {
                PAIR.of([0, 1].map(|call| REM.of([ADD.of([seed.clone(), num(call)]), num(2)])))
            }
            _ => KEYS.of([seed]),
        };
        let expr = builtin(Builtin::FoldKeys, [step, keys, first]);
        Flow { expr, exits }
    }
}

fn choose(choice: Choice, condition: Expr, then: Flow, otherwise: Flow) -> Flow {
    match choice {
        Choice::Branch => Flow::branch(condition, then, otherwise),
        Choice::Lifted => MUX
            .of([condition, then.closed(), otherwise.closed()])
            .into(),
    }
}

/// Whether `value` matches `pattern`.
fn test(pattern: &Pattern, value: &Expr) -> Expr {
    let equals = |number: &u32| EQ.of([value.clone(), num(*number)]);
    match pattern {
        Pattern::Any | Pattern::Bind(_) => truth(true),
        Pattern::UpTo(_, limit) => LE.of([value.clone(), num(*limit)]),
        Pattern::Either(a, b) => OR.of([equals(a), equals(b)]),
        Pattern::Some(inner) => AND.of([is_some(value), test(inner, &payload(value))]),
        Pattern::None => NOT.of([is_some(value)]),
        Pattern::Pair(parts) => AND.of([
            test(&parts[0], &FST.of([value.clone()])),
            test(&parts[1], &SND.of([value.clone()])),
        ]),
    }
}

/// `rest`, with the variables of `pattern` bound to their parts of `value`.
fn unpack(pattern: &Pattern, value: &Expr, rest: Flow) -> Flow {
    match pattern {
        Pattern::Any | Pattern::Either(..) | Pattern::None => rest,
        Pattern::Bind(variable) | Pattern::UpTo(variable, _) => {
            Flow::from(value.clone()).then(&name(variable), rest)
        }
        Pattern::Some(inner) => unpack(inner, &payload(value), rest),
        Pattern::Pair(parts) => {
            let rest = unpack(&parts[1], &SND.of([value.clone()]), rest);
            unpack(&parts[0], &FST.of([value.clone()]), rest)
        }
    }
}

fn name(variable: &Var) -> String {
    format!("x{}", variable.id)
}

fn with_names(variables: &[Var], build: impl FnOnce(&[&str]) -> Expr) -> Expr {
    let names = Vec::from_iter(variables.iter().map(name));
    build(&Vec::from_iter(names.iter().map(String::as_str)))
}
