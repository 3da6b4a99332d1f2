//! What XC costs a user's build, and how that grows with the program.
//!
//! `cargo bench --bench build_cost`. It writes a crate under `target/`, and times cargo on it.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{fs, io};

const SAMPLES: usize = 3;
const SIZES: [usize; 2] = [10, 100];

/// Each has an exchange, a branch, a `rep` and two folds. `edit` changes a constant in the first.
fn function(source: &mut String, number: usize, edit: usize, callee: &str) {
    let constant = if number == 0 { edit } else { number };
    let _ = write!(
        source,
        "#[aggregate]
        fn f{number}(x: f64) -> f64 {{
            let d = share(x, |n| nfold(min, n + sense_dist(), x + {constant}.0));
            let y = if d < 5.0 {{ nfold(max, nbr(0.0, d), d) }} else {{ rep(0.0, |old| old + d) }};
            {callee}(y)
        }}\n"
    );
}

/// `functions` in chains of `depth` calls, all run by one device.
fn program(functions: usize, depth: usize, edit: usize) -> String {
    let mut source = String::from("use xc_runtime::prelude::*;\n");
    let mut calls = String::new();
    for number in 0..functions {
        let ends_chain = (number + 1) % depth == 0 || number + 1 == functions;
        let callee = if ends_chain {
            "f64::abs".into()
        } else {
            format!("f{}", number + 1)
        };
        function(&mut source, number, edit, &callee);
        if number % depth == 0 {
            let _ = write!(calls, "let x = f{number}(x); ");
        }
    }
    format!(
        "{source}#[aggregate] fn all(x: f64) -> f64 {{ {calls} x }}
        fn main() {{
            let now = std::time::Duration::ZERO;
            let mut device = Device::new(DeviceId(1), now);
            let _ = device.receive(std::hint::black_box(&[]), now, 1.0);
            let result = device.round(now, all(std::hint::black_box(1.0)));
            println!(\"{{result}} {{:?}}\", device.encode_to_vec(&mut Vec::new()));
        }}"
    )
}

struct UserCrate {
    folder: PathBuf,
    edits: usize,
}

impl UserCrate {
    fn create() -> io::Result<Self> {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("build_cost");
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(folder.join("src"))?;
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let manifest = format!(
            "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n\
             [dependencies]\nxc-runtime.path = {:?}\n",
            root.join("xc-runtime")
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Self { folder, edits: 0 })
    }

    /// Edits the program, and gives the seconds that cargo then takes.
    fn time(&mut self, command: &str, shape: (usize, usize), incremental: bool) -> io::Result<f64> {
        self.edits += 1;
        fs::write(
            self.folder.join("src/main.rs"),
            program(shape.0, shape.1, self.edits),
        )?;
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args(command.split(' '))
            .args(["--quiet", "--offline", "--target-dir", "target"]);
        cargo.args([
            "--config",
            &format!("profile.dev.package.user.incremental={incremental}"),
        ]);
        let start = Instant::now();
        if !cargo.current_dir(&self.folder).status()?.success() {
            return Err(io::Error::other(format!("`cargo {command}` failed")));
        }
        Ok(start.elapsed().as_secs_f64())
    }

    fn median(
        &mut self,
        command: &str,
        shape: (usize, usize),
        incremental: bool,
    ) -> io::Result<f64> {
        if incremental {
            self.time(command, shape, true)?;
        }
        let samples = (0..SAMPLES).map(|_| self.time(command, shape, incremental));
        let mut samples = samples.collect::<io::Result<Vec<_>>>()?;
        samples.sort_by(f64::total_cmp);
        Ok(samples[SAMPLES / 2])
    }
}

fn main() -> io::Result<()> {
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let mut user = UserCrate::create()?;
    let [few, many] = SIZES;
    println!("{:<44}{:>8}", "seconds, with every dependency", "1");
    for command in ["build", "build --release", "check"] {
        let _ = fs::remove_dir_all(user.folder.join("target"));
        println!("{command:<44}{:>8.2}", user.time(command, (1, 1), true)?);
    }

    println!(
        "\n{:<44}{few:>8}{many:>8}{:>8}",
        "seconds, by functions in the crate", "ratio"
    );
    for (command, incremental) in [
        ("check", false),
        ("check", true),
        ("build", false),
        ("build", true),
        ("build --release", false),
    ] {
        user.time(command, (1, 1), incremental)?;
        let small = user.median(command, (few, 4), incremental)?;
        let large = user.median(command, (many, 4), incremental)?;
        let what = if incremental {
            "after one edit"
        } else {
            "whole crate"
        };
        println!(
            "{:<44}{small:>8.2}{large:>8.2}{:>8.1}",
            format!("{command}, {what}"),
            large / small
        );
    }

    println!(
        "\n{:<44}{:>8}{:>8}{:>8}",
        "seconds, by depth of 32 functions", 4, 32, "ratio"
    );
    for command in ["check", "build", "build --release"] {
        let shallow = user.median(command, (32, 4), false)?;
        let deep = user.median(command, (32, 32), false)?;
        println!(
            "{command:<44}{shallow:>8.2}{deep:>8.2}{:>8.1}",
            deep / shallow
        );
    }
    Ok(())
}
