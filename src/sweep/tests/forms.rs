//! A sweep as people type and save it gives the clean file's cells.

use super::*;

const CLEAN: &str = "seed = 7
[grid] # Δ isn't “large”
algorithm = [\"shared-bit\", \"crowded-bin\"]
n = [64, 1000]
delta = 4
alpha = 0.125
tau = inf
epsilon = 0.5
heartbeat = false
";

#[test]
fn typed_forms_give_the_same_cells() {
    let expected = ids(&plan(CLEAN));
    for (clean, typed) in [
        ("[grid]", "[[Grid]]"),
        ("algorithm", "ALGORITHM"),
        ("shared-bit", "SharedBit"),
        ("shared-bit", " Shared_Bit "),
        ("\"shared-bit\"", "“shared–bit”"),
        ("\"shared-bit\"", "‘shared bit’"),
        ("delta =", "\"Δ\" ="),
        ("shared-bit", "Ｓｈａｒｅｄ-bit"),
        ("seed", "```toml\nseed"),
        ("delta =", "Δ ="),
        ("alpha =", "α="),
        ("tau =", "τ\u{a0}="),
        ("epsilon =", "ε ="),
        ("inf", "\"inf\""),
        ("inf", "\"∞\""),
        ("inf", "∞"),
        ("inf", "Infinity"),
        ("64", "\"64\""),
        ("64", "64.0"),
        ("64", "\"2^6\""),
        ("1000", "1e3"),
        ("1000", "1_000"),
        ("0.125", "\"1/8\""),
        ("0.125", "\"0.025 + 0.1\""),
        ("false", "False"),
        ("false", "\"no\""),
        ("\n", "\r\n"),
        ("seed", "\u{feff}seed"),
    ] {
        assert!(CLEAN.contains(clean));
        assert_eq!(ids(&plan(&CLEAN.replace(clean, typed))), expected, "{typed}");
    }
}

#[test]
fn utf_16_gives_the_same_cells() {
    let units = format!("\u{feff}{CLEAN}");
    let bytes: Vec<u8> = units.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let wide = Plan::parse(&bytes, Some("s.toml"), &mut Shelf::default(), &catalogue(&[]).unwrap())
        .unwrap();
    assert_eq!((ids(&wide), &wide.text[..]), (ids(&plan(CLEAN)), CLEAN));
}

#[test]
fn a_guessed_code_page_is_named_in_a_note_or_in_the_error() {
    let parse = |title: &[u8]| {
        let bytes = [title, b"\n[grid]\nalgorithm = 'ppush'\nn = 16"].concat();
        Plan::parse(&bytes, Some("s.toml"), &mut Shelf::default(), &catalogue(&[]).unwrap())
    };
    let western = parse(b"title = \"R\xe9nyi\"").unwrap();
    assert_eq!(western.title.as_deref(), Some("Rényi"));
    assert!(western.guess.as_ref().unwrap().contains("Windows-1252"));
    // In Shift JIS this character's second byte is a backslash.
    assert!(parse(b"title = \"\x95\x5c\"").unwrap_err().to_string().contains("save it as UTF-8"));
}

#[test]
fn mending_leaves_strings_and_the_kept_text_alone() {
    for (typed, title) in [
        (r#""True \"Δ\" # “x”""#, "True \"Δ\" # “x”"),
        ("'''it's\n∞'''", "it's\n∞"),
        ("“Newport’s Δ”", "Newport’s Δ"),
    ] {
        let text = format!("title = {typed}\n{}", CLEAN.replace("delta", "Δ"));
        let plan = plan(&text);
        assert_eq!((plan.title.as_deref(), plan.text), (Some(title), text));
    }
}
