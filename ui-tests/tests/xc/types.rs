use xc_runtime::prelude::*;

xc! {
    def double(x) { x * 2 }
    def argument() { double(True) }
    def arms(c) { if (c) { 1 } else { False } }
    def message() { exchange(0, (n) => retsend n > 1) }
    def noSend() { exchange(0, (n) => n + 1) }
    def arity() { double(1, 2) + nfold(+, 1) }
    def number(x) { val y = x + 1; y(2) }
    def pattern() { val (a, b) = (1, 2, 3); a }
    def selfApplied(f) { f(f) }
    def parameterIsNotPolymorphic(f) { (f(1), f(True)) }
}

fn main() {}
