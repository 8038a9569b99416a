#![deny(deprecated)]

late::grammar! {
    grammar Amount;

    skip r"[ \t]+";
    token NUMBER = r"[0-9]+";

    amount -> f64
        = a:amount "+" b:amount { a + b }
        | a:amount "/" b:amount { a / b }
        | digits:NUMBER         {? digits.parse() }
        ;
}

fn main() {}
