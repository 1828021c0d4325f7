//! Many threads that each do very little at a time.

use std::hint::black_box;

use crate::measure::{medians, seconds};
use crate::report::{figure, heading, row, time};

relparse::grammar! { struct G; pub list = "(" list* ")"; }

const THREADS: usize = 16;
const CALLS: usize = 320_000;

pub fn table() {
    heading("Sixteen threads", &["Work", "On one thread", "Shared out, over that"]);
    let prefix = G::new().empty_prefix().feed(GTerminal::LeftParen).unwrap();
    compare("Parsing six tokens", &|| G::new().recognize(black_box("(()())")).unwrap());
    compare("Feeding one `Prefix`", &|| drop(prefix.feed(GTerminal::LeftParen).unwrap()));
}

fn compare(name: &str, call: &(dyn Fn() + Sync)) {
    let on = |threads: usize| {
        seconds(|| {
            std::thread::scope(|scope| {
                for _ in 0..threads {
                    _ = scope.spawn(|| (0..CALLS / threads).for_each(|_| call()));
                }
            })
        })
    };
    let [alone, shared] = medians(7, [&mut || on(1), &mut || on(THREADS)]);
    row(name, [time(alone / CALLS as f64), format!("{}×", figure(shared / alone))]);
}
