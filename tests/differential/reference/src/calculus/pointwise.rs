//! The built-in functions on local values (Fig. 2), and their lifting to nvalues (section 2.2).

use super::{Builtin, Expr, Local, NValue, sugar};

/// A built-in function on local values.
#[derive(Clone, Copy, Debug)]
pub struct Pointwise(pub &'static str, pub fn(&[&Local]) -> Local);

impl Pointwise {
    /// The expression that calls this function.
    pub fn of(self, args: impl Into<Vec<Expr>>) -> Expr {
        sugar::builtin(Builtin::Pointwise(self), args)
    }

    /// Applies the function to the defaults, and at each device for which an argument has an entry.
    pub(super) fn lift(self, args: &[NValue]) -> NValue {
        let defaults = Vec::from_iter(args.iter().map(|w| &w.default));
        let at = |device| self.1(&Vec::from_iter(args.iter().map(|w| w.at(device))));
        let devices = args.iter().flat_map(|w| w.entries.keys());
        NValue::from(self.1(&defaults)).with(devices.map(|&device| (device, at(device))))
    }
}

impl PartialEq for Pointwise {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

/// `a + b`
pub const ADD: Pointwise = Pointwise("+", |x| Local::Num(x[0].num() + x[1].num()));
/// `a * b`
pub const MUL: Pointwise = Pointwise("*", |x| Local::Num(x[0].num() * x[1].num()));
/// `a % b`
pub const REM: Pointwise = Pointwise("%", |x| Local::Num(x[0].num() % x[1].num()));
/// `a and b`
pub const AND: Pointwise = Pointwise("and", |x| Local::Bool(x[0].truth() & x[1].truth()));
/// `a or b`
pub const OR: Pointwise = Pointwise("or", |x| Local::Bool(x[0].truth() | x[1].truth()));
/// `not a`
pub const NOT: Pointwise = Pointwise("not", |x| Local::Bool(!x[0].truth()));
/// `a == b`
pub const EQ: Pointwise = Pointwise("==", |x| Local::Bool(x[0].compare(x[1]).is_eq()));
/// `a <= b`
pub const LE: Pointwise = Pointwise("<=", |x| Local::Bool(x[0].compare(x[1]).is_le()));
/// `min(a, b)`
pub const MIN: Pointwise = Pointwise("min", |x| pick(x[1].compare(x[0]).is_lt(), x[1], x[0]));
/// `max(a, b)`
pub const MAX: Pointwise = Pointwise("max", |x| pick(x[1].compare(x[0]).is_gt(), x[1], x[0]));
/// `mux(c, a, b)`
pub const MUX: Pointwise = Pointwise("mux", |x| pick(x[0].truth(), x[1], x[2]));
/// `pair(a, b)`, or the list of any number of arguments.
pub const PAIR: Pointwise = Pointwise("pair", |x| {
    Local::Data(x.iter().copied().cloned().collect())
});
/// `fst(p)`
pub const FST: Pointwise = Pointwise("fst", |x| x[0].parts()[0].clone());
/// `snd(p)`
pub const SND: Pointwise = Pointwise("snd", |x| x[0].parts()[1].clone());

fn pick(first: bool, a: &Local, b: &Local) -> Local {
    if first { a } else { b }.clone()
}
