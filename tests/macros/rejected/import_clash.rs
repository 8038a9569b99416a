late::grammar! {
    grammar G;
    import "../grammars/vector.late";
    decimal = "0";
}

fn main() {}
