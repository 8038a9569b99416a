late::grammar! {
    grammar Wrong;
    token ALL = { |rest| late::Scanned::Match(rest.text().len()) };
    s = ALL;
}

fn main() {}
