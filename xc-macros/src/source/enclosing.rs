//! The `impl` or trait that a function stands in.
//!
//! An export must outlive the arguments, so its type says `use<..>`, and rustc wants every type
//! parameter in scope listed there, with `Self` in a trait and not in an `impl`. Where the heading
//! cannot be read and the list is wrong, rustc refuses it, and the option `outer(..)` gives it.

use proc_macro2::Ident;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Generics, Token, Type, Visibility};

use crate::signature::generic_names;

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

    pub(super) fn from_heading(heading: &str) -> Option<Self> {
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
    generic_names(generics).map(Ident::to_string)
}
