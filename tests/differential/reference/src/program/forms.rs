//! Each operator and built-in: how the two dialects spell it, and what it means.

use super::term::Base::{self, Bool, Maybe, Num, Pair};
use super::{keys, starts};
use crate::calculus::pointwise::{self as p, Pointwise};
use crate::calculus::sugar::{self, builtin, lambda, num, sense, truth, var};
use crate::calculus::{Builtin, Expr, Local, Sensor, Status};

/// In a spelling, `$0` is the first operand. An empty spelling means the dialect has none.
#[derive(Clone, Copy)]
pub struct Form {
    pub rust: &'static str,
    pub xc: &'static str,
    /// The operands are variables or literals, so a meaning may repeat, reorder or delay them.
    pub meaning: fn(Vec<Expr>) -> Expr,
}

impl PartialEq for Form {
    fn eq(&self, other: &Self) -> bool {
        (self.rust, self.xc) == (other.rust, other.xc)
    }
}

macro_rules! form {
    ($rust:literal, $xc:literal, |$($operand:ident),*| $meaning:expr) => {
        Form {
            rust: $rust,
            xc: $xc,
            meaning: |operands| {
                let [$($operand),*] = operands.try_into().expect("one term for each operand");
                $meaning
            },
        }
    };
}

/// Declares a table of forms, one a row.
macro_rules! forms {
    ($($name:ident = $row:tt;)*) => { $(pub const $name: Form = form! $row;)* };
}

forms! {
    EXCHANGE = ("exchange($0, $1)", "exchange($0, $1)", |i, f| builtin(Builtin::Exchange, [i, f]));
    REPLY = ("($0, $1)", "return $0 send $1", |ret, send| p::PAIR.of([ret, send]));
    RETSEND = ("retsend($0)", "retsend $0", |e| sugar::retsend(e));
    NBR = ("nbr($0, $1)", "nbr($0, $1)", |init, send| sugar::nbr(init, send));
    NEIGHBOURING = ("neighbouring($0)", "", |e| sugar::neighbouring(e));
    SHARE = ("share($0, $1)", "share($0, $1)", |init, f| sugar::share(init, f));
    REP = ("rep($0, $1)", "rep($0, $1)", |init, f| sugar::rep(init, f));
    ALIGN_ON = ("align_on($0, $1)", "", |key, f| sugar::align_on(key, f));
    SELF = ("self_value($0)", "self($0)", |w| builtin(Builtin::SelfValue, [w]));
    UPDATE_SELF = ("update_self($0, $1)", "updateSelf($0, $1)",
        |w, v| builtin(Builtin::UpdateSelf, [w, v]));

    MINIMISING = ("minimising($0, $1)", "", |own, f| sugar::minimising(own, f));
    RAISING = ("raising($0, $1, $2)", "", |own, f, raise| sugar::raising(own, f, raise));
    ACYCLIC = ("acyclic($0, $1, $2)", "", |rank, null, f| sugar::acyclic(rank, null, f));
    CONVERGING = ("converging($0, $1, $2)", "", |init, to, f| sugar::converging(init, to, f));

    SPAWN = ("spawn(starts($0), $1).into_iter().fold(1, |all, (key, out)| mix(mix(all, key), out))",
        "", |seed, f| DIGEST.of([builtin(Builtin::Spawn, [STARTS.of([seed]), f])]));
    OUTCOME = ("($0, match $1 % 12 { 0 => Status::Terminated, 1 | 2 => Status::External, \
        3..6 => Status::Border, _ => Status::Internal })",
        "", |out, choice| p::PAIR.of([out, STATUS.of([choice])]));

    FOLD = ("nfold($0, $1, $2)", "nfold($0, $1, $2)", |f, w, i| builtin(Builtin::Nfold, [f, w, i]));
    FOLD_MIX = ("nfold(mix, $0, $1)", "nfold(mix, $0, $1)",
        |w, init| fold(|[a, b]| mix(a, b), w, init));
    FOLD_MIN = ("nfold(min, $0, $1)", "nfold(min, $0, $1)",
        |w, init| fold(|ab| p::MIN.of(ab), w, init));
    FOLD_SUM = ("(nfold(|a, b| a + b, $0, $1) % 1009)", "(nfold(+, $0, $1) % 1009)",
        |w, init| rem(fold(|ab| p::ADD.of(ab), w, init), 1009));

    UID = ("(uid().0 as i64)", "uid", | | builtin(Builtin::Uid, []));
    NOW = ("(now() as i64)", "now", | | sense(Sensor::Now));
    DELTA_TIME = ("(delta_time() as i64)", "deltaTime", | | sense(Sensor::DeltaTime));
    NBR_UID = ("(nbr_uid().0 as i64)", "nbrUid", | | sense(Sensor::NbrUid));
    DISTANCE = ("(sense_dist().min(99.0) as i64)", "min(senseDist, 99)",
        | | p::MIN.of([sense(Sensor::Distance), num(99)]));
    LAG = ("(min(nbr_lag(), 99.0) as i64)", "min(nbrLag, 99)",
        | | p::MIN.of([sense(Sensor::Lag), num(99)]));

    PROMOTE = ("({ let promoted: NValue<_> = $0; promoted })", "($0)", |e| e);
    BIND_RESULT = ("({ let result: NValue<_> = $0; result })", "$0", |e| e);
    MUX = ("mux($0, $1, $2)", "mux($0, $1, $2)", |c, a, b| p::MUX.of([c, a, b]));
    MIX = ("(($0 * 31 + $1) % 1009)", "(($0 * 31 + $1) % 1009)", |a, b| mix(a, b));
    REM = ("($0 % $1)", "($0 % $1)", |a, b| p::REM.of([a, b]));
    PREVIOUS = ("($0 - 1)", "($0 - 1)", |a| p::ADD.of([a, num(-1)]));
    IS_ZERO = ("($0 == 0)", "($0 == 0)", |a| p::EQ.of([a, num(0)]));
    COUNT = ("($0 as i64)", "mux($0, 1, 0)", |c| p::MUX.of([c, num(1), num(0)]));
    PAIR = ("($0, $1)", "($0, $1)", |a, b| p::PAIR.of([a, b]));
    FST = ("$0.0", "fst($0)", |pair| p::FST.of([pair]));
    SND = ("$0.1", "snd($0)", |pair| p::SND.of([pair]));
    UNWRAP = ("$0.unwrap_or(7)", "", |m| p::MUX.of([is_some(&m), payload(&m), num(7)]));
}

/// Calls of the methods in `xc_differential::probe`.
pub const POLLS: &[Form] = &[
    form!("Probe::of($0)", "", |own| poll(own)),
    form!("Probe($0).lent()", "", |own| poll(own)),
    form!("Probe($0).poll()", "", |own| poll(own)),
    form!("Probe($0).spent()", "", |own| poll(own)),
];

/// A pointwise form, with its type.
pub struct Operator {
    pub params: &'static [Base],
    pub result: Base,
    pub operands: Operands,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operands {
    Any,
    AllLocal,
    SomeNeighbouring,
    /// `pointwise` would lift the calls in a larger operand too, and so change its meaning.
    NeighbouringLeaves,
    /// A local first operand may keep the second from being evaluated.
    ShortCircuit,
}

macro_rules! operators {
    ($($params:tt -> $result:ident, $operands:ident, $form:expr;)*) => {
        &[$(Operator {
            params: &$params,
            result: $result,
            operands: Operands::$operands,
            form: $form,
        }),*]
    };
}

pub const OPERATORS: &[Operator] = operators! {
    [Num, Num] -> Num, Any, MIX;
    [Num, Num] -> Num, AllLocal, form!("mix($0, $1)", "mix($0, $1)", |a, b| mix(a, b));
    [Num, Num] -> Num, AllLocal, form!("plain(mix($0, $1))", "", |a, b| mix(a, b));
    [Num, Num] -> Num, AllLocal,
        form!("(vec![$0, $1].into_iter().fold(0, mix))", "", |a, b| mix(mix(num(0), a), b));
    [Num, Num] -> Num, NeighbouringLeaves, form!("pointwise(mix($0, $1))", "", |a, b| mix(a, b));
    [Num, Num] -> Num, SomeNeighbouring,
        form!("({ let (a, b) = ($0, $1); pointwise(mix(a, b)) })", "mix($0, $1)", |a, b| mix(a, b));
    [Num, Num] -> Num, Any, form!("($0.wrapping_add($1) % 997)", "", |a, b| rem(p::ADD.of([a, b]), 997));
    [Num, Num] -> Num, Any, form!("max($0, $1)", "max($0, $1)", |a, b| p::MAX.of([a, b]));
    [Num, Num] -> Num, Any, form!("i64::min($0, $1)", "", |a, b| p::MIN.of([a, b]));
    [Num, Num, Bool] -> Num, Any,
        form!("[$0, $1][$2 as usize]", "", |a, b, second| p::MUX.of([second, b, a]));
    [Num, Num] -> Num, Any,
        form!("(std::ops::Range { end: $0, start: $1 }).end", "", |end, _start| end);
    [Pair] -> Num, Any, FST;
    [Pair] -> Num, Any, SND;
    [Maybe] -> Num, Any, UNWRAP;

    [Num] -> Bool, Any, form!("($0 % 2 == 0)", "($0 % 2 == 0)", |a| divides(2, a));
    [Num] -> Bool, Any, form!("($0 % 3 != 0)", "(not ($0 % 3 == 0))", |a| p::NOT.of([divides(3, a)]));
    [Num] -> Bool, Any, form!("($0 % 5 <= 2)", "($0 % 5 <= 2)", |a| p::LE.of([rem(a, 5), num(2)]));
    [Pair, Pair] -> Bool, Any, form!("($0 >= $1)", "($0 >= $1)", |a, b| p::LE.of([b, a]));
    [Bool, Bool] -> Bool, Any, form!("($0 & $1)", "($0 and $1)", |a, b| p::AND.of([a, b]));
    [Bool, Bool] -> Bool, Any, form!("($0 | $1)", "($0 or $1)", |a, b| p::OR.of([a, b]));
    [Bool, Bool] -> Bool, ShortCircuit, form!("($0 && $1)", "", |a, b| p::AND.of([a, b]));
    [Bool, Bool] -> Bool, ShortCircuit, form!("($0 || $1)", "", |a, b| p::OR.of([a, b]));

    [Num, Num] -> Pair, Any, PAIR;
    [Num, Num] -> Pair, Any, form!("", "pair($0, $1)", |a, b| p::PAIR.of([a, b]));
    [Pair, Pair] -> Pair, Any, form!("min($0, $1)", "min($0, $1)", |a, b| p::MIN.of([a, b]));

    [Bool, Num] -> Maybe, Any,
        form!("$0.then_some($1)", "", |c, a| p::MUX.of([c, some(a), none()]));
    [Bool, Num] -> Maybe, Any,
        form!("mux($0, Some($1), None)", "", |c, a| p::MUX.of([c, some(a), none()]));
};

/// [`keys`], in the calculus.
pub const KEYS: Pointwise = Pointwise("keys", |seed| list(keys(seed[0].num() as i64)));

const STARTS: Pointwise = Pointwise("starts", |seed| list(starts(seed[0].num() as i64)));

const STATUS: Pointwise = Pointwise("status", |choice| {
    let status = match choice[0].num() as i64 % 12 {
        0 => Status::Terminated,
        1 | 2 => Status::External,
        3..6 => Status::Border,
        _ => Status::Internal,
    };
    Local::Num(status.code())
});

/// Mixes the keys and results of processes into one number.
const DIGEST: Pointwise = Pointwise("digest", |processes| {
    let numbers = processes[0].parts().iter().flat_map(Local::parts);
    Local::Num(numbers.fold(1, |all, next| super::mix(all, next.num() as i64)) as f64)
});

fn list(keys: Vec<i64>) -> Local {
    Local::Data(keys.into_iter().map(|key| Local::Num(key as f64)).collect())
}

/// `Some(a)` is `(True, a)`.
fn some(value: Expr) -> Expr {
    p::PAIR.of([truth(true), value])
}

/// `None` is `(False, 0)`, so every option has a payload to read.
pub fn none() -> Expr {
    p::PAIR.of([truth(false), num(0)])
}

pub fn is_some(maybe: &Expr) -> Expr {
    p::FST.of([maybe.clone()])
}

pub fn payload(maybe: &Expr) -> Expr {
    p::SND.of([maybe.clone()])
}

fn mix(a: Expr, b: Expr) -> Expr {
    rem(p::ADD.of([p::MUL.of([a, num(31)]), b]), 1009)
}

fn poll(own: Expr) -> Expr {
    fold(|[a, b]| mix(a, b), sugar::nbr(num(1), own.clone()), own)
}

fn rem(a: Expr, divisor: u32) -> Expr {
    p::REM.of([a, num(divisor)])
}

fn divides(divisor: u32, a: Expr) -> Expr {
    p::EQ.of([rem(a, divisor), num(0)])
}

fn fold(step: fn([Expr; 2]) -> Expr, w: Expr, init: Expr) -> Expr {
    let step = lambda(&["_a", "_b"], step([var("_a"), var("_b")]));
    builtin(Builtin::Nfold, [step, w, init])
}
