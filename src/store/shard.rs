//! The name of a part of a sweep.

use std::{fmt, str::FromStr};

/// One of `count` parts of a sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shard {
    pub count: u64,
    pub index: u64,
}

impl Shard {
    const MAX_COUNT: u64 = 10_000;

    pub fn new(index: u64, count: u64) -> Result<Self, String> {
        if !(1..=Self::MAX_COUNT).contains(&count) {
            Err(format!("there can be 1 to {} shards", Self::MAX_COUNT))
        } else if index >= count {
            let last = count - 1;
            Err(format!("shards count from 0, so they go from 0/{count} to {last}/{count}"))
        } else {
            Ok(Self { count, index })
        }
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |part: &str| part.trim().parse().ok();
        let (index, count) = (text.split_once('/'))
            .and_then(|(index, count)| number(index).zip(number(count)))
            .ok_or("expected I/M, such as 0/4 for the first of four shards")?;
        Self::new(index, count)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
