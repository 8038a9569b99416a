//! Works out what the options ask about one input.

use super::repair::Repair;
use crate::args::ParseArgs;
use crate::input::Content;
use crate::lines::Line;
use crate::values::Picture;
use late::{Ambiguity, Count, Error, ErrorKind, Forest, Input, Limit, Parse, Parser, Stats, Tree};
use std::io;
use std::time::Instant;

/// About what a node of a tree takes to print.
const NODE_BYTES: u64 = 32;

/// What is known of one input. A field that no option asks for, or that a limit came before, is empty.
pub struct Answer<'a> {
    pub args: &'a ParseArgs,
    pub line: &'a Line,
    pub is_accepted: bool,
    pub tokens: usize,
    pub rejection: Option<Error>,
    pub repair: Option<Repair<'a>>,
    pub seconds: Option<f64>,
    pub stats: Option<Stats>,
    pub items: Option<usize>,
    pub count: Option<Count>,
    pub log2_probability: Option<f64>,
    pub best: Option<Vec<Tree<'a>>>,
    pub ambiguities: Option<Vec<Ambiguity<'a>>>,
    pub forest: Option<Forest<'a>>,
    /// The limit that ended the work.
    pub stop: Option<Error>,
}

impl ParseArgs {
    fn asks_of_forest(&self) -> bool {
        self.count || self.probability || self.ambiguities || self.trees.or(self.best).is_some()
    }

    /// How many trees to print in order. The first is printed if nothing else is asked for.
    pub fn tree_count(&self) -> Option<usize> {
        let is_silent = self.quiet || self.input.shared.json || self.picture == Picture::Dot;
        let is_default =
            !is_silent && (self.picture != Picture::Brackets || !self.asks_of_forest());
        self.trees.or((is_default && self.best.is_none()).then_some(1))
    }
}

impl<'a> Answer<'a> {
    pub fn new(args: &'a ParseArgs, parser: &mut Parser, line: &'a Line) -> Self {
        let mut answer = Self {
            args,
            line,
            is_accepted: false,
            tokens: 0,
            rejection: None,
            repair: None,
            seconds: None,
            stats: None,
            items: None,
            count: None,
            log2_probability: None,
            best: None,
            ambiguities: None,
            forest: None,
            stop: None,
        };
        parser.set_limits(args.input.shared.budget().limits);
        answer.stop = answer.decide(parser).and_then(|()| answer.explore()).err();
        answer
    }

    fn decide(&mut self, parser: &mut Parser) -> Result<(), Error> {
        let args = self.args;
        // The lexer is guided by the parser, so its tokens cannot be had beforehand.
        let input = match &self.line.content {
            Content::Text(text) if parser.grammar().is_lexed() => Input::from(text),
            Content::Text(text) => {
                let tokens = parser.tokenize(text)?;
                self.tokens = tokens.len();
                tokens.into()
            }
            Content::Bytes(bytes) => {
                self.tokens = bytes.len();
                bytes.into()
            }
        };

        let needs_forest =
            args.asks_of_forest() || args.tree_count().is_some() || args.picture == Picture::Dot;
        let started = Instant::now();
        let verdict = if needs_forest {
            parser.parse(input.clone()).map(Some)
        } else {
            parser.recognize(input.clone()).map(|()| None)
        };
        self.seconds = args.time.then(|| started.elapsed().as_secs_f64());

        self.is_accepted = verdict.is_ok();
        self.stats = parser.stats().filter(|_| args.stats);
        self.tokens = parser.stats().map_or(self.tokens, |stats| stats.tokens());
        match verdict {
            Ok(parse) => self.forest = parse.map(Parse::forest),
            Err(error) if error.kind() == ErrorKind::Rejected => {
                self.rejection = Some(error.within(self.line.number, self.line.offset));
            }
            Err(error) => return Err(error),
        }
        if args.items {
            self.items = Some(parser.chart(input.clone())?.len());
        }
        if args.recover && (args.input.shared.json || !self.is_accepted) {
            let (parse, errors) = parser.recover(input)?.into_parts();
            let errors = errors.into_iter().map(|it| it.within(self.line.number, self.line.offset));
            self.repair = Some(Repair { errors: errors.collect(), tokens: parse.tokens().clone() });
            self.forest = Some(parse.forest());
        }
        Ok(())
    }

    fn explore(&mut self) -> Result<(), Error> {
        let (args, forest) = (self.args, self.forest.as_ref());
        if args.count {
            self.count = Some(forest.map_or(Ok(0.into()), Forest::count)?);
        }
        if args.probability {
            let none = Ok(f64::NEG_INFINITY);
            self.log2_probability = Some(forest.map_or(none, Forest::log2_probability)?);
        }
        if let Some(count) = args.best {
            self.best = Some(forest.map_or(Ok(Vec::new()), |forest| forest.best(count))?);
        }
        if args.ambiguities {
            self.ambiguities = Some(forest.map_or(Ok(Vec::new()), Forest::ambiguities)?);
        }
        Ok(())
    }

    /// Passes the trees that are asked for to `print`, each as it is built.
    pub fn each_tree(
        &mut self,
        mut print: impl FnMut(&Tree<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        let Some(forest) = self.forest.as_ref().filter(|_| self.stop.is_none()) else {
            return Ok(());
        };
        let mut printed = 0;
        for tree in forest.trees().take(self.args.tree_count().unwrap_or(0)) {
            // The output of a line is held until its turn comes.
            let is_full = self.args.lines && printed > self.args.input.shared.max_memory;
            match if is_full { Err(Limit::Memory.into()) } else { tree } {
                Ok(tree) => {
                    printed += tree.nodes().len() as u64 * NODE_BYTES;
                    print(&tree)?;
                }
                Err(error) => {
                    self.stop = Some(error);
                    break;
                }
            }
        }
        Ok(())
    }
}
