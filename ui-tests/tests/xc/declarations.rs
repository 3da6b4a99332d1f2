use xc_runtime::prelude::*;

xc! {
    extern fn generic<T>(x: T) -> T;
    extern fn silent(x: f64);
    extern fn whole(w: NValue<f64>) -> f64;
    extern fn slice(xs: &[f64]) -> f64;
    extern fn change(x: &mut f64) -> f64;
    extern static X: f64;
    extern const Y: f64
    def user() { generic(silent(Y)) }
}

fn main() {}
