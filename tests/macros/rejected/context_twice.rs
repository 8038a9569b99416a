late::grammar! {
    grammar G;
    context n: &u8;
    context n: &u16;
    s -> u8 = "a" { *n };
}

fn main() {}
