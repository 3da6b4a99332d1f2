//! Works out the longest frames, and sets up the linker.

use std::path::Path;
use std::{env, fs, io};

use program::{HIGHEST_ID, Sensors, relay};
use xc_runtime::blocks::distance_to;
use xc_runtime::{Layout, Limits};

fn main() -> io::Result<()> {
    let out = env::var("OUT_DIR").map_err(io::Error::other)?;
    let out = Path::new(&out);
    write_bound(relay(Sensors::default()).layout(), &out.join("relay.rs"))?;
    write_bound(distance_to(true).layout(), &out.join("gradient.rs"))?;

    fs::copy("memory.x", out.join("memory.x"))?;
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rustc-link-search={}", out.display());
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
    Ok(())
}

fn write_bound(layout: Layout, file: &Path) -> io::Result<()> {
    // The runtime has no `alloc` here either, so the default limits are the firmware's own.
    match layout.max_frame_len(&Limits::default(), HIGHEST_ID) {
        Ok(bytes) => fs::write(file, bytes.to_string())?,
        Err(unbounded) => println!("cargo::error={unbounded}"),
    }
    Ok(())
}
