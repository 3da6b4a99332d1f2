use xc_runtime::prelude::*;

xc! {
    def both(a, b) { a && b }
    def half(x) { val y = x / 2 val z = y; z }
    def lonely(c) { if (c) { 1 } }
    def reply() { exchange(0, (n) => return n) }
    def between(x) { 1 < x < 2 }
    def typed(x: f64) { x }
    def rusty() { let x = 1; x }
    def statement() { 1; }
    def literals() { (1u8, "text", 1e999) }
    def unfinished(x) { x + }
    fn keyword() { 1 }
    val loose = 1;
}

fn main() {}
