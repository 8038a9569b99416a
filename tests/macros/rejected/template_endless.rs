late::grammar! {
    grammar G;
    s -> usize = w<"x">;
    w<T> -> usize = n:w<(T T)> { n + 1 } | T { 0 };
}

fn main() {
    let _ = G::parse("x");
}
