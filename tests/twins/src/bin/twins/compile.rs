//! Builds a batch of twins with rustc, and finds those that it refuses or warns of.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use serde_json::Value;

use crate::Fallible;
use crate::generate::Twins;

/// rustc's first complaint about each aggregate twin, by seed.
#[derive(Default)]
pub struct Complaints {
    pub refused: BTreeMap<u64, String>,
    pub warned: BTreeMap<u64, String>,
}

pub struct Compiler {
    folder: PathBuf,
    /// The arguments that name the libraries.
    libraries: Vec<String>,
}

impl Compiler {
    /// Asks Cargo where the libraries are. Calling rustc directly spares a second build of them.
    pub fn new(folder: PathBuf) -> Fallible<Self> {
        let built = Command::new(env!("CARGO"))
            .args(["build", "--quiet", "--lib", "--message-format=json"])
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .stderr(Stdio::inherit())
            .output()?;
        if !built.status.success() {
            return Err("the libraries do not build".into());
        }
        let mut libraries = Vec::new();
        for artifact in json_lines(&built.stdout) {
            if let Some(name @ ("xc_runtime" | "xc_twins")) = artifact["target"]["name"].as_str()
                && let Some(file) = artifact["filenames"][0].as_str()
            {
                let folder = Path::new(file).parent().ok_or("a library has no folder")?;
                libraries.push(format!("--extern={name}={file}"));
                libraries.push(format!("-Ldependency={}", folder.display()));
            }
        }
        fs::create_dir_all(&folder)?;
        Ok(Self { folder, libraries })
    }

    /// Builds a program that compares all the twins that are not refused.
    pub fn build(&self, batch: &[Twins]) -> Fallible<(PathBuf, Complaints)> {
        for twins in batch {
            let path = |side| self.folder.join(format!("{side}_{}.rs", twins.seed));
            fs::write(path("aggregate"), &twins.aggregate)?;
            fs::write(path("plain"), &twins.plain)?;
        }
        // One kind of error can hide another, so each step repeats until it finds none. The first
        // is cheap, and usually leaves the second nothing to find.
        let mut complaints = Complaints::default();
        let doubtful = Vec::from_iter(batch.iter().filter(|twins| twins.doubtful));
        while !self.attempt(&doubtful, "--emit=metadata", &mut complaints)? {}
        while !self.attempt(&Vec::from_iter(batch), "--emit=link", &mut complaints)? {}
        let program = format!("batch{}", env::consts::EXE_SUFFIX);
        Ok((self.folder.join(program), complaints))
    }

    /// Whether the twins build, without those that were refused before.
    fn attempt(&self, batch: &[&Twins], emit: &str, complaints: &mut Complaints) -> Fallible<bool> {
        let (mut modules, mut calls) = (String::new(), String::new());
        for Twins { seed, .. } in batch {
            modules += &format!("mod plain_{seed};\n");
            if !complaints.refused.contains_key(seed) {
                modules += &format!("mod aggregate_{seed};\n");
                calls += &format!("compare({seed}, aggregate_{seed}::boot, plain_{seed}::boot);\n");
            }
        }
        let main = format!("use xc_twins::network::compare;\n{modules}fn main() {{\n{calls}}}\n");
        fs::write(self.folder.join("batch.rs"), main)?;
        let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
            .args(["batch.rs", "--edition=2024", "--error-format=json", emit])
            .args(["-Aunused", "-Coverflow-checks=off", "-Ccodegen-units=4"])
            .args(&self.libraries)
            .env("CARGO_MANIFEST_DIR", env!("CARGO_MANIFEST_DIR"))
            .current_dir(&self.folder)
            .output()?;

        let refused_before = complaints.refused.len();
        let mut errors = String::new();
        for diagnostic in json_lines(&output.stderr) {
            let text = diagnostic["rendered"].as_str().unwrap_or_default();
            let list = if diagnostic["level"] == "error" {
                if let Some(seed) = seed_named(&diagnostic, "plain") {
                    return Err(format!("the plain twin {seed} does not compile:\n{text}").into());
                }
                errors += text;
                &mut complaints.refused
            } else if diagnostic["code"]["code"] == "deprecated" {
                &mut complaints.warned
            } else {
                continue;
            };
            if let Some(seed) = seed_named(&diagnostic, "aggregate") {
                list.entry(seed).or_insert(text.to_owned());
            }
        }
        if !output.status.success() && complaints.refused.len() == refused_before {
            return Err(format!("rustc blames no twin ({}):\n{errors}", output.status).into());
        }
        Ok(output.status.success())
    }
}

fn json_lines(output: &[u8]) -> impl Iterator<Item = Value> {
    (output.split(|&byte| byte == b'\n')).filter_map(|line| serde_json::from_slice(line).ok())
}

/// The seed of the first file of this side that a diagnostic points to, in any span or note.
fn seed_named(diagnostic: &Value, side: &str) -> Option<u64> {
    let text = diagnostic.to_string();
    let (_, after) = text.split_once(&format!(r#""file_name":"{side}_"#))?;
    after.split_once('.')?.0.parse().ok()
}
