//! Every threshold at which the runtime changes its method. None changes a result, which the tests
//! check by lowering the fields until small inputs reach every shortcut.

/// See the module.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// States are tried once a parser has been given this many tokens for each class.
    pub tokens_per_class: usize,
    /// The misses that the state cache is allowed before any token has earned it more.
    pub free_misses: usize,
    /// The fewest tokens in a speculative block.
    pub block_tokens: usize,
    /// The tokens that a thread takes between looks at the other blocks.
    pub block_stride: usize,
    /// Whether the first block goes on while it waits for the others.
    pub overruns: bool,
    /// The steps for each column at which pruned LATE is given threads.
    pub threaded_steps: usize,
    /// The steps that must seem to remain for threads to be worth starting.
    pub threaded_remainder: usize,
    /// The steps that an open column takes before it first publishes.
    pub quantum: usize,
    /// The Earley items that one thread takes at a time.
    pub earley_chunk: usize,

    /// LATE looks for Leo's shortcut once a completion spans this many tokens.
    pub leo_distance: usize,
    /// It is taken if it skips this many completions.
    pub leo_depth: u32,
    /// The states engine remembers a chain of completions from this length on.
    pub chain_depth: u32,

    /// How far the lexer's automaton runs before it asks what the parser expects. Patterns that
    /// cannot come here might otherwise read to the end of the text for every token.
    pub unguided_bytes: usize,
    /// The forest replays a position after this many wasteful searches in it.
    pub replay_after: u8,
    /// A search is wasteful from this many entries on.
    pub wasteful_search: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            tokens_per_class: 8,
            free_misses: 512,
            block_tokens: 8192,
            block_stride: 1024,
            overruns: true,
            threaded_steps: 4000,
            threaded_remainder: 8_000_000,
            quantum: 1024,
            earley_chunk: 16,
            leo_distance: 16,
            leo_depth: 6,
            chain_depth: 16,
            unguided_bytes: 256,
            replay_after: 4,
            wasteful_search: 64,
        }
    }
}

/// What the states engine has spent on one input.
#[derive(Clone, Copy)]
pub(super) struct Spent {
    /// The tokens that it has taken, of about `tokens`.
    pub taken: usize,
    pub tokens: usize,
    pub lookups: usize,
    pub misses: usize,
    pub cache_bytes: usize,
}

/// Which part of its budget the states engine passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Excess {
    /// States do not recur.
    Misses,
    /// Origins are many.
    Lookups,
    CacheBytes,
}

impl Tuning {
    /// The most that a state cache may hold. One that is half as large is not kept for the next input.
    pub(super) const CACHE_BYTES: usize = 32 << 20;
    /// Once states have passed their budget, they rest until the parser has been given this many
    /// times as many tokens.
    pub(super) const RETRY_FACTOR: usize = 4;
    /// Heavy and light columns often alternate, so each of LATE's threads needs more than one.
    pub(super) const COLUMNS_PER_THREAD: usize = 2;
    /// The most entries that one of LATE's shortcuts may add, and the most origins of one entry that
    /// it follows.
    pub(super) const SHORTCUT_ENTRIES: usize = 8;
    pub(super) const SHORTCUT_ORIGINS: usize = 3;
    /// The most pending groups from which the states engine remembers a chain.
    pub(super) const CHAIN_GROUPS: usize = 4;

    /// Whether an input of `tokens` is long enough for speculative blocks.
    pub(super) fn blocks_pay(&self, tokens: usize) -> bool {
        tokens >= 8 * self.block_tokens
    }

    /// Whether threads pay for the `remaining` columns, which take about `steps` each.
    pub(super) fn columns_pay(&self, steps: usize, remaining: usize) -> bool {
        steps >= self.threaded_steps && steps.saturating_mul(remaining) >= self.threaded_remainder
    }

    /// Why pruned LATE would have been faster than states, if it would.
    pub(super) fn excess(&self, spent: Spent) -> Option<Excess> {
        /// Each token earns this many look-ups, and as many again are lent in advance.
        const LOOKUPS_PER_TOKEN: usize = 24;

        let Spent { taken, tokens, lookups, misses, cache_bytes } = spent;
        if cache_bytes > Self::CACHE_BYTES {
            Some(Excess::CacheBytes)
        } else if misses > self.free_misses + tokens / 32 + taken / 2 {
            Some(Excess::Misses)
        } else if lookups > 4 * self.free_misses + LOOKUPS_PER_TOKEN * (taken + tokens) {
            Some(Excess::Lookups)
        } else {
            None
        }
    }
}
