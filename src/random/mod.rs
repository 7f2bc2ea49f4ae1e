//! Every source of randomness. A change here changes published results.

mod key;
mod stream;

pub use key::{Key, Purpose, SharedString, pick};
pub use stream::Stream;

#[cfg(test)]
mod tests;
