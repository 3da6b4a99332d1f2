use xc_runtime::{blocks::*, prelude::*};

struct Field {
    scale: f64,
}

impl Field {
    #[aggregate]
    fn distance(&self, source: bool) -> f64 {
        distance_to(source)
    }

    #[aggregate]
    fn age(&self) -> u32 {
        rep(0, |old| old + 1)
    }

    #[aggregate]
    fn weights(&self) -> NValue<f64> {
        sense_dist() * self.scale
    }

    fn scaled(&self, value: f64) -> f64 {
        value * self.scale
    }

    #[aggregate]
    fn in_a_loop(&self) {
        for _ in 0..2 {
            self.age();
        }
    }

    #[aggregate]
    fn after_a_lazy_operator(&self, is_on: bool) -> bool {
        is_on && self.age() > 2
    }

    #[aggregate(stabilising)]
    fn not_stabilising(&self) -> u32 {
        self.age()
    }

    #[aggregate]
    fn unbound_result(&self) -> f64 {
        let weights = self.weights();
        nfold(min, weights, 0.0)
    }

    #[aggregate]
    fn for_each_entry(&self) -> f64 {
        nfold(min, self.distance(nbr(false, true)), 0.0)
    }

    #[aggregate]
    fn not_folded(&self) -> f64 {
        self.scaled(sense_dist()) + 1.0
    }

    #[aggregate]
    fn closure_holds_self(&self) -> f64 {
        gradient_cast(true, 0.0, |x, _| x + self.scale)
    }
}

fn main() {}
