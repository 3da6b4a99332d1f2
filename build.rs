//! Turns the tutorial into doctests. Its first block of Rust is the library of the crate `escape`,
//! which the later blocks import.

use std::path::Path;
use std::{env, fs};

const TUTORIAL: &str = "docs/tutorial.md";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={TUTORIAL}");
    let tutorial = fs::read_to_string(TUTORIAL)?;
    let mut blocks = tutorial
        .split("```")
        .filter_map(|part| part.strip_prefix("rust"));
    let library = blocks.next().ok_or("the tutorial has no Rust")?;
    let doctests: String = blocks
        .map(|block| {
            // A `main` writes files, so it is only compiled.
            let mode = if block.contains("#[test]") {
                "test_harness"
            } else {
                "no_run"
            };
            format!("```{mode}\nmod escape {{{library}}}{block}```\n\n")
        })
        .collect();
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("tutorial.md"),
        doctests,
    )?)
}
