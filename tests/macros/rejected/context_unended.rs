late::grammar! {
    grammar G;
    context n: &u8
    s -> u8 = "a" { *n };
}

fn main() {}
