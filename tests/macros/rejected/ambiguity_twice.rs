late::grammar! {
    grammar G;
    ambiguity first;
    ambiguity none;
    s = "a";
}

fn main() {}
