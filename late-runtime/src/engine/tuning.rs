//! Every threshold at which the runtime chooses an engine, starts threads or takes a shortcut. None
//! changes a result, which the tests check by lowering the fields until small inputs reach each.
//!
//! A number that only sizes one structure, such as when a sort changes its method, stays with that.

use super::Purpose;

/// See the module.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// A loaded grammar gets its LR table once a parser has been given this many tokens for each dotted
    /// rule, so that making it in vain costs a few percent. A verdict is quicker, and waits longer.
    pub tokens_per_dotted_rule: usize,
    /// The steps that `lr` is allowed before any token has earned it more. With none, it is not tried.
    pub free_actions: usize,
    /// States are tried once a parser has been given this many tokens for each class.
    pub tokens_per_class: usize,
    /// The misses that the state cache is allowed before any token has earned it more.
    pub free_misses: usize,
    /// The bytes that it may reach. One of more than half as many is not kept for the next input.
    pub cache_bytes: usize,
    /// The fewest tokens in a speculative block.
    pub block_tokens: usize,
    /// The tokens that a thread takes between looks at the other blocks.
    pub block_stride: usize,
    /// Whether the first block goes on while it waits for the others.
    pub overruns: bool,
    /// The steps for each column at which pruned LATE is given threads.
    pub threaded_steps: usize,
    /// The steps that must seem to remain for LATE's threads to be worth starting.
    pub threaded_remainder: usize,
    /// The fewest positions in one of its strips.
    pub strip_len: usize,
    /// The steps that a strip may take within its stretch, beyond a multiple of the first strip's.
    pub strip_slack: usize,
    /// The tokens from which a tree or a sum is shared out by stretches of the input, and the most in one.
    pub long_input: usize,
    pub piece_tokens: usize,
    /// Whether the thread that takes pieces in order prepares those that no other has, as if another had.
    pub prepares_all: bool,
    /// The steps that a sum takes alone, before it may turn out to be dense.
    pub lone_steps: usize,
    /// It stays alone if more than one in so many positions is abridged.
    pub tokens_per_replay: usize,
    /// The bytes in one draft of a text that is lexed on threads.
    pub draft_bytes: usize,
    /// The Earley items that one thread takes at a time.
    pub earley_chunk: usize,

    /// LATE merges the requests of a band once a reply has this many origins in it.
    pub wide_reply: usize,
    /// LATE looks for Leo's shortcut once a completion spans this many tokens.
    pub leo_distance: usize,
    /// It is taken if it skips this many completions.
    pub leo_depth: u32,
    /// The states engine remembers a chain of completions from this length on.
    pub chain_depth: u32,
    /// Pruned LATE looks for origins with one future once a dotted rule has this many.
    pub crowded_origins: usize,
    /// The first position that is thinned. Before it, origins are too few for that to pay.
    pub thinning_from: usize,
    /// The fewest steps between two looks, and those that a look may always take.
    pub thinning_pause: usize,
    pub thinning_steps: usize,

    /// How far the lexer's automaton runs before it asks what the parser expects. Patterns that
    /// cannot come here might otherwise read to the end of the text for every token.
    pub unguided_bytes: usize,
    /// The bytes between the marks that it leaves where it has read far in vain.
    pub trail_spacing: usize,
    /// The forest replays a position after this many wasteful searches in it.
    pub replay_after: u8,
    /// A search is wasteful from this many entries on.
    pub wasteful_search: usize,
    /// A sum keeps a node's value if working it out again would take this many visits.
    pub kept_steps: u32,
    /// A position is read as bit sets once a node that ends there has this many splits.
    pub crowded_splits: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self::DEFAULT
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
    /// The size of a set of nonterminals, of which each miss makes several.
    pub set_bytes: usize,
    pub cache_bytes: usize,
}

/// Which part of its budget an engine passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Excess {
    /// States do not recur.
    Misses,
    /// Origins are many.
    Lookups,
    CacheBytes,
    /// `lr` takes many actions for each token.
    Actions,
    /// Two of its branches have met, so the input is ambiguous if it is accepted.
    Readings,
    /// Its table cannot tell what to do.
    Unknown,
}

impl Tuning {
    pub const DEFAULT: Self = Self {
        tokens_per_dotted_rule: 512,
        free_actions: 4096,
        tokens_per_class: 8,
        free_misses: 512,
        cache_bytes: 32 << 20,
        block_tokens: 8192,
        block_stride: 1024,
        overruns: true,
        threaded_steps: 300,
        threaded_remainder: 1_000_000,
        strip_len: 16,
        strip_slack: 1_000_000,
        long_input: 32_768,
        piece_tokens: 8192,
        prepares_all: false,
        lone_steps: 40_000,
        tokens_per_replay: 8,
        draft_bytes: 32_768,
        earley_chunk: 16,
        wide_reply: 16,
        leo_distance: 16,
        leo_depth: 6,
        chain_depth: 16,
        crowded_origins: 8,
        thinning_from: 64,
        thinning_pause: 512,
        thinning_steps: 256,
        unguided_bytes: 256,
        trail_spacing: 64,
        replay_after: 4,
        wasteful_search: 64,
        kept_steps: 64,
        crowded_splits: 3,
    };

    /// Once states have passed their budget, they rest until the parser has been given this many
    /// times as many tokens.
    pub(super) const RETRY_FACTOR: usize = 4;
    /// The most strips that LATE cuts an input into.
    const MOST_STRIPS: usize = 256;
    /// The fewest chunks. A strip can begin on one only when the next strip has ended it.
    pub(super) const CHUNKS: usize = 64;
    /// The most entries that one of LATE's shortcuts may add, and the most origins of one entry that
    /// it follows.
    pub(super) const SHORTCUT_ENTRIES: usize = 8;
    pub(super) const SHORTCUT_ORIGINS: usize = 3;
    /// The steps that it may take to thin them.
    pub(super) const SHORTCUT_THINNING_STEPS: usize = 1024;
    /// A look for origins with one future may take one step for so many of the pause before it, and so
    /// many more for each that it finds.
    pub(super) const THINNING_SHARE: usize = 64;
    pub(super) const THINNING_REWARD: usize = 128;
    /// The most pending groups from which the states engine remembers a chain.
    pub(super) const CHAIN_GROUPS: usize = 4;

    /// The fewest tokens that are worth a digest, the tokens between its samples, and the misses that its
    /// cache, which is always cold, is allowed at first.
    pub(super) const DIGEST_FROM: usize = 512;
    pub(super) const DIGEST_STRIDE: usize = 12;
    pub(super) const DIGEST_MISSES: usize = 4096;

    /// About how many bytes a token has, for guessing their number before a text is lexed.
    pub const TOKEN_LEN: usize = 4;

    /// Whether a parser that has been given `tokens` for `purpose` repays the LR table of `dotted` rules.
    pub(super) fn lr_table_pays(&self, purpose: Purpose, tokens: usize, dotted: usize) -> bool {
        let patience = if purpose == Purpose::Verdict { 8 } else { 1 };
        tokens >= self.tokens_per_dotted_rule.saturating_mul(patience * dotted)
    }

    /// The steps within which `lr` is faster on `taken` tokens than states are. Those pass a chain of
    /// unit rules in one look-up, but must derive a tree afterwards.
    #[inline]
    pub(super) fn lr_budget(&self, purpose: Purpose, taken: usize) -> usize {
        let per_token = if purpose == Purpose::Verdict { 4 } else { 24 };
        self.free_actions.saturating_add(taken.saturating_mul(per_token))
    }

    /// The steps of one action in a branch of `len` states and reductions, beside so many `others`.
    pub(super) fn branch_steps(len: usize, others: usize) -> usize {
        8 + len / 8 + others
    }

    /// Whether the states engine remembers a chain from this `depth` in it: near the top, where the
    /// next chain will join it, and now and then further down.
    pub(super) fn remembers_chain_at(depth: u32) -> bool {
        depth < 4 || depth.is_power_of_two()
    }

    /// The tokens that the first block takes between looks at whether the others have ended.
    pub(super) fn overrun_stride(&self) -> usize {
        self.block_stride.div_ceil(4)
    }

    /// How many times a search that looked at `searched` entries and `found` some counts as wasteful.
    pub fn strikes(&self, searched: usize, found: usize) -> u8 {
        if searched < self.wasteful_search || 8 * found >= searched {
            return 0;
        }
        searched.ilog(self.wasteful_search.max(2)).max(1) as u8
    }

    /// Whether an input of `tokens` is long enough for speculative blocks.
    pub(super) fn blocks_pay(&self, tokens: usize) -> bool {
        tokens >= 8 * self.block_tokens
    }

    /// Whether threads pay for the `remaining` columns of LATE, which take about `steps` each. If it is
    /// `pruned`, its shortcuts must have little to gain, since threads do without them.
    pub(super) fn tiles_pay(&self, steps: usize, remaining: usize, is_pruned: bool) -> bool {
        let is_heavy = steps >= self.threaded_steps.max(remaining / 16);
        remaining >= 4 * self.strip_len
            && steps.saturating_mul(remaining) >= self.threaded_remainder
            && (!is_pruned || is_heavy)
    }

    /// Whether the tree of so many `tokens` is made in pieces. If it `is_derived` already, little is left to share.
    pub fn pieces_pay(&self, tokens: usize, is_derived: bool) -> bool {
        tokens / if is_derived { 12 } else { 1 } >= self.long_input
    }

    /// The tokens in one piece of a long input. There are enough for all `threads` to end together.
    pub fn piece_len(&self, tokens: usize, threads: usize) -> usize {
        (tokens / (32 * threads)).clamp(self.piece_tokens.div_ceil(8), self.piece_tokens)
    }

    /// Whether a text of so many `bytes` is lexed on threads.
    pub fn drafts_pay(&self, bytes: usize) -> bool {
        bytes / 12 >= self.draft_bytes
    }

    /// The most nodes that one thread may have to visit, to share out the sum of a long input.
    pub fn most_shared_nodes(&self, tokens: usize) -> usize {
        tokens / 16 + 256
    }

    /// The steps after which a sum goes on in a wave. That looks for all `nonterminals` at each of the `tokens`, and
    /// visits every stretch, which is then a small part of the work.
    pub fn steps_before_wave(&self, tokens: usize, nonterminals: usize) -> usize {
        let overhead = tokens.saturating_mul(24 * tokens + 4 * nonterminals);
        if self.lone_steps == 0 { 0 } else { self.lone_steps.max(overhead) }
    }

    /// How many strips LATE cuts so many `tokens` into. With more, threads end closer together, but in a dense
    /// chart each has to visit every later position.
    pub(super) fn strips(&self, tokens: usize, threads: usize) -> usize {
        let wanted = (tokens / self.piece_tokens).clamp(2 * threads, 4 * threads);
        // Past a few, each must have whole bands.
        let most = (tokens / self.strip_len).min((tokens / (4 * self.strip_len)).max(4));
        wanted.min(most).clamp(1, Self::MOST_STRIPS)
    }

    /// Whether a strip has been too costly, with `steps` for so many of its `positions`, if the first took `usual`
    /// for all of its own.
    #[inline]
    pub(super) fn strip_is_costly(
        &self,
        steps: usize,
        positions: (usize, usize),
        usual: usize,
    ) -> bool {
        let (done, all) = positions;
        let excess = steps.saturating_sub(self.strip_slack).saturating_sub(usual);
        excess > 0 && excess as u128 * all as u128 > 8 * usual as u128 * done as u128
    }

    /// The most threads for a wave over so many `tokens` and `nodes`. Each keeps a copy of every node's value.
    pub fn wave_members(tokens: usize, nodes: usize) -> usize {
        const COPIES: usize = 1 << 21;
        (tokens / 8).min(COPIES / nodes.max(1)).max(2)
    }

    /// Why pruned LATE would have been faster than states, if it would.
    pub(super) fn excess(&self, spent: Spent) -> Option<Excess> {
        /// Each token that is taken earns this many look-ups, and as many again are lent in advance.
        const LOOKUPS_PER_TOKEN: usize = 24;
        /// So many tokens earn one miss as they are taken, and so many are lent one in advance.
        const TOKENS_PER_MISS: usize = 2;
        const TOKENS_PER_LENT_MISS: usize = 32;
        /// Each free miss comes with this many free look-ups.
        const LOOKUPS_PER_MISS: usize = 4;
        /// A miss counts once more for so many bytes of a set.
        const SET_BYTES_PER_MISS: usize = 1024;

        let Spent { taken, tokens, lookups, misses, set_bytes, cache_bytes } = spent;
        let misses = misses * (1 + set_bytes / SET_BYTES_PER_MISS);
        if cache_bytes > self.cache_bytes {
            Some(Excess::CacheBytes)
        } else if misses
            > self.free_misses + tokens / TOKENS_PER_LENT_MISS + taken / TOKENS_PER_MISS
        {
            Some(Excess::Misses)
        } else if lookups
            > LOOKUPS_PER_MISS * self.free_misses + LOOKUPS_PER_TOKEN * (taken + tokens)
        {
            Some(Excess::Lookups)
        } else {
            None
        }
    }
}
