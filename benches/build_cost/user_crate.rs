//! A crate that depends on the runtime, and the time that cargo takes on it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{fs, io};

use crate::programs::Program;
use crate::release::{self, CHECKOUT, SCRATCH, run};

pub struct UserCrate {
    folder: PathBuf,
    edits: usize,
}

fn empty_folder(name: &str) -> io::Result<PathBuf> {
    let folder = Path::new(SCRATCH).join("build_cost").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

impl UserCrate {
    pub fn of_checkout() -> io::Result<Self> {
        Self::create("user", Path::new(CHECKOUT))
    }

    pub fn of_release() -> io::Result<Self> {
        Self::create("user-of-release", &release::workspace()?)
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
