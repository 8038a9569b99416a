fn length(text: &str) -> usize {
    text.len()
}

late::grammar! {
    grammar Wrong;
    token ALL = from "a" by { length };
    s = ALL;
}

fn main() {}
