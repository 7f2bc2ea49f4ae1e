//! Node labels, and the numbering that follows from them alone.

use super::message::{ReadError, ReadResult, Remarks, quote};
use super::number::Decimal;
use crate::network::{Edge, MAX_NODES};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Whether `text` is what R, pandas, a database or a spreadsheet writes where there is no value.
pub fn is_missing(text: &str) -> bool {
    let words = ["NA", "NaN", "nan", "N/A", "n/a", "<NA>", "NULL", "null", "None"];
    words.contains(&text) || is_error_cell(text)
}

/// Whether `text` is a spreadsheet's error, like `#N/A` or `#DIV/0!`.
pub fn is_error_cell(text: &str) -> bool {
    let code = text.strip_prefix('#').and_then(|rest| rest.strip_suffix(['!', '?']));
    let in_capitals = |code: &str| code.chars().all(|c| c.is_uppercase() || "/0".contains(c));
    ["#N/A", "#NV"].contains(&text) || code.is_some_and(|code| code.len() >= 3 && in_capitals(code))
}

pub struct NodeLabel<'a> {
    pub text: Cow<'a, str>,
    /// Where it first appears.
    pub line: usize,
}

/// Gives each distinct label an id, in order of appearance.
#[derive(Default)]
pub struct Labels<'a> {
    all: Vec<NodeLabel<'a>>,
    /// By id; apart from the labels, so that counting stays in the cache.
    mentions: Vec<u32>,
    /// One more than the id of each small number, so that most files need no hashing.
    small: Vec<u32>,
    others: FxHashMap<Cow<'a, str>, u32>,
}

/// The node number of each id.
pub struct Numbering {
    pub nodes: usize,
    number: Vec<u32>,
}

impl Numbering {
    pub fn of(&self, (u, v): Edge) -> Edge {
        (self.number[u as usize], self.number[v as usize])
    }
}

/// `7,0` is 7 with a decimal comma. Any other comma may part thousands, or a name's coordinates.
fn value(text: &str) -> Option<Decimal> {
    Decimal::parse(text.strip_suffix(",0").or(text.strip_suffix(",00")).unwrap_or(text))
}

fn small_number(text: &str) -> Option<usize> {
    let plain = text.len() <= 7 && (text == "0" || !text.starts_with(['0', '+']));
    if plain { text.parse().ok() } else { None }
}

impl<'a> Labels<'a> {
    pub fn id(&mut self, mut text: Cow<'a, str>, line: usize) -> ReadResult<u32> {
        let fresh = self.all.len() as u32;
        let id = if let Some(number) = small_number(&text) {
            if number >= self.small.len() {
                self.small.resize(number + 1, 0);
            }
            if self.small[number] == 0 {
                self.small[number] = fresh + 1;
            }
            self.small[number] - 1
        } else {
            if !text.is_ascii() && !is_nfc(&text) {
                text = text.nfc().collect();
            }
            *self.others.entry(text.clone()).or_insert(fresh)
        };
        if id == fresh {
            if self.all.len() == MAX_NODES {
                return Err(ReadError::too_many(line, MAX_NODES as u64, "nodes"));
            }
            self.all.push(NodeLabel { text, line });
            self.mentions.push(0);
        }
        self.mentions[id as usize] += 1;
        Ok(id)
    }

    pub fn all(&self) -> &[NodeLabel<'a>] {
        &self.all
    }

    /// Looks for a label in a table that is more likely damage than a node. It is an error unless
    /// the user has `has_columns` for the columns.
    pub fn check(&self, has_columns: bool, remarks: &mut Remarks) -> ReadResult<()> {
        let Some((label, doubt)) = self.doubtful() else {
            return Ok(());
        };
        let (text, line) = (quote(&label.text), label.line);
        if has_columns {
            remarks.push(format!("took {text} on line {line} for a node, though it {doubt}"));
            return Ok(());
        }
        let cause = format!(
            "the node {text} {doubt}; mend the line, or set `columns` to take every label as it \
             stands"
        );
        Err(ReadError::at(line, cause))
    }

    fn doubtful<'s>(&'s self) -> Option<(&'s NodeLabel<'a>, &'static str)> {
        let (mut numbers, mut names, mut name_mentions) = (Vec::new(), Vec::new(), 0);
        for (label, mentions) in self.all.iter().zip(&self.mentions) {
            if value(&label.text).is_some() {
                numbers.push(label);
            } else {
                names.push(label);
                name_mentions += mentions;
            }
        }
        let mentions: u32 = self.mentions.iter().sum();
        let rare = names.len() < numbers.len() && name_mentions <= 2.max(mentions / 100);
        let shortened = |text: &str| {
            let parts = text.split_once("E+");
            parts.is_some_and(|(digits, power)| {
                digits.len() <= 7 && power.len() == 2 && power > "10"
            })
        };
        let find = |labels: &[&'s NodeLabel<'a>], test: &dyn Fn(&str) -> bool, doubt| {
            let found = labels.iter().find(|label| test(&label.text));
            found.map(|&label| (label, doubt))
        };
        let has_separator = |text: &str| text.ends_with([',', ';']) || text.contains('\n');
        find(&names, &is_missing, "looks like a missing value")
            .or_else(|| find(&names, &has_separator, "holds a stray separator or line end"))
            .or_else(|| find(&numbers, &shortened, "looks rounded by a spreadsheet"))
            .or_else(|| find(&names, &|_| rare, "is not a number, unlike nearly all the others"))
    }

    /// Numbers the nodes by label: by value if all are numbers, else by code point.
    pub fn numbering(&self, remarks: &mut Remarks) -> Numbering {
        let text = |id: u32| &*self.all[id as usize].text;
        let values: Option<Vec<Decimal>> =
            self.all.iter().map(|label| value(&label.text)).collect();
        let mut order: Vec<u32> = (0..self.all.len() as u32).collect();
        // `1.0` is a way to write 1, but `01` and `1.10` may be names beside `1` and `1.1`.
        let key = |id: u32| {
            let value = values.as_ref().map(|values| values[id as usize]);
            let padded = matches!(text(id).as_bytes(), [b'0', b'0'..=b'9', ..]);
            let by_value = value.is_some_and(Decimal::is_whole) && !padded;
            (value.map(Decimal::sort_key), if by_value { "" } else { text(id) })
        };
        order.sort_by_cached_key(|&id| key(id));
        let (mut nodes, mut number) = (0, vec![0; order.len()]);
        for same in order.chunk_by(|&a, &b| key(a) == key(b)) {
            same.iter().for_each(|&id| number[id as usize] = nodes);
            nodes += 1;
        }
        let alike = match &values {
            Some(values) => order.windows(2).map(|pair| (pair[0], pair[1])).find(|&(a, b)| {
                values[a as usize] == values[b as usize] && number[a as usize] != number[b as usize]
            }),
            None => {
                let mut seen = FxHashMap::default();
                order.iter().find_map(|&id| Some((seen.insert(text(id).to_lowercase(), id)?, id)))
            }
        };
        if let Some((a, b)) = alike {
            remarks.push(format!(
                "took {} and {} for different nodes",
                quote(text(a)),
                quote(text(b))
            ));
        }
        Numbering { nodes: nodes as usize, number }
    }
}
