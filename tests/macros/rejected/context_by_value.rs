late::grammar! {
    grammar G;
    context names: Vec<String>;
    s -> u8 = "a" { 1 };
}

fn main() {}
