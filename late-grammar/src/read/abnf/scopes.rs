//! Which rule a name means, where a grammar has several files.
//!
//! A file's own rule always wins, so that no import changes what another file says. Only a name that a
//! file lacks, or gives as prose, is looked for in the others.

use super::prose::Prose;
use super::syntax::Rule;
use crate::diagnostic::{Diagnostic, Lint};
use rustc_hash::{FxHashMap, FxHashSet};

/// The grammar's own file.
pub const GRAMMAR: usize = 0;

/// A rule that defines a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Id {
    pub file: usize,
    pub index: usize,
}

/// The rules of one file.
pub struct Scope<'a> {
    /// The file's name without its extension.
    pub stem: &'a str,
    pub rules: Vec<Rule<'a>>,
    /// By key: the rule that defines it.
    defined: FxHashMap<String, usize>,
    /// The keys that its prose refers to. A rule of its own with such a name is another thing, as HTTP's
    /// `Host` is beside `<host, see [URI]>`.
    foreign: FxHashSet<String>,
}

fn key(name: &str) -> String {
    name.to_ascii_lowercase()
}

impl<'a> Scope<'a> {
    pub fn new(stem: &'a str, rules: Vec<Rule<'a>>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut defined = FxHashMap::default();
        for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| !rule.extends) {
            let name = &rule.definition.name;
            let chosen = defined.entry(key(&name.text)).or_insert(index);
            let first = &rules[*chosen];
            // Where RFCs are pasted together, one has the rule that another gives as prose.
            if *chosen == index || rule.is_prose() {
                continue;
            } else if first.is_prose() {
                *chosen = index;
                continue;
            }
            let message = format!("`{}` is defined twice", name.text);
            let found = match first.words == rule.words {
                true => Diagnostic::warning(Lint::Repeated, name.span, message + ", alike"),
                false => Diagnostic::error(name.span, message)
                    .with_help("to add alternatives, write `=/`"),
            };
            let other = Some((first.definition.name.span, "first defined here"));
            diagnostics.push(Diagnostic { other, ..found });
        }
        let prose = rules.iter().flat_map(Rule::prose).filter(|it| !it.is_bare());
        let foreign = prose.filter_map(Prose::rule).map(key).collect();
        Self { stem, rules, defined, foreign }
    }
}

/// The grammar's file, then its imports, and last the core rules.
pub struct Scopes<'a> {
    pub files: Vec<Scope<'a>>,
    /// For each rule with prose that another file has in full: that file's.
    suppliers: FxHashMap<Id, Id>,
}

impl<'a> Scopes<'a> {
    pub fn new(files: Vec<Scope<'a>>) -> Self {
        let mut scopes = Self { files, suppliers: FxHashMap::default() };
        // Prose stands in for prose only from a later file, whose own supplier is then known.
        for file in (0..scopes.core()).rev() {
            for index in Vec::from_iter(scopes.files[file].defined.values().copied()) {
                let id = Id { file, index };
                if let Some(supplier) = scopes.supplier(id) {
                    scopes.suppliers.insert(id, scopes.supplied(supplier));
                }
            }
        }
        scopes
    }

    /// The file of the core rules.
    pub fn core(&self) -> usize {
        self.files.len() - 1
    }

    pub fn rule(&self, id: Id) -> &Rule<'a> {
        &self.files[id.file].rules[id.index]
    }

    pub fn name(&self, id: Id) -> &str {
        &self.rule(id).definition.name.text
    }

    /// Makes `id`, which extends a name that nothing defines, its definition.
    pub fn adopt(&mut self, id: Id) {
        let key = key(self.name(id));
        self.files[id.file].defined.insert(key, id.index);
    }

    /// The rule that `name` means in `file`.
    pub fn resolve(&self, file: usize, name: &str) -> Option<Id> {
        // A grammar that overrides `CR` means that for `CRLF` too.
        let overriding = || self.own(GRAMMAR, name).filter(|_| file == self.core());
        let rank = |&id: &Id| {
            (self.name(id) != name, id.file != self.core(), self.rule(id).has_prose(), id.file)
        };
        let own = overriding().or_else(|| self.own(file, name));
        own.or_else(|| self.elsewhere(file, name).min_by_key(rank)).map(|id| self.supplied(id))
    }

    /// The rule that `prose`, in the rule `user`, refers to.
    pub fn referred(&self, user: Id, prose: Prose) -> Option<Id> {
        let name = prose.rule()?;
        let is_same = |id: &Id| {
            !self.files[id.file].foreign.contains(&key(name)) || self.rule(*id).has_prose()
        };
        let own = self.own(user.file, name).filter(|&id| prose.is_bare() && self.name(id) == name);
        let others =
            || self.likeliest(self.elsewhere(user.file, name).filter(is_same), name, prose);
        let found = own.filter(|&id| id != user).or_else(others);
        found.map(|id| self.supplied(id)).filter(|&id| id != user)
    }

    fn own(&self, file: usize, name: &str) -> Option<Id> {
        self.files[file].defined.get(&key(name)).map(|&index| Id { file, index })
    }

    fn elsewhere(&self, file: usize, name: &str) -> impl Iterator<Item = Id> {
        (0..self.files.len()).filter(move |&it| it != file).filter_map(move |it| self.own(it, name))
    }

    fn supplied(&self, id: Id) -> Id {
        self.suppliers.get(&id).copied().unwrap_or(id)
    }

    /// The rule of the same name that takes the place of `id`, if that has prose.
    fn supplier(&self, id: Id) -> Option<Id> {
        let (name, prose) = (self.name(id), self.rule(id).prose().next()?);
        let refers_on = self.referred(id, prose).is_some_and(|it| key(self.name(it)) != key(name));
        let helps = |it: &Id| !self.rule(*it).has_prose() || it.file > id.file && !refers_on;
        self.likeliest(self.elsewhere(id.file, name).filter(helps), name, prose)
    }

    /// Which of the `rules` called `name` is meant by `prose`.
    fn likeliest(&self, rules: impl Iterator<Item = Id>, name: &str, prose: Prose) -> Option<Id> {
        // `char = <any character>` is not the core rule `CHAR`.
        let may_be_meant = |&id: &Id| {
            id.file != self.core() || prose.cites_core() || prose.rule() == Some(self.name(id))
        };
        rules.filter(may_be_meant).min_by_key(|&id| {
            let is_cited = prose.cites(self.files[id.file].stem);
            let has_prose = self.rule(id).has_prose();
            (!is_cited, has_prose, self.name(id) != name, id.file == GRAMMAR, id.file)
        })
    }
}
