use xc_runtime::prelude::*;

#[derive(Clone)]
struct Secret;

fn secret() -> Secret {
    Secret
}

fn count() -> u32 {
    1
}

xc! {
    extern fn secret() -> Secret;
    extern fn count() -> f64;
    pub def wrongDeclaration() { count() + count() }
    pub def unsendable() { val heard = nbr(secret(), secret()); 0 }
    pub def unsendableCapture() { val s = secret(); val heard = nbr(() => s, () => s); 0 }
    pub def unordered() { secret() < secret() }
}

fn main() {}
