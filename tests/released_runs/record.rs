//! Prints the digests of the first scenes, a line each. `record.sh` builds it against 0.1.0.

mod program;
mod scene;

fn main() {
    let count = std::env::args().nth(1).and_then(|count| count.parse().ok());
    for seed in 0..count.expect("a number of scenes") {
        let [results, calls] = scene::in_order(seed);
        println!("{results:016x} {calls:016x}");
    }
}
