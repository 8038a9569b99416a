//! The threaded engines, again and again, on 2 to 16 threads. `LATE_CASES=100` makes it long.

use super::charts::{items, outcome};
use super::sample::{grammars, text};
use super::{Random, config, eager};
use crate::engine::Tuning;
use crate::{Count, Engine, Parse, Parser};
use proptest::prelude::*;

/// The first tree and the best, the count, and every bit of the best's and the total probability.
fn results(parse: Parse<'_>) -> ([String; 2], Count, [u64; 2]) {
    let (first, forest) = (parse.tree().unwrap(), parse.forest());
    let best = forest.best(1).unwrap().remove(0);
    let bits = [best.log2_probability(), forest.log2_probability().unwrap()].map(f64::to_bits);
    ([first, best].map(|tree| tree.to_string()), forest.count().unwrap(), bits)
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn results_do_not_depend_on_the_schedule(sample in grammars(), threads in 2..=16_usize, seed: u64) {
        let (grammar, random) = (sample.compile(), &mut Random(seed));
        let (mut serial, mut threaded) = (Parser::new(&grammar).engine(Engine::Late), Parser::new(&grammar).threads(threads));
        let parsed = |parser: &mut Parser, text: &str| parser.parse(text).ok().map(results);
        for _ in 0..3 {
            let text = text(&sample.input(random.below(90), random));
            let (chart, wanted) = (serial.chart(&text).unwrap(), parsed(&mut serial, &text));
            let (all, verdict) = (items(&chart), outcome(chart.verdict()));
            for engine in [Engine::Late, Engine::Auto, Engine::Late, Engine::Auto, Engine::Earley] {
                threaded = threaded.engine(engine);
                threaded.tuning = Tuning { tokens_per_class: [0, usize::MAX][random.below(2)], ..eager(random) };
                assert_eq!(items(&threaded.chart(&text).unwrap()), all, "{engine:?} on {text:?}");
                assert_eq!(outcome(threaded.recognize(&text).as_ref().copied()), verdict, "{engine:?} on {text:?}");
                assert_eq!(parsed(&mut threaded, &text), wanted.clone(), "{engine:?} on {text:?}");
            }
        }
    }
}
