#!/usr/bin/env python3
"""Drives the real rust-analyzer over aggregate functions and methods, as an editor would, without saving.

It uses rustup's `rust-analyzer` and `rust-src` components, or else Debian's packages
`rust-web-analyzer` and `rust-web-src`.
"""

import glob
import os
import shutil
import subprocess
import sys
from pathlib import Path

sys.dont_write_bytecode = True
from lsp import Server

ROOT = Path(__file__).resolve().parents[2]
CRATE = ROOT / "target" / "editor"
SOURCE = CRATE / "src" / "lib.rs"
DOCUMENT = {"uri": SOURCE.as_uri()}

MANIFEST = """\
[package]
name = "editor"
version = "0.0.0"
edition = "2024"

[dependencies]
xc-runtime = { path = "../../xc-runtime" }

[workspace]
"""

PROGRAM = """\
use xc_runtime::prelude::*;

#[aggregate]
pub fn loudest(level: f64) -> f64 {
    let doubled = level * 2.0;
    let heard = nbr(0.0, doubled);
    // typing
    nfold(max, heard + sense_dist(), doubled)
}

#[aggregate]
pub fn caller(quiet: bool) -> f64 {
    let answer = if quiet { 0.0_f64 } else { loudest(1.0) };
    let direct = loudest(2.0);
    answer + direct
}

pub trait Strategy {
    #[aggregate]
    fn step(&self, source: bool) -> u32;

    #[aggregate]
    fn twice(&self, source: bool) -> u32 {
        let stepped = self.step(source);
        stepped * 2
    }
}

pub struct Robot {
    pub gain: f64,
}

impl Strategy for Robot {
    #[aggregate]
    fn step(&self, source: bool) -> u32 {
        nfold(max, nbr(0, u32::from(source)), self.gain as u32)
    }
}

impl Robot {
    fn scaled(&self, level: f64) -> f64 {
        level * self.gain
    }

    /// Hears the neighbours.
    #[aggregate]
    pub fn listen(&self) -> f64 {
        let own = self.scaled(1.0);
        // in a method
        loudest(own)
    }

    #[aggregate]
    pub fn tune(&mut self, quiet: bool) {
        let level = self.listen();
        let in_arm = if quiet { Self::listen(self) } else { level };
        self.gain = in_arm;
    }

    #[aggregate]
    pub fn finish(mut self) -> f64 {
        self.tune(true);
        let near = |level: f64| nfold(max, nbr(0.0, level), level);
        let nearest = near(self.gain);
        nearest + near(1.0)
    }
}

#[aggregate]
pub fn drive<S: Strategy>(strategy: &S, robot: Robot) -> f64 {
    let steps = strategy.twice(true);
    let concrete = robot.step(false);
    let last = robot.finish();
    last + f64::from(steps + concrete)
}
"""


def find_tools():
    sysroot = Path(subprocess.check_output(["rustc", "--print", "sysroot"], text=True).strip())
    servers = [sysroot / "bin" / "rust-analyzer", Path("/usr/bin/rust-analyzer")]
    libraries = [sysroot / "lib/rustlib/src/rust/library", *map(Path, glob.glob("/usr/src/rustc-*/library"))]
    server, library = (next((path for path in paths if path.exists()), None) for paths in (servers, libraries))
    if not server or not library:
        raise SystemExit("rust-analyzer or Rust's sources are missing: `rustup component add rust-analyzer rust-src`")
    return server, library


class Editor:
    def __init__(self):
        SOURCE.parent.mkdir(parents=True, exist_ok=True)
        (CRATE / "Cargo.toml").write_text(MANIFEST)
        shutil.copy(ROOT / "Cargo.lock", CRATE)
        SOURCE.write_text(PROGRAM)
        subprocess.run(["cargo", "check", "--quiet"], cwd=CRATE, check=True)

        command, library = find_tools()
        # Without the path, the server tries to install the sources by itself.
        self.server = Server(command, CRATE, {**os.environ, "RUST_SRC_PATH": str(library)}, timeout=900)
        self.server.request("initialize", {
            "rootUri": CRATE.as_uri(),
            "capabilities": {"experimental": {"serverStatusNotification": True}, "textDocument": {"diagnostic": {}}},
            "initializationOptions": {"checkOnSave": False, "cachePriming": {"enable": False}},
        })
        self.server.notify("initialized", {})
        self.text, self.version = PROGRAM, 1
        opened = {**DOCUMENT, "languageId": "rust", "version": self.version, "text": self.text}
        self.server.notify("textDocument/didOpen", {"textDocument": opened})
        self.server.wait_until_quiescent()

    def type(self, line, place="// typing"):
        self.text, self.version = PROGRAM.replace(place, line), self.version + 1
        self.server.notify("textDocument/didChange", {
            "textDocument": {**DOCUMENT, "version": self.version},
            "contentChanges": [{"text": self.text}],
        })

    def at(self, marked):
        """The place in the text that `^` marks."""
        before = self.text[: self.text.index(marked.replace("^", "")) + marked.index("^")].split("\n")
        return {"textDocument": DOCUMENT, "position": {"line": len(before) - 1, "character": len(before[-1])}}

    def hover(self, marked):
        answer = self.server.request("textDocument/hover", self.at(marked))
        return answer["contents"]["value"] if answer else ""

    def completions(self, marked):
        answer = self.server.request("textDocument/completion", self.at(marked)) or {"items": []}
        return [item["label"].split("(")[0] for item in answer["items"]]

    def errors(self):
        """Each error, as the text that it underlines and its message."""
        found = []
        for item in self.server.request("textDocument/diagnostic", {"textDocument": DOCUMENT})["items"]:
            start, end = item["range"]["start"], item["range"]["end"]
            if item["severity"] == 1:
                line = self.text.split("\n")[start["line"]]
                found.append((line[start["character"] : end["character"]], item["message"]))
        return found


def checks(editor):
    """Yields what is checked, what the server gave, and whether that is right."""

    def hover_has(marked, wanted):
        return f"hover at `{marked}`", (text := editor.hover(marked)), wanted in text

    def one_error(token, wanted):
        found = editor.errors()
        return f"an error at `{token}`", found, len(found) == 1 and found[0][0] == token and wanted in found[0][1]

    yield "no error in a right program", (found := editor.errors()), not found
    yield hover_has("let ^doubled", "doubled: f64")
    yield hover_has("0.0, ^doubled", "doubled: f64")
    yield hover_has("let ^direct", "direct: f64")
    yield hover_has("^nfold", "Folds a neighbouring value")
    yield hover_has("max, ^heard", "f64")
    for marked in ["^nfold", "^nbr(", "max, ^heard", "= ^loudest"]:
        yield f"nothing generated at `{marked}`", (text := editor.hover(marked)), "__private" not in text
    yield hover_has("^nbr(", "Sends a value")
    yield hover_has("^sense_dist", "The distance to each neighbour")

    for name, kind in [("own", "f64"), ("level", "f64"), ("in_arm", "f64"), ("nearest", "f64"), ("last", "f64"),
                       ("stepped", "u32"), ("steps", "u32"), ("concrete", "u32")]:
        yield hover_has(f"let ^{name} ", f"{name}: {kind}")
    yield hover_has("self.^listen", "Hears the neighbours")
    yield hover_has("self.^gain = ", "gain: f64")
    yield hover_has("= ^self.scaled", "&Robot")

    editor.type("for _ in 0..3 { rep(0, |old| old + 1); }")
    yield one_error("rep", "is in a loop")
    yield hover_has("let ^doubled", "doubled: f64")
    yield hover_has("let ^direct", "direct: f64")

    editor.type("let local: f64 = heard;")
    yield one_error("heard", "this is a neighbouring value")

    editor.type("let half = doubled.;")
    yield "completion on a local", (found := editor.completions("doubled.^;")), "abs" in found
    yield hover_has("let ^direct", "direct: f64")

    editor.type("let half = nfold(max, heard.a, 0.0);")
    yield "completion on a neighbouring value", (found := editor.completions("heard.a^,")), "abs" in found

    for line, marked in [("let half = self.;", "self.^;"), ("let half = self.g;", "self.g^;")]:
        editor.type(line, "// in a method")
        found = editor.completions(marked)
        yield f"completion at `{marked}`", found, {"gain", "scaled", "listen", "step"} <= set(found)
        yield f"nothing generated at `{marked}`", found, not any(name.startswith("__") for name in found)

    editor.type("for _ in 0..3 { rep(0, |old| old + 1); }", "// in a method")
    yield one_error("rep", "is in a loop")
    yield hover_has("let ^own", "own: f64")
    yield hover_has("let ^level", "level: f64")


def main():
    editor = Editor()
    passed = failed = 0
    try:
        for what, found, is_right in checks(editor):
            print(f"ok      {what}" if is_right else f"FAILED  {what}: got {found!r}")
            passed, failed = passed + is_right, failed + (not is_right)
    finally:
        editor.server.stop()
    print(f"editor: {passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
