//! Trees for `serde`.

use super::{Node, Shown, Tree};
use serde::ser::{Serialize, SerializeSeq, SerializeStruct, Serializer};
use std::borrow::Cow;

/// A flat list, since serializers recurse on nested values and a tree may have any depth: each node in
/// pre-order, and each stray text in its place.
///
/// An entry has `kind` (`rule`, `token`, `missing` or `stray`), `parent` (an index into the list),
/// `symbol`, `span` (bytes, as `[start, end]`) and `text`. The root has no parent, a stray no symbol, and
/// a rule no text.
impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

/// As a [`Tree`] with this root.
impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let len = self.walk_with_strays().filter(|it| !matches!(it, Shown::Leave(_))).count();
        let (mut list, mut open, mut index) = (serializer.serialize_seq(Some(len))?, Vec::new(), 0);
        for shown in self.walk_with_strays() {
            let parent = open.last().copied();
            let (kind, symbol, span, text) = match shown {
                Shown::Leave(_) => {
                    open.pop();
                    continue;
                }
                Shown::Stray(stray) => ("stray", None, stray.span(), Some(stray.text())),
                Shown::Enter(node) => {
                    open.push(index);
                    let token = if node.is_missing() { "missing" } else { "token" };
                    let text = node.is_token().then(|| node.text().into());
                    (text.as_ref().map_or("rule", |_| token), Some(node.name()), node.span(), text)
                }
            };
            let span = [span.start, span.end];
            list.serialize_element(&Entry { kind, parent, symbol, span, text })?;
            index += 1;
        }
        list.end()
    }
}

struct Entry<'a> {
    kind: &'a str,
    parent: Option<usize>,
    symbol: Option<&'a str>,
    span: [usize; 2],
    text: Option<Cow<'a, str>>,
}

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Node", 5)?;
        fields.serialize_field("kind", self.kind)?;
        fields.serialize_field("parent", &self.parent)?;
        fields.serialize_field("symbol", &self.symbol)?;
        fields.serialize_field("span", &self.span)?;
        fields.serialize_field("text", &self.text.as_deref())?;
        fields.end()
    }
}
