//! The token classes that an example can hold, and a few plain texts for each.

use crate::base::{Limited, Meter};
use crate::generate::Spellings;
use late_grammar::lexemes::{Lexemes, plainness};
use late_grammar::tables::{
    BlockEnding, Class, Flags, LexerTables, Product, Reading, Symbol, Tables,
};
use std::collections::BTreeMap;

/// The most texts of a class that end in different states of the lexer, and so differ in what may
/// follow them.
pub const MOST_ENDINGS: usize = 4;
/// The most texts of a class. The further ones begin differently, and so differ in what they may follow.
const MOST_TEXTS: usize = 24;

pub struct Vocabulary {
    /// Sorted.
    pub classes: Vec<Class>,
    /// By terminal: those of the classes that hold it, the smallest first.
    holding: Vec<Vec<Class>>,
    texts: Texts,
}

type Texts = BTreeMap<Class, Vec<String>>;

impl Vocabulary {
    pub fn new(tables: &Tables, spellings: &Spellings, meter: &mut Meter) -> Limited<Self> {
        let terminals = || (tables.nonterminals..tables.symbols()).map(Symbol);
        let mut texts = match tables.reading {
            Reading::Words => Texts::new(),
            Reading::Characters => characters(tables),
            Reading::Lexed => lexemes(tables),
        };
        for terminal in terminals() {
            for text in spellings.short_texts(tables, terminal, meter)? {
                let known = texts.entry(class_of_text(tables, terminal, &text)).or_default();
                if tables.is(terminal, Flags::LITERAL) {
                    // A literal is best shown as the grammar writes it.
                    known.retain(|other| *other != text);
                    known.insert(0, text);
                } else if known.len() < MOST_TEXTS && !known.contains(&text) {
                    known.push(text);
                }
            }
        }
        texts.remove(&tables.empty_class());

        let mut holding = vec![Vec::new(); tables.empty_class().index()];
        for &class in texts.keys() {
            let terminals = tables.classes.get(class.index());
            terminals.iter().for_each(|&it| holding[tables.class_of(it).index()].push(class));
        }
        let mut classes: Vec<_> = texts.keys().copied().collect();
        for terminal in terminals() {
            let class = tables.class_of(terminal);
            let own = &mut holding[class.index()];
            own.sort_by_key(|class| tables.classes.get(class.index()).len());
            if own.is_empty() && needs_users_code(tables, terminal) {
                own.push(class);
                classes.push(class);
            }
        }
        classes.sort_unstable();
        Ok(Self { classes, holding, texts })
    }

    pub fn has(&self, class: Class) -> bool {
        self.classes.binary_search(&class).is_ok()
    }

    pub fn classes_of(&self, tables: &Tables, terminal: Symbol) -> &[Class] {
        &self.holding[tables.class_of(terminal).index()]
    }

    /// Texts that are read as `class`, the plainest first; none if only the user's code can read it.
    pub fn texts(&self, class: Class) -> &[String] {
        self.texts.get(&class).map_or(&[], Vec::as_slice)
    }
}

/// The class of `text`, which is one of `terminal` and may be of others too.
fn class_of_text(tables: &Tables, terminal: Symbol, text: &str) -> Class {
    let lexer = &tables.lexer;
    let state = (tables.reading == Reading::Lexed)
        .then(|| lexer.states[lexer.run(LexerTables::START, text)]);
    let mut classes = state.into_iter().flat_map(|state| [state.literals, state.patterns]);
    let shared = classes.find(|class| tables.classes.get(class.index()).contains(&terminal));
    shared.unwrap_or(tables.class_of(terminal))
}

/// Whether `terminal` comes only from the user's own lexer or function. A pattern whose every match is
/// reserved has no text either, but it never comes at all.
fn needs_users_code(tables: &Tables, terminal: Symbol) -> bool {
    let has_function = tables.lexer.blocks.iter().any(|block| {
        matches!(block.product, Product::Token(token) if token == terminal)
            && matches!(block.ending, BlockEnding::Function(_))
    });
    tables.reading == Reading::Lexed && (has_function || tables.lexer.start_of(terminal).is_none())
}

fn characters(tables: &Tables) -> Texts {
    let rank =
        |c: &char| (u8::try_from(*c).map_or(plainness(u8::MAX), plainness), c.is_control(), *c);
    let mut best = BTreeMap::new();
    let ends = tables.character_starts[1..].iter().copied().chain([u32::from(char::MAX) + 1]);
    for ((&start, end), &class) in
        tables.character_starts.iter().zip(ends).zip(&*tables.character_classes)
    {
        let run = (start..end.min(u32::from(char::MAX) + 1)).filter_map(char::from_u32).take(256);
        let plainest = run.chain(best.get(&class).copied()).min_by_key(rank);
        best.extend(plainest.map(|c| (class, c)));
    }
    best.into_iter().map(|(class, c)| (class, vec![c.to_string()])).collect()
}

fn lexemes(tables: &Tables) -> Texts {
    let lexemes = Lexemes::new(&tables.lexer);
    // A text that is also a keyword or a skip may be read as one, so those come last.
    let mut states: Vec<_> = lexemes.states().map(|it| (it, &tables.lexer.states[it])).collect();
    states.sort_by_key(|(_, state)| state.literals != tables.empty_class() || state.skip != 0);
    let mut texts = Texts::new();
    for (index, state) in states {
        for class in
            [state.literals, state.patterns].into_iter().filter(|&it| it != tables.empty_class())
        {
            let known = texts.entry(class).or_default();
            known.extend((known.len() < MOST_ENDINGS).then(|| lexemes.text(index)));
        }
    }
    texts
}
