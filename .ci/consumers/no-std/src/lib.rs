//! If anything here linked `std`, its panic handler would clash with this one.
#![no_std]

extern crate alloc;

use alloc::boxed::Box;

#[derive(relparse::Ast)]
pub enum Sum {
    Number(u8),
    Plus(Box<Self>, Box<Self>),
}

relparse::grammar! {
    pub struct Sums;
    pub nodes ast;
    token N: u8 = r"[0-9]";
    pub sum: Sum = N => Number > left { sum "+" sum => Plus };
}

relparse::grammar! {
    pub struct Frames;
    bytes;
    scannerless;
    pub frame: &[u8] = "\x02" body "\x03";
    #[leaf] body = (r"[\x00-\xFF]" - "\x03"){0,64};
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
