//! Text that the page and matplotlib each spell in their own way.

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
