//! `report.html`: one page that needs no script and no other file.

mod panel;
mod pen;
mod ruler;
mod tables;

use super::counted;
use super::figure::{Figure, Gallery, Scale};
use super::fits::Fit;
use super::label::{self, Label, shortened};
use super::series::{Grid, distinct};

/// Figures past this many bytes are only named.
const FIGURE_BYTES: usize = 4 << 20;
const MOST_ITEMS: usize = 100;
const SWEEP_CHARACTERS: usize = 50_000;

pub fn html(grid: &Grid, gallery: &Gallery, fits: &[Fit], warnings: &[String]) -> String {
    let plan = grid.plan;
    // The page has the same bytes wherever the sweep came from, and gives away no path.
    let all_warnings: Vec<_> = plan
        .warnings
        .iter()
        .map(|warning| warning.in_file("sweep.toml"))
        .chain(warnings.to_vec())
        .collect();
    let sections = [
        ("warnings", "Warnings", list("warnings", &all_warnings)),
        ("figures", "Figures", figures(gallery, plan.title.as_deref())),
        ("exponents", "Exponents", exponents(grid, fits)),
        ("cells", "Cells", cells(grid)),
        (
            "skipped",
            "Skipped cells",
            if plan.skipped.is_empty() { String::new() } else { tables::skipped(grid) },
        ),
        ("reproduce", "How to reproduce", reproduce(grid)),
    ];
    let (mut links, mut body) = (String::new(), String::new());
    for (id, heading, content) in sections.iter().filter(|section| !section.2.is_empty()) {
        links += &format!(r##"<a href="#{id}">{heading}</a> "##);
        body += &format!("<section id=\"{id}\"><h2>{heading}</h2>\n{content}</section>\n");
    }
    let title = plan.title.as_deref().filter(|title| !title.trim().is_empty());
    let title = escape(&shortened(title.unwrap_or("Gossip sweep"), 500));
    let trials = grid.summary.column("trials");
    let trials: f64 = (0..plan.cells.len()).filter_map(|cell| trials.finite(cell)).sum();
    format!(
        r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{style}</style></head>
<body><header><h1>{title}</h1>
<p class="aside">{cells} · {trials} · seed {seed} · gossip-sweep {version}</p>
<nav>{links}</nav></header>
<main>{body}</main></body></html>
"#,
        style = include_str!("style.css"),
        cells = counted(plan.cells.len(), "cell"),
        trials = counted(trials as usize, "trial"),
        seed = plan.seed,
        version = env!("CARGO_PKG_VERSION"),
    )
}

fn figures(gallery: &Gallery, page_title: Option<&str>) -> String {
    let mut omissions = gallery.omissions.clone();
    let mut html = String::new();
    for (index, one) in gallery.figures.iter().enumerate() {
        match html.len() < FIGURE_BYTES {
            true => html += &figure(one, &format!("f{index}"), page_title),
            false => {
                omissions.push(format!("The page has no room for {}; `plot` draws it.", one.path()))
            }
        }
    }
    let key = match html.is_empty() {
        true => "There is nothing to draw.",
        false => {
            "Bands and bars are 95% intervals of the mean. Δ and α are as measured along an axis, and as asked in a label."
        }
    };
    format!(r#"<p>{key}</p>{}<div class="gallery">{html}</div>"#, list("omissions", &omissions))
}

fn figure(figure: &Figure, id: &str, page_title: Option<&str>) -> String {
    let heading = format!(
        "{} against {}",
        label::column_title(&figure.y).text,
        label::axis_title(figure.x).text
    );
    let mut markers = String::new();
    let mut legend = String::new();
    let sample = [(0.0, 7.0), (36.0, 7.0)];
    let entry = |drawing: String, label: &Label| {
        format!(
            r#"<li><svg viewBox="0 0 36 14" aria-hidden="true">{drawing}</svg>{}"#,
            escape(&label.text)
        )
    };
    for (index, (label, style)) in figure.legend.iter().enumerate() {
        let id = format!("{id}-{index}");
        markers += &pen::define_marker(&id, style);
        let spots = if figure.x_scale == Scale::Category { &[][..] } else { &sample };
        let line = pen::line(spots, &style.colour, pen::stroke(style));
        legend += &entry(line + &pen::marker(&id, (18.0, 7.0), ""), label);
    }
    if let Some(label) = &figure.guide {
        legend += &entry(pen::line(&sample, "#444", pen::GUIDE), label);
    }
    let panels = figure.panels.iter().enumerate().map(|(index, panel)| {
        format!(
            "\n<div><p>{}</p>{}</div>",
            escape(&panel.label.text),
            panel::svg(figure, id, index)
        )
    });
    let title = (page_title != Some(&figure.title)).then(|| Label::plain(&figure.title));
    let context = Label::join(title.into_iter().chain([figure.fixed.clone()]), " · ");
    format!(
        r#"<figure class="{class}"><h3>{heading}</h3><p class="aside">{context}</p>
<svg class="definitions" aria-hidden="true"><defs>{markers}</defs></svg><ul class="legend">{legend}</ul>
<div class="panels">{panels}</div>
<figcaption class="aside">{notes} Data: <a href="{path}">{path}</a></figcaption></figure>
"#,
        class = match figure.panels.len() {
            1 => "single",
            2 | 4 => "pairs",
            8 | 12 | 16 => "fours",
            _ => "many",
        },
        heading = escape(&heading),
        context = escape(&context.text),
        panels = panels.collect::<String>(),
        notes = escape(&figure.notes.join(" ")),
        path = escape(&figure.path()),
    )
}

fn exponents(grid: &Grid, fits: &[Fit]) -> String {
    if fits.is_empty() {
        return "<p>No series has two values of a numeric axis, so there is no slope to fit.</p>"
            .to_owned();
    }
    "<p>The slope of log mean rounds against the log of an axis, beside the bound’s over the same points. \
     τ = ∞ and cells without a mean are left out, and an interval needs three points.</p>"
        .to_owned()
        + &tables::fits(grid, fits)
}

fn cells(grid: &Grid) -> String {
    let [algorithm, formula] = ["algorithm", "bound_formula"].map(|name| grid.summary.column(name));
    let pairs = (0..grid.summary.rows.len()).map(|cell| (algorithm.text(cell), formula.text(cell)));
    let bounds: Vec<_> = distinct(pairs.filter(|(_, formula)| !formula.is_empty()))
        .into_iter()
        .map(|(name, formula)| {
            format!("{}: {}", super::figure::algorithm_name(name), Label::formula(formula).text)
        })
        .collect();
    let caveat = match bounds.is_empty() {
        true => "",
        false => {
            "<p>The bounds have every constant set to 1, and L = log₂ N. A ratio to one shows a trend \
                  and a constant; it proves or refutes nothing.</p>"
        }
    };
    format!("{}{caveat}{}", tables::cells(grid), list("bounds", &bounds))
}

fn reproduce(grid: &Grid) -> String {
    let text = &grid.plan.text;
    let sweep = match text.chars().count() > SWEEP_CHARACTERS {
        true => "<p>The sweep is too long to show; manifest.toml holds it.</p>".to_owned(),
        false => format!("<pre>\n{}</pre>", escape(text)),
    };
    format!(
        "<p>Save this as <code>sweep.toml</code>, with any files that it names. \
         This version gives the same CSV files on every machine.</p>{sweep}{}\
         <pre>gossip-sweep run sweep.toml --out results/again\n\
         gossip-sweep plot results/again    # figures for print\n\
         gossip-sweep verify results/again  # checks the rows and replays a sample</pre>",
        list("inputs", &grid.plan.notes)
    )
}

/// Nothing if there are no items.
fn list(class: &str, items: &[String]) -> String {
    if items.is_empty() {
        return String::new();
    }
    let shown = items.iter().take(MOST_ITEMS).map(|item| escape(&shortened(item, 2000)));
    let rest =
        (items.len() > MOST_ITEMS).then(|| format!("And {} more.", items.len() - MOST_ITEMS));
    let items: String = shown.chain(rest).map(|item| format!("<li>{item}</li>")).collect();
    format!(r#"<ul class="{class}">{items}</ul>"#)
}

/// Safe between tags and in quoted attributes.
fn escape(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() && !c.is_ascii_whitespace(), "\u{fffd}");
    quick_xml::escape::escape(text).into_owned()
}

/// Whole numbers in full, and others to about four digits.
fn rounded(value: f64) -> String {
    match value.abs() {
        size if size >= 1e7 || (size < 1e-3 && size > 0.0) => format!("{value:.2e}"),
        size if size >= 1e3 || size.fract() == 0.0 => format!("{value:.0}"),
        size => format!("{value:.*}", (3.0 - libm::log10(size).floor()) as usize),
    }
}
