//! The values and formulas that series hold fixed, numbered in the order of legends.

use super::Held;
use crate::columns::Value;
use crate::report::figure::algorithm_name;
use crate::report::label::{self, Label};
use crate::sweep::Axis;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};

/// How an axis is held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word<'a> {
    Value(&'a Value),
    Formula(&'a str),
    /// A default that follows n.
    Default,
    /// It advances with the series' own axis, between these values.
    Zipped(&'a Value, &'a Value),
    /// No ε, in a sweep where other cells have one.
    FullGossip,
}

/// No axis's value is NaN or −0.
impl Eq for Word<'_> {}

impl Hash for Word<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Value(value) | Self::Zipped(value, _) => {
                (value.number().map(f64::to_bits), value.text()).hash(state)
            }
            Self::Formula(text) => text.hash(state),
            Self::Default | Self::FullGossip => {}
        }
    }
}

impl<'a> Word<'a> {
    /// As `fits.csv` holds it.
    pub fn value(self) -> Value {
        match self {
            Self::Value(value) => value.clone(),
            Self::Formula(text) => Value::Text(text.to_owned()),
            Self::Default => Value::Text("default".to_owned()),
            Self::Zipped(first, last) => Value::Text(format!("{first} to {last}")),
            Self::FullGossip => Value::Empty,
        }
    }

    /// The name of an algorithm, a topology, a file or the like.
    pub fn name(self) -> Option<&'a str> {
        match self {
            Self::Value(value) => value.text(),
            _ => None,
        }
    }
}

pub struct Vocabulary<'a> {
    axes: &'a [Axis],
    /// By the axis's index.
    words: Vec<Vec<Word<'a>>>,
    numbers: HashMap<(Axis, Word<'a>), u32>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(axes: &'a [Axis]) -> Self {
        Self { axes, words: vec![Vec::new(); crate::sweep::MOST_AXES], numbers: HashMap::new() }
    }

    pub fn number(&mut self, axis: Axis, word: Word<'a>) -> u32 {
        let words = &mut self.words[axis.index()];
        *self.numbers.entry((axis, word)).or_insert_with(|| {
            words.push(word);
            words.len() as u32
        })
    }

    /// Renumbers so that numbers rise and come before all else. Returns what becomes of a key.
    pub fn sort(&mut self) -> impl Fn(Held) -> Held + use<> {
        let size = |word: &Word| match word {
            Word::Value(value) => value.number().unwrap_or(f64::INFINITY),
            _ => f64::INFINITY,
        };
        let renumbered = self.axes.iter().map(|&axis| {
            let words = &mut self.words[axis.index()];
            let mut new_numbers = vec![0; words.len() + 1];
            words.sort_by(|a, b| size(a).total_cmp(&size(b)));
            for (new, word) in (1..).zip(words) {
                let old = self.numbers.insert((axis, *word), new);
                new_numbers[old.expect("every word has a number") as usize] = new;
            }
            (axis, new_numbers)
        });
        let renumbered: Vec<_> = renumbered.collect();
        move |mut key| {
            for (axis, new_numbers) in &renumbered {
                key[*axis] = new_numbers[key[*axis] as usize];
            }
            key
        }
    }

    pub fn words(&self, axis: Axis) -> &[Word<'a>] {
        &self.words[axis.index()]
    }

    pub fn word(&self, key: &Held, axis: Axis) -> Option<Word<'a>> {
        Some(self.words(axis)[(key[axis] as usize).checked_sub(1)?])
    }

    /// "SharedBit, ring, k = n/4".
    pub fn label(&self, key: &Held) -> Label {
        let says_file = |axis| {
            axis == Axis::Topology && self.word(key, axis).and_then(Word::name) == Some("file")
        };
        let mut axes: Vec<_> = key.axes().among(self.axes).collect();
        axes.retain(|&axis| !(says_file(axis) && key[Axis::File] != 0));
        axes.sort_by_key(|axis| !matches!(axis, Axis::Algorithm | Axis::Topology | Axis::File));
        let parts =
            axes.into_iter().filter_map(|axis| Some(self.part(axis, self.word(key, axis)?)));
        Label::join(parts, ", ")
    }

    fn part(&self, axis: Axis, word: Word) -> Label {
        let symbol = label::symbol(axis);
        match (axis, word) {
            (Axis::Algorithm, Word::Value(Value::Text(name))) => {
                Label::plain(&algorithm_name(name))
            }
            (Axis::File, Word::Value(Value::Text(path))) => {
                Label::plain(&label::shortened(self.file_name(path), 48))
            }
            (Axis::Topology | Axis::Dynamics, Word::Value(Value::Text(name))) => Label::plain(name),
            (_, Word::Value(value)) if value.number().is_none() => {
                symbol.equals(Label::plain(&value.to_string()))
            }
            (_, Word::Value(value)) => symbol.equals(Label::formula(&value.to_string())),
            (_, Word::Formula(text)) => symbol.equals(Label::formula(text)),
            (Axis::Delta, Word::Default) => Label::join([symbol, Label::formula("sqrt(n)")], " ≈ "),
            (_, Word::Default) => Label::plain("default").then(symbol),
            (_, Word::Zipped(first, last)) => {
                let ends = [
                    symbol.equals(Label::formula(&first.to_string())),
                    Label::formula(&last.to_string()),
                ];
                Label::join(ends, " to ")
            }
            (_, Word::FullGossip) => Label::plain("full gossip"),
        }
    }

    /// Leaves out the folders, unless they are what tells two files apart.
    fn file_name<'p>(&self, path: &'p str) -> &'p str {
        fn name(path: &str) -> &str {
            path.rsplit('/').next().unwrap_or(path)
        }
        let is_namesake = |word: &Word| {
            word.name().is_some_and(|other| other != path && name(other) == name(path))
        };
        match self.words(Axis::File).iter().any(is_namesake) {
            true => path,
            false => name(path),
        }
    }
}
