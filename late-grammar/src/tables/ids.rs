//! One index type for each concept.

use bytemuck::{Pod, Zeroable};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
        #[repr(transparent)]
        pub struct $name(pub u32);

        impl $name {
            /// The id as an array index.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A nonterminal or a terminal. Nonterminals come first.
    Symbol
}

id! {
    /// A rule. Rules are sorted by left side, and otherwise stay in the order written.
    Rule
}

id! {
    /// A rule with a dot in it.
    ///
    /// Dotted rules are sorted by the symbol after the dot, and then by rule; the finished ones come
    /// last, in rule order. Sorting items therefore groups them by what they wait for.
    ///
    /// ```text
    /// 0                         first_scanning          first_finished
    /// | wait for a nonterminal  | wait for a terminal   | finished, one for each rule |
    /// ```
    DottedRule
}

id! {
    /// What the engines see of a token: the set of terminals that it matches.
    ///
    /// Class `t` is terminal `t` alone, counting from the first terminal. The empty class follows,
    /// and then the sets that overlapping character ranges and patterns need.
    Class
}

impl DottedRule {
    /// Stands where there is no dotted rule.
    pub const NONE: Self = Self(u32::MAX);
}
