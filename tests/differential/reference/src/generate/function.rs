//! Definitions, calls, recursion and function values.

use super::scope::{Access, Carries, Scope};
use super::{Generator, apply};
use crate::program::forms;
use crate::program::term::{
    Base, Captures, Choice, Condition, Def, DefKind, ENTRY, Header, Jump, Level, Pattern,
    Signature, Term, Type, Var,
};

impl Generator {
    pub(super) fn entry(&mut self, size: u32) {
        let result = Base::Num.at(self.level(30));
        let params = [Base::Num.local(); 2];
        self.define(ENTRY.to_owned(), DefKind::Ordinary, &params, result, size);
    }

    fn define(
        &mut self,
        name: String,
        kind: DefKind,
        params: &[Type],
        result: Type,
        size: u32,
    ) -> Header {
        let mut scope = Scope::default();
        let params = Vec::from_iter(params.iter().map(|ty| self.bind(&mut scope, *ty)));
        let header = Header {
            name,
            params,
            result,
            kind,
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
        if let Some(itself) = scope.recursion.as_ref().filter(|it| it.result == ty) {
            return Some(self.call_of(scope, itself, ty, size));
        }
        let known = self.defs.iter().map(|def| &def.header);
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
            let header = self.define(name, DefKind::Ordinary, &[ty], maybe, size + 1);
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
        self.define(name, kind, &params, result, size)
    }

    fn call_of(&mut self, scope: &Scope, header: &Header, ty: Type, size: u32) -> Term {
        let is_self_call = (scope.recursion.as_ref()).is_some_and(|it| it.name == header.name);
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
        bound(
            Term::Call(Term::Def(header.name.clone()).into(), args),
            ty.level,
        )
    }

    fn argument(&mut self, scope: &Scope, mut ty: Type, size: u32) -> Term {
        if !self.is_rust() {
            ty = self.promotable(scope, ty);
        }
        straight_on(self.term(scope, ty, size))
    }

    /// Calls a function value. Rust has them only as parameters.
    pub(super) fn application(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        let signature = self.signature();
        if !scope.is_free() || ty != Base::Num.at(signature.gives) {
            return None;
        }
        let base = Base::Function(signature);
        let function = if self.is_rust() {
            let var = self.variable(scope, |found| found.base == base)?;
            self.mention(var)
        } else {
            self.any_term(scope, base, (size - size / 4).max(1))
        };
        let size = if self.is_rust() { size } else { size / 4 };
        Some(self.apply_function(scope, function, signature, size))
    }

    pub(super) fn apply_function(
        &mut self,
        scope: &Scope,
        function: Term,
        signature: Signature,
        size: u32,
    ) -> Term {
        let argument = self.argument(scope, Base::Num.at(signature.takes), size);
        bound(Term::Call(function.into(), vec![argument]), signature.gives)
    }

    pub(super) fn closure(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        matches!(ty.base, Base::Function(_)).then(|| self.function_value(scope, ty, size))
    }

    /// A variable, a function by name, or a closure.
    pub(super) fn function_value(&mut self, scope: &Scope, ty: Type, size: u32) -> Term {
        let Base::Function(signature) = ty.base else {
            unreachable!("asked only for function types")
        };
        let can_pass_on = !self.is_rust() || ty.base.is_message();
        let visible = scope.vars.iter().any(|var| var.ty.base == ty.base);
        if scope.is_plain() || can_pass_on && visible && size == 0 && self.chance(75) {
            return self.opaque(scope, ty);
        }
        if ty.level == Level::Neighbouring {
            let ends = [0, size].map(|size| self.function_value(scope, ty.base.local(), size));
            return apply(forms::NBR, ends);
        }
        let [takes, gives] = [signature.takes, signature.gives].map(|at| Base::Num.at(at));
        if self.chance(25) {
            return Term::Def(self.named_function(takes, gives, size));
        }
        let mut inner = scope.without_exits();
        inner
            .vars
            .retain(|var| self.may_capture(signature.captures, var));
        let itself = inner.recursion.take().filter(|_| !ty.base.is_message());
        inner.recursion = itself.filter(|it| it.params.iter().all(|var| inner.vars.contains(var)));
        let param = self.bind(&mut inner, takes);
        let label = self.target(&mut inner, Jump::Return, Carries::Exactly(gives));
        let size = size.max(self.rng.u32(..2));
        let body = self.term_reading(&inner, scope, gives, size);
        Term::Lambda {
            params: vec![param],
            body: Term::Catch(label, body.into()).into(),
            escapes: true,
        }
    }

    fn named_function(&mut self, takes: Type, gives: Type, size: u32) -> String {
        let known = self.defs.iter().map(|def| &def.header).find(|header| {
            let takes_it = matches!(header.params[..], [param] if param.ty == takes);
            header.kind == DefKind::Ordinary && takes_it && header.result == gives
        });
        match known.map(|header| header.name.clone()) {
            Some(name) if self.chance(60) => name,
            _ => {
                let name = format!("f{}", self.id());
                self.define(name, DefKind::Ordinary, &[takes], gives, size)
                    .name
            }
        }
    }

    fn may_capture(&self, captures: Captures, var: &Var) -> bool {
        match var.ty.base {
            _ if captures == Captures::Anything => var.ty.base.is_message() || !self.is_rust(),
            _ if var.ty.level == Level::Neighbouring => false,
            Base::Function(held) => held.captures < captures,
            base => base.is_data(),
        }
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
fn bound(call: Term, level: Level) -> Term {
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
