//! From the patterns of an ordered lexer to its program.

use crate::build::lexer::pattern::{Fault, syntax};
use crate::graph::{Graph, group};
use crate::tables::{Instruction, Lists, Program, Symbol};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};
use rustc_hash::FxHashMap;

/// A call stands in the parsed pattern as a group, whose name is this and its place among the calls.
const CALL: &str = "__call";

/// How deep a pattern may nest. An ANTLR block takes five levels.
const NESTING: u32 = 520;

const RETURN: u32 = 0;

/// A program while it grows. Each pattern is compiled from its end.
pub struct Assembler<'a> {
    /// By name: the pattern that `(?&NAME)` calls.
    names: FxHashMap<&'a str, u32>,
    instructions: Vec<Instruction>,
    entries: Vec<u32>,
    sets: FxHashMap<Vec<[u32; 2]>, u32>,
    /// Bytes left.
    room: usize,
}

impl<'a> Assembler<'a> {
    pub fn new(names: FxHashMap<&'a str, u32>, room: usize) -> Self {
        let instructions = vec![Instruction { kind: Instruction::RETURN, operand: 0, next: 0 }];
        Self { names, instructions, entries: Vec::new(), sets: FxHashMap::default(), room }
    }

    /// Adds the next pattern, which is `text` itself.
    pub fn literal(&mut self, text: &str, ignore_case: bool) -> Result<(), Fault> {
        let entry = self.characters(text, ignore_case, RETURN);
        self.enter(entry)
    }

    /// Adds the next pattern.
    pub fn pattern(&mut self, pattern: &str) -> Result<(), Fault> {
        let entry = self.parse(pattern).and_then(|(hir, calls)| self.compile(&hir, &calls, RETURN));
        self.enter(entry)
    }

    fn enter(&mut self, entry: Result<u32, Fault>) -> Result<(), Fault> {
        self.entries.push(*entry.as_ref().unwrap_or(&RETURN));
        entry.map(drop)
    }

    pub fn finish(self) -> Program {
        let mut sets = Vec::from_iter(self.sets);
        sets.sort_unstable_by_key(|&(_, index)| index);
        let sets: Lists<_> = sets.into_iter().map(|(ranges, _)| ranges).collect();
        Program { instructions: self.instructions.into(), entries: self.entries.into(), sets }
    }

    /// The parsed `pattern`, and the patterns that it calls.
    fn parse(&self, pattern: &str) -> Result<(Hir, Vec<u32>), Fault> {
        let (mut plain, mut calls, mut copied) = (String::new(), Vec::new(), 0);
        for (at, name) in self::calls(pattern) {
            calls.push(*self.names.get(name).ok_or_else(|| Fault::Undefined(name.to_owned()))?);
            plain += &format!("{}(?<{CALL}{}>.)", &pattern[copied..at], calls.len() - 1);
            copied = at + "(?&)".len() + name.len();
        }
        plain += &pattern[copied..];
        let mut parser = regex_syntax::ParserBuilder::new().nest_limit(NESTING).build();
        let hir = parser.parse(&plain).map_err(|error| {
            // A message counts characters, so it is made for a text of the pattern's own length.
            let same_length = pattern.replace("(?&", "(?:");
            let again = regex_syntax::parse(&same_length).err();
            again.map_or_else(|| syntax(&error, &plain), |error| syntax(&error, &same_length))
        })?;
        Ok((hir, calls))
    }

    /// The first instruction of `hir`, which `next` follows.
    fn compile(&mut self, hir: &Hir, calls: &[u32], next: u32) -> Result<u32, Fault> {
        self.spend(1)?;
        match hir.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Literal(it) => self.characters(&String::from_utf8_lossy(&it.0), false, next),
            HirKind::Class(Class::Unicode(class)) => self.character(class, next),
            HirKind::Class(Class::Bytes(class)) => {
                self.character(&class.to_unicode_class().unwrap_or_else(ClassUnicode::empty), next)
            }
            HirKind::Look(Look::End) => self.add(Instruction::END, 0, next),
            HirKind::Look(_) => Err(Fault::Assertion),
            HirKind::Capture(capture) => {
                let place = |name: &str| name.strip_prefix(CALL)?.parse::<usize>().ok();
                match capture.name.as_deref().and_then(place).and_then(|it| calls.get(it)) {
                    Some(&pattern) => self.add(Instruction::CALL, pattern, next),
                    None => self.compile(&capture.sub, calls, next),
                }
            }
            HirKind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.compile(part, calls, next))
            }
            HirKind::Alternation(parts) => {
                let mut later = None;
                for part in parts.iter().rev() {
                    let first = self.compile(part, calls, next)?;
                    later =
                        Some(later.map_or(Ok(first), |it| self.add(Instruction::FORK, first, it))?);
                }
                Ok(later.unwrap_or(next))
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, calls, next),
        }
    }

    fn repetition(&mut self, it: &Repetition, calls: &[u32], exit: u32) -> Result<u32, Fault> {
        let fork = |body| match it.greedy {
            true => Instruction { kind: Instruction::FORK, operand: body, next: exit },
            false => Instruction { kind: Instruction::LAZY_FORK, operand: exit, next: body },
        };
        let (mut next, mut required) = (exit, it.min);
        if let Some(max) = it.max {
            for _ in it.min..max {
                let Instruction { kind, operand, next: other } =
                    fork(self.compile(&it.sub, calls, next)?);
                next = self.add(kind, operand, other)?;
            }
        } else {
            let again = self.add(Instruction::FORK, exit, exit)?;
            let body = self.compile(&it.sub, calls, again)?;
            self.instructions[again as usize] = fork(body);
            (next, required) = if it.min == 0 { (again, 0) } else { (body, it.min - 1) };
        }
        (0..required).try_fold(next, |next, _| self.compile(&it.sub, calls, next))
    }

    fn characters(&mut self, text: &str, ignore_case: bool, next: u32) -> Result<u32, Fault> {
        text.chars().try_rfold(next, |next, character| {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
            if ignore_case {
                class.case_fold_simple();
            }
            self.character(&class, next)
        })
    }

    fn character(&mut self, class: &ClassUnicode, next: u32) -> Result<u32, Fault> {
        let ranges: Vec<_> = class.iter().map(|it| [it.start().into(), it.end().into()]).collect();
        self.spend(ranges.len())?;
        let new = self.sets.len() as u32;
        let set = *self.sets.entry(ranges).or_insert(new);
        self.add(Instruction::CHARACTER, set, next)
    }

    fn add(&mut self, kind: u32, operand: u32, next: u32) -> Result<u32, Fault> {
        self.spend(size_of::<Instruction>())?;
        self.instructions.push(Instruction { kind, operand, next });
        Ok(self.instructions.len() as u32 - 1)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Fault> {
        self.room = self.room.checked_sub(bytes).ok_or(Fault::TooLarge)?;
        Ok(())
    }
}

/// The byte and the name of each `(?&NAME)` in `pattern`, outside classes.
pub fn calls(pattern: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut characters, mut depth) = (pattern.char_indices(), 0_usize);
    std::iter::from_fn(move || {
        loop {
            match characters.next()? {
                (_, '\\') => _ = characters.next(),
                (_, '[') => depth += 1,
                // Right after its `[` or `[^`, a `]` is itself.
                (at, ']')
                    if pattern[..at].trim_end_matches('^').ends_with('[')
                        && !pattern[..at].trim_end_matches('^').ends_with("\\[") => {}
                (_, ']') => depth = depth.saturating_sub(1),
                (at, '(') if depth == 0 => {
                    let Some(rest) = pattern[at..].strip_prefix("(?&") else { continue };
                    let name = rest.split(['(', ')']).next().unwrap_or(rest);
                    if rest[name.len()..].starts_with(')') {
                        return Some((at, name));
                    }
                }
                _ => {}
            }
        }
    })
}

/// The first pattern that can call itself before it has taken a character, if any.
pub fn left_recursive(program: &Program) -> Option<usize> {
    let (instructions, entries) = (&program.instructions, &program.entries);
    // An instruction is *free* if its pattern can end from there without a character.
    let mut users = Vec::new();
    for (instruction, at) in instructions.iter().zip(0_u32..) {
        users.extend(successors(program, instruction).into_iter().flatten().map(|next| (next, at)));
    }
    let users = group(instructions.len(), &users);
    let (mut is_free, mut pending) = (vec![false; instructions.len()], vec![RETURN]);
    while let Some(at) = pending.pop() {
        if std::mem::replace(&mut is_free[at as usize], true) {
            continue;
        }
        pending.extend(users.get(at as usize).iter().filter(|&&user| {
            let Instruction { kind, operand, next } = instructions[user as usize];
            kind != Instruction::CALL
                || is_free[next as usize] && is_free[entries[operand as usize] as usize]
        }));
    }

    let mut edges = Vec::new();
    for (instruction, at) in instructions.iter().zip(0..) {
        let [first, second] = successors(program, instruction);
        let is_blocked = instruction.kind == Instruction::CALL
            && first.is_some_and(|callee| !is_free[callee as usize]);
        edges.extend(
            first.into_iter().chain(second.filter(|_| !is_blocked)).map(|it| (at, Symbol(it))),
        );
    }
    let components = Graph::new(instructions.len(), &edges).component_of;
    let calls = instructions.iter().enumerate().filter(|(_, it)| it.kind == Instruction::CALL);
    let callees = calls.map(|(at, call)| (at, call.operand as usize));
    callees
        .filter(|&(at, it)| components[at] == components[entries[it] as usize])
        .map(|it| it.1)
        .min()
}

/// Where `instruction` can lead without a character.
fn successors(program: &Program, instruction: &Instruction) -> [Option<u32>; 2] {
    let Instruction { kind, operand, next } = *instruction;
    match kind {
        Instruction::FORK | Instruction::LAZY_FORK => [Some(operand), Some(next)],
        Instruction::CALL => [Some(program.entries[operand as usize]), Some(next)],
        Instruction::END => [Some(next), None],
        _ => [None, None],
    }
}
