late::grammar! {
    grammar G;
    import "broken.late";
    t = s;
}

fn main() {}
