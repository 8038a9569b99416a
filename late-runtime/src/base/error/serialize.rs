//! Errors and edits for `serde`. Each field is named after its accessor, and a span is `[start, end]`.

use super::{Edit, Error, Location};
use serde::ser::{Serialize, SerializeStruct, Serializer};
use std::ops::Range;

fn pair(span: Range<usize>) -> [usize; 2] {
    [span.start, span.end]
}

impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Error", 10)?;
        fields.serialize_field("kind", self.kind().name())?;
        fields.serialize_field("message", self.message())?;
        fields.serialize_field("position", &self.position())?;
        fields.serialize_field("span", &self.span().map(pair))?;
        fields.serialize_field("found", &self.found())?;
        fields.serialize_field("expected", self.expected())?;
        fields.serialize_field("expects_end", &self.expects_end())?;
        fields.serialize_field("opener", &self.opener().map(pair))?;
        fields.serialize_field("help", &self.help())?;
        fields.serialize_field("edits", self.edits())?;
        fields.end()
    }
}

impl Serialize for Edit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Edit", 4)?;
        fields.serialize_field("kind", &self.kind().to_string())?;
        fields.serialize_field("position", &self.position())?;
        fields.serialize_field("span", &pair(self.span()))?;
        fields.serialize_field("terminal", &self.name())?;
        fields.end()
    }
}

impl Serialize for Location {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Position", 4)?;
        fields.serialize_field("token", &self.token())?;
        fields.serialize_field("offset", &self.offset())?;
        fields.serialize_field("line", &self.line())?;
        fields.serialize_field("column", &self.column())?;
        fields.end()
    }
}
