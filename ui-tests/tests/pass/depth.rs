//! A value at the default depth limit can be dropped by a debug build, on a stack of 2 MiB.

#[derive(relparse::Ast)]
#[expect(dead_code)]
enum Value {
    Leaf,
    Object(Vec<(String, Option<std::rc::Rc<Self>>)>),
}

relparse::grammar! {
    struct G;
    pub value: Value = "." => Leaf | "{" (key:"k" value?)* "}" => Object;
}

fn main() {
    let parse = |depth| G::new().parse(&("{k".repeat(depth) + "." + &"}".repeat(depth))).map(drop);
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(move || [2_500, 2_501].map(parse));
    let [deepest, deeper] = thread.unwrap().join().unwrap();
    assert!(deepest.is_ok() && deeper.unwrap_err().kind() == relparse::ErrorKind::Limit);
}
