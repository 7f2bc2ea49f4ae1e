//! A figure as one tidy CSV, a row a point, with all that `plot.py` needs.

use super::{Figure, Scale};
use crate::columns::csv::{self, inert, number};
use crate::report::label::{self, Label};
use std::fmt::Debug;

/// How the first line starts. `plot.py` knows figure data by it too.
const SIGNATURE: &str = "panel_index,series_index,x,y,y_low,y_high,guide,role,";
const OTHER_COLUMNS: &str = "cell,x_name,y_name,panel,series,category,fixed,title,note,\
    x_scale,y_scale,colour,marker,fill,line,\
    panel_tex,series_tex,category_tex,fixed_tex,x_tex,y_tex,guide_tex,x_from,x_to";

/// Whether a file that starts with these bytes is a figure's CSV, rather than a user's own.
pub fn starts_like_data(bytes: &[u8]) -> bool {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    bytes.starts_with(SIGNATURE.as_bytes())
}

fn lower_case(value: impl Debug) -> String {
    format!("{value:?}").to_lowercase()
}

pub fn to_csv(figure: &Figure) -> Vec<u8> {
    let header = format!("{SIGNATURE}{OTHER_COLUMNS}");
    let mut rows = vec![header.split(',').map(str::to_owned).collect::<Vec<_>>()];
    let (x_title, y_title) = (label::axis_title(figure.x), label::column_title(&figure.y));
    let (none, note) = (Label::default(), figure.notes.join(" "));
    let guide = figure.guide.as_ref().unwrap_or(&none);
    let scales = [figure.x_scale, figure.y_scale].map(lower_case);
    for (index, panel) in figure.panels.iter().enumerate() {
        for curve in &panel.curves {
            let (series, style) = &figure.legend[curve.series];
            let looks = [
                style.colour.clone(),
                lower_case(style.marker),
                lower_case(style.fill),
                lower_case(style.stroke),
            ];
            for point in &curve.points {
                let category = match figure.x_scale {
                    Scale::Category => &figure.categories[point.x as usize],
                    _ => &none,
                };
                let (low, high) = point.interval.unzip();
                let values = [Some(point.x), Some(point.y), low, high, point.guide];
                let role = if curve.level { "level" } else { "point" };
                let labels = [&panel.label, series, category, &figure.fixed];
                let cell = point.cell.to_string();
                let texts = ([role, &cell, figure.x.name(), &figure.y].into_iter())
                    .chain(labels.map(|label| label.text.as_str()))
                    .chain([&figure.title, &note].map(String::as_str))
                    .chain(scales.iter().chain(&looks).map(String::as_str))
                    .chain(
                        labels
                            .into_iter()
                            .chain([&x_title, &y_title, guide])
                            .map(|label| label.tex.as_str()),
                    );
                let row = ([index, curve.series].map(|i| i.to_string()).into_iter())
                    .chain(values.map(|value| value.map(number).unwrap_or_default()))
                    .chain(texts.map(|text| inert(text).into_owned()))
                    .chain([panel.span.0, panel.span.1].map(number));
                rows.push(row.collect());
            }
        }
    }
    csv::to_csv(rows)
}
