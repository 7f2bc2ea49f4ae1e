//! Tells the formats apart.

use super::gml;
use super::message::{ReadError, ReadResult, content_lines, keyword, quote};
use super::table::Separator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    /// Rows of fields, parted by one of these.
    Table(&'static [Separator]),
    One,
    MatrixMarket,
    GraphMl,
    Gml,
    Pajek,
}

/// The values of `format`, each with its other spellings.
const NAMES: [(&str, &[&str], Format); 10] = [
    ("edge-list", &["edges"], Format::Table(&Separator::ALL)),
    ("contacts", &["trace", "tij", "intervals"], Format::Table(&Separator::ALL)),
    ("csv", &[], Format::Table(&[Separator::Semicolon, Separator::Comma])),
    ("tsv", &[], Format::Table(&[Separator::Tab])),
    ("spaces", &["whitespace"], Format::Table(&[Separator::Spaces])),
    ("one", &[], Format::One),
    ("matrix-market", &["mtx"], Format::MatrixMarket),
    ("graphml", &[], Format::GraphMl),
    ("gml", &[], Format::Gml),
    ("pajek", &["net"], Format::Pajek),
];

impl Format {
    pub fn named(name: &str) -> Result<Self, String> {
        let word = keyword(name);
        let found = NAMES
            .iter()
            .find(|(name, others, _)| keyword(name) == word || others.contains(&&*word));
        found.map(|&(_, _, format)| format).ok_or_else(|| {
            let names = NAMES.map(|(name, ..)| name);
            let nearest = names.iter().min_by_key(|name| strsim::damerau_levenshtein(name, &word));
            format!(
                "unknown format {}; the nearest is `{}`, and the formats are {}",
                quote(name),
                nearest.unwrap_or(&names[0]),
                names.join(", ")
            )
        })
    }

    pub fn of(text: &str) -> ReadResult<Self> {
        let Some((line, first)) = content_lines(text).next() else {
            return Err(ReadError::whole(
                "the file is empty, or holds only comments; check that it is the right file",
            ));
        };
        let lower =
            |text: &str, length| text.chars().take(length).collect::<String>().to_lowercase();
        let first = lower(first, 200);
        let starts = |words: &[&str]| words.iter().any(|word| first.starts_with(word));
        let foreign = |what: &str| {
            let cause = format!(
                "this looks like {what}, which is not read; export an edge list or GraphML, or \
                 set `format = \"edge-list\"` if it is one"
            );
            Err(ReadError::at(line, cause))
        };
        let is_pajek = |(_, line)| {
            ["*vertices", "*network"].iter().any(|word| lower(line, 9).starts_with(word))
        };
        if banner(text).is_some() {
            Ok(Self::MatrixMarket)
        } else if starts(&["<!doctype html", "<html"]) {
            Err(ReadError::at(line, "this is a web page, not data; download the file itself"))
        } else if starts(&["<?xml", "<!", "<graphml", "<gexf"]) {
            Ok(Self::GraphMl)
        } else if content_lines(text).take(10).any(is_pajek) {
            Ok(Self::Pajek)
        } else if gml::opens_a_graph(text) {
            Ok(Self::Gml)
        } else if starts(&["{", "[[", "[{"]) || first == "[" {
            foreign("JSON")
        } else if starts(&["graph", "digraph", "strict "])
            && first.contains('{')
            && !first.ends_with("{}")
            && !first.contains("{'")
        {
            foreign("Graphviz DOT")
        } else {
            Ok(Self::Table(&Separator::ALL))
        }
    }
}

/// The Matrix Market banner among the opening comments, in lower case. Some collections write
/// it with a single `%`.
pub fn banner(text: &str) -> Option<String> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut comments = lines.take_while(|line| line.starts_with(['%', '#']));
    let is_banner = |line: &&str| {
        let start = line.trim_start_matches(['%', ' ']).get(..12);
        start.is_some_and(|start| start.eq_ignore_ascii_case("matrixmarket"))
    };
    comments.find(is_banner).map(str::to_lowercase)
}
