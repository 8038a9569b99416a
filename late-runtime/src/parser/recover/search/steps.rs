//! What a search does with one item.

use super::Search;
use super::chart::{Call, Chart, Item, ItemId, Node, NodeId, Task, Via};
use crate::base::Limited;
use crate::engine::{Lookahead, Resumed};
use crate::parser::recover::costs::Cost;
use crate::parser::recover::lattice::{Edge, Lattice, PlaceId};
use late_grammar::tables::{Class, DottedRule, Flags, Outlook, Symbol};
use std::ops::Range;
use std::rc::Rc;

impl<'r> Search<'_, '_, 'r> {
    /// Adds the items that the tokens before the first place have left open.
    pub(super) fn begin(&mut self) -> Limited<()> {
        let node = self.chart.node_at(Lattice::FIRST);
        let first = Item::new(Item::BEFORE_START, Chart::ROOT, node, Cost::default());
        match self.past.latest(self.tables, self.meter)? {
            Some(resumed) => self.resume(&resumed, first),
            None => self.chart.add(first),
        }
        Ok(())
    }

    /// Adds the items of `resumed`, each made as `like` is.
    fn resume(&mut self, resumed: &Resumed, like: Item) {
        let (tables, lookahead) = (self.tables, self.lookahead(like.node));
        for open in &resumed.items {
            if self.survives(open.item, lookahead) {
                let lhs = tables.lhs(open.item);
                let call = self.chart.inherit(lhs, open.origin);
                self.add(Item { dotted: open.item, call, ..like }, lookahead);
            } else {
                self.steps += 1;
            }
        }
        if resumed.is_whole {
            self.chart.add(Item { dotted: Item::AFTER_START, call: Chart::ROOT, ..like });
        }
    }

    #[inline]
    fn lookahead(&self, node: NodeId) -> Lookahead<'r> {
        let tables = self.tables;
        match self.chart.node(node) {
            Node::Read(edge) => Lookahead::of(tables, self.lattice.edge(edge).piece.class),
            Node::Invent { only: Some(terminal), is_after_gap, .. } => {
                let class = tables.class_of(terminal);
                Lookahead::of(tables, if is_after_gap { tables.after_gap(class) } else { class })
            }
            Node::Invent { is_after_gap, .. } => Lookahead::any(Outlook::new(0, is_after_gap)),
            Node::Place(_) | Node::End => Lookahead::any(Outlook::PLAIN),
        }
    }

    /// Whether an item with the rule `dotted` could lead anywhere before the next token.
    #[inline]
    fn survives(&self, dotted: DottedRule, lookahead: Lookahead<'_>) -> bool {
        let tables = self.tables;
        let Some(&info) = tables.dotted.get(dotted.index()) else { return true };
        if info.advanced == DottedRule::NONE {
            lookahead.can_follow(info.symbol)
        } else if tables.is_terminal(info.symbol) {
            lookahead.can_be(info.symbol)
        } else {
            lookahead.can_begin(info.symbol) || tables.is(info.symbol, Flags::NULLABLE)
        }
    }

    /// Adds `item`, which is at a node with this `lookahead`, if it is of any use there.
    #[inline]
    fn add(&mut self, mut item: Item, lookahead: Lookahead<'_>) {
        self.steps += 1;
        if self.survives(item.dotted, lookahead) && self.allows(item.cost) {
            if self.tables.dotted.get(item.dotted.index()).is_some()
                && self.tables.is_finished(item.dotted)
                && !matches!(self.chart.node(item.node), Node::Place(_))
            {
                item.dotted = Item::FINISHED;
            }
            self.chart.add(item);
        }
    }

    /// The item `id` at `node`, once it has consumed what `via` says.
    fn moved(&self, id: ItemId, node: NodeId, via: Via, cost: Cost) -> Item {
        Item { node, cost, from: Some(id), via, next: None, ..*self.chart.item(id) }
    }

    /// The same, with its dot one step on.
    fn advanced(&self, id: ItemId, node: NodeId, via: Via, cost: Cost) -> Item {
        let item = self.moved(id, node, via, cost);
        let info = self.tables.dotted.get(item.dotted.index());
        Item { dotted: info.map_or(Item::AFTER_START, |it| it.advanced), ..item }
    }

    pub(super) fn take(&mut self, id: ItemId, cost: Cost) -> Limited<()> {
        let Item { dotted, node, .. } = *self.chart.item(id);
        let symbol = match (self.chart.node(node), dotted) {
            (Node::Place(place), _) => return self.arrive(id, place, cost),
            (Node::End, Item::AFTER_START) => {
                self.accepted = (cost.edits() > 0 || self.bounds.may_be_whole).then_some(id);
                return Ok(());
            }
            (_, Item::AFTER_START) => return Ok(()),
            (_, Item::FINISHED) => return self.complete(id, cost),
            (_, Item::BEFORE_START) => self.past.start(),
            _ => self.tables.dotted[dotted.index()].symbol,
        };
        let lookahead = self.lookahead(node);
        if lookahead.outlook.is_after_gap() && self.is_barred(id, lookahead.outlook) {
            if self.tables.can_be_empty(symbol, lookahead.outlook) {
                self.add(self.advanced(id, node, Via::Nothing, cost), lookahead);
            }
        } else if self.tables.is_terminal(symbol) {
            self.scan(id, symbol, cost)?;
        } else {
            self.predict(id, symbol, cost, lookahead);
        }
        Ok(())
    }

    /// Whether the item `id` waits in a gap of a tight rule.
    fn is_barred(&mut self, id: ItemId, outlook: Outlook) -> bool {
        let Item { dotted, call, node, .. } = *self.chart.item(id);
        let began_here = match *self.chart.call(call) {
            Call::Root => true,
            Call::Past { .. } => false,
            Call::Here { cheapest, .. } => self.chart.item(cheapest).node == node,
        };
        !began_here && !self.tables.can_go_on(dotted, outlook)
    }

    /// Moves an item at `place` to the nodes that need no edit, and leaves the others for later.
    fn arrive(&mut self, id: ItemId, place: PlaceId, cost: Cost) -> Limited<()> {
        if matches!(self.chart.item(id).via, Via::Read(_)) {
            self.note_reach(id, place);
        }
        for node in self.reads(place)?.map(NodeId) {
            let is_odd = |edge: &Edge| !edge.piece.is_whole && !edge.is_original;
            let cost = match self.chart.node(node) {
                Node::Read(edge) if is_odd(self.lattice.edge(edge)) => cost + Cost::ODD_READING,
                _ => cost,
            };
            self.add(self.moved(id, node, Via::Nothing, cost), self.lookahead(node));
        }
        let place = self.lattice.place(place);
        let cost = cost + Cost::of_edit(place.ordinal);
        if self.allows(cost) && !place.spot.is_inside {
            self.chart.schedule(cost, Task::Edit(id));
        }
        Ok(())
    }

    fn reads(&mut self, place: PlaceId) -> Limited<Range<u32>> {
        if let Some(known) = &self.chart.exits(place).reads {
            return Ok(known.clone());
        }
        let started = self.meter.steps();
        let (edges, may_end) = self.lattice.onward(place, self.meter)?;
        let is_token = |class: Class| !self.tables.classes.get(class.index()).is_empty();
        let tokens = edges.filter(|&edge| is_token(self.lattice.edge(edge).piece.class));
        let nodes =
            self.chart.add_nodes(tokens.map(Node::Read).chain(may_end.then_some(Node::End)));
        // A pattern may have read far ahead.
        self.steps += 16 + (self.meter.steps() - started) / 4;
        Ok(self.chart.exits(place).reads.insert(nodes).clone())
    }

    /// Tries each edit at the place of the item `id`. The `cost` has one more edit than the item's.
    pub(super) fn edit(&mut self, id: ItemId, cost: Cost) -> Limited<()> {
        let Some(place) = self.place_of(id) else { return Ok(()) };
        for node in self.inventions(place)?.map(NodeId) {
            self.add(self.moved(id, node, Via::Nothing, cost), self.lookahead(node));
        }
        for edge in self.lattice.onward(place, self.meter)?.0 {
            let Edge { piece, dropped, .. } = self.lattice.edge(edge);
            if self.may_drop(self.lattice.edge(edge)) {
                let (cost, node) =
                    (cost + self.penalties.delete(piece), self.chart.node_at(*dropped));
                self.add_arrival(self.moved(id, node, Via::Delete(edge), cost), *dropped)?;
            }
        }
        Ok(())
    }

    /// Whether `edge` may be deleted or replaced. The body of a string is no token where no string is.
    fn may_drop(&self, Edge { piece, is_original, .. }: &Edge) -> bool {
        let is_token = !self.tables.classes.get(piece.class.index()).is_empty();
        piece.is_whole || !is_token || *is_original && !piece.taken.is_inside
    }

    fn inventions(&mut self, place: PlaceId) -> Limited<Range<u32>> {
        if let Some(known) = &self.chart.exits(place).inventions {
            return Ok(known.clone());
        }
        let tables = self.tables;
        let edges = self.lattice.onward(place, self.meter)?.0;
        let replaced = edges.map(|it| tables.outlook(self.lattice.edge(it).piece.class));
        let mut gaps: Vec<_> = replaced.map(Outlook::is_after_gap).collect();
        gaps.push(self.lattice.place(place).spot.has_gap);
        gaps.sort_unstable();
        gaps.dedup();
        let terminals = (tables.nonterminals..tables.symbols()).map(Symbol);
        let guarded =
            terminals.take_while(|_| tables.has_guards()).filter(|&it| self.is_guarded(it));
        let choices: Vec<_> = guarded.map(Some).chain([None]).collect();
        let nodes = self.chart.add_nodes(gaps.into_iter().flat_map(|is_after_gap| {
            choices.iter().map(move |&only| Node::Invent { place, only, is_after_gap })
        }));
        Ok(self.chart.exits(place).inventions.insert(nodes).clone())
    }

    fn is_guarded(&self, terminal: Symbol) -> bool {
        self.tables.outlook(self.tables.class_of(terminal)).case() != 0
    }

    /// Adds an `item` that an edit has brought to `place`, unless it needs another that it cannot have.
    fn add_arrival(&mut self, item: Item, place: PlaceId) -> Limited<()> {
        let mut reads = self.reads(place)?.map(NodeId);
        self.steps += 1;
        if item.cost.edits() < self.bounds.edits
            || reads.any(|node| self.survives(item.dotted, self.lookahead(node)))
        {
            self.chart.add(item);
        }
        Ok(())
    }

    fn scan(&mut self, id: ItemId, terminal: Symbol, cost: Cost) -> Limited<()> {
        match self.chart.node(self.chart.item(id).node) {
            // Without an edit, the text can only be cut as the guided lexer cut it.
            Node::Read(edge) if cost.edits() > 0 || self.lattice.edge(edge).is_original => {
                let node = self.chart.node_at(self.lattice.edge(edge).taken);
                self.steps += 1;
                self.chart.add(self.advanced(id, node, Via::Read(edge), cost));
            }
            Node::Invent { place, only, is_after_gap }
                if only.is_some() || !self.is_guarded(terminal) =>
            {
                if is_after_gap == self.lattice.place(place).spot.has_gap {
                    let cost = cost + self.penalties.insert(terminal);
                    self.invent(id, terminal, Via::Insert(terminal), place, cost)?;
                }
                for edge in self.lattice.onward(place, self.meter)?.0 {
                    let Edge { piece, dropped, .. } = self.lattice.edge(edge);
                    if self.may_drop(self.lattice.edge(edge))
                        && is_after_gap == self.tables.outlook(piece.class).is_after_gap()
                    {
                        let cost = cost + self.penalties.replace(piece, terminal);
                        self.invent(id, terminal, Via::Replace(edge, terminal), *dropped, cost)?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn invent(
        &mut self,
        id: ItemId,
        terminal: Symbol,
        via: Via,
        place: PlaceId,
        cost: Cost,
    ) -> Limited<()> {
        let place = self.lattice.after_inventing(place, terminal);
        let node = self.chart.node_at(place);
        self.add_arrival(self.advanced(id, node, via, cost), place)
    }

    fn predict(&mut self, id: ItemId, symbol: Symbol, cost: Cost, lookahead: Lookahead<'_>) {
        let (tables, node) = (self.tables, self.chart.item(id).node);
        let (call, is_new) = self.chart.request(symbol, id);
        for rule in tables.rules_of(symbol).take_while(|_| is_new) {
            let info = tables.rules[rule.index()];
            let item = Item::new(info.first, call, node, cost);
            self.steps += 1;
            if info.len > 0 && self.survives(info.first, lookahead) {
                self.chart.add_unique(item);
            } else if info.len == 0 && tables.can_be_empty(symbol, lookahead.outlook) {
                self.add(item, lookahead);
            }
        }
        let Call::Here { cheapest, replies: mut next, .. } = *self.chart.call(call) else { return };
        while let Some(reply) = next {
            self.join(id, reply, cheapest, self.lookahead(self.chart.item(reply).node));
            next = self.chart.item(reply).next;
        }
    }

    fn complete(&mut self, id: ItemId, cost: Cost) -> Limited<()> {
        let Item { call, node, .. } = *self.chart.item(id);
        self.chart.reply(id);
        match self.chart.call(call) {
            Call::Root => {}
            Call::Past { symbol, origin, resumed } => {
                let known = match resumed.take() {
                    Some(known) => known,
                    None => {
                        Rc::new(self.past.resumed(self.tables, *symbol, *origin, self.meter)?)
                    }
                };
                *resumed = Some(Rc::clone(&known));
                self.resume(&known, self.moved(id, node, Via::Nothing, cost));
            }
            &mut Call::Here { cheapest, requests: mut next, .. } => {
                let lookahead = self.lookahead(node);
                while let Some(request) = next {
                    self.join(request, id, cheapest, lookahead);
                    next = self.chart.item(request).next;
                }
            }
        }
        Ok(())
    }

    /// Advances `request` by `reply`, whose own cost includes that of the `cheapest` request.
    #[inline]
    fn join(&mut self, request: ItemId, reply: ItemId, cheapest: ItemId, lookahead: Lookahead<'_>) {
        let Item { node, cost, .. } = *self.chart.item(reply);
        let cost = self.chart.item(request).cost + cost.since(self.chart.item(cheapest).cost);
        self.add(self.advanced(request, node, Via::Reply(reply), cost), lookahead);
    }
}
