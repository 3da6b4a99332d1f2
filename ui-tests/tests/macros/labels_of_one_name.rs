use xc_runtime::prelude::*;

macro_rules! counting {
    ($outer:lifetime) => {
        #[aggregate]
        fn counted(failed: bool) -> u32 {
            $outer: {
                'count: {
                    if failed {
                        break $outer 0;
                    }
                }
                nfold(max, 1, 0)
            }
        }
    };
}

counting!('count);

fn main() {}
