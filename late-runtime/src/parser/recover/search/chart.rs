//! The items of a search, and the order in which they are taken.

use crate::base::Position;
use crate::engine::Resumed;
use crate::parser::recover::costs::Cost;
use crate::parser::recover::lattice::{EdgeId, PlaceId};
use late_grammar::tables::{DottedRule, Symbol};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub(super) struct ItemId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct NodeId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CallId(u32);

/// Where an item is, and what comes next for it.
#[derive(Clone, Copy)]
pub(super) enum Node {
    /// That is still open.
    Place(PlaceId),
    /// A token of the input.
    Read(EdgeId),
    /// A token that is made up: of the `only` terminal, which a guard names, or else of any other.
    Invent {
        place: PlaceId,
        only: Option<Symbol>,
        is_after_gap: bool,
    },
    End,
}

/// The nodes that a place leads to, once they are made.
#[derive(Clone, Default)]
pub(super) struct Exits {
    pub own: Option<NodeId>,
    pub reads: Option<Range<u32>>,
    pub inventions: Option<Range<u32>>,
}

/// Where an item began, and so what its completion advances.
pub(super) enum Call {
    /// The whole input. Its items are [`Item::BEFORE_START`] and [`Item::AFTER_START`].
    Root,
    /// A nonterminal that began before the first place. What it leads to is looked up when needed.
    Past { symbol: Symbol, origin: Position, resumed: Option<Rc<Resumed>> },
    /// A nonterminal that was requested at a node. The lists are linked by [`Item::next`].
    Here { cheapest: ItemId, requests: Option<ItemId>, replies: Option<ItemId> },
}

/// The last thing that an item has consumed.
#[derive(Clone, Copy)]
pub(super) enum Via {
    Nothing,
    Reply(ItemId),
    Read(EdgeId),
    Insert(Symbol),
    Replace(EdgeId, Symbol),
    Delete(EdgeId),
}

#[derive(Clone, Copy)]
pub(super) struct Item {
    pub dotted: DottedRule,
    pub call: CallId,
    pub node: NodeId,
    pub cost: Cost,
    /// The item that it was made from; none, if it was predicted or comes from the past.
    pub from: Option<ItemId>,
    pub via: Via,
    pub next: Option<ItemId>,
}

impl Item {
    pub const BEFORE_START: DottedRule = DottedRule(u32::MAX - 1);
    pub const AFTER_START: DottedRule = DottedRule(u32::MAX - 2);
    /// Stands for every finished rule of a call, since they have the same effect.
    pub const FINISHED: DottedRule = DottedRule(u32::MAX - 3);

    /// An item that is made from no other.
    pub fn new(dotted: DottedRule, call: CallId, node: NodeId, cost: Cost) -> Self {
        Self { dotted, call, node, cost, from: None, via: Via::Nothing, next: None }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Task {
    Take(ItemId),
    /// Try the edits at its place.
    Edit(ItemId),
}

pub(super) struct Chart {
    items: Vec<Item>,
    /// By node, which keeps the look-ups of one completion close together.
    index: Vec<FxHashMap<(DottedRule, CallId), (ItemId, Cost)>>,
    nodes: Vec<Node>,
    /// By place.
    exits: Vec<Exits>,
    calls: Vec<Call>,
    requested: FxHashMap<(Symbol, NodeId), CallId>,
    inherited: FxHashMap<(Symbol, Position), CallId>,
    /// The tasks that cost as much as the last one, and the dearer ones.
    current: (Cost, Vec<Task>),
    later: BTreeMap<Cost, Vec<Task>>,
    /// The bytes that the meter has been told of.
    pub charged: usize,
}

impl Default for Chart {
    fn default() -> Self {
        let (nodes, exits, requested, inherited, current, later, charged) = Default::default();
        let (index, items, calls) = (Vec::new(), Vec::with_capacity(1 << 11), vec![Call::Root]);
        Self { items, index, nodes, exits, calls, requested, inherited, current, later, charged }
    }
}

impl Chart {
    pub const ROOT: CallId = CallId(0);

    pub fn item(&self, id: ItemId) -> &Item {
        &self.items[id.0 as usize]
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id.0 as usize]
    }

    pub fn call(&mut self, id: CallId) -> &mut Call {
        &mut self.calls[id.0 as usize]
    }

    pub fn exits(&mut self, place: PlaceId) -> &mut Exits {
        self.exits.resize(self.exits.len().max(place.0 as usize + 1), Exits::default());
        &mut self.exits[place.0 as usize]
    }

    pub fn add_nodes(&mut self, nodes: impl IntoIterator<Item = Node>) -> Range<u32> {
        let first = self.nodes.len() as u32;
        self.nodes.extend(nodes);
        self.index.resize_with(self.nodes.len(), FxHashMap::default);
        first..self.nodes.len() as u32
    }

    pub fn node_at(&mut self, place: PlaceId) -> NodeId {
        if let Some(node) = self.exits(place).own {
            return node;
        }
        let node = NodeId(self.add_nodes([Node::Place(place)]).start);
        *self.exits(place).own.insert(node)
    }

    /// The call of `symbol` from `origin`, before the first place.
    pub fn inherit(&mut self, symbol: Symbol, origin: Position) -> CallId {
        *self.inherited.entry((symbol, origin)).or_insert_with(|| {
            self.calls.push(Call::Past { symbol, origin, resumed: None });
            CallId(self.calls.len() as u32 - 1)
        })
    }

    /// Notes that `item` requests `symbol`. Returns the call, and whether it is new.
    pub fn request(&mut self, symbol: Symbol, item: ItemId) -> (CallId, bool) {
        let new = CallId(self.calls.len() as u32);
        let call = *self.requested.entry((symbol, self.item(item).node)).or_insert(new);
        if call == new {
            self.calls.push(Call::Here { cheapest: item, requests: None, replies: None });
        }
        if let Call::Here { requests, .. } = &mut self.calls[call.0 as usize] {
            self.items[item.0 as usize].next = requests.replace(item);
        }
        (call, call == new)
    }

    /// Notes that the finished `item` is a reply to its call.
    pub fn reply(&mut self, item: ItemId) {
        let item_call = self.item(item).call;
        if let Call::Here { replies, .. } = &mut self.calls[item_call.0 as usize] {
            self.items[item.0 as usize].next = replies.replace(item);
        }
    }

    /// Adds `item`, unless it is there at no more cost. One that has been taken always is.
    pub fn add(&mut self, item: Item) {
        let new = ItemId(self.items.len() as u32);
        let index = &mut self.index[item.node.0 as usize];
        // Few nodes have more items, and growing would take longer than filling.
        index.reserve(if index.is_empty() { 24 } else { 0 });
        let id = match index.entry((item.dotted, item.call)) {
            Entry::Occupied(known) if known.get().1 <= item.cost => return,
            Entry::Occupied(mut known) => {
                let (id, cost) = known.get_mut();
                (self.items[id.0 as usize], *cost) = (item, item.cost);
                *id
            }
            Entry::Vacant(place) => {
                self.items.push(item);
                place.insert((new, item.cost)).0
            }
        };
        self.schedule(item.cost, Task::Take(id));
    }

    /// Adds an `item` that can be made in no other way.
    pub fn add_unique(&mut self, item: Item) {
        self.items.push(item);
        self.schedule(item.cost, Task::Take(ItemId(self.items.len() as u32 - 1)));
    }

    pub fn schedule(&mut self, cost: Cost, task: Task) {
        debug_assert!(cost >= self.current.0, "cheapest first");
        if cost == self.current.0 {
            self.current.1.push(task);
        } else {
            self.later.entry(cost).or_default().push(task);
        }
    }

    /// The cheapest task, and its cost.
    pub fn next_task(&mut self) -> Option<(Cost, Task)> {
        loop {
            match self.current.1.pop() {
                // An item that has become cheaper has been taken already.
                Some(Task::Take(item)) if self.item(item).cost < self.current.0 => {}
                Some(task) => return Some((self.current.0, task)),
                None => self.current = self.later.pop_first()?,
            }
        }
    }

    /// The bytes that it has come to hold since the last call.
    pub fn newly_held(&mut self) -> usize {
        let held = self.items.len() * (size_of::<Item>() + 48) + self.calls.len() * 48;
        held - std::mem::replace(&mut self.charged, held)
    }
}
