//! What the journal's frames hold. docs/output.md specifies these bytes, and they never change.

use super::{Facts, Shard, frame};
use crate::model::{Outcome, Record};
use crate::network::expansion::{Expansion, Method};
use crate::sweep::CellId;

/// No batch crosses a multiple of this trial number, so a cell can be read a block at a time.
pub const BLOCK: u64 = 4096;

const BATCH: u8 = 1;
const FACTS: u8 = 2;
const SHARD: u8 = 3;
const OUTCOMES: [Outcome; 4] =
    [Outcome::Solved, Outcome::Timeout, Outcome::Stalled, Outcome::TraceEnded];
const METHODS: [Method; 3] = [Method::Formula, Method::Exhaustive, Method::Search];

/// What the trials of a batch share, and the number of the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BatchHead {
    pub cell: CellId,
    /// The cell's `max_rounds` when the sweep gives none, kept so that reading needs no network.
    pub default_limit: u64,
    pub first: u64,
}

/// A frame's meaning.
pub enum Entry<'a> {
    Batch(BatchHead, Reader<'a>),
    /// A network's id, and its facts.
    Facts(u64, Facts),
    /// The folder holds work done as this shard.
    Shard(Shard),
}

impl<'a> Entry<'a> {
    pub fn decode(payload: &'a [u8]) -> Option<Self> {
        let mut reader = Reader(payload);
        match reader.byte()? {
            BATCH => {
                let head = BatchHead {
                    cell: CellId(reader.word()?),
                    default_limit: reader.number()?,
                    first: reader.number()?,
                };
                Some(Self::Batch(head, reader))
            }
            FACTS => Some(Self::Facts(reader.word()?, reader.facts()?)),
            SHARD => (Shard::new(reader.number()?, reader.number()?).ok()).map(Self::Shard),
            _ => None,
        }
    }

    /// `records` come with their trial numbers, which increase.
    pub fn batch<'r>(
        head: BatchHead,
        records: impl IntoIterator<Item = (u64, &'r Record)>,
    ) -> Vec<u8> {
        encode(BATCH, |out| {
            out.extend(head.cell.0.to_le_bytes());
            put_all(out, [head.default_limit, head.first]);
            let mut next = head.first;
            for (trial, record) in records {
                let skipped = trial - std::mem::replace(&mut next, trial + 1);
                let optional = [
                    record.rounds_lower,
                    record.rounds_half,
                    record.leader_round,
                    record.control_bits,
                    (skipped > 0).then_some(skipped),
                ];
                let present = (optional.iter().rev())
                    .fold(0, |bits, value| bits << 1 | u8::from(value.is_some()));
                out.push(present << 2 | code(&OUTCOMES, record.outcome));
                put(out, record.rounds);
                put_all(out, optional.into_iter().flatten());
            }
        })
    }

    pub fn facts(network: u64, facts: &Facts) -> Vec<u8> {
        encode(FACTS, |out| {
            out.extend(network.to_le_bytes());
            put_all(out, [facts.max_degree, facts.edges, facts.search.into()]);
            out.extend(facts.connected_share.to_le_bytes());
            if let Some(expansion) = &facts.expansion {
                out.push(code(&METHODS, expansion.method));
                out.extend(expansion.lower.to_le_bytes());
                put(out, expansion.boundary as u64);
                let mut previous = 0;
                for &node in &expansion.set {
                    put(out, (node - previous).into());
                    previous = node;
                }
            }
        })
    }

    pub fn shard(shard: Shard) -> Vec<u8> {
        encode(SHARD, |out| put_all(out, [shard.index, shard.count]))
    }
}

fn encode(kind: u8, fill: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut out = Vec::with_capacity(256);
    frame::push(&mut out, |out| {
        out.push(kind);
        fill(out);
    });
    out
}

fn code<T: PartialEq>(table: &[T], value: T) -> u8 {
    let position = table.iter().position(|known| *known == value);
    position.expect("the table lists every variant") as u8
}

/// Unsigned LEB128.
fn put(out: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

fn put_all(out: &mut Vec<u8>, values: impl IntoIterator<Item = u64>) {
    values.into_iter().for_each(|value| put(out, value));
}

/// The unread rest of a payload.
pub struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn word(&mut self) -> Option<u64> {
        let (word, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(u64::from_le_bytes(*word))
    }

    #[inline]
    fn number(&mut self) -> Option<u64> {
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f).checked_shl(shift)?;
            if byte < 0x80 {
                return Some(value);
            }
            shift += 7;
        }
    }

    /// The next record, and how many trial numbers are skipped before it.
    #[inline]
    pub fn record(&mut self) -> Option<(Record, u64)> {
        let flags = self.byte()?;
        let rounds = self.number()?;
        let mut optional = |bit: u8| match flags >> bit & 1 {
            0 => Some(None),
            _ => self.number().map(Some),
        };
        let record = Record {
            outcome: OUTCOMES[usize::from(flags & 3)],
            rounds,
            rounds_lower: optional(2)?,
            rounds_half: optional(3)?,
            leader_round: optional(4)?,
            control_bits: optional(5)?,
            measured: None,
        };
        Some((record, optional(6)?.unwrap_or(0)))
    }

    fn facts(&mut self) -> Option<Facts> {
        Some(Facts {
            max_degree: self.number()?,
            edges: self.number()?,
            search: self.number()?.try_into().ok()?,
            connected_share: f64::from_bits(self.word()?),
            expansion: match self.byte() {
                Some(method) => Some(self.expansion(*METHODS.get(usize::from(method))?)?),
                None => None,
            },
        })
    }

    fn expansion(&mut self, method: Method) -> Option<Expansion> {
        let lower = f64::from_bits(self.word()?);
        let boundary = self.number()?.try_into().ok()?;
        let (mut set, mut node) = (Vec::new(), 0u32);
        while !self.is_empty() {
            node = node.checked_add(self.number()?.try_into().ok()?)?;
            set.push(node);
        }
        Some(Expansion { set, boundary, lower, method })
    }
}
