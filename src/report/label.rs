//! The words and symbols that name things in figures.

use super::formula;
use crate::sweep::Axis;

/// One text in two spellings.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub text: String,
    /// For matplotlib. Mathematics is between `$` signs and holds no space; any other `$` is `\$`.
    pub tex: String,
}

impl Label {
    /// Text that is never read as mathematics.
    pub fn plain(text: &str) -> Self {
        let text = text.replace(char::is_control, " ");
        let tex = text.replace('$', r"\$");
        Self { text, tex }
    }

    /// Mathematics, if `source` is a formula that can be typeset.
    pub fn formula(source: &str) -> Self {
        match formula::typeset(source) {
            Some(Self { text, tex }) => Self { text, tex: format!("${tex}$") },
            None => Self::plain(&shortened(source, 60)),
        }
    }

    /// Joins the parts that are not empty.
    pub fn join(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let (texts, texs): (Vec<_>, Vec<_>) = (parts.into_iter())
            .filter(|part| !part.text.is_empty())
            .map(|part| (part.text, part.tex))
            .unzip();
        Self { text: texts.join(separator), tex: texs.join(separator) }
    }

    pub fn then(self, next: Self) -> Self {
        Self::join([self, next], " ")
    }

    /// "k = n/4", in one piece where both sides are mathematics.
    pub fn equals(self, value: Self) -> Self {
        let mut both = Self::join([self, value], " = ");
        both.tex = both.tex.replacen("$ = $", "=", 1);
        both
    }
}

/// At most `limit` characters, with the middle left out.
pub fn shortened(text: &str, limit: usize) -> String {
    let length = text.chars().count();
    if length <= limit {
        return text.to_owned();
    }
    let head = text.chars().take(limit / 2);
    let tail = text.chars().skip(length - (limit - 1) / 2);
    head.chain(['…']).chain(tail).collect()
}

/// The axis as the paper writes it.
pub fn symbol(axis: Axis) -> Label {
    match formula::symbol(axis.name()) {
        Some(_) => Label::formula(axis.name()),
        None => Label::plain(&axis.name().replace('_', " ")),
    }
}

pub fn axis_title(axis: Axis) -> Label {
    let meaning = match axis {
        Axis::N => "nodes",
        Axis::K => "tokens",
        Axis::Delta => "maximum degree",
        Axis::Alpha => "vertex expansion",
        Axis::Tau => "stability",
        Axis::Epsilon => "share of nodes",
        Axis::NBound => "size bound",
        Axis::Beta => "tag length factor",
        Axis::Gamma => "bin size factor",
        Axis::Speed => return Label::plain("speed (radio ranges a graph)"),
        _ => "",
    };
    Label::plain(meaning).then(symbol(axis))
}

/// What a column of the summary is called on an axis.
pub fn column_title(column: &str) -> Label {
    let over = |bound| Label::plain("mean rounds /").then(Label::formula(bound));
    Label::plain(match column {
        "rounds_mean" => "mean rounds",
        "rounds_sd" => "standard deviation of rounds",
        "rounds_min" => "fewest rounds",
        "rounds_median" => "median rounds",
        "rounds_p95" => "95th percentile of rounds",
        "rounds_max" => "most rounds",
        "rounds_whp" => return Label::formula("1 - 1/n").then(Label::plain("quantile of rounds")),
        "rounds_lower_mean" => "mean of the first round not ruled out",
        "ratio" => "mean rounds / bound",
        "ratio_kn" => return over("k*n"),
        "ratio_stable" => return over("(k*L^6/alpha)"),
        "ratio_epsilon" => "mean rounds / ε-gossip bound",
        "solved" => "trials solved",
        "stalled" => "trials stalled",
        "timeouts" => "trials timed out",
        "connected_share" => "share of snapshots connected",
        _ => match Axis::BUILT_IN.into_iter().find(|axis| axis.name() == column) {
            Some(axis) => return axis_title(axis),
            None => return Label::plain(&column.replace('_', " ")),
        },
    })
}
