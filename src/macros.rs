//! The `grammar!` macro, and what its expansion calls.

/// Compiles a grammar to static tables, and declares a type that parses with it.
///
/// ```
/// late::grammar! {
///     /// Integer arithmetic.
///     pub grammar Calc;
///
///     skip r"\s+";
///     token NUMBER = r"[0-9]+";
///
///     left "+" "-";
///     left "*";
///
///     expr -> i64
///         = a:expr "+" b:expr { a + b }
///         | a:expr "-" b:expr { a - b }
///         | a:expr "*" b:expr { a * b }
///         | "(" e:expr ")"    { e }
///         | n:NUMBER          {? n.parse() }
///         ;
/// }
///
/// fn main() -> Result<(), late::Error> {
///     assert_eq!(Calc::parse("10 - 2 * (1 + 2) - 1")?, 3);
///     assert!(Calc::parse("1 +").is_err());
///     Ok(())
/// }
/// ```
///
#[doc = include_str!("../docs/notation.md")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::expand_grammar! { $crate $($grammar)* }
    };
}

pub use late_macros::grammar as expand_grammar;

/// Why an action failed.
type Cause = Box<dyn std::error::Error + Send + Sync>;

const BALANCED: &str = "a rule is reduced after its children have pushed their values";

/// Runs an action, which may consume its bindings.
#[inline]
pub fn run<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// Takes a child's value.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    // Unlike `Vec::pop`, this copies the value in one piece.
    stack.swap_remove(stack.len().checked_sub(1).expect(BALANCED))
}

/// Makes room before the value is made, so that it can be made in its place.
#[inline]
pub fn push<T>(stack: &mut Vec<T>, value: impl FnOnce() -> T) {
    // After a loop, and not after an `if`, the compiler knows that `push` need not grow.
    while stack.len() == stack.capacity() {
        stack.reserve(1);
    }
    stack.push(value());
}

/// Counts one more item of the repetition that is under way.
#[inline]
pub fn lengthen(lengths: &mut [usize]) {
    *lengths.last_mut().expect(BALANCED) += 1;
}

/// Takes a repetition's value. Its items wait on their own stack until then, so it is allocated once,
/// and at its exact size.
#[inline]
pub fn pop_list<T>(stack: &mut Vec<T>, lengths: &mut Vec<usize>) -> Vec<T> {
    /// From this size on, a copy would show in the peak memory.
    const LONG_BYTES: usize = 1 << 16;

    #[cold]
    fn take_over<T>(stack: &mut Vec<T>, first: usize) -> Vec<T> {
        let below = stack.drain(..first).collect();
        let mut list = std::mem::replace(stack, below);
        list.shrink_to_fit();
        list
    }

    let len = pop(lengths);
    let first = stack.len().checked_sub(len).expect(BALANCED);
    if len * size_of::<T>() >= LONG_BYTES && len > first {
        return take_over(stack, first);
    }
    stack.split_off(first)
}

/// What a fallible action ends in.
///
/// An inherent method is preferred to a trait's, so `boxed` settles an error type that the action
/// leaves open, as `Ok(text.parse()?)` does, and converts any other.
pub struct Outcome<T, E>(pub Result<T, E>);

impl<T> Outcome<T, Cause> {
    /// The result as it is.
    #[inline]
    pub fn boxed(self) -> Result<T, Cause> {
        self.0
    }
}

/// Converts the error of an [`Outcome`].
pub trait BoxCause<T, E>: Sized {
    /// The result with its error boxed.
    fn boxed(self) -> Result<T, Cause>
    where
        E: Into<Cause>;
}

impl<T, E> BoxCause<T, E> for Outcome<T, E> {
    #[inline]
    fn boxed(self) -> Result<T, Cause>
    where
        E: Into<Cause>,
    {
        self.0.map_err(Into::into)
    }
}
