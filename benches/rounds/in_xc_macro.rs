//! The workloads in the papers' own syntax, in lock step.

use xc_runtime::sim::Topology;

use crate::common::steppers::in_lockstep;
use crate::harness::Stepper;
use crate::workloads::{CHANNEL_WIDTH, DESTINATION, SOURCE};

xc_runtime::xc! {
    extern const CHANNEL_WIDTH: f64;

    def distanceEstimate(n) { nfold(min, n + senseDist, Infinity) }

    pub def distanceTo(source) {
        exchange(Infinity, (n) => retsend mux(source, 0, distanceEstimate(n)))
    }

    def subtree(distance) {
        val (_, parent) = nfold(min, (nbr(distance, distance), nbrUid), (distance, uid));
        snd(share((parent, 0), ((named, size)) => (parent, nfold(+, mux(named == uid, size, 0), 1))))
    }

    pub def channelSubtree(source, destination) {
        val ds = distanceTo(source);
        val dd = distanceTo(destination);
        val (_, sd) = share((ds, dd), (n) => (ds, snd(nfold(min, n, (ds, dd)))));
        if (ds + dd <= sd + CHANNEL_WIDTH) { subtree(ds) } else { 0 }
    }
}

pub fn gradient(topology: &Topology) -> Stepper {
    in_lockstep(topology, |id| distanceTo(id.0 == SOURCE))
}

pub fn channel(topology: &Topology) -> Stepper {
    in_lockstep(topology, |id| {
        channelSubtree(id.0 == SOURCE, id.0 == DESTINATION)
    })
}
