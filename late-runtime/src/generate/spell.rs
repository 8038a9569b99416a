//! Terminal → text.

use super::block::Block;
use super::pattern::Pattern;
use super::separators::Separators;
use crate::base::escape::is_unprintable;
use crate::base::{Limited, Meter, Random};
use crate::input::word_class;
use late_grammar::tables::{Flags, LexerTables, Product, Reading, Symbol, Tables};
use std::ops::RangeInclusive;

/// The texts of one terminal.
#[derive(Clone)]
enum Spelling {
    Name,
    Characters(Vec<RangeInclusive<char>>),
    Pattern(Pattern),
    Block(Block),
    /// It is made from lines, which the writer of the sentence lays out.
    Layout,
}

/// How to write each terminal.
#[derive(Clone)]
pub struct Spellings {
    /// By terminal; `None` if no text that is allowed is read as it.
    terminals: Vec<Option<Spelling>>,
    pub separators: Separators,
    is_printable: bool,
}

impl Spellings {
    pub fn new(tables: &Tables, is_printable: bool, meter: &mut Meter) -> Limited<Self> {
        let mut all =
            Self { terminals: Vec::new(), separators: Separators::new(tables, None), is_printable };
        let terminals = (tables.nonterminals..tables.symbols()).map(Symbol);
        let by_name = |terminal| {
            let is_allowed = tables.name(terminal).chars().all(|c| all.allows(c));
            is_allowed.then_some(Spelling::Name)
        };
        let is_word = |&terminal: &Symbol| {
            let name = tables.name(terminal);
            name.split_whitespace().eq([name])
                && word_class(tables, name) == tables.class_of(terminal)
        };
        all.terminals = match tables.reading {
            Reading::Words => {
                let spell = |terminal| Some(terminal).filter(is_word).and_then(by_name);
                let terminals = terminals.map(spell).collect();
                all.separators = Separators(vec![" ".to_owned()]);
                terminals
            }
            Reading::Characters => all.characters(tables),
            Reading::Lexed => {
                let spell = |terminal| {
                    if tables.is(terminal, Flags::LITERAL) {
                        return Ok(by_name(terminal));
                    }
                    Ok(Pattern::token(tables, terminal, is_printable, meter)?
                        .map(Spelling::Pattern))
                };
                let terminals = terminals.map(spell).collect::<Limited<_>>()?;
                let skip = Pattern::skip(tables, is_printable, meter)?;
                all.separators = Separators::new(tables, skip);
                terminals
            }
        };
        all.add_blocks_and_lines(tables, meter)?;
        Ok(all)
    }

    fn add_blocks_and_lines(&mut self, tables: &Tables, meter: &mut Meter) -> Limited<()> {
        for (index, block) in tables.lexer.blocks.iter().enumerate() {
            match (block.product, Block::new(tables, index, self.is_printable, meter)?) {
                (Product::Token(terminal), block) => {
                    self.terminals[tables.class_of(terminal).index()] = block.map(Spelling::Block);
                }
                (Product::Skip(_), Some(block)) => {
                    self.separators.0.extend(block.short_texts(tables, meter)?.pop());
                }
                (Product::Skip(_), None) => {}
            }
        }
        if let Some(layout) = tables.lexer.layout.as_ref().filter(|_| !self.is_printable) {
            for terminal in layout.indents.into_iter().flatten().chain([layout.newline]) {
                self.terminals[tables.class_of(terminal).index()] = Some(Spelling::Layout);
            }
        }
        Ok(())
    }

    /// Whether a line end must follow a text of `terminal`, unless the sentence ends.
    pub fn ends_line(&self, tables: &Tables, terminal: Symbol) -> bool {
        let spelling = &self.terminals[tables.class_of(terminal).index()];
        matches!(spelling, Some(Spelling::Block(block)) if block.ends_line(tables))
    }

    pub fn allows(&self, c: char) -> bool {
        !(self.is_printable && is_unprintable(c))
    }

    fn characters(&self, tables: &Tables) -> Vec<Option<Spelling>> {
        let mut runs = vec![Vec::new(); (tables.symbols() - tables.nonterminals) as usize];
        let ends = tables.character_starts[1..].iter().copied().chain([u32::MAX]);
        for ((&start, end), class) in
            tables.character_starts.iter().zip(ends).zip(&*tables.character_classes)
        {
            let characters = (start..end.min(u32::from(char::MAX) + 1)).filter_map(char::from_u32);
            let mut allowed = characters.filter(|&c| self.allows(c));
            let Some(first) = allowed.next() else { continue };
            let run = first..=allowed.next_back().unwrap_or(first);
            for &terminal in tables.classes.get(class.index()) {
                runs[tables.class_of(terminal).index()].push(run.clone());
            }
        }
        runs.into_iter()
            .map(|runs| (!runs.is_empty()).then_some(Spelling::Characters(runs)))
            .collect()
    }

    pub fn has(&self, tables: &Tables, terminal: Symbol) -> bool {
        self.terminals[tables.class_of(terminal).index()].is_some()
    }

    /// A few short texts of `terminal`, the plainest first; none if it is a range of characters.
    #[cfg(any(test, feature = "load"))]
    pub fn short_texts(
        &self,
        tables: &Tables,
        terminal: Symbol,
        meter: &mut Meter,
    ) -> Limited<Vec<String>> {
        Ok(match &self.terminals[tables.class_of(terminal).index()] {
            None | Some(Spelling::Characters(_)) => Vec::new(),
            Some(Spelling::Name) => vec![tables.name(terminal).to_owned()],
            Some(Spelling::Pattern(pattern)) => pattern.short_texts(tables).collect(),
            Some(Spelling::Block(block)) => block.short_texts(tables, meter)?,
            Some(Spelling::Layout) => vec![String::new()],
        })
    }

    /// A random text of `terminal`.
    pub fn sample(
        &self,
        tables: &Tables,
        terminal: Symbol,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Limited<String> {
        Ok(match &self.terminals[tables.class_of(terminal).index()] {
            None | Some(Spelling::Name) => tables.name(terminal).to_owned(),
            Some(Spelling::Pattern(pattern)) => pattern.sample(random),
            Some(Spelling::Block(block)) => block.sample(tables, random, meter)?,
            Some(Spelling::Layout) => String::new(),
            Some(Spelling::Characters(runs)) => {
                // A run counts for no more than ASCII, or the rest of Unicode would drown that out.
                let size = |run: &RangeInclusive<char>| run.size_hint().0;
                let weighted = runs.iter().map(|run| (run, size(run).min(128) as f64));
                let Some(run) = random.pick(weighted) else { return Ok(String::new()) };
                let mut run = run.clone();
                if run.contains(&'~') && random.below(8) > 0 {
                    run = *run.start()..='~';
                }
                let picked = run.clone().nth(random.below(size(&run)));
                picked.filter(|&c| self.allows(c)).unwrap_or(*run.start()).to_string()
            }
        })
    }
}

/// `terminal` with each letter in a random case, if it is a literal that matches so.
pub fn recased(tables: &Tables, terminal: Symbol, random: &mut Random) -> Option<String> {
    if tables.reading != Reading::Lexed || !tables.is(terminal, Flags::LITERAL) {
        return None;
    }
    let recase = |c: char| match random.below(2) {
        0 => c.to_lowercase().to_string(),
        _ => c.to_uppercase().to_string(),
    };
    let text: String = tables.name(terminal).chars().map(recase).collect();
    let state = tables.lexer.states[tables.lexer.run(LexerTables::START, &text)];
    tables.classes.get(state.literals.index()).contains(&terminal).then_some(text)
}
