//! Builds expressions: the core forms, the sugar of Fig. 6, and the derived operators of
//! sections 2.3 and 5.2. Names that start with `_` are kept for the encodings here.

use std::rc::Rc;

use super::pointwise::{LE, MIN, MUX, PAIR};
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

/// `minimising(own, f)  ::=  raising(own, f, (best, old) => best)`
pub fn minimising(own: Expr, progress: Expr) -> Expr {
    raising(own, progress, lambda(&["_best", "_old"], var("_best")))
}

/// `raising(own, f, g)  ::=  share(own, (n) => g(nfold(min, f(n), own), self(n)))`, from Fig. 12.
pub fn raising(own: Expr, progress: Expr, raise: Expr) -> Expr {
    let min = Expr::Lit(Local::Builtin(Builtin::Pointwise(MIN)));
    let offers = app(progress, [var("_n")]);
    let best = builtin(Builtin::Nfold, [min, offers, var("_own")]);
    let old = builtin(Builtin::SelfValue, [var("_n")]);
    let body = lambda(&["_n"], app(raise, [best, old]));
    val("_own", own, share(var("_own"), body))
}

/// `acyclic(rank, null, f)  ::=  exchange(null, (n) => f(mux(neighbouring(rank) < rank, n, null)))`
///
/// Fig. 12 has `nbr`, by which a device whose rank has just risen would hear itself.
pub fn acyclic(rank: Expr, null: Expr, f: Expr) -> Expr {
    let not_lower = LE.of([var("_rank"), neighbouring(var("_rank"))]);
    let lower = MUX.of([not_lower, var("_null"), var("_n")]);
    let body = lambda(&["_n"], app(f, [lower]));
    let exchange = builtin(Builtin::Exchange, [var("_null"), body]);
    val("_rank", rank, val("_null", null, exchange))
}

/// `converging(init, target, f)  ::=  rep(init, (old) => f(old, target))`
pub fn converging(init: Expr, target: Expr, f: Expr) -> Expr {
    let step = lambda(&["_old"], app(f, [var("_old"), var("_target")]));
    val("_target", target, rep(init, step))
}

/// EXTENSION: `align_on(key, f)  ::=  foldKeys((_, _) => f(), [key], 0)`
pub fn align_on(key: Expr, f: Expr) -> Expr {
    let step = lambda(&["_folded", "_key"], app(f, []));
    builtin(Builtin::FoldKeys, [step, PAIR.of([key]), num(0)])
}
