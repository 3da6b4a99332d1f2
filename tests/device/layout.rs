//! The slots that a program prints. The snapshots hold line numbers of this file.

use xc_runtime::SlotKind;
use xc_runtime::prelude::*;

#[aggregate]
fn gradient(source: bool) -> f64 {
    let far = f64::INFINITY;
    share(far, |n| mux(source, 0.0, nfold(min, n + sense_dist(), far)))
}

#[aggregate]
fn survey(topics: &[u8], depth: u8) -> Option<f64> {
    let distance = gradient(*topics.first()? == 0);
    let age = rep(0_u32, |old| old + 1);
    for &topic in topics {
        align_on(topic, || nbr(false, sense_dist() < distance));
    }
    if depth > 0 {
        survey(topics, depth - 1)
    } else {
        Some(gradient(age > 5))
    }
}

#[test]
fn a_gradient_is_one_float() {
    assert_eq!(gradient(true).layout().export_size(), size_of::<f64>());

    let mut slots = Vec::new();
    gradient(true)
        .layout()
        .for_each_slot(|slot| slots.push((slot.kind, slot.name, slot.source, slot.type_name)));
    let share = (
        SlotKind::Broadcast,
        "share",
        Some((file!(), 9)),
        Some("f64"),
    );
    assert_eq!(slots, [(SlotKind::Call, "gradient", None, None), share]);
}

#[test]
#[cfg(all(unix, target_pointer_width = "64"))]
fn every_kind_of_slot_prints() {
    insta::assert_snapshot!(survey(&[], 0).layout());
}
