late::grammar! {
    grammar G;
    context n;
    s -> u8 = "a" { 1 };
}

fn main() {}
