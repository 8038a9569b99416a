late::grammar! {
    grammar G;
    ambiguity none;
    token TEXT = from r"[0-9]+H" by { |_| late::Scanned::NoMatch };
    s = TEXT* | TEXT;
}

fn main() {}
