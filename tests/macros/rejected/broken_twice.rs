late::grammar! {
    grammar G;
    s -> u8 = "a" { 1 } | #[broken] { 0 } | #[broken] { 2 };
}

fn main() {}
