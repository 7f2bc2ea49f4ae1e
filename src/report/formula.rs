//! Typesets the formulas of sweep files and bounds.

use super::label::Label;
use std::iter::Peekable;
use std::vec::IntoIter;

/// A longer formula would not fit on a line of a figure.
const LONGEST: usize = 80;

/// Names, with how a page and TeX write them.
const SYMBOLS: [(&str, &str, &str); 12] = [
    ("n", "n", "n"),
    ("k", "k", "k"),
    ("L", "L", "L"),
    ("n_bound", "N", "N"),
    ("delta", "Δ", r"{\Delta}"),
    ("alpha", "α", r"{\alpha}"),
    ("tau", "τ", r"{\tau}"),
    ("epsilon", "ε", r"{\varepsilon}"),
    ("beta", "β", r"{\beta}"),
    ("gamma", "γ", r"{\gamma}"),
    ("inf", "∞", r"{\infty}"),
    ("pi", "π", r"{\pi}"),
];

pub fn symbol(name: &str) -> Option<Label> {
    let known =
        |(key, text, _): &&(&str, &str, &str)| name.eq_ignore_ascii_case(key) || name == *text;
    SYMBOLS.iter().find(known).map(|(_, text, tex)| spelt(text, tex))
}

/// The TeX has no `$` around it. `None` if `source` holds anything unforeseen.
pub fn typeset(source: &str) -> Option<Label> {
    let in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.');
    let source = source.trim().replace("**", "^");
    if source.is_empty() || source.len() > LONGEST {
        return None;
    }
    if let Some((mantissa, power)) = scientific(&source) {
        let factor = format!(r"{mantissa}{{\times}}");
        let factor = if mantissa == "1" { "" } else { &factor };
        return Some(spelt(&source, &format!("{factor}10^{{{power}}}")));
    }
    let mut tokens = Vec::new();
    let mut rest = source.as_str();
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c| !in_word(c)).unwrap_or(rest.len());
        let (token, after) = rest.split_at(word.max(first.len_utf8()));
        tokens.push(token);
        rest = after.trim_start();
    }
    let mut tokens = tokens.into_iter().peekable();
    sequence(&mut tokens).filter(|_| tokens.next().is_none())
}

type Tokens<'a> = Peekable<IntoIter<&'a str>>;

fn scientific(text: &str) -> Option<(&str, i32)> {
    let (mantissa, power) = text.split_once('e')?;
    mantissa.parse::<f64>().ok()?;
    Some((mantissa, power.parse().ok()?))
}

fn spelt(text: &str, tex: &str) -> Label {
    Label { text: text.to_owned(), tex: tex.to_owned() }
}

/// Reads up to a closing bracket.
fn sequence(tokens: &mut Tokens) -> Option<Label> {
    let mut parts = Vec::new();
    let mut divided = false;
    while let Some(token) = tokens.next_if(|token| *token != ")") {
        let before_number = tokens.peek().is_some_and(|t| t.starts_with(char::is_numeric));
        parts.push(match token {
            // Without the dot, a/b·c would read as a/(bc).
            "*" if before_number || divided => spelt("·", r"{\cdot}"),
            "*" => spelt("·", r"\,"),
            "/" => spelt("/", "/"),
            "+" => spelt(" + ", "+"),
            "-" if parts.is_empty() => spelt("−", "-"),
            "-" => spelt(" − ", "-"),
            "," => spelt(", ", ","),
            "^" if parts.is_empty() => return None,
            "^" => power(tokens)?,
            _ => operand(token, tokens)?,
        });
        divided = token == "/" || (divided && !matches!(token, "+" | "-" | ","));
    }
    (!parts.is_empty()).then(|| Label::join(parts, ""))
}

fn bracketed(tokens: &mut Tokens) -> Option<Label> {
    sequence(tokens).filter(|_| tokens.next() == Some(")"))
}

fn power(tokens: &mut Tokens) -> Option<Label> {
    let Label { text, tex } = operand(tokens.next()?, tokens)?;
    let raised = |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(c.to_digit(10)? as usize);
    let digits: Option<String> = text.chars().map(raised).collect();
    let bare = tex.strip_prefix('(').and_then(|tex| tex.strip_suffix(')'));
    (tokens.peek() != Some(&"^")).then(|| Label {
        text: digits.unwrap_or_else(|| format!("^{text}")),
        tex: format!("^{{{}}}", bare.unwrap_or(&tex)),
    })
}

fn operand(token: &str, tokens: &mut Tokens) -> Option<Label> {
    let upright = || {
        let ascii = token.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
        ascii.then(|| format!(r"\mathrm{{{}}}", token.replace('_', r"\_")))
    };
    if token == "(" {
        let Label { text, tex } = bracketed(tokens)?;
        return Some(spelt(&format!("({text})"), &format!("({tex})")));
    }
    if token.bytes().all(|b| b.is_ascii_digit() || b == b'.') {
        return Some(spelt(token, token));
    }
    if tokens.next_if_eq(&"(").is_none() {
        return symbol(token).or_else(|| Some(spelt(token, &upright()?)));
    }
    let Label { text, tex } = bracketed(tokens)?;
    Some(match token {
        "sqrt" if text.chars().count() == 1 => {
            spelt(&format!("√{text}"), &format!(r"\sqrt{{{tex}}}"))
        }
        "sqrt" => spelt(&format!("√({text})"), &format!(r"\sqrt{{{tex}}}")),
        "log2" => spelt(&format!("log₂({text})"), &format!(r"\log_2({tex})")),
        _ => spelt(&format!("{token}({text})"), &format!("{}({tex})", upright()?)),
    })
}

#[cfg(test)]
mod tests {
    use super::typeset;

    #[test]
    fn formulas_become_mathematics() {
        for (source, text, tex) in [
            ("n / 4", "n/4", "n/4"),
            ("2*sqrt(n)", "2·√n", r"2\,\sqrt{n}"),
            ("n/2*k", "n/2·k", r"n/2{\cdot}k"),
            ("Δ^(1/tau)*L**6", "Δ^(1/τ)·L⁶", r"{\Delta}^{1/{\tau}}\,L^{6}"),
            ("min(n-1, 8)", "min(n − 1, 8)", r"\mathrm{min}(n-1,8)"),
            ("2.5e-7", "2.5e-7", r"2.5{\times}10^{-7}"),
        ] {
            let label = typeset(source).unwrap();
            assert_eq!((label.text.as_str(), label.tex.as_str()), (text, tex));
        }
    }

    #[test]
    fn anything_unforeseen_is_left_as_text() {
        for source in ["", "n)", "(n", "2^2^n", "n^", "^2", "n % 2", "$n$", r"\frac", "sqrt()"] {
            assert_eq!(typeset(source), None, "{source}");
        }
    }
}
