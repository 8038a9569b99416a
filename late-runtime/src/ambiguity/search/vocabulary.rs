//! The token classes that an example can hold, and a plain text for each.

use crate::generate::Spellings;
use late_grammar::lexemes::{Lexemes, plainness};
use late_grammar::tables::{Class, Flags, Reading, Symbol, Tables};
use std::collections::BTreeMap;

pub struct Vocabulary {
    /// Sorted.
    pub classes: Vec<Class>,
    /// By terminal: those of the classes that hold it, the smallest first.
    holding: Vec<Vec<Class>>,
    texts: BTreeMap<Class, String>,
}

impl Vocabulary {
    pub fn new(tables: &Tables, spellings: &Spellings) -> Self {
        let mut texts = match tables.reading {
            Reading::Words => BTreeMap::new(),
            Reading::Characters => characters(tables),
            Reading::Lexed => lexemes(tables),
        };
        texts.remove(&tables.empty_class());
        let mut holding = vec![Vec::new(); tables.empty_class().index()];
        for &class in texts.keys() {
            let terminals = tables.classes.get(class.index());
            terminals.iter().for_each(|&it| holding[tables.class_of(it).index()].push(class));
        }
        let mut classes: Vec<_> = texts.keys().copied().collect();
        for terminal in (tables.nonterminals..tables.symbols()).map(Symbol) {
            let class = tables.class_of(terminal);
            let own = &mut holding[class.index()];
            own.sort_by_key(|class| tables.classes.get(class.index()).len());
            if own.is_empty()
                && (spellings.has(tables, terminal) || tables.reading == Reading::Lexed)
            {
                own.push(class);
                classes.push(class);
            }
            // A literal is best shown as the grammar writes it.
            if tables.reading == Reading::Lexed && tables.is(terminal, Flags::LITERAL) {
                texts.remove(&class);
            }
        }
        classes.sort_unstable();
        Self { classes, holding, texts }
    }

    pub fn has(&self, class: Class) -> bool {
        self.classes.binary_search(&class).is_ok()
    }

    pub fn classes_of(&self, tables: &Tables, terminal: Symbol) -> &[Class] {
        &self.holding[tables.class_of(terminal).index()]
    }

    /// A text that is read as `class`, unless its terminal's own spelling will do.
    pub fn text(&self, class: Class) -> Option<&str> {
        self.texts.get(&class).map(String::as_str)
    }
}

fn characters(tables: &Tables) -> BTreeMap<Class, String> {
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
    best.into_iter().map(|(class, c)| (class, c.to_string())).collect()
}

fn lexemes(tables: &Tables) -> BTreeMap<Class, String> {
    let lexemes = Lexemes::new(&tables.lexer);
    // A text that is also a keyword or a skip may be read as one, so those come last.
    let mut states: Vec<_> = lexemes.states().map(|it| (it, &tables.lexer.states[it])).collect();
    states.sort_by_key(|(_, state)| state.literals != tables.empty_class() || state.skip != 0);
    let mut texts = BTreeMap::new();
    for (index, state) in states {
        for class in
            [state.literals, state.patterns].into_iter().filter(|&it| it != tables.empty_class())
        {
            texts.entry(class).or_insert_with(|| lexemes.text(index));
        }
    }
    texts
}
