//! One tree from pieces of its derivation, which threads build apart.
//!
//! A piece makes every reduction whose symbols all lie within it. Any other is *open*, and is left to the thread
//! that joins the pieces in order. The result is the tree that one thread builds, record for record.

use super::Record;
use super::build::{Builder, Shifted};
use super::chains::{Chains, Label};
use super::helpers::HelperRules;
use crate::base::{Limited, Meter, Position};
use crate::forest::{Derivation, Reduction};
use crate::input::Tokens;
use late_grammar::tables::Rule;

/// What can be built of one piece alone.
pub(crate) struct Piece {
    records: Vec<Record>,
    chains: Chains,
    links: usize,
    helper_rules: HelperRules,
    /// The symbols that await an open reduction, or the next piece, each with whether it is an unsettled token.
    symbols: Vec<(Shifted, bool)>,
    stops: Vec<Stop>,
}

/// An open reduction, or the piece's end, and how long the piece's lists are before it.
struct Stop {
    rule: Option<Rule>,
    position: Position,
    records: u32,
    helper_bytes: u32,
    symbols: u32,
}

impl Piece {
    /// Builds `reductions`, which have these `chains` and follow others that end at `start`.
    pub fn new(
        tokens: &Tokens<'_>,
        start: Position,
        (reductions, chains): (&[Reduction], &[Vec<Rule>]),
        meter: &mut Meter,
    ) -> Limited<Self> {
        let tables = tokens.grammar.tables();
        let end = reductions.first().map_or(start, |last| last.end);
        let mut builder = Builder::new(tokens, start, reductions.len() + end.since(start), meter);
        let (mut symbols, mut stops) = (Vec::new(), Vec::new());
        let mut stop = |builder: &mut Builder<'_>, rule| {
            let first = symbols.len();
            symbols.extend(builder.stack.drain(..).map(|symbol| (symbol, false)));
            builder.unsettled.drain(..).for_each(|place| symbols[first + place as usize].1 = true);
            let (records, helper_bytes) =
                (builder.records.len() as u32, builder.helper_rules.bytes() as u32);
            stops.push(Stop {
                rule,
                position: builder.position,
                records,
                helper_bytes,
                symbols: symbols.len() as u32,
            });
        };
        // Weights are summed one by one, so that rounding does not depend on the pieces.
        let is_weighted = !tables.log2_weights.is_empty();
        for reduction in reductions.iter().rev() {
            builder.shift_up_to(reduction.end);
            let rules = Derivation::unfold(tables, chains, &reduction.rule);
            if is_weighted || tables.rules[rules[0].index()].len as usize > builder.stack.len() {
                rules.iter().for_each(|&rule| stop(&mut builder, Some(rule)));
            } else {
                builder.take(reduction.rule, chains)?;
            }
        }
        stop(&mut builder, None);
        let Builder { records, chains, links, helper_rules, .. } = builder;
        Ok(Self { records, chains, links, helper_rules, symbols, stops })
    }
}

impl Builder<'_> {
    /// Does what [`Self::extend`] would with the reductions of `piece`.
    pub fn join(&mut self, piece: &Piece) -> Limited<()> {
        self.meter
            .spend(piece.stops.len() + piece.records.len() / 4, size_of_val(&piece.records[..]))?;
        self.links += piece.links;
        // By the piece's link: ours, or the default until it is met.
        let mut labels = vec![Label::default(); piece.chains.links()];
        let (mut records, mut helper_bytes, mut symbols) = (0, 0, 0);
        for stop in &piece.stops {
            let shift = (self.records.len() as u32).wrapping_sub(records);
            for &(symbol, is_unsettled) in &piece.symbols[symbols as usize..stop.symbols as usize] {
                if is_unsettled {
                    self.unsettled.push(self.stack.len() as u32);
                }
                self.stack.push(Shifted { record: symbol.record.wrapping_add(shift), ..symbol });
            }
            for &record in &piece.records[records as usize..stop.records as usize] {
                let label =
                    match piece.chains.link_index(record.label).map(|link| &mut labels[link]) {
                        None => record.label,
                        Some(known) if *known != Label::default() => *known,
                        Some(unknown) => {
                            *unknown = self.adopt(&piece.chains, record.label)?;
                            *unknown
                        }
                    };
                self.records.push(Record { label, ..record });
            }
            self.helper_rules
                .extend(&piece.helper_rules, helper_bytes as usize..stop.helper_bytes as usize);
            (records, helper_bytes, symbols) = (stop.records, stop.helper_bytes, stop.symbols);
            self.position = stop.position;
            if let Some(rule) = stop.rule {
                self.reduce(rule)?;
            }
        }
        Ok(())
    }

    /// Our label for the chain that ends with the link `top` in `other`.
    #[cold]
    fn adopt(&mut self, other: &Chains, top: Label) -> Limited<Label> {
        let chain = other.up_to(&top);
        chain[1..].iter().filter_map(|&link| other.rule(link)).try_fold(chain[0], |child, rule| {
            let link =
                self.chains.above(self.tables, &mut self.link_index, child, rule, self.meter)?;
            Ok(link.expect("it was not too long there"))
        })
    }
}
