use xc_runtime::prelude::*;

#[aggregate]
fn degree() -> u32 {
    nfold(|count, one| count + one, 1, 0)
}

fn plain_sum() -> u32 {
    degree()
}

fn forgot_the_attribute(level: u32) -> u32 {
    nfold(max, nbr(0, level), level)
}

fn not_a_program() {
    let mut device = Device::new(DeviceId(0), std::time::Duration::ZERO);
    device.round(std::time::Duration::ZERO, plain_sum());
}

fn main() {}
