//! The sizes that arrays are padded to, and tables of the bits in a byte.

/// The entries that one word of a bitmap stands for.
pub const BLOCK: usize = 64;
/// The widest vector's 32-bit lanes. A compressed list may be overwritten this far past its end.
pub const LANES: usize = 16;
/// The bits in one field that `Level::read_fields` reads.
pub const FIELD_BITS: usize = u32::BITS as usize;
/// The words that it may read past the start of the last field: a vector of fields, and one more.
pub const FIELD_SPARE_WORDS: usize = ((LANES + 1) * FIELD_BITS).div_ceil(BLOCK);

const _: () = assert!(BLOCK == u64::BITS as usize && BLOCK.is_multiple_of(LANES));

/// For each byte, the positions of its set bits, lowest first, a byte each.
pub static POSITIONS: [u64; 256] = {
    let mut table = [0; 256];
    let mut byte = 1usize;
    while byte < 256 {
        table[byte] = table[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
        byte += 1;
    }
    table
};

/// For each byte, how many bits are set.
pub static COUNTS: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 1usize;
    while byte < 256 {
        table[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    table
};

pub fn padded(len: usize) -> usize {
    len.next_multiple_of(BLOCK)
}
