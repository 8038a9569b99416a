//! The order of `ambiguity greedy`, in which left recursion is a loop.

use bytemuck::{Pod, Zeroable};

/// How a rule competes for the first tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Turn {
    /// One of the constants.
    pub kind: u32,
    /// The lower goes first. Rules share one only if precedence has made them of one alternative.
    pub rank: u32,
}

impl Turn {
    /// It is chosen before its first symbol is read.
    pub const BEGINS: u32 = 0;
    /// It is one more round of a loop, and is chosen after its first symbol.
    pub const EXTENDS: u32 = 1;
    /// It only passes its one symbol on, and is no choice.
    pub const PASSES: u32 = 2;

    /// The rank of leaving a loop. The rounds of a lazy one come after it.
    pub const LEAVE: u32 = 1 << 31;
}
