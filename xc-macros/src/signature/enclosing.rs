//! The `impl` or trait that a function stands in.
//!
//! An export must outlive the arguments, so its type says `use<..>`, and rustc wants every type
//! parameter in scope listed there, with `Self` in a trait and not in an `impl`. An attribute is given
//! only the function. So the heading of the block around it is read from the source file. Where that
//! cannot be done and the list is wrong, rustc refuses it, and the option `outer(..)` gives it.

use std::cell::RefCell;
use std::ops::Range;

use proc_macro2::{Ident, Span};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Generics, Token, Type, Visibility};

use super::blocks::Blocks;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Container {
    Impl,
    TraitImpl,
    Trait,
}

#[derive(Clone)]
pub(crate) struct Enclosing {
    pub(crate) container: Container,
    /// The type's name, or the trait's.
    pub(crate) name: Option<String>,
    /// What `use<..>` must list, without their hygiene.
    pub(crate) parameters: Vec<String>,
}

impl Enclosing {
    /// What stands around the function that has this `fn`.
    pub(crate) fn of(keyword: Span) -> Option<Self> {
        thread_local!(static LAST_FILE: RefCell<Blocks> = RefCell::default());
        let keyword = proc_macro::is_available().then(|| keyword.unwrap())?;
        let text = std::fs::read_to_string(keyword.local_file()?).ok()?;
        LAST_FILE.with_borrow_mut(|blocks| {
            if blocks.text() != text {
                *blocks = Blocks::of(text);
            }
            let heading: Range<_> =
                blocks.heading_around("fn", keyword.line(), keyword.column())?;
            Self::from_heading(&blocks.text()[heading])
        })
    }

    /// Whether `Self::name` and `self.name()` mean the function of that name here. In the impl of a
    /// trait, they may mean one of the type's own.
    pub(crate) fn owns_its_names(&self) -> bool {
        self.container != Container::TraitImpl
    }

    /// With these parameters, as the option `outer(..)` lists them.
    pub(crate) fn listing(parameters: Vec<String>) -> Self {
        let is_trait = parameters.iter().any(|name| name == "Self");
        Self {
            container: if is_trait {
                Container::Trait
            } else {
                Container::Impl
            },
            name: None,
            parameters,
        }
    }

    fn from_heading(heading: &str) -> Option<Self> {
        let read = |input: ParseStream<'_>| {
            let enclosing = Self::read(input);
            input.parse::<proc_macro2::TokenStream>()?;
            enclosing
        };
        read.parse_str(heading).ok()
    }

    fn read(input: ParseStream<'_>) -> syn::Result<Self> {
        input.call(Attribute::parse_inner)?;
        input.call(Attribute::parse_outer)?;
        input.parse::<Visibility>()?;
        input.parse::<Option<Token![unsafe]>>()?;
        if input.parse::<Option<Token![trait]>>()?.is_some() {
            let (name, generics): (Ident, Generics) = (input.parse()?, input.parse()?);
            let lifetimes = generics.lifetimes().map(|each| each.lifetime.to_string());
            return Ok(Self {
                container: Container::Trait,
                name: Some(name.to_string()),
                parameters: lifetimes
                    .chain(["Self".to_owned()])
                    .chain(names(&generics))
                    .collect(),
            });
        }
        input.parse::<Token![impl]>()?;
        let generics: Generics = input.parse()?;
        // In a `macro_rules!`, either type may be a variable.
        let mut rest = input
            .fork()
            .parse::<proc_macro2::TokenStream>()?
            .into_iter()
            .map(|token| token.to_string())
            .take_while(|word| word != "where")
            .peekable();
        let mut has_trait = false;
        while let Some(word) = rest.next() {
            has_trait |= word == "for" && rest.peek().is_some_and(|next| next != "<");
        }
        let mut implemented = input.parse::<Type>();
        if has_trait {
            implemented = input.parse::<Token![for]>().and_then(|_| input.parse());
        }
        Ok(Self {
            container: if has_trait {
                Container::TraitImpl
            } else {
                Container::Impl
            },
            name: match implemented {
                Ok(Type::Path(path)) => {
                    path.path.segments.last().map(|last| last.ident.to_string())
                }
                _ => None,
            },
            parameters: names(&generics).collect(),
        })
    }
}

fn names(generics: &Generics) -> impl Iterator<Item = String> {
    super::generic_names(generics).map(Ident::to_string)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is found around the last `fn` of `source`.
    fn around(source: &str) -> Option<String> {
        let before = &source[..source.rfind("fn ").unwrap()];
        let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
        let heading = Blocks::of(source.to_owned()).heading_around(
            "fn",
            before.split('\n').count(),
            column,
        )?;
        let found = Enclosing::from_heading(&source[heading])?;
        let container = ["impl", "for", "trait"][found.container as usize];
        Some(format!(
            "{container} {} {}",
            found.name.unwrap_or_default(),
            found.parameters.join(",")
        ))
    }

    #[test]
    fn headings_are_read_past_comments_strings_and_macros() {
        for (source, expected) in [
            ("impl A { fn f() {} }", Some("impl A ")),
            (
                "impl<'a, T: Fn() -> u8, const N: usize> m::A<'a, T, { N }> where T: for<'b> X<'b> {\r\n fn f() {} }",
                Some("impl A T,N"),
            ),
            (
                "#![no_std]\n/// } \" {\n#[doc = \"{\"] pub(crate) unsafe trait T<'a, U = [u8; 2]>: Sized { fn f(); }",
                Some("trait T 'a,Self,U"),
            ),
            (
                "impl<T> X<T> for [T; 2] { /* } /* } */ */ const É: char = '}'; fn g<'a>() { r#\"\"}\"#; '\\''; \"\\\"}\"; } fn f() {} }",
                Some("for  T"),
            ),
            (
                "macro_rules! m { ($($t:ty)*) => { $(impl<T> X for $t { $(fn f() {})* })* } }",
                Some("for  T"),
            ),
            ("impl A { fn g() { fn f() {} } }", None),
            ("impl A {} fn f() {}", None),
            ("impl A { m!(fn f() {}); }", None),
            ("fn g() -> impl X { fn f() {} }", None),
        ] {
            assert_eq!(around(source).as_deref(), expected, "{source}");
        }
    }
}
