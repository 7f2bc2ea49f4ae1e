//! Reads a bitmap at a long list of places, 64 at a time.
//!
//! Invariant: bit i of the result is bit `places[i]` of the table. A table of up to 32 pages is
//! read by byte permutes, which cost far less than gathering from memory.

use super::level::Width;
use super::{BLOCK, Level};
use crate::bits;

const PAGE_BITS: usize = 1024;
const MOST_PAGES: usize = 32;

/// A list of places, with a code for each block of them where permutes will do.
#[derive(Default)]
pub struct Lookup {
    pages: usize,
    codes: Vec<[[u8; BLOCK]; 2]>,
}

impl Lookup {
    /// The words that a table of this many bits must be padded to.
    pub fn table_words(bits: usize) -> usize {
        match bits.div_ceil(PAGE_BITS) {
            pages @ ..=MOST_PAGES => pages.next_power_of_two() * PAGE_BITS / 64,
            _ => bits.div_ceil(64),
        }
    }

    /// About how many cycles a block of places takes.
    pub fn block_cost(bits: usize) -> u64 {
        (1 + Self::table_words(bits) as u64 / 12).min(80)
    }

    /// Prepares to read `places` in a table of `bits` bits.
    #[inline(always)]
    pub fn set(&mut self, level: Level, bits: usize, places: &[u32]) {
        self.pages = bits.div_ceil(PAGE_BITS).next_power_of_two();
        if level.permutes_bytes() && self.pages <= MOST_PAGES {
            self.codes.resize(places.len() / BLOCK, [[0; BLOCK]; 2]);
            for (block, [bytes, rest]) in places.as_chunks::<BLOCK>().0.iter().zip(&mut self.codes)
            {
                for lane in 0..BLOCK {
                    bytes[lane] = (block[lane] >> 3) as u8;
                    rest[lane] = (block[lane] >> 7 & !7 | block[lane] & 7) as u8;
                }
            }
        }
    }

    /// # Safety
    /// `places` are those last given to `set`, and each is a bit of `table`.
    #[inline(always)]
    pub unsafe fn read(&self, level: Level, table: &[u64], places: &[u32], found: &mut [u64]) {
        match level.width() {
            // SAFETY: the level exists, and the caller's promise covers the gather.
            #[cfg(target_arch = "x86_64")]
            Width::Avx512 => unsafe {
                use super::avx512::{look_up_by_gather, look_up_in_pages};
                match self.pages {
                    1 => look_up_in_pages::<1>(table, &self.codes, found),
                    2 => look_up_in_pages::<2>(table, &self.codes, found),
                    4 => look_up_in_pages::<4>(table, &self.codes, found),
                    8 => look_up_in_pages::<8>(table, &self.codes, found),
                    16 => look_up_in_pages::<16>(table, &self.codes, found),
                    32 => look_up_in_pages::<32>(table, &self.codes, found),
                    _ => look_up_by_gather(table, places, found),
                }
            },
            _ => level.mark(places, found, |place| bits::get(table, place as usize)),
        }
    }
}
