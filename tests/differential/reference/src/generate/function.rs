//! Definitions, calls and recursion.

use super::scope::{Access, Carries, Scope};
use super::{Generator, apply};
use crate::program::forms;
use crate::program::term::{
    Base, Choice, Condition, Def, DefKind, ENTRY, Header, Jump, Level, Member, Pattern, Term, Type,
};

impl Generator {
    pub(super) fn entry(&mut self, size: u32) {
        let result = Base::Num.at(self.level(30));
        let params = [Base::Num.local(); 2];
        self.define(
            ENTRY.to_owned(),
            DefKind::Ordinary,
            None,
            &params,
            result,
            size,
        );
    }

    pub(super) fn define(
        &mut self,
        name: String,
        kind: DefKind,
        member: Option<Member>,
        params: &[Type],
        result: Type,
        size: u32,
    ) -> Header {
        let mut scope = Scope::default();
        let params = Vec::from_iter(params.iter().map(|ty| self.bind(&mut scope, *ty)));
        scope.params = params.clone();
        let header = Header {
            name,
            params,
            result,
            kind,
            member,
        };
        let label = self.target(&mut scope, Jump::Return, Carries::UpTo(result));
        let outside = Scope::default();
        let body = match kind {
            DefKind::Ordinary => straight_on(self.term_reading(&scope, &outside, result, size)),
            DefKind::Plain => {
                scope.access = Access::Nowhere;
                self.term_reading(&scope, &outside, result, size)
            }
            DefKind::Recursive => self.recursive_body(scope, &header, size),
        };
        let body = Term::Catch(label, body.into());
        self.defs.push(Def {
            header: header.clone(),
            body,
        });
        header
    }

    /// `if depth == 0 { .. } else { let x = itself(depth - 1, ..); .. }`, and maybe more self-calls.
    fn recursive_body(&mut self, mut scope: Scope, header: &Header, size: u32) -> Term {
        let depth = header.params[0];
        scope.pinned.push(depth);
        let done = Condition::Holds(apply(forms::IS_ZERO, [self.mention(depth)]));
        let base_case = self.term(&scope, header.result, size / 3);
        scope.recursion = Some(header.clone());
        let call = self.call_of(&scope, header, header.result, 0);
        let below = self.bind(&mut scope, header.result);
        let rest = self.term_reading(&scope, &Scope::default(), header.result, size - size / 3);
        let step = Term::Let(Pattern::Bind(below), call.into(), rest.into());
        Term::If(Choice::Branch, vec![done], [base_case, step].into())
    }

    pub(super) fn call(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        if !scope.is_free() {
            return None;
        }
        let is_allowed = |header: &&Header| header.member.is_none() || !scope.bars_methods;
        let itself = scope.recursion.as_ref().filter(is_allowed);
        if let Some(itself) = itself.filter(|it| it.result == ty) {
            return Some(self.call_of(scope, itself, ty, size));
        }
        let known = self.defs.iter().map(|def| &def.header);
        let known = known.filter(is_allowed);
        let known = Vec::from_iter(known.filter(|header| gives(header, ty)).cloned());
        if let Some(header) = self.rng.choice(known)
            && self.chance(70)
        {
            return Some(self.call_of(scope, &header, ty, size));
        }
        let header = self.new_function(scope, ty, (size - size / 3).max(1));
        Some(self.call_of(scope, &header, ty, size / 3))
    }

    /// Calls a new function that returns an option, and so can use `?`.
    pub(super) fn fallible_call(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (scope.is_free() && ty == Base::Num.local()).then(|| {
            let (name, maybe) = (format!("f{}", self.id()), Base::Maybe.local());
            let member = self.member(scope, true);
            let header = self.define(name, DefKind::Ordinary, member, &[ty], maybe, size + 1);
            apply(forms::UNWRAP, [self.call_of(scope, &header, maybe, 0)])
        })
    }

    fn new_function(&mut self, scope: &Scope, mut result: Type, size: u32) -> Header {
        let generic = result.base == Base::Generic || result.base.is_message() && self.chance(15);
        let kind = match self.rng.u32(..8) {
            0 | 1 => DefKind::Recursive,
            2 if !self.is_rust() && !generic && result.base.is_data() => DefKind::Plain,
            _ => DefKind::Ordinary,
        };
        let mut params = vec![Base::Num.local()];
        if generic {
            result.base = Base::Generic;
            params.extend([Base::Generic.local(), Base::Generic.at(self.level(50))]);
        }
        for _ in 0..self.rng.u32(..3) {
            let base = self.base(&scope.plain());
            params.push(match kind {
                DefKind::Plain => base.local(),
                _ if self.chance(30) => Base::Function(self.signature()).local(),
                _ => base.at(self.level(60)),
            });
        }
        if kind == DefKind::Plain {
            result.level = Level::Local;
        }
        if kind == DefKind::Recursive && self.is_rust() {
            // A recursive function passes its functions on, which an `impl Fn` does not allow.
            params.retain(|param| param.base.is_message());
        }
        let name = format!("f{}", self.id());
        // In a trait, an `impl Fn` is plain, and a call of the same name is not recursion.
        let takes_fn = params.iter().any(|param| !param.base.is_message());
        let member = self.member(scope, kind != DefKind::Recursive && !takes_fn);
        self.define(name, kind, member, &params, result, size)
    }

    fn call_of(&mut self, scope: &Scope, header: &Header, ty: Type, size: u32) -> Term {
        let is_self_call = (scope.recursion.as_ref()).is_some_and(|it| it.name == header.name);
        self.calls += 1;
        let sizes = self.shares(size, header.params.len());
        let mut args = Vec::new();
        for (index, &param) in header.params.iter().enumerate() {
            let mut wanted = param.ty;
            if wanted.base == Base::Generic {
                wanted.base = ty.base;
            }
            if header.kind == DefKind::Plain {
                wanted.level = ty.level;
            }
            let is_depth = index == 0 && header.kind == DefKind::Recursive;
            args.push(match (is_self_call, param.ty.base) {
                (true, _) if is_depth => apply(forms::PREVIOUS, [Term::Var(param)]),
                (true, Base::Function(_)) => Term::Var(param),
                _ if is_depth => apply(
                    forms::REM,
                    [self.argument(scope, wanted, sizes[0]), Term::Num(3)],
                ),
                _ => self.argument(scope, wanted, sizes[index]),
            });
        }
        bound(self.written_call(header, is_self_call, args), ty.level)
    }

    pub(super) fn argument(&mut self, scope: &Scope, mut ty: Type, size: u32) -> Term {
        if !self.is_rust() {
            ty = self.promotable(scope, ty);
        }
        straight_on(self.term(scope, ty, size))
    }
}

/// Whether a call of this function can have type `ty`.
fn gives(header: &Header, ty: Type) -> bool {
    let result = header.result;
    let instantiates = result.base == Base::Generic && ty.base.is_message();
    let lifts = header.kind == DefKind::Plain;
    (result.base == ty.base || instantiates) && (result.level == ty.level || lifts)
}

/// Rust binds a neighbouring result of a call with its type.
pub fn bound(call: Term, level: Level) -> Term {
    match level {
        Level::Local => call,
        Level::Neighbouring => apply(forms::BIND_RESULT, [call]),
    }
}

/// Undoes [`bound`], for a result that is passed straight on.
pub fn straight_on(term: Term) -> Term {
    match term {
        Term::Apply(form, mut operands) if form == forms::BIND_RESULT => operands.remove(0),
        _ => term,
    }
}
