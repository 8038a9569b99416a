//! Property tests that reach inside: every engine, thread count, order and shortcut against the
//! others, and against brute force.

mod ambiguity;
mod blocks;
mod charts;
mod digests;
mod forests;
mod greedy;
mod incremental;
mod layout;
mod lexing;
mod lr;
mod oracle;
mod ordered;
mod recovery;
mod sample;
mod seams;
mod soak;
mod stops;
mod thinning;
mod traces;

use crate::base::Random;
use crate::engine::Tuning;
use crate::{Engine, Grammar, Parser};
use proptest::test_runner::{Config, RngSeed};

/// Seeded, so that a failure repeats. `LATE_CASES` multiplies the number of cases, and changes them.
fn config(cases: u32) -> Config {
    let factor = std::env::var("LATE_CASES").map_or(1, |factor| factor.parse().unwrap());
    let rng_seed = RngSeed::Fixed(u64::from(factor));
    Config { cases: cases * factor, rng_seed, failure_persistence: None, ..Config::default() }
}

/// Thresholds so low that the smallest input reaches every shortcut but the states.
fn eager(random: &mut Random) -> Tuning {
    Tuning {
        wide_reply: [1, 2, 16][random.below(3)],
        leo_distance: random.below(3),
        leo_depth: 1 + random.below(2) as u32,
        chain_depth: random.below(3) as u32,
        tokens_per_dotted_rule: usize::MAX,
        free_actions: 0,
        crowded_origins: 2,
        thinning_from: 0,
        thinning_pause: [0, 0, 4][random.below(3)],
        thinning_steps: [32, 1 << 16, 1 << 16][random.below(3)],
        tokens_per_class: usize::MAX,
        free_misses: 1 << 24,
        cache_bytes: 32 << 20,
        block_tokens: 1,
        block_stride: 1 + random.below(4),
        overruns: random.below(2) == 0,
        unguided_bytes: [0, 2, 256][random.below(3)],
        trail_spacing: 1 + random.below(3),
        strip_len: 1 + random.below(3) / 2,
        strip_slack: [0, 1 << 20, 1 << 20][random.below(3)],
        threaded_steps: random.below(3),
        threaded_remainder: 0,
        long_input: [2, 1 << 20][random.below(2)],
        piece_tokens: 1 + random.below(48),
        prepares_all: random.below(4) > 0,
        lone_steps: 0,
        tokens_per_replay: 1,
        draft_bytes: 1 + random.below(2) * random.below(4),
        earley_chunk: 1,
        replay_after: random.below(3) as u8,
        wasteful_search: random.below(3),
        kept_steps: [0, 3, 64][random.below(3)],
        crowded_splits: random.below(4),
    }
}

/// Every engine, on one thread and many, with `auto` pushed into each of its modes.
fn parsers(grammar: &Grammar, random: &mut Random) -> Vec<(&'static str, Parser)> {
    let threads = 2 + random.below(3);
    let states = |tuning| Tuning { tokens_per_class: 0, ..tuning };
    let lr = |free_actions, tuning| Tuning { tokens_per_dotted_rule: 0, free_actions, ..tuning };
    let modes = [
        ("earley", Engine::Earley, 1, Tuning::default()),
        ("earley with threads", Engine::Earley, 2, eager(random)),
        ("late", Engine::Late, 1, Tuning::default()),
        ("late with threads", Engine::Late, threads, eager(random)),
        ("auto", Engine::Auto, 1, Tuning::default()),
        ("pruned late", Engine::Auto, 1, eager(random)),
        ("pruned late with threads", Engine::Auto, threads, eager(random)),
        ("states", Engine::Auto, 1, states(eager(random))),
        (
            "states in blocks",
            Engine::Auto,
            threads,
            states(Tuning { chain_depth: 4, ..eager(random) }),
        ),
        (
            "states that give up",
            Engine::Auto,
            1,
            Tuning { free_misses: random.below(4), ..states(eager(random)) },
        ),
        (
            "states with a small cache",
            Engine::Auto,
            1,
            Tuning { cache_bytes: 256 << random.below(8), ..states(eager(random)) },
        ),
        ("lr", Engine::Auto, 1, lr(1 << 14, eager(random))),
        ("lr that gives up", Engine::Auto, 1, lr(1 + random.below(32), states(eager(random)))),
    ];
    let parser = |(name, engine, threads, tuning)| {
        let mut parser = Parser::new(grammar).engine(engine).threads(threads);
        parser.tuning = tuning;
        (name, parser)
    };
    modes.map(parser).into()
}
