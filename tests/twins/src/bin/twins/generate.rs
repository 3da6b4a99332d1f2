//! Writes a pair of twins from a seed, by filling in the templates of [`crate::forms`].

use fastrand::Rng;

use crate::code::{Code, lay_out};
use crate::forms::{self, Form, Hole};
use crate::method;
use crate::scope::{DROP, EVERYTHING, Level, Scope, Timing};

/// The share of twins that may have one form that the compiler is free to refuse.
const DARING: f32 = 0.3;

pub struct Twins {
    pub seed: u64,
    pub aggregate: String,
    pub plain: String,
    /// Whether a refusal or a warning is a right answer too.
    pub doubtful: bool,
}

pub fn twins(seed: u64, size: f32) -> Twins {
    let mut rng = Rng::with_seed(seed);
    let daring = rng.f32() < DARING;
    let mut generator = Generator {
        rng,
        ids: 0,
        items: Vec::new(),
        may_dare: daring,
    };
    let boot = generator.hole("program", &Scope::function(EVERYTHING, size));
    let mut code = Code::default();
    generator.items.drain(..).for_each(|item| code.push(item));
    code.push(boot.expect("a program fits an empty scope"));
    let file = |imports: &str, text: &str| {
        let mut file = format!("use {imports}::*;\nuse xc_twins::{{effects::*, network}};\n");
        for (name, rules) in forms::MACROS {
            if text.contains(&format!("{name}!(")) {
                file += &format!("macro_rules! {name} {{ {rules} }}\n");
            }
        }
        file + &lay_out(text)
    };
    Twins {
        seed,
        aggregate: file("xc_twins::aggregate", &code.aggregate),
        plain: file("xc_twins::plain", &code.plain),
        doubtful: daring && !generator.may_dare,
    }
}

struct Generator {
    rng: Rng,
    ids: u32,
    /// The functions written so far.
    items: Vec<Code>,
    may_dare: bool,
}

/// What `$x`, `$y` and `$f` stand for in one use of a template.
struct Names {
    x: String,
    y: String,
    f: String,
}

impl Generator {
    fn id(&mut self) -> u32 {
        self.ids += 1;
        self.ids
    }

    /// Fills a hole with a form that fits the scope, if there is one.
    fn hole(&mut self, name: &str, scope: &Scope) -> Option<Code> {
        let hole = Hole::named(name).unwrap_or_else(|| panic!("there is no hole ${name}"));
        if self.may_dare && self.rng.f32() < hole.daring {
            self.may_dare = false;
            match self.one_of(hole.doubtful, scope, 1.0) {
                None => self.may_dare = true,
                dared => return dared,
            }
        }
        if self.rng.f32() < scope.size
            && let Some(code) = self.one_of(hole.forms, scope, 1.0)
        {
            return Some(code);
        }
        self.one_of(hole.leaves, scope, 0.0)
    }

    fn one_of(&mut self, forms: &[Form], scope: &Scope, cost: f32) -> Option<Code> {
        let mut fitting = Vec::from_iter(forms.iter().filter(|(needs, _)| scope.allows(*needs)));
        self.rng.shuffle(&mut fitting);
        fitting.into_iter().find_map(|(_, template)| {
            let mut inner = scope.clone();
            inner.size = (scope.size - cost).max(0.0) / forms::growing_holes(template).max(1.0);
            let (items, may_dare) = (self.items.len(), self.may_dare);
            let names = self.names(scope);
            let code = self.fill(&mut &**template, &inner, &names);
            if code.is_none() {
                self.items.truncate(items);
                self.may_dare = may_dare;
            }
            code
        })
    }

    /// New names, but that `$x` sometimes shadows a variable of any level.
    fn names(&mut self, scope: &Scope) -> Names {
        let id = self.id();
        let old = self.rng.choice(&scope.variables).map(|(name, _)| name);
        let shadowed = old.filter(|name| name.starts_with(['x', 'y']) && self.rng.bool());
        Names {
            x: shadowed.cloned().unwrap_or(format!("x{id}")),
            y: format!("y{id}"),
            f: format!("f{id}"),
        }
    }

    /// Takes text from `rest` up to the end of the template or of the group.
    fn fill(&mut self, rest: &mut &str, scope: &Scope, names: &Names) -> Option<Code> {
        let mut code = Code::default();
        loop {
            let (text, marked) = rest.split_at(rest.find(['$', '«', '»']).unwrap_or(rest.len()));
            code.push(Code::both(text));
            let mut chars = marked.chars();
            let mark = chars.next();
            *rest = chars.as_str();
            code.push(match mark {
                Some('$') => {
                    let (word, after) = forms::first_word(rest);
                    *rest = after;
                    self.word(word, scope, names)?
                }
                Some('«') => {
                    let (words, after) = rest.split_once(": ").expect("a group has a colon");
                    *rest = after;
                    self.group(words, rest, scope, names)?
                }
                _ => return Some(code),
            });
        }
    }

    fn word(&mut self, word: &str, scope: &Scope, names: &Names) -> Option<Code> {
        Some(match word {
            "x" => Code::both(&names.x),
            "y" => Code::both(&names.y),
            "f" => Code::both(&names.f),
            // These belong to the `macro_rules!` of the twin.
            "e" | "own" => Code::both(&format!("${word}")),
            "tag" => Code::both(&self.id().to_string()),
            "site" => Code::new("", format!("{},", self.id())),
            "literal" => Code::both(&format!("{}u32", self.rng.u32(..30))),
            "variable" | "wide_variable" => {
                let fits = |(_, level): &&(_, _)| (*level == Level::Local) == (word == "variable");
                let fitting = Vec::from_iter(scope.variables.iter().filter(fits));
                match self.rng.choice(fitting)? {
                    (name, Level::Neighbouring) => Code::both(name).wrap_plain("", ".at(at)"),
                    (name, _) => Code::both(name),
                }
            }
            "guards" => self.function(scope, names)?,
            "method" => {
                let parameters = self.parameters(scope);
                let template = method::template(&mut self.rng, &parameters, scope.allows(DROP));
                self.fill(&mut &*template, scope, names)?
            }
            _ => self.hole(word, scope)?,
        })
    }

    /// `«words: text»`. The words set the scope of the text, and how the plain twin wraps it.
    fn group(
        &mut self,
        words: &str,
        rest: &mut &str,
        outer: &Scope,
        names: &Names,
    ) -> Option<Code> {
        let mut scope = outer.clone();
        for word in words.split(' ') {
            match word {
                "x" => scope.bind(names.x.clone(), Level::Local),
                "y" => scope.bind(names.y.clone(), Level::Local),
                "wide_x" => scope.bind(names.x.clone(), Level::Neighbouring),
                "wide_y" => scope.bind(names.y.clone(), Level::Neighbouring),
                "entry_x" => scope.bind(names.x.clone(), Level::Entry),
                "own" => scope.bind("$own".into(), Level::Local),
                "w" => scope.bind("w".into(), Level::Neighbouring),
                "item" => scope = Scope::function(EVERYTHING & (outer.allowed | !DROP), outer.size),
                "lift" | "whole" | "aligned" => {
                    scope.timing = Timing::BeforeEntries;
                    if self.rng.bool() {
                        scope.restrict("frozen");
                    }
                }
                _ => {}
            }
            scope.restrict(word);
        }
        let code = self.fill(rest, &scope, names)?;
        Some(words.rsplit(' ').fold(code, |code, word| {
            match word {
                "aggregate" => Code::new(code.aggregate, ""),
                "plain" => Code::new("", code.plain),
                "item" => {
                    self.items.push(code);
                    Code::default()
                }
                "part" => code.part(self.id(), outer.timing),
                "at" => code.wrap_plain("", ".at(at)"),
                "lift" => code.after_parts(),
                "entries" => code.wrap_plain("&mut |at| ", ""),
                "whole" => code.wrap_plain("whole(&mut |at| ", ")").after_parts(),
                "aligned" => code
                    .wrap_plain(&format!("aligned({}, &mut |at| ", self.id()), ")")
                    .after_parts(),
                "uniform" => code.wrap_plain("NValue::uniform(", ")"),
                "slot" => code.wrap_plain(&format!("align_on({}, || ", self.id()), ")"),
                _ => code,
            }
        }))
    }

    fn parameters(&mut self, scope: &Scope) -> Vec<(&'static str, &'static str)> {
        let mut choices = forms::PARAMETERS.to_vec();
        self.rng.shuffle(&mut choices);
        choices.truncate(self.rng.usize(..4) * usize::from(scope.allows(DROP)));
        choices
    }

    /// Defines `$f` with some parameters that log their drop, and gives the arguments for those.
    fn function(&mut self, scope: &Scope, names: &Names) -> Option<Code> {
        let (parameters, arguments): (String, String) = self.parameters(scope).into_iter().unzip();
        let template = format!(
            "«item: $attribute fn $f(a: u32, b: u32{parameters}) -> Option<u32> {{ $body }} »\
             {arguments}"
        );
        self.fill(&mut &*template, scope, names)
    }
}
