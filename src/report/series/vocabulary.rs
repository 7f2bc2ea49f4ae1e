//! The values and formulas that series hold fixed, numbered in the order of legends.

use super::Key;
use crate::report::figure::algorithm_name;
use crate::report::label::{self, Label};
use crate::report::summary::as_typed;
use crate::sweep::Axis;
use std::collections::HashMap;

/// How an axis is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Word<'a> {
    Value(&'a str),
    Formula(&'a str),
    /// A default that follows n.
    Default,
    /// It advances with the series' own axis, between these values.
    Zipped(&'a str, &'a str),
    /// No ε, in a sweep where other cells have one.
    FullGossip,
}

impl Word<'_> {
    /// As `fits.csv` writes it.
    pub fn field(self) -> String {
        match self {
            Self::Value(text) | Self::Formula(text) => crate::table::inert(text).into_owned(),
            Self::Default => "default".to_owned(),
            Self::Zipped(first, last) => format!("{first} to {last}"),
            Self::FullGossip => String::new(),
        }
    }
}

#[derive(Default)]
pub struct Vocabulary<'a> {
    words: [Vec<Word<'a>>; Axis::ALL.len()],
    numbers: HashMap<(Axis, Word<'a>), u32>,
}

impl<'a> Vocabulary<'a> {
    pub fn number(&mut self, axis: Axis, word: Word<'a>) -> u32 {
        let words = &mut self.words[axis as usize];
        *self.numbers.entry((axis, word)).or_insert_with(|| {
            words.push(word);
            words.len() as u32
        })
    }

    /// Renumbers so that numbers rise and come before all else. Returns what becomes of a key.
    pub fn sort(&mut self) -> impl Fn(Key) -> Key + use<> {
        let size = |word: &Word| match word {
            Word::Value(text) => text.parse().unwrap_or(f64::INFINITY),
            _ => f64::INFINITY,
        };
        let renumbered = Axis::ALL.map(|axis| {
            let words = &mut self.words[axis as usize];
            let mut new_numbers = vec![0; words.len() + 1];
            words.sort_by(|a, b| size(a).total_cmp(&size(b)));
            for (new, word) in (1..).zip(words) {
                let old = self.numbers.insert((axis, *word), new);
                new_numbers[old.expect("every word has a number") as usize] = new;
            }
            new_numbers
        });
        move |mut key| {
            for axis in Axis::ALL {
                key[axis] = renumbered[axis as usize][key[axis] as usize];
            }
            key
        }
    }

    pub fn words(&self, axis: Axis) -> &[Word<'a>] {
        &self.words[axis as usize]
    }

    pub fn word(&self, key: &Key, axis: Axis) -> Option<Word<'a>> {
        Some(self.words(axis)[(key[axis] as usize).checked_sub(1)?])
    }

    /// "SharedBit, ring, k = n/4".
    pub fn label(&self, key: &Key) -> Label {
        let says_file =
            |axis| axis == Axis::Topology && self.word(key, axis) == Some(Word::Value("file"));
        let mut axes: Vec<_> = key.axes().iter().collect();
        axes.retain(|&axis| !(says_file(axis) && key[Axis::File] != 0));
        axes.sort_by_key(|axis| !matches!(axis, Axis::Algorithm | Axis::Topology | Axis::File));
        let parts =
            axes.into_iter().filter_map(|axis| Some(self.part(axis, self.word(key, axis)?)));
        Label::join(parts, ", ")
    }

    fn part(&self, axis: Axis, word: Word) -> Label {
        let symbol = label::symbol(axis);
        match (axis, word) {
            (Axis::Algorithm, Word::Value(name)) => Label::plain(&algorithm_name(name)),
            (Axis::File, Word::Value(path)) => {
                Label::plain(&label::shortened(self.file_name(path), 48))
            }
            (Axis::Topology | Axis::Dynamics, Word::Value(name)) => Label::plain(name),
            (_, Word::Value(name)) if name.parse::<f64>().is_err() => {
                symbol.equals(Label::plain(name))
            }
            (_, Word::Value(text) | Word::Formula(text)) => symbol.equals(Label::formula(text)),
            (Axis::Delta, Word::Default) => Label::join([symbol, Label::formula("sqrt(n)")], " ≈ "),
            (_, Word::Default) => Label::plain("default").then(symbol),
            (_, Word::Zipped(first, last)) => {
                let ends = [symbol.equals(Label::formula(first)), Label::formula(last)];
                Label::join(ends, " to ")
            }
            (_, Word::FullGossip) => Label::plain("full gossip"),
        }
    }

    /// Leaves out the folders, unless they are what tells two files apart.
    fn file_name<'p>(&self, path: &'p str) -> &'p str {
        fn name(path: &str) -> &str {
            as_typed(path).rsplit('/').next().unwrap_or(path)
        }
        let is_namesake = |word: &Word| matches!(word, Word::Value(other) if *other != path && name(other) == name(path));
        match self.words(Axis::File).iter().any(is_namesake) {
            true => as_typed(path),
            false => name(path),
        }
    }
}
