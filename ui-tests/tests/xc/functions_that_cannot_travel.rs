use xc_runtime::prelude::*;

xc! {
    pub def sent() {
        val distances = senseDist;
        val f = () => nfold(+, distances, 0);
        nbr(() => 0, f)()
    }
    pub def kept() {
        val ids = nbrUid;
        rep(() => 0, (old) => () => self(ids))()
    }
    pub def fromRust(f) { nbr(f, f)(1) + 1 }
    pub def toRust(k) { (x) => x + k }
    pub def higher(f) { f((x) => x) }

    def talker(x) { () => val heard = nbr(x, x); 0 }
    pub def twoTypes(c) { mux(c, talker(1), talker(True))() }
}

fn main() {}
