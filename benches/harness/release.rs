//! The release that figures are compared with.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

pub const COMMIT: &str = "78cfedd";
pub const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
pub const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

pub fn run(command: &mut Command) -> io::Result<()> {
    match command.status()?.success() {
        true => Ok(()),
        false => Err(io::Error::other(format!("{command:?} failed"))),
    }
}

/// The release's workspace, which is unpacked once. It needs a clone with history.
pub fn workspace() -> io::Result<PathBuf> {
    let folder = Path::new(SCRATCH).join(COMMIT);
    if !folder.exists() {
        let [archive, partial] = ["tar", "part"].map(|ending| folder.with_extension(ending));
        fs::create_dir_all(&partial)?;
        run(Command::new("git")
            .args(["-C", CHECKOUT, "archive", COMMIT, "-o"])
            .arg(&archive))?;
        run(Command::new("tar")
            .arg("-xf")
            .arg(&archive)
            .current_dir(&partial))?;
        fs::remove_file(archive)?;
        fs::rename(partial, &folder)?;
    }
    Ok(folder)
}
