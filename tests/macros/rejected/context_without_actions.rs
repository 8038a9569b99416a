late::grammar! {
    grammar G;
    context n: &u8;
    s = "a";
}

fn main() {}
