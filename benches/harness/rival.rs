//! This benchmark's own source, built against the release's crates.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use super::release::{self, CHECKOUT, COMMIT, SCRATCH};

const BENCH: &str = env!("CARGO_CRATE_NAME");

/// Gives the executable. Its build is kept from run to run.
pub fn build(workspace: &Path) -> io::Result<PathBuf> {
    let folder = Path::new(SCRATCH).join(format!("benches-of-{COMMIT}"));
    let checkout = Path::new(CHECKOUT);
    let manifest = format!(
        "package = {{ name = 'benches', edition = '2024' }}
         bin = [{{ name = '{BENCH}', path = {:?} }}]
         features = {{ default = ['against-release'], against-release = [] }}
         [workspace]
         [dependencies]
         bincode = {{ version = '2', default-features = false, features = ['serde', 'std'] }}
         clap = {{ version = '4', features = ['derive'] }}
         serde = {{ version = '1', features = ['derive'] }}
         xc-runtime = {{ path = {:?}, features = ['sim'] }}
         yaair = '0.4'",
        checkout.join("benches").join(BENCH).join("main.rs"),
        workspace.join("xc-runtime"),
    );
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::copy(checkout.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    eprintln!("Building against {COMMIT}");
    release::run(
        Command::new(env!("CARGO"))
            .args(["build", "--release", "--quiet", "--offline"])
            .args(["--target-dir", "target"])
            .env("CARGO_TARGET_TMPDIR", SCRATCH)
            .current_dir(&folder),
    )?;
    let executable = folder.join("target/release").join(BENCH);
    Ok(executable.with_extension(env::consts::EXE_EXTENSION))
}
