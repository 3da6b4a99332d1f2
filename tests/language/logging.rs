//! Sensors in macros that the compiler cannot read, and `#[aggregate(no_exit)]`.

use xc_runtime::prelude::*;

use crate::{add, line, settled, trace};

macro_rules! fields {
    ($($name:ident = %$value:expr),*) => {
        [$(format!("{}: {} is {:?}", stringify!($name), stringify!($value), $value)),*]
    };
}

#[test]
fn sensors_work_in_any_macro() {
    #[aggregate]
    fn program() -> [String; 3] {
        let _span = tracing::info_span!("round", device = ?uid()).entered();
        tracing::debug!(device = ?xc_runtime::prelude::uid(), t = %now(), "done");
        fields!(uid = %uid().0, t = %(now() >= 0.0), step = %delta_time())
    }
    assert_eq!(
        trace(2, |_| program())[1],
        [
            "uid: uid().0 is 0",
            "t: (now() >= 0.0) is true",
            "step: delta_time() is 1.0"
        ]
    );
}

#[test]
fn sensors_work_in_macros_in_closures_and_lifted_code() {
    macro_rules! same {
        ($value:expr) => {
            $value
        };
    }
    #[aggregate]
    fn run(body: impl Fn() -> u64) -> u64 {
        body()
    }
    #[aggregate]
    fn program() -> (u64, u64) {
        let sum = nfold(add, if nbr_uid().0 > 0 { same!(uid().0) } else { 10 }, 0);
        (sum, run(|| rep(0, |_| same!(uid().0))))
    }
    assert_eq!(settled(line(), |_| program()), [(0, 0), (11, 1), (2, 2)]);
}

#[test]
fn other_things_of_a_sensors_name_are_left_alone() {
    struct Clock;
    impl Clock {
        fn delta_time(&self) -> u8 {
            2
        }
    }
    mod other {
        pub fn now() -> u8 {
            3
        }
    }
    fn now() -> u8 {
        1
    }
    macro_rules! call {
        ($value:expr => $method:ident()) => {
            $value.$method()
        };
        ($($code:tt)*) => {{ $($code)* }};
    }
    #[aggregate(stabilising)]
    fn program() -> [u8; 5] {
        let imported = {
            use other::now;
            call!(now())
        };
        [
            call!(now()),
            call!(other::now()) - 1,
            imported,
            call!(let now = || 4; now()),
            5,
        ]
    }
    fn owned(body: impl Fn() -> u8 + 'static) -> u8 {
        body()
    }
    #[aggregate]
    fn elsewhere() -> [u8; 3] {
        thread_local!(static START: u8 = now());
        let later = || call!(now());
        [
            plain(owned(later)),
            call!(Clock => delta_time()),
            START.with(|start| start + 2),
        ]
    }
    assert_eq!(trace(1, |_| program()), [[1, 2, 3, 4, 5]]);
    assert_eq!(trace(1, |_| elsewhere()), [[1, 2, 3]]);
}

struct Counter;
impl Counter {
    fn increment(&self, _: u64) {}
}
macro_rules! counter {
    ($name:literal) => {
        Counter
    };
}
macro_rules! declare {
    ($name:ident = $value:expr) => {
        let $name = $value;
    };
}
macro_rules! programs {
        ($($module:ident($id:ident) { $($first:tt)* })*) => {$(
            mod $module {
                use super::*;
                #[aggregate]
                pub fn program($id: u64) -> u64 {
                    $($first)*
                    nfold(add, nbr(0, $id), 0)
                }
            }
        )*};
    }
programs! {
    bare(id) {}
    unmarked(id) { counter!("rounds").increment(1); }
    marked(id) {
        #[aggregate(no_exit)]
        counter!("rounds").increment(id);
        #[aggregate(no_exit)]
        let mut _counter = counter!("sent");
        #[aggregate(no_exit)]
        _counter = counter!("heard");
        #[aggregate(no_exit)]
        declare!(step = uid().0);
        #[aggregate(no_exit)]
        if id > 0 {
            counter!("relays").increment(step);
        }
    }
}

#[test]
fn a_macro_that_does_not_leave_keeps_the_fingerprint() {
    let before = bare::program(0).layout().fingerprint();
    assert_eq!(marked::program(0).layout().fingerprint(), before);
    assert_ne!(unmarked::program(0).layout().fingerprint(), before);
    assert_eq!(settled(line(), marked::program), [1, 2, 1]);
}
