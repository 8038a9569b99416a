late::grammar! {
    grammar G;
    ambiguity none;
    s = #[prefer] "if" s | "if" s "else" s | "go";
}

fn main() {}
