//! Every source of randomness. A change here changes published results.

mod stream;

pub use stream::Stream;
