//! Branches, patterns and early exits.

use super::scope::{Carries, Scope, Target};
use super::{Generator, apply};
use crate::program::forms;
use crate::program::term::{
    Arm, Base, Choice, Condition, Jump, Label, Level, Pattern, Term, Type, Var,
};

/// Makes the body of an arm from its scope and size. The flag marks the one arm that must have
/// the type of the whole; the others may exit, or need promotion.
pub type ArmBody<'a> = &'a dyn Fn(&mut Generator, &Scope, u32, bool) -> Term;

impl Generator {
    pub(super) fn conditional(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        Some(self.if_with(scope, Choice::Branch, size, &arms_of(scope, ty)))
    }

    pub(super) fn matching(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        Some(self.match_with(scope, Choice::Branch, size, &arms_of(scope, ty)))
    }

    pub(super) fn lifted_choice(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        let body: ArmBody = &|this, inner, size, _| {
            let ty = this.any_type(inner, ty.base);
            this.term_reading(inner, scope, ty, size)
        };
        (ty.level == Level::Neighbouring).then(|| match self.chance(50) {
            true => self.if_with(scope, Choice::Lifted, size, body),
            false => self.match_with(scope, Choice::Lifted, size, body),
        })
    }

    pub(super) fn if_with(
        &mut self,
        scope: &Scope,
        choice: Choice,
        size: u32,
        body: ArmBody,
    ) -> Term {
        let test_size = self.rng.u32(..=size / 4);
        let [then_size, else_size] = self.split(size - test_size);
        let (mut level, outer) = subject_and_arms(scope, choice);
        if !self.is_rust() && self.chance(15) {
            level = self.any_type(scope, Base::Bool).level;
        }
        let mut inner = outer.clone();
        let mut conditions = vec![self.condition(scope, &mut inner, level, test_size)];
        while self.is_rust() && choice == Choice::Branch && self.chance(20) {
            conditions.push(self.condition(&inner.plain(), &mut inner, Level::Local, 0));
        }
        let exact = self.chance(35);
        let then = body(self, &inner, then_size, exact);
        let otherwise = body(self, &outer, else_size, !exact);
        Term::If(choice, conditions, [then, otherwise].into())
    }

    fn condition(
        &mut self,
        scope: &Scope,
        inner: &mut Scope,
        level: Level,
        size: u32,
    ) -> Condition {
        if self.is_rust() && self.chance(30) {
            let (subject, ty) = self.subject(scope, level, size);
            Condition::Matches(self.refutable(inner, ty), subject)
        } else {
            Condition::Holds(self.term(scope, Base::Bool.at(level), size))
        }
    }

    pub(super) fn match_with(
        &mut self,
        scope: &Scope,
        choice: Choice,
        size: u32,
        body: ArmBody,
    ) -> Term {
        let count = self.rng.usize(2..=3);
        let (level, outer) = subject_and_arms(scope, choice);
        let subject_size = self.rng.u32(..=size / 4);
        let (subject, ty) = self.subject(scope, level, subject_size);
        let exact = self.rng.usize(..count);
        let mut arms = Vec::new();
        for (index, size) in self
            .shares(size - subject_size, count)
            .into_iter()
            .enumerate()
        {
            let mut inner = outer.clone();
            let last = index + 1 == count;
            let guarded = !last && self.chance(50);
            let pattern = match (last || guarded && self.chance(30), self.chance(50)) {
                (true, true) => Pattern::Any,
                (true, false) => Pattern::Bind(self.bind(&mut inner, ty)),
                (false, _) => self.refutable(&mut inner, ty),
            };
            let guard_size = if guarded { size.div_ceil(3) } else { 0 };
            let guard = guarded.then(|| match pattern {
                Pattern::Either(..) => self.leaf(&inner.plain(), Base::Bool.local()),
                _ if choice == Choice::Lifted => self.any_term(&inner, Base::Bool, guard_size),
                _ => self.term(&inner, Base::Bool.local(), guard_size),
            });
            let body = body(self, &inner, size - guard_size, index == exact);
            arms.push(Arm {
                pattern,
                guard,
                body,
            });
        }
        Term::Match(choice, subject.into(), arms)
    }

    /// Something to match, whose values the patterns of [`Self::refutable`] divide fairly.
    fn subject(&mut self, scope: &Scope, level: Level, size: u32) -> (Term, Type) {
        let ty = self.pick(&[Base::Num, Base::Maybe, Base::Pair]).at(level);
        let mut small = |size| {
            let number = self.term(scope, Base::Num.at(level), size);
            apply(forms::REM, [number, Term::Num(5)])
        };
        let subject = match ty.base {
            Base::Num => small(size),
            Base::Pair => apply(forms::PAIR, [small(size), small(0)]),
            _ => self.term(scope, ty, size),
        };
        (subject, ty)
    }

    fn refutable(&mut self, scope: &mut Scope, ty: Type) -> Pattern {
        let number = Base::Num.at(ty.level);
        match (ty.base, self.rng.u32(..4)) {
            (Base::Maybe, 0) => Pattern::None,
            (Base::Maybe, 1) => Pattern::Some(Pattern::UpTo(self.bind(scope, number), 500).into()),
            (Base::Maybe, _) => Pattern::Some(Pattern::Bind(self.bind(scope, number)).into()),
            (Base::Pair, limit) => {
                let [first, second] = [(); 2].map(|()| self.bind(scope, number));
                Pattern::Pair([Pattern::UpTo(first, limit), Pattern::Bind(second)].into())
            }
            (_, first @ 0..2) => Pattern::Either(first, self.rng.u32(2..5)),
            (_, limit) => Pattern::UpTo(self.bind(scope, number), limit - 1),
        }
    }

    pub(super) fn pair_pattern(&mut self, scope: &mut Scope, levels: [Level; 2]) -> Pattern {
        let parts = levels.map(|level| Pattern::Bind(self.bind(scope, Base::Num.at(level))));
        Pattern::Pair(parts.into())
    }

    pub(super) fn reassignment(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        let [first_size, second_size] = self.split(size);
        let first = self.term(scope, ty, first_size);
        let condition = self.leaf(scope, Base::Bool.local());
        let second = self.term(scope, ty, second_size);
        Some(Term::Reassign([first, condition, second].into()))
    }

    pub(super) fn labelled_block(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (!scope.is_plain()).then(|| {
            let mut inner = scope.clone();
            let label = self.target(&mut inner, Jump::BreakBlock, Carries::UpTo(ty));
            Term::Catch(label, self.exiting(&inner, ty, size).into())
        })
    }

    /// A term that exits in one arm, often in the middle of an expression. There must be a target.
    pub(super) fn exiting(&mut self, scope: &Scope, ty: Type, size: u32) -> Term {
        let body: ArmBody = &|this, inner, size, exact| match exact {
            true => this.term_reading(inner, scope, ty, size),
            false => this.exit(inner, size).expect("a target"),
        };
        if ty.base == Base::Num && self.chance(50) {
            let first = self.if_with(scope, Choice::Branch, size / 2, body);
            apply(forms::MIX, [first, self.term(scope, ty, size - size / 2)])
        } else {
            self.if_with(scope, Choice::Branch, size, body)
        }
    }

    pub(super) fn let_else(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        let exit = self.exit(scope, size / 4)?;
        let (subject, subject_type) = self.subject(scope, Level::Local, size / 4);
        let mut inner = scope.clone();
        let pattern = self.refutable(&mut inner, subject_type);
        let rest = self.term_reading(&inner, scope, ty, size - size / 4 * 2);
        Some(Term::LetElse(pattern, [subject, exit, rest].into()))
    }

    pub(super) fn question_mark(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        let maybe = Base::Maybe.local();
        let Target { label, carries } = *scope.exits.first()?;
        let returns_maybe = matches!(carries, Carries::UpTo(result) if result == maybe);
        (label.jump == Jump::Return && returns_maybe && ty.base == Base::Num).then(|| {
            let tried = if self.chance(35) {
                let option = self.fresh(maybe);
                let hidden = Term::InMacro(Term::Try(label, Term::Var(option).into()).into());
                self.before(scope, option, size / 3, hidden)
            } else {
                Term::Try(label, self.term(scope, maybe, size / 3).into())
            };
            apply(forms::MIX, [tried, self.term(scope, ty, size - size / 3)])
        })
    }

    /// `leave_if!(test, value); rest`. A macro cannot promote, so the result must be local.
    pub(super) fn hidden_return(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        let Target { label, carries } = *scope.exits.first()?;
        let (Carries::Exactly(result) | Carries::UpTo(result)) = carries else {
            return None;
        };
        (label.jump == Jump::Return && result.level == Level::Local).then(|| {
            let [test, value] = [Base::Bool.local(), result].map(|ty| self.fresh(ty));
            let exit = Term::Exit(label, Term::Var(value).into());
            let arms = [exit, self.term(scope, ty, size)];
            let condition = vec![Condition::Holds(Term::Var(test))];
            let hidden = Term::InMacro(Term::If(Choice::Branch, condition, arms.into()).into());
            [value, test]
                .into_iter()
                .fold(hidden, |rest, var| self.before(scope, var, 0, rest))
        })
    }

    /// `let var = ..; rest`, since a macro's arguments may hold no aggregate operation.
    fn before(&mut self, scope: &Scope, var: Var, size: u32, rest: Term) -> Term {
        let value = self.term(scope, var.ty, size);
        Term::Let(Pattern::Bind(var), value.into(), rest.into())
    }

    /// Adds a place to exit to.
    pub(super) fn target(&mut self, scope: &mut Scope, jump: Jump, carries: Carries) -> Label {
        let id = self.id();
        let label = Label { id, jump };
        if self.is_rust() {
            scope.exits.push(Target { label, carries });
        }
        label
    }

    fn exit(&mut self, scope: &Scope, size: u32) -> Option<Term> {
        let innermost = scope.exits.last()?;
        let target = match self.chance(50) {
            true => *innermost,
            false => self.pick(&scope.exits),
        };
        let value = match target.carries {
            Carries::Total(total) => Term::Var(total),
            Carries::Exactly(ty) => self.term(scope, ty, size),
            Carries::UpTo(ty) => {
                let ty = self.promotable(scope, ty);
                self.term(scope, ty, size)
            }
        };
        Some(Term::Exit(target.label, value.into()))
    }
}

/// Arms that give a value of type `ty`.
fn arms_of(outer: &Scope, ty: Type) -> impl Fn(&mut Generator, &Scope, u32, bool) -> Term {
    move |this, inner, size, exact| {
        if exact {
            return this.term_reading(inner, outer, ty, size);
        }
        if this.chance(35)
            && let Some(exit) = this.exit(inner, size)
        {
            return exit;
        }
        let ty = this.promotable(inner, ty);
        this.term_reading(inner, outer, ty, size)
    }
}

/// The level of what a choice looks at, and the scope of its arms.
fn subject_and_arms(scope: &Scope, choice: Choice) -> (Level, Scope) {
    match choice {
        Choice::Branch => (Level::Local, scope.clone()),
        Choice::Lifted => (Level::Neighbouring, scope.plain()),
    }
}
