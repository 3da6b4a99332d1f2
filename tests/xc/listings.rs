//! The listings of examples 1 to 11 in "The eXchange Calculus (XC)" by Audrito, Casadei, Damiani,
//! Salvaneschi and Viroli. Their wording is the point: it is what `xc!` must accept.

use xc_runtime::xc;

use crate::rust_forms::Log;

fn union(a: &Log, b: &Log) -> Log {
    a | b
}

/// Example 10 takes its weights from outside, since the printed ones make every sum NaN.
macro_rules! listings {
    ($($weights:tt)*) => { xc! {
        def distanceEstimate(n) { nfold(min, n + senseDist, Infinity) }

        pub def ping-pong() { exchange(0, (n) => retsend n + 1) }

        pub def distanceTo(src) {
            exchange(Infinity, (n) => retsend mux(src, 0, distanceEstimate(n)))
        }

        pub def average(weight, value) {
            val totW = nfold(+, nbr(0, weight), weight);
            val totV = nfold(+, nbr(0, weight*value), weight*value);
            totV / totW
        }

        pub def closestFire(temperature, smoke) {
            val trust = nfold(+, 1, 1);
            val hot = average(trust, temperature) > 60;
            val cloudy = average(trust, smoke) > 10;
            distanceTo(hot and cloudy)
        }

        pub def distanceToGateways(local, gateway) {
            if (local) { Infinity } else { distanceTo(gateway) }
        }

        pub def distanceInServiceProvisioning(local, requester, gateway) {
            if (local) { distanceTo(requester) } else { distanceTo(gateway) }
        }

        pub def gossipEver(event) {
            exchange(False, (n) => retsend nfold(or, n, self(n) or event))
        }

        pub def broadcast(dist, value, null) {
            val selfRank = (dist, uid);
            val nbrRank = nbr(selfRank, selfRank);
            val bestRank = nfold(min, nbrRank, selfRank);
            val parent = nbrRank == bestRank;
            exchange(value, (n) =>
                val selfKey = (value==null, selfRank);
                val nbrKey = (n==null, nbrRank);
                val res = snd(nfold(min, (nbrKey, n), (selfKey, value)));
                return res
                send mux(nbr(False, parent), res, null)
            )
        }

        pub def channelBroadcast(source, dest, width, value, null) {
            val ds = distanceTo(source);
            val dd = distanceTo(dest);
            val sd = broadcast(ds, dd, Infinity);
            val channel = ds + dd <= sd + width;
            if (channel) { broadcast(ds, value, null) } else { null }
        }

        $($weights)*

        def collect(dist, radius, value, accumulate, extract) {
            exchange(value, (n) =>
                val loc = accumulate(n, value);
                return loc
                send extract(loc, normalise(weight(dist, radius)))
            )
        }

        def smartC(isDetector, isOpsCentre, channelWidth, inspectionRadius, commRadius,
                   localWarning, warningThreshold, localLog, nullLog, logCat) {
            val detDist = distanceTo(isDetector);
            val inspected = detDist < inspectionRadius;
            val nullReport = (uid, 0, nullLog);
            val report = if (inspected) {
                val (sumWarning, numNodes) = collect(detDist, commRadius, (localWarning, 1.0),
                    (v, l) => (nfold(+, fst(v), fst(l)), nfold(+, snd(v), snd(l))),
                    (v, w) => (fst(v)*w, snd(v)*w)
                );
                val meanWarning = sumWarning / numNodes;
                val localWarning = meanWarning > warningThreshold;
                val warning = broadcast(detDist, localWarning, False);
                val logs = if (warning) {
                    collect(detDist, commRadius, localLog, logCat, (v, w) => v)
                } else { nullLog };
                (uid, meanWarning, logs)
            } else { nullReport };
            channelBroadcast(isDetector, isOpsCentre, channelWidth, report, nullReport)
        }

        // Ways in from Rust, for the listings that take neighbouring values or functions.
        extern fn union(a: &Log, b: &Log) -> Log = super::union;
        extern fn noLog() -> Log = Log::new;

        pub def estimate(own) { distanceEstimate(nbr(Infinity, own)) }
        pub def shares(dist, radius) { normalise(weight(dist, radius)) }
        pub def collectSum(dist, radius, value) {
            def accumulate(v, l) { nfold(+, v, l) }
            def extract(v, w) { v * w }
            collect(dist, radius, value, accumulate, extract)
        }
        pub def collectMin(dist, radius, value) {
            def accumulate(v, l) { nfold(min, v, l) }
            def extract(v, w) { mux(w >= 0.25, v, Infinity) }
            collect(dist, radius, value, accumulate, extract)
        }
        pub def city(detector, centre, (width, radius, range, threshold), warning, log) {
            smartC(detector, centre, width, radius, range, warning, threshold, log, noLog(),
                   (v, l) => nfold(union, v, l))
        }
    } };
}

pub mod printed {
    use super::{Log, xc};

    listings! {
        def weight(dist, radius) { max(dist-nbr(0,dist), 0) * (radius-senseDist) }
        def normalise(w) { w / nfold(+, w, 0) }
    }
}

pub mod clamped {
    use super::{Log, xc};

    listings! {
        def weight(dist, radius) {
            val raw = max(dist-nbr(0,dist), 0) * (radius-senseDist);
            mux(raw > 0 and raw < Infinity, raw, 0)
        }
        def normalise(w) { mux(w > 0, w / nfold(+, w, 0), 0) }
    }
}
