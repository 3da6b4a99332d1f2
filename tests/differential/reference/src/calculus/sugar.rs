//! Builds expressions: the core forms, the sugar of Fig. 6, and the derived operators of
//! sections 2.3 and 5.2. Names that start with `_` are kept for the encodings here.

use std::rc::Rc;

use super::pointwise::{MUX, PAIR};
use super::{Builtin, Expr, Fun, Local, Sensor};

/// A number.
pub fn num(number: impl Into<f64>) -> Expr {
    Expr::Lit(Local::Num(number.into()))
}

/// `True` or `False`.
pub fn truth(truth: bool) -> Expr {
    Expr::Lit(Local::Bool(truth))
}

/// `x`
pub fn var(name: &str) -> Expr {
    Expr::Var(name.into())
}

/// `val name = value; rest`
pub fn val(name: &str, value: Expr, rest: Expr) -> Expr {
    Expr::Val(name.into(), value.into(), rest.into())
}

/// `fun name(params) { body }`, with a fresh τ.
pub fn fun(name: &str, params: &[&str], body: Expr) -> Expr {
    let name = name.into();
    let params = params.iter().map(|&param| param.into()).collect();
    Expr::Fun(Rc::new(Fun { name, params, body }))
}

/// `function(args)`
pub fn app(function: Expr, args: impl Into<Vec<Expr>>) -> Expr {
    Expr::App(function.into(), args.into())
}

/// `b(args)`
pub fn builtin(b: Builtin, args: impl Into<Vec<Expr>>) -> Expr {
    app(Expr::Lit(Local::Builtin(b)), args)
}

/// `s()`
pub fn sense(s: Sensor) -> Expr {
    builtin(Builtin::Sensor(s), [])
}

/// `(x̄) => e  ::=  fun y(x̄) { e }`
pub fn lambda(params: &[&str], body: Expr) -> Expr {
    fun("_y", params, body)
}

/// `def x(x̄) { e }  ::=  val x = fun x(x̄) { e };`
pub fn def(name: &str, params: &[&str], body: Expr, rest: Expr) -> Expr {
    val(name, fun(name, params, body), rest)
}

/// `if (e) { a } else { b }  ::=  mux(e, () => a, () => b)()`
pub fn branch(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    let arm = MUX.of([condition, lambda(&[], then), lambda(&[], otherwise)]);
    app(arm, [])
}

/// `retsend e  ::=  (e, e)`, with `e` evaluated once.
pub fn retsend(value: Expr) -> Expr {
    val("_e", value, PAIR.of([var("_e"), var("_e")]))
}

/// `nbr(init, send)  ::=  exchange(init, (n) => (n, send))`
pub fn nbr(init: Expr, send: Expr) -> Expr {
    let body = lambda(&["_n"], PAIR.of([var("_n"), send]));
    builtin(Builtin::Exchange, [init, body])
}

/// `neighbouring(e)  ::=  val x = e; updateSelf(nbr(x, x), x)`
pub fn neighbouring(value: Expr) -> Expr {
    let x = || var("_x");
    let updated = builtin(Builtin::UpdateSelf, [nbr(x(), x()), x()]);
    val("_x", value, updated)
}

/// `share(init, f)  ::=  exchange(init, (n) => retsend f(n))`
pub fn share(init: Expr, f: Expr) -> Expr {
    let body = lambda(&["_n"], retsend(app(f, [var("_n")])));
    builtin(Builtin::Exchange, [init, body])
}

/// `rep(init, f)  ::=  share(init, (n) => f(self(n)))`
pub fn rep(init: Expr, f: Expr) -> Expr {
    let old = builtin(Builtin::SelfValue, [var("_n")]);
    share(init, lambda(&["_n"], app(f, [old])))
}

/// EXTENSION: `align_on(key, f)  ::=  foldKeys((_, _) => f(), [key], 0)`
pub fn align_on(key: Expr, f: Expr) -> Expr {
    let step = lambda(&["_folded", "_key"], app(f, []));
    builtin(Builtin::FoldKeys, [step, PAIR.of([key]), num(0)])
}
