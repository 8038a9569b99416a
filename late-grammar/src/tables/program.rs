//! The patterns of an ordered lexer as a program, and its meaning, which is that of ANTLR's lexer.
//!
//! The compiler runs it to make the automaton. Patterns can call each other, so no finite automaton
//! need hold them: where calls nest, the lexer runs the program itself.

use super::{Array, Lists};
use bytemuck::{Pod, Zeroable};
use rustc_hash::{FxHashMap, FxHashSet};

/// See the module.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    /// The first is the one [`Instruction::RETURN`].
    pub instructions: Array<Instruction>,
    /// By pattern: its first instruction. The lexer's rules come first, and then the fragments.
    pub entries: Array<u32>,
    /// Sets of characters, as sorted inclusive ranges.
    pub sets: Lists<[u32; 2]>,
}

/// One step of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Instruction {
    /// One of the constants.
    pub kind: u32,
    /// As the kind says.
    pub operand: u32,
    /// The instruction after it.
    pub next: u32,
}

impl Instruction {
    /// The pattern has matched.
    pub const RETURN: u32 = 0;
    /// Takes a character of the set `operand`.
    pub const CHARACTER: u32 = 1;
    /// Holds at the end of the input.
    pub const END: u32 = 2;
    /// Goes on both at `operand`, which is preferred, and at `next`.
    pub const FORK: u32 = 3;
    /// The same for a lazy quantifier.
    pub const LAZY_FORK: u32 = 4;
    /// Matches the pattern `operand`.
    pub const CALL: u32 = 5;
}

impl Program {
    /// Whether `character` is in the set with this index.
    pub fn has(&self, set: u32, character: u32) -> bool {
        let ranges = self.sets.get(set as usize);
        let index = ranges.partition_point(|&[_, last]| last < character);
        ranges.get(index).is_some_and(|&[first, _]| first <= character)
    }
}

/// One way in which a rule may be matching the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    rule: u32,
    /// Its next instruction.
    pub at: u32,
    /// Its unfinished calls: 0 for none, or else one more than an index into [`Paths::frames`].
    stack: u32,
    /// Whether it has passed a lazy quantifier. It then ends once a preferred path of its rule matches.
    is_lazy: bool,
}

/// A run of a program on one token.
#[derive(Clone, Debug, Default)]
pub struct Paths {
    /// Those that wait for a character or the end: by rule, and then the preferred first.
    pub waiting: Vec<Path>,
    /// The first rule that matches the text so far.
    pub matched: Option<u32>,
    /// The last that does.
    last_matched: Option<u32>,
    /// A call, after the stack that it was made on. Equal stacks have one number.
    frames: Vec<(u32, u32)>,
    stacks: FxHashMap<(u32, u32), u32>,
    seen: FxHashSet<Path>,
}

/// One step has more paths than [`Paths::MOST`]. Calls can double them at each level.
#[derive(Clone, Copy, Debug)]
pub struct TooManyPaths;

impl Paths {
    /// The most that one step may follow.
    pub const MOST: usize = 1 << 20;

    /// Before any text, with `rules` in ascending order.
    pub fn new(program: &Program, rules: &[u32]) -> Result<Self, TooManyPaths> {
        let mut paths = Self::default();
        let begin = |&rule: &u32| Path {
            rule,
            at: program.entries[rule as usize],
            stack: 0,
            is_lazy: false,
        };
        paths.follow(program, rules.iter().rev().map(begin).collect(), false)?;
        Ok(paths)
    }

    /// Takes a character or, with `None`, the end of the input.
    pub fn step(&mut self, program: &Program, character: Option<u32>) -> Result<(), TooManyPaths> {
        let advance = |path: Path| {
            let Instruction { kind, operand, next } = program.instructions[path.at as usize];
            let is_taken = match character {
                Some(character) => {
                    kind == Instruction::CHARACTER && program.has(operand, character)
                }
                None => kind == Instruction::END,
            };
            is_taken.then_some(Path { at: next, ..path })
        };
        let advanced = self.waiting.drain(..).rev().filter_map(advance).collect();
        self.follow(program, advanced, character.is_none())
    }

    /// Takes each of `pending`, from the last, as far as it goes without a character.
    fn follow(
        &mut self,
        program: &Program,
        mut pending: Vec<Path>,
        is_at_end: bool,
    ) -> Result<(), TooManyPaths> {
        (self.matched, self.last_matched) = (None, None);
        // Clearing takes as long as the set has ever been large.
        self.seen.shrink_to(4 * self.seen.len());
        self.seen.clear();
        while let Some(path) = pending.pop() {
            if !self.seen.insert(path) {
                continue;
            } else if self.seen.len() > Self::MOST {
                return Err(TooManyPaths);
            }
            let Instruction { kind, operand, next } = program.instructions[path.at as usize];
            match kind {
                Instruction::RETURN if path.stack == 0 => {
                    self.matched.get_or_insert(path.rule);
                    self.last_matched = Some(path.rule);
                }
                Instruction::RETURN => {
                    let (stack, call) = self.frames[path.stack as usize - 1];
                    pending.push(Path {
                        at: program.instructions[call as usize].next,
                        stack,
                        ..path
                    });
                }
                Instruction::FORK | Instruction::LAZY_FORK => {
                    let is_lazy = path.is_lazy || kind == Instruction::LAZY_FORK;
                    pending.extend([next, operand].map(|at| Path { at, is_lazy, ..path }));
                }
                Instruction::CALL => {
                    // A call at the end of a pattern has nothing to come back to.
                    let stack = if next == 0 { path.stack } else { self.push(path.stack, path.at) };
                    pending.push(Path { at: program.entries[operand as usize], stack, ..path });
                }
                Instruction::END if is_at_end => pending.push(Path { at: next, ..path }),
                _ if path.is_lazy && self.last_matched == Some(path.rule) => {}
                _ => self.waiting.push(path),
            }
        }
        Ok(())
    }

    fn push(&mut self, stack: u32, call: u32) -> u32 {
        *self.stacks.entry((stack, call)).or_insert_with(|| {
            self.frames.push((stack, call));
            self.frames.len() as u32
        })
    }

    /// The unfinished calls of `path`, the innermost first.
    pub fn calls(&self, path: Path) -> impl Iterator<Item = u32> {
        let frame = |stack: u32| Some(self.frames[stack.checked_sub(1)? as usize]);
        std::iter::successors(frame(path.stack), move |&(below, _)| frame(below)).map(|it| it.1)
    }

    /// The work that the last step took.
    pub fn steps(&self) -> usize {
        self.seen.len()
    }

    /// About how much it holds.
    pub fn bytes(&self) -> usize {
        3 * size_of_val(&self.frames[..]) + 3 * self.seen.len() * size_of::<Path>()
    }
}
