//! Source text for a program.

mod method;
mod rust;
mod xc;

use super::{Dialect, Program};

pub fn program(program: &Program) -> String {
    indent(&match program.dialect {
        Dialect::Rust => rust::items(&program.defs),
        Dialect::Xc => xc::block(&program.defs),
    })
}

fn join<T>(items: &[T], separator: &str, print: impl Fn(&T) -> String) -> String {
    Vec::from_iter(items.iter().map(print)).join(separator)
}

/// Puts each operand in its place in a form's spelling.
fn fill(spelling: &str, operands: impl Iterator<Item = String>) -> String {
    operands
        .enumerate()
        .fold(spelling.to_owned(), |text, (index, operand)| {
            text.replace(&format!("${index}"), &operand)
        })
}

fn braces(statements: &str) -> String {
    format!("{{\n{statements}\n}}")
}

fn indent(text: &str) -> String {
    let mut depth = 0;
    let mut indented = String::new();
    for line in text.lines() {
        depth -= usize::from(line.starts_with('}'));
        indented += &format!("{}{line}\n", "    ".repeat(depth));
        depth += usize::from(line.ends_with('{'));
    }
    indented
}
