//! Checks for early exits that the compiler could not follow.

/// The result of a copy of a macro call that was taken, by its name, not to leave the function. A
/// `return` or a `?` in it cannot give one, so it is a type error that shows this name.
pub struct RenameThisMacroIfItLeavesEarly;

/// The same, for a call under `#[aggregate(no_exit)]`.
pub struct RemoveNoExitIfThisMacroLeavesEarly;

/// Takes that copy, and does not run it.
#[inline(always)]
pub fn never_run<Fix>(_: impl FnOnce() -> Fix) {}

/// A statement that does nothing, and compiles only if the statement in it cannot leave early.
#[doc(hidden)]
#[macro_export]
macro_rules! must_not_leave {
    ($fix:ident: $($statement:tt)*) => {
        // The loops take a `break`, which skips nothing that aligns, and undo the copy's moves.
        #[allow(unused, unreachable_code, clippy::all, clippy::pedantic)]
        if false {
            $crate::__private::never_run(|| {
                if false {
                    return $crate::__private::$fix;
                }
                loop {
                    $($statement)*;
                    break;
                }
                $crate::__private::$fix
            });
            loop {}
        }
    };
}

/// Stands for a visible `?` in that copy.
pub fn tried<T: IntoIterator>(_: T) -> T::Item {
    unreachable!("never run")
}

/// A value, after a check that gives nothing.
#[inline(always)]
pub fn after<T>((): (), value: T) -> T {
    value
}

/// An operand for which `a += b` evaluates `b` first. For any other, Rust evaluates `a` first.
#[diagnostic::on_unimplemented(
    message = "one side of this assignment can leave early, and the other has an aggregate operation",
    label = "for this type, Rust evaluates the left side first, so devices that leave would still be counted",
    note = "bind the left side first, as in `let total = totals.get_mut(key)?; *total += ..`"
)]
pub trait Primitive: Sized {
    /// The same operand.
    #[inline(always)]
    fn operand(self) -> Self {
        self
    }
}

macro_rules! primitives {
    ($($name:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Primitive for $name {}
        #[diagnostic::do_not_recommend]
        impl Primitive for &mut $name {}
    )*};
}

primitives!(bool f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
