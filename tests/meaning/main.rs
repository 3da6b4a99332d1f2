//! A body means what Rust says it means, wherever the compiler has to guess. Expected values come from
//! the same code as a plain function, or are worked out by hand.

/// Tests the results of each program on a line, and its fingerprint.
macro_rules! released {
    ($($program:ident($id:pat_param => $($argument:expr),*) = $results:expr, $fingerprint:literal;)*) => {
        mod results {
            use super::*;
            $(#[test]
            fn $program() {
                let program = |$id: u32| super::$program($($argument),*);
                assert_eq!(on_line(program), $results);
                assert_eq!(program(0).layout().fingerprint(), $fingerprint, stringify!($program));
            })*
        }
    };
}

mod drops;
mod guards;
mod inference;
mod macros;
mod mended;
mod moves;
mod never_run;
mod order;
mod released;

use std::cell::RefCell;

use xc_runtime::prelude::*;

thread_local!(static LOG: RefCell<String> = const { RefCell::new(String::new()) });

fn note<T>(mark: char, value: T) -> T {
    LOG.with_borrow_mut(|log| log.push(mark));
    value
}

/// Notes its mark when it is dropped.
struct Noisy(char);

impl Drop for Noisy {
    fn drop(&mut self) {
        note(self.0, ());
    }
}

fn logged<T>(run: impl FnOnce() -> T) -> String {
    LOG.take();
    run();
    LOG.take()
}

/// The first round of a device with no neighbours.
fn alone<A: Aggregate>(program: A) -> A::Output {
    Device::new(DeviceId(0), Default::default()).round(Default::default(), program)
}

/// The third step of devices 0, 1 and 2, of which 1 hears both others.
fn on_line<A: Aggregate<Output: Clone>>(program: impl Fn(u32) -> A) -> Vec<A::Output> {
    let line = sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0);
    sim::Lockstep::new(line)
        .run(3, |id| program(id.0 as u32))
        .to_vec()
}

fn add(a: u32, b: u32) -> u32 {
    a + b
}
