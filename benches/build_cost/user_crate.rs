//! A crate that depends on the runtime, and the time that cargo takes on it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{fs, io};

use crate::programs::Program;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct UserCrate {
    folder: PathBuf,
    edits: usize,
}

fn run(command: &mut Command) -> io::Result<()> {
    match command.status()?.success() {
        true => Ok(()),
        false => Err(io::Error::other(format!("{command:?} failed"))),
    }
}

fn empty_folder(name: &str) -> io::Result<PathBuf> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("build_cost")
        .join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

impl UserCrate {
    pub fn of_checkout() -> io::Result<Self> {
        Self::create("user", Path::new(ROOT))
    }

    /// It needs a clone with history.
    pub fn of_commit(commit: &str) -> io::Result<Self> {
        let copy = empty_folder(commit)?;
        let archive = copy.join("source.tar");
        run(Command::new("git")
            .args(["-C", ROOT, "archive", commit, "-o"])
            .arg(&archive))?;
        run(Command::new("tar")
            .arg("-xf")
            .arg(&archive)
            .current_dir(&copy))?;
        Self::create(&format!("user-of-{commit}"), &copy)
    }

    fn create(name: &str, workspace: &Path) -> io::Result<Self> {
        let folder = empty_folder(name)?;
        fs::create_dir(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n\
             [dependencies]\nxc-runtime.path = {:?}\n",
            workspace.join("xc-runtime")
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(workspace.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Self { folder, edits: 0 })
    }

    pub fn clean(&self) {
        let _ = fs::remove_dir_all(self.folder.join("target"));
    }

    /// Edits the program, and gives the seconds that cargo then takes.
    pub fn time(&mut self, command: &str, program: Program, incremental: bool) -> io::Result<f64> {
        self.edits += 1;
        fs::write(self.folder.join("src/main.rs"), program.source(self.edits))?;
        let start = Instant::now();
        run(Command::new(env!("CARGO"))
            .args(command.split(' '))
            .args(["--quiet", "--offline", "--target-dir", "target", "--config"])
            .arg(format!(
                "profile.dev.package.user.incremental={incremental}"
            ))
            .current_dir(&self.folder))?;
        Ok(start.elapsed().as_secs_f64())
    }
}
