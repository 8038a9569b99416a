//! Which nonterminals lead to prose or to an undefined name, and so cannot be the start.

use crate::bnf::Bnf;
use crate::graph::group;
use crate::tables::Holes;

pub fn tables(bnf: &Bnf) -> Holes {
    let count = if bnf.holes.is_empty() { 0 } else { bnf.nonterminals.len() };
    let mut uses = Vec::new();
    for rule in &bnf.rules {
        uses.extend(rule.rhs.iter().filter(|it| it.index() < count).map(|it| (it.0, rule.lhs)));
    }
    let users = group(count, &uses);
    // Breadth first, so that each gets a hole that is near it.
    let (mut nearest, mut queue, mut descriptions) =
        (vec![Holes::NONE; count], Vec::new(), Vec::new());
    for (rule, hole) in &bnf.holes {
        if nearest[rule.index()] == Holes::NONE {
            nearest[rule.index()] = descriptions.len() as u32;
            descriptions.push(hole.description.bytes());
            queue.push(*rule);
        }
    }
    let mut next = 0;
    while let Some(&used) = queue.get(next) {
        for &user in users.get(used.index()) {
            if nearest[user.index()] == Holes::NONE {
                nearest[user.index()] = nearest[used.index()];
                queue.push(user);
            }
        }
        next += 1;
    }
    Holes { nearest: nearest.into(), descriptions: descriptions.into_iter().collect() }
}
