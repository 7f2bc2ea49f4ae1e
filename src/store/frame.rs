//! The journal's checksummed envelope.
//!
//! A frame is a 16-byte header, then a payload. The header holds the payload's length (4 bytes), its
//! XXH3 hash (8), and the low half of the hash of those 12 bytes (4), all little-endian. The last
//! lets a reader find the next frame after damage, and keeps it from trusting a damaged length.

use std::fs::File;
use std::io::{self, BufReader, Read};
use xxhash_rust::xxh3::xxh3_64;

pub const HEADER: usize = 16;

fn header(length: u32, hash: u64) -> [u8; HEADER] {
    let mut header = [0; HEADER];
    header[..4].copy_from_slice(&length.to_le_bytes());
    header[4..12].copy_from_slice(&hash.to_le_bytes());
    let check = xxh3_64(&header[..12]) as u32;
    header[12..].copy_from_slice(&check.to_le_bytes());
    header
}

/// Appends a frame whose payload `fill` writes.
pub fn push(out: &mut Vec<u8>, fill: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    out.extend([0; HEADER]);
    fill(out);
    let (head, payload) = out[start..].split_at_mut(HEADER);
    head.copy_from_slice(&header(payload.len() as u32, xxh3_64(payload)));
}

/// The payload, if `frame` is exactly one sound frame.
pub fn payload(frame: &[u8]) -> Option<&[u8]> {
    let (head, payload) = frame.split_first_chunk()?;
    (*head == header(payload.len() as u32, xxh3_64(payload))).then_some(payload)
}

/// The length of the whole frame, if `head` is a sound header.
fn length(head: &[u8]) -> Option<usize> {
    let (length, rest) = head.split_first_chunk()?;
    let length = u32::from_le_bytes(*length);
    let hash = u64::from_le_bytes(*rest.first_chunk()?);
    (head == header(length, hash)).then_some(HEADER + length as usize)
}

/// What a pass over a file found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Health {
    /// Where the last sound frame ends.
    pub end: u64,
    /// How many bytes follow it: the trace of a write that was cut short.
    pub torn: u64,
    /// Where the first unsound bytes before `end` are.
    pub damage: Option<u64>,
}

/// Shows each sound frame, with its offset, to `each`, which says whether it makes sense.
pub fn scan(
    file: &File,
    mut each: impl FnMut(u64, &[u8]) -> io::Result<bool>,
) -> io::Result<Health> {
    let size = file.metadata()?.len();
    let mut reader = BufReader::with_capacity(1 << 16, file);
    let (mut health, mut offset, mut frame) = (Health::default(), 0, Vec::new());
    while offset + HEADER as u64 <= size {
        frame.resize(HEADER, 0);
        reader.read_exact(&mut frame)?;
        if let Some(length) = length(&frame).filter(|&length| offset + length as u64 <= size) {
            frame.resize(length, 0);
            reader.read_exact(&mut frame[HEADER..])?;
        }
        if payload(&frame).is_none() {
            reader.seek_relative(1 - frame.len() as i64)?;
            offset += 1;
            continue;
        }
        if !each(offset, &frame)? || offset > health.end {
            health.damage.get_or_insert(health.end);
        }
        offset += frame.len() as u64;
        health.end = offset;
    }
    health.torn = size - health.end;
    Ok(health)
}
