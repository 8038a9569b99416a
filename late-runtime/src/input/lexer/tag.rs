//! Finds the part of an opener that its closer repeats: the *tag*.

use crate::base::{Limited, Meter};
use late_grammar::tables::{BlockEnding, Lists, TAG, TagStep};
use std::ops::Range;

/// What closes a block that began with `opener`.
pub(crate) fn closer_for(ending: &BlockEnding, opener: &str, meter: &mut Meter) -> Limited<String> {
    Ok(match ending {
        BlockEnding::Closer { text, tagger, .. } if tagger.count() > 0 => {
            text.replace(TAG, opener.get(find(tagger, opener.as_bytes(), meter)?).unwrap_or(""))
        }
        BlockEnding::Closer { text, .. } | BlockEnding::Nested { closer: text, .. } => {
            text.to_string()
        }
        BlockEnding::Function(_) => String::new(),
    })
}

/// Follows every way through `tagger` at once, as Pike's machine does, and returns the tag of the
/// preferred way that takes the whole of `opener`.
fn find(tagger: &Lists<TagStep>, opener: &[u8], meter: &mut Meter) -> Limited<Range<usize>> {
    // By state: the last offset at which it was reached. A later way there is less preferred.
    let mut reached = vec![usize::MAX; tagger.count()];
    // The ways that have taken the bytes so far, and those that take the next, the preferred last.
    let (mut ways, mut next) = (vec![(tagger.count() - 1, 0..0)], Vec::new());
    for at in 0..=opener.len() {
        while let Some((state, tag)) = ways.pop() {
            if std::mem::replace(&mut reached[state], at) == at {
                continue;
            }
            let steps = tagger.get(state);
            meter.work(steps.len())?;
            for &TagStep { kind, bytes: [first, last], target } in steps.iter().rev() {
                let target = target as usize;
                match (kind, opener.get(at)) {
                    (TagStep::BYTE, Some(byte)) if (first..=last).contains(byte) => {
                        next.push((target, tag.clone()));
                    }
                    (TagStep::EMPTY, _) => ways.push((target, tag.clone())),
                    (TagStep::BEGIN, _) => ways.push((target, at..at)),
                    (TagStep::END, _) => ways.push((target, tag.start..at)),
                    (TagStep::MATCH, None) => return Ok(tag),
                    _ => {}
                }
            }
        }
        ways.extend(next.drain(..).rev());
    }
    Ok(0..0)
}
