//! All but the parser, to subtract from the sizes of the others.

fn main() {
    small::measure(std::hint::black_box(|text| Err(text.to_string())));
}
