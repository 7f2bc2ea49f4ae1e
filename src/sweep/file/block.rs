//! One `[grid]` block.

use super::Series;
use super::table::{Field, Table};
use crate::network::import;
use crate::sweep::Axis;
use crate::sweep::fault::{Checked, Fault, Span};
use crate::sweep::formula::Condition;
use std::collections::BTreeMap;

pub struct Block {
    pub span: Span,
    pub axes: BTreeMap<Axis, Written>,
    pub zip: Vec<Axis>,
    pub filter: Option<Condition>,
    pub format: Option<String>,
    pub columns: Option<Vec<String>>,
    /// Where the block itself sets `format` or `columns`.
    pub import_span: Option<Span>,
}

pub struct Written {
    pub span: Span,
    pub series: Series,
}

pub fn keys() -> Vec<&'static str> {
    [&Axis::ALL.map(Axis::name)[..], &["where", "zip", "format", "columns"]].concat()
}

impl Block {
    /// `top` may give `format` and `columns` for every block.
    pub fn parse(field: &Field, top: &Table, protocols: &[&str]) -> Checked<Self> {
        let table = field.table(&keys(), "write the line `[grid]`, and the axes below it")?;
        let mut axes = BTreeMap::new();
        for field in &table.fields {
            if let Some(axis) = Axis::named(field.key) {
                let series = Series::parse(axis, field, protocols)?;
                axes.insert(axis, Written { span: field.span(), series });
            }
        }
        let inherited = |key| table.get(key).or(top.get(key));
        Ok(Self {
            span: field.span(),
            zip: table.read("zip", |field| zip(field, &axes))?.unwrap_or_default(),
            axes,
            filter: table.read("where", |field| field.condition(protocols))?,
            format: inherited("format").map(format).transpose()?,
            columns: inherited("columns").map(columns).transpose()?,
            import_span: table.get("format").or(table.get("columns")).map(Field::span),
        })
    }

    pub fn sets(&self, axis: Axis) -> bool {
        self.axes.contains_key(&axis)
    }

    /// Where `axis` is set, or else the block.
    pub fn span_of(&self, axis: Axis) -> &Span {
        self.axes.get(&axis).map_or(&self.span, |written| &written.span)
    }

    /// The axis whose position `axis` shares: the first of the zip, or itself.
    pub fn leader(&self, axis: Axis) -> Axis {
        if self.zip.contains(&axis) { self.zip[0] } else { axis }
    }
}

fn zip(field: &Field, axes: &BTreeMap<Axis, Written>) -> Checked<Vec<Axis>> {
    let fault = |cause: String, remedy| Fault::new(&field.span(), cause, remedy);
    let zipped = field.axes()?;
    if zipped.len() < 2 {
        return Err(fault("`zip` needs two axes or more".into(), "write zip = [\"n\", \"delta\"]"));
    }
    let mut lengths = Vec::new();
    for axis in &zipped {
        let list = axes.get(axis).and_then(|written| written.series.list()).ok_or_else(|| {
            let cause =
                format!("`zip` names `{}`, which has no fixed list of values here", axis.name());
            fault(cause, "give it a list in this block, or take it out of `zip`")
        })?;
        lengths.push((axis.name(), list.len));
    }
    let (first, expected) = lengths[0];
    match lengths.iter().find(|(_, len)| *len != expected) {
        None => Ok(zipped),
        Some((other, len)) => Err(fault(
            format!(
                "`zip` needs lists of equal length, but `{first}` has {expected} and `{other}` has {len}"
            ),
            "give each zipped axis the same number of values",
        )),
    }
}

fn format(field: &Field) -> Checked<String> {
    let name = field.string()?;
    import::check_format(&name).map_err(|cause| Fault::new(&field.span(), cause, ""))?;
    Ok(name)
}

fn columns(field: &Field) -> Checked<Vec<String>> {
    let names = field.list()?.iter().map(Field::string).collect::<Checked<Vec<_>>>()?;
    import::check_columns(&names).map_err(|cause| Fault::new(&field.span(), cause, ""))?;
    Ok(names)
}
