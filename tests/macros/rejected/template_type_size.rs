late::grammar! {
    grammar G;
    s = d<d<d<d<d<d<d<d<"x">>>>>>>>;
    d<T> -> (T, T, T, T, T, T, T, T) = t:T { (t, t, t, t, t, t, t, t) };
}

fn main() {}
