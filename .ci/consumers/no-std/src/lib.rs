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
    token N: u8 = r"[0-9]";
    pub sum: Sum = N => Number > left { sum "+" sum => Plus };
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
