//! Prints the impls and traits around methods, and their calls.

use super::rust::{generics, result, typed};
use super::{braces, join};
use crate::program::term::{Base, Header, Home, Level, Member, Notation, Receiver, Var};

/// The type of every receiver. It holds the first argument.
pub const HOLDER: &str = "pub struct Holder(i64);
pub trait Holds: Sized { fn held(&self) -> i64; }
impl Holds for Holder { fn held(&self) -> i64 { self.0 } }\n\n";

/// The method in its impl or trait. `body` has no braces.
pub fn item(header: &Header, member: Member, body: &str) -> String {
    let body = match (member.receiver, member.home) {
        (Receiver::Absent, _) => braces(body),
        (_, Home::Default) => braces(&format!("let {} = self.held();\n{body}", held(header))),
        _ => braces(&format!("let {} = self.0;\n{body}", held(header))),
    };
    let receiver = match member.receiver {
        Receiver::Absent => held(header),
        Receiver::Owned => "self".to_owned(),
        Receiver::Shared => "&self".to_owned(),
        Receiver::Mutable => "&mut self".to_owned(),
    };
    // A trait takes the function's type parameter as its own.
    let (own, outer) = match (member.home, header.result.base) {
        (Home::Impl | Home::Default, Base::Generic) => (false, "<T: Message + Copy>"),
        _ => (true, ""),
    };
    let (name, generics) = (&header.name, generics(header, own, None));
    let (rest, result) = (later_parameters(header), result(header));
    let signature = format!("#[aggregate]\nfn {name}{generics}({receiver}{rest}){result}");
    let method = format!("{signature} {body}");
    let (declared, implemented) = match member.home {
        Home::Inherent => return format!("impl Holder {}", braces(&method)),
        Home::Impl => (format!("{signature};"), braces(&method)),
        Home::Default => (method, "{}".to_owned()),
    };
    let (declared, bound) = (braces(&declared), bound(header));
    format!(
        "pub trait Has_{name}{outer}: Holds {declared}\nimpl{outer} {bound} for Holder {implemented}"
    )
}

/// A function that calls the method of any type that has it.
pub fn generic_caller(header: &Header, member: Member) -> String {
    let (name, first) = (&header.name, header.params[0]);
    let generics = generics(header, true, Some(format!("S: {}", bound(header))));
    let args = whole(header, header.params.iter().map(Var::to_string));
    let call = match member.receiver {
        Receiver::Absent => format!("S::{name}({})", args.join(", ")),
        _ => format!("make({first}).{name}({})", args[1..].join(", ")),
    };
    let (rest, result, body) = (later_parameters(header), result(header), braces(&call));
    let params = format!("make: fn(i64) -> S, {}{rest}", held(header));
    format!("#[aggregate]\nfn via_{name}{generics}({params}){result} {body}")
}

pub fn call(header: &Header, notation: Notation, args: impl Iterator<Item = String>) -> String {
    let (name, member) = (&header.name, header.member.expect("a method"));
    if notation == Notation::Generic {
        return format!("via_{name}(Holder, {})", Vec::from_iter(args).join(", "));
    }
    let mut args = whole(header, args);
    let holder = format!("Holder({})", args[0]);
    args[0] = match member.receiver {
        Receiver::Absent => args[0].clone(),
        _ if notation == Notation::Dot => {
            return format!("{holder}.{name}({})", args[1..].join(", "));
        }
        Receiver::Owned => holder,
        Receiver::Shared => format!("&{holder}"),
        Receiver::Mutable => format!("&mut {holder}"),
    };
    let owner = match (notation, header.result.base) {
        (Notation::Own, _) => "Self".to_owned(),
        (Notation::Qualified, Base::Generic) => format!("<Holder as Has_{name}<_>>"),
        (Notation::Qualified, _) => format!("<Holder as Has_{name}>"),
        _ => "Holder".to_owned(),
    };
    format!("{owner}::{name}({})", args.join(", "))
}

/// Marks the neighbouring arguments, over which the call would otherwise lift.
fn whole(header: &Header, args: impl Iterator<Item = String>) -> Vec<String> {
    let marked = |(param, arg): (&Var, String)| match param.ty.level {
        Level::Local => arg,
        Level::Neighbouring => format!("NValue::whole({arg})"),
    };
    header.params.iter().zip(args).map(marked).collect()
}

fn bound(header: &Header) -> String {
    match header.result.base {
        Base::Generic => format!("Has_{}<T>", header.name),
        _ => format!("Has_{}", header.name),
    }
}

fn held(header: &Header) -> String {
    typed(&header.params[0])
}

fn later_parameters(header: &Header) -> String {
    join(&header.params[1..], "", |param| {
        format!(", {}", typed(param))
    })
}
