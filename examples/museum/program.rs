//! What every device runs: a virtual machine, and the function that the docent injects into it.
//! After section 4 of "Code Mobility Meets Self-organisation" by Damiani, Viroli, Pianini and Beal.

xc_runtime::xc! {
    // The distance to the nearest source, the hops to it, and its value.
    //
    // Two devices side by side can echo an outdated distance for minutes, adding centimetres a
    // round, so news is dropped after 8 hops. A shortest path of 25 m takes at most 6.
    def nearest(source, value) {
        // Functions have no order, so `min` cannot choose among these.
        val nearer = (best, other) =>
            val ((least, _, _), (distance, hops, _)) = (best, other);
            mux(distance < least and hops <= 8, other, best);
        val unreached = (Infinity, 0, value);
        share(unreached, ((distance, hops, carried)) =>
            val offers = (distance + senseDist, hops + 1, carried);
            mux(source, (0, 0, value), nfold(nearer, offers, unreached))
        )
    }

    def distanceTo(source) { val (distance, _, _) = nearest(source, ()); distance }
    def gradcast(source, value) { val (_, _, carried) = nearest(source, value); carried }

    // The source's function within `range` of it, and `idle` beyond.
    def deploy(range, source, injected, idle) {
        if (distanceTo(source) < range) { gradcast(source, injected) } else { idle }
    }

    // Sums `summand` down `potential`. Each device reports to its lowest neighbour.
    def convergeSum(potential, summand) {
        val (_, parent) = nfold(min, (nbr(Infinity, potential), nbrUid), (potential, uid));
        snd(share((parent, 0), ((named, subtotal)) =>
            (parent, nfold(+, mux(named == uid, subtotal, 0), summand))
        ))
    }

    def lowPass(alpha, value) { rep(value, (old) => alpha * value + (1 - alpha) * old) }

    // A process is given the sensors of the device that runs it. What it captured, here `alpha`,
    // comes from the device that injected it.
    def patronCounter(alpha) {
        (isDocent) => (True, lowPass(alpha, convergeSum(distanceTo(isDocent), mux(isDocent, 0, 1))))
    }

    /// Whether this device runs the injected process, and its result: at the docent, the count.
    ///
    /// The docent withdraws the process by spreading `idle` in its place.
    pub def virtualMachine(range, isDocent, injecting) {
        val idle = (isDocent) => (False, 0);
        val injected = mux(injecting, patronCounter(0.5), idle);
        deploy(range, isDocent, injected, idle)(isDocent)
    }
}
