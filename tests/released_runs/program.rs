//! A program whose result depends on everything that a round can see.

use xc_runtime::prelude::*;

pub fn mix(digest: u64, item: u64) -> u64 {
    let mixed = (digest.rotate_left(23) ^ item).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mixed ^ mixed >> 29
}

fn mix_link(digest: u64, (id, (distance, lag)): (DeviceId, (f64, f64))) -> u64 {
    [id.0, distance.to_bits(), lag.to_bits()]
        .into_iter()
        .fold(digest, mix)
}

fn mix_list(digest: u64, list: Vec<u64>) -> u64 {
    list.into_iter().fold(digest, mix)
}

#[aggregate]
pub fn witness(sensor: u64) -> u64 {
    let own = mix(mix(sensor, now().to_bits()), delta_time().to_bits());
    let own = rep(0, |before| mix(before, own));
    let links = nfold(mix_link, (nbr_uid(), (sense_dist(), nbr_lag())), own);
    let addressed = exchange(0_u64, |heard| (nfold(mix, heard, links), heard ^ links));
    if addressed.is_multiple_of(3) {
        addressed
    } else {
        let list = vec![addressed; addressed as usize % 3];
        nfold(mix_list, nbr(Vec::new(), list), addressed)
    }
}
