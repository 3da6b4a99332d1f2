//! A piece of both twins, and how the plain one spells out lifting.

use crate::scope::Timing;

#[derive(Default)]
pub struct Code {
    pub aggregate: String,
    /// In a lifted expression, this is the code for the entry `at`.
    pub plain: String,
    /// The patterns and values that the plain twin binds before any entry, in order.
    parts: Vec<(String, String)>,
}

impl Code {
    pub fn new(aggregate: impl Into<String>, plain: impl Into<String>) -> Self {
        Self {
            aggregate: aggregate.into(),
            plain: plain.into(),
            parts: Vec::new(),
        }
    }

    pub fn both(text: &str) -> Self {
        Self::new(text, text)
    }

    pub fn push(&mut self, next: Self) {
        self.aggregate += &next.aggregate;
        self.plain += &next.plain;
        self.parts.extend(next.parts);
    }

    pub fn wrap_plain(mut self, before: &str, after: &str) -> Self {
        self.plain = format!("{before}{}{after}", self.plain);
        self
    }

    /// Makes it a local part of a lifted expression.
    pub fn part(mut self, id: u32, timing: Timing) -> Self {
        let name = format!("p{id}");
        match timing {
            Timing::BeforeEntries => {
                let value = std::mem::replace(&mut self.plain, name.clone());
                self.parts.push((name, value));
                self
            }
            Timing::WhenNeeded => {
                self.parts.push((format!("mut {name}"), "None".into()));
                self.wrap_plain(&format!("once(&mut {name}, &mut || "), ")")
            }
            Timing::EachEntry => self,
        }
    }

    /// Evaluates the parts first. A `match` keeps their temporaries to the end of the statement.
    pub fn after_parts(mut self) -> Self {
        if self.parts.is_empty() {
            return self;
        }
        let (names, values): (Vec<_>, Vec<_>) = self.parts.drain(..).unzip();
        let (names, values) = (names.join(", "), values.join(", "));
        self.wrap_plain(&format!("match ({values},) {{ ({names},) => "), " }")
    }
}

/// Breaks text into lines at its braces and semicolons.
pub fn lay_out(text: &str) -> String {
    let words = Vec::from_iter(text.split_whitespace()).join(" ");
    let broken = (words.replace("{ ", "{\n").replace("; ", ";\n")).replace(" }", "\n}");
    let (mut depth, mut lines) = (0, String::new());
    for line in broken.lines() {
        depth -= usize::from(line.starts_with('}'));
        lines += &format!("{}{line}\n", "    ".repeat(depth));
        depth += usize::from(line.ends_with('{'));
    }
    lines
}
