//! From a text straight to what its actions read, for as long as `lr` can take it. No tokens are kept.
//!
//! So no other engine can take over, and no error can be described. A text for which either is needed is
//! parsed again in the ordinary way.

use crate::base::{Limited, Limits, Meter, Position, meter};
use crate::engine::{Auto, Evidence, Job, Purpose, Sprint, Tuning};
use crate::input::{Cursor, Laps, Lexer, TokenList};
use crate::tree::{Pen, Plan, Reductions, Scribe, Written};
use late_grammar::tables::{Symbol, Tables};

/// The reductions of `text` as a `start`, if `lr` accepts it within the default limits.
#[inline]
pub(crate) fn direct<'t>(
    tables: &Tables,
    start: Symbol,
    tuning: &Tuning,
    plans: &[Plan<'_>],
    text: &'t str,
) -> Option<Reductions<'t>> {
    meter::index(text.len()).ok().filter(|_| Laps::suit(tables))?;
    // One lap is too short for any limit, so a small text is spared an engine, a meter and a lexer.
    if text.len() <= tuning.unguided_bytes
        && let Some(words) = Sprint::alone(tables, start, |parser| {
            Scribe::briefly(plans, |pen| {
                let (outcome, written) = lap(tables, text, parser, &mut Laps::new(0, tuning), pen);
                (outcome == Lap::Accepted).then_some(written)
            })
        })
    {
        return Some(Reductions::of_words(text, words));
    }
    let job = Job { purpose: Purpose::Values, start, tuning: *tuning, ..Job::default() };
    let scribe = in_laps(tables, text, &mut Auto::for_values(tables, job)?, plans).ok()??;
    Some(Reductions::of_scribe(text, scribe))
}

/// How a lap has ended.
#[derive(PartialEq, Eq)]
enum Lap {
    /// Another can follow.
    Over,
    /// The next token, or the end, needs the ordinary way.
    Blocked,
    Accepted,
}

#[inline(always)]
fn lap(
    tables: &Tables,
    text: &str,
    mut parser: Sprint<'_>,
    laps: &mut Laps,
    mut pen: Pen<'_>,
) -> (Lap, Written) {
    let goes_on = laps.run(
        tables,
        text,
        #[inline(always)]
        |class, span| {
            pen.expect(Some(span));
            parser.push(class, &mut pen)
        },
    );
    pen.expect(None);
    let outcome = match goes_on {
        true => Lap::Over,
        false if laps.offset == text.len() && parser.finish(&mut pen) => Lap::Accepted,
        false => Lap::Blocked,
    };
    (outcome, pen.written)
}

/// Takes `text` in laps, and in the ordinary way between them. `None` if it is rejected.
#[inline(never)]
fn in_laps<'a>(
    tables: &Tables,
    text: &str,
    auto: &mut Auto,
    plans: &'a [Plan<'a>],
) -> Limited<Option<Scribe<'a>>> {
    let (meter, cursor) = (&mut Meter::start(&Limits::default(), 0)?, &mut Cursor::default());
    let (mut laps, mut scribe) = (Laps::new(0, &auto.job().tuning), Scribe::new(plans));
    // The tokens that the scribe has not seen, a hard one or those of a conflict, and where they begin.
    let (list, mut seen) = (&mut TokenList::default(), (Position::FIRST, 0));
    let mut peak = meter::Peak::default();
    loop {
        let (start, mut outcome) = (laps.offset, Lap::Blocked);
        let settled = auto.sprint(tables).map(|(_, log)| log);
        if let Some(log) = settled {
            scribe.transcribe(tables, seen, log.reductions.drain(..), &list.spans);
            list.truncate(0);
            outcome = next_lap(tables, text, auto, &mut laps, &mut scribe);
            seen = auto.sprint_place();
        }
        auto.settle_sprint(meter)?;
        meter.spend(laps.offset - start, peak.rise_to(scribe.bytes()))?;
        match outcome {
            Lap::Over => {}
            Lap::Accepted => return Ok(Some(scribe)),
            Lap::Blocked if laps.offset == text.len() => break,
            Lap::Blocked => {
                cursor.offset = laps.offset;
                let guide = Some(&mut *auto);
                if !(Lexer { tables, text, is_whole: true, list, guide, meter }).pass_one(cursor)? {
                    return Ok(None);
                }
                laps = Laps::new(cursor.offset, &auto.job().tuning);
            }
        }
    }
    let is_whole = auto.finish(tables, &[], meter)?;
    if is_whole && let Evidence::Reductions(reductions) = auto.take_evidence() {
        scribe.transcribe(tables, seen, reductions, &list.spans);
    }
    Ok(is_whole.then_some(scribe))
}

/// A function of its own, so that the loop has the registers to itself.
#[inline(never)]
fn next_lap(
    tables: &Tables,
    text: &str,
    auto: &mut Auto,
    laps: &mut Laps,
    scribe: &mut Scribe<'_>,
) -> Lap {
    // Two words for a byte are seldom too few, and then only cost one token in the ordinary way.
    let pen = scribe.pen(auto.sprint_place().1, 2 * laps.reach(text) + 16);
    let Some((parser, _)) = auto.sprint(tables) else { return Lap::Blocked };
    let (outcome, written) = lap(tables, text, parser, laps, pen);
    scribe.written = written;
    outcome
}
