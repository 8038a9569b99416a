late::grammar! {
    grammar G;
    s -> u8 = "a" { 1 } | #[broken] "b" { 0 };
}

fn main() {}
