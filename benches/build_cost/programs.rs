//! The programs whose builds are timed.

use std::fmt::Write;

#[derive(Clone, Copy)]
pub enum Program {
    /// So many functions, in chains of `depth` calls.
    Functions { count: usize, depth: usize },
    /// One function, with a chain of so many `else if`s that each exchange and fold.
    Arms(usize),
    /// One function, with so many exchanges and folds in a row.
    Sites(usize),
}

impl Program {
    /// A `main` in which one device runs it. `edit` changes one constant.
    pub fn source(self, edit: usize) -> String {
        let (mut functions, mut body) = (String::new(), String::new());
        let (Self::Functions { count, .. } | Self::Arms(count) | Self::Sites(count)) = self;
        for number in 0..count {
            let constant = if number == 0 { edit } else { number };
            let fold = format!("nfold(max, nbr(0.0, x), {constant}.0)");
            let _ = match self {
                Self::Functions { depth, .. } => {
                    let ends_chain = (number + 1) % depth == 0 || number + 1 == count;
                    functions += &function(number, constant, ends_chain);
                    match number % depth {
                        0 => write!(body, "let x = f{number}(x); "),
                        _ => Ok(()),
                    }
                }
                Self::Arms(_) => write!(body, "if x < {number}.0 {{ {fold} }} else "),
                Self::Sites(_) => write!(body, "let x = {fold}; "),
            };
        }
        format!(
            "#![allow(unused_braces)]
            use xc_runtime::prelude::*;
            {functions}
            #[aggregate] fn all(x: f64) -> f64 {{ {body} {{ x }} }}
            fn main() {{
                let now = std::time::Duration::ZERO;
                let mut device = Device::new(DeviceId(1), now);
                let _ = device.receive(std::hint::black_box(&[]), now, 1.0);
                let result = device.round(now, all(std::hint::black_box(1.0)));
                println!(\"{{result}} {{:?}}\", device.encode_to_vec(&mut Vec::new()));
            }}"
        )
    }
}

/// Two exchanges, two folds, a branch, a `rep`, three method calls and a call of the next function.
fn function(number: usize, constant: usize, ends_chain: bool) -> String {
    let callee = match ends_chain {
        true => "f64::abs".into(),
        false => format!("f{}", number + 1),
    };
    format!(
        "#[aggregate]
        fn f{number}(x: f64) -> f64 {{
            let d = share(x, |n| nfold(min, n + sense_dist(), x.abs() + {constant}.0));
            let y = if d < 5.0 {{ nfold(max, nbr(0.0, d), d) }} else {{ rep(0.0, |old| old + d.sqrt()) }};
            {callee}(y.min(d))
        }}\n"
    )
}
