//! Decides what each column holds: by `columns`, else by the header, else by the values.

use super::guess;
use super::heading::count_columns;
use super::roles::{ColumnRoles, Role, node_words};
use super::rows::{Separator, TextRow, TextRows};
use super::shape::{TextTable, usual_widths};
use crate::network::import::message::{ReadError, ReadResult, Remarks, first_few, quote};
use crate::network::import::options::{NetworkKind, Options};

impl TextTable<'_> {
    /// Sets the titles and the header aside, and says what each column holds.
    pub fn layout(
        &mut self,
        kind: NetworkKind,
        options: &Options,
        remarks: &mut Remarks,
    ) -> ReadResult<ColumnRoles> {
        self.remove_heading(options, remarks)?;
        self.widths = usual_widths(&self.sample).unwrap_or(self.widths.clone());
        find(self, kind, options, remarks)
    }
}

fn find(
    table: &mut TextTable,
    kind: NetworkKind,
    options: &Options,
    remarks: &mut Remarks,
) -> ReadResult<ColumnRoles> {
    let header = table.header.clone().or_else(|| commented_header(table));
    let mut layout = match &options.columns {
        Some(names) => given(table, names, kind)?,
        None => {
            let found = infer(table, header.as_ref(), kind);
            found.map_err(|doubt| {
                ambiguous(table.header.as_ref().unwrap_or(&table.sample[0]), doubt, kind)
            })?
        }
    };
    if let Some(header) = &table.header {
        table.widths = *table.widths.start()..=header.used().max(*table.widths.end());
    }
    if kind == NetworkKind::Graph && layout.0.iter().any(|role| role.is_time()) {
        remarks.push("dropped the times, which `topology = \"trace\"` would use".into());
        layout
            .0
            .iter_mut()
            .filter(|role| !matches!(role, Role::U | Role::V))
            .for_each(|role| *role = Role::Skip);
    }
    describe(table, header.as_ref(), &layout, remarks);
    Ok(layout)
}

fn given(table: &TextTable, names: &[String], kind: NetworkKind) -> ReadResult<ColumnRoles> {
    let layout = ColumnRoles::given(names)
        .map_err(|cause| ReadError::whole(format!("in `columns`, {cause}")))?;
    if kind == NetworkKind::Trace && layout.start().is_none() {
        return Err(ReadError::whole(
            "a trace needs a time, but `columns` has no `t` or `start`; add one",
        ));
    }
    let (needed, width) = (layout.needed(), *table.widths.end());
    if needed > width {
        let cause = format!(
            "`columns` names {needed} columns, but the rows have {width}; make it match the file"
        );
        return Err(ReadError::at(table.sample[0].line, cause));
    }
    Ok(layout)
}

fn ambiguous(row: &TextRow, doubt: &str, kind: NetworkKind) -> ReadError {
    let examples = match kind {
        NetworkKind::Graph => {
            r#"["u", "v", "skip"] or ["skip", "u", "v"]; for a contact trace, set `topology = "trace"`"#
        }
        NetworkKind::Trace => r#"["t", "u", "v"], ["u", "v", "t"] or ["u", "v", "start", "end"]"#,
    };
    let cause = format!(
        "cannot tell what the columns of {} hold: {doubt}. Set `columns`, from the left, as in \
         {examples}",
        quote(row.text)
    );
    ReadError::at(row.line, cause)
}

/// SNAP and NumPy put the header in the last comment.
fn commented_header<'a>(table: &TextTable<'a>) -> Option<TextRow<'a>> {
    let (_, comment) = table.preamble().last()?;
    [table.separator(), Separator::Spaces].into_iter().find_map(|separator| {
        let mut row = TextRow::default();
        TextRows::new(comment.trim_start_matches(['#', '%']), separator).read(&mut row).ok()?;
        let known = row.filled().filter(|name| Role::named(name).is_some()).count();
        (table.fits(&row) && node_words(&row).is_some() && 2 * known > row.used()).then_some(row)
    })
}

/// The layout, or what leaves it in doubt.
fn infer(
    table: &TextTable,
    header: Option<&TextRow>,
    kind: NetworkKind,
) -> Result<ColumnRoles, &'static str> {
    let width = *table.widths.end();
    if header.is_some_and(|header| header.fields.len() < *table.widths.start()) {
        return Err("the header is shorter than the rows");
    }
    let values = |column| table.sample.iter().map(move |row| row.get(column));
    let is_event =
        |field: &str| field.eq_ignore_ascii_case("up") || field.eq_ignore_ascii_case("down");
    let known = |column: usize| {
        let name = header.map(|header| header.get(column));
        let is_index = name.is_some_and(|name| {
            name.starts_with("Unnamed: ")
                || (column == 0 && ["", "X", "...1"].contains(&name) && width > 2)
        });
        match name.and_then(Role::named) {
            _ if kind == NetworkKind::Trace && values(column).all(is_event) => Some(Role::State),
            Some(Role::State) => Some(Role::Skip),
            None if is_index
                || values(column).all(str::is_empty) && name.is_none_or(str::is_empty) =>
            {
                Some(Role::Skip)
            }
            role => role,
        }
    };
    let mut roles: Vec<Option<Role>> = (0..width).map(known).collect();
    let has = |roles: &[Option<Role>], role| roles.contains(&Some(role));
    if !(has(&roles, Role::U) && has(&roles, Role::V)) {
        // One word alone proves little: `id,friend` and `start,end` are pairs of nodes too.
        let all_needed = width == 2;
        for role in &mut roles {
            role.take_if(|role| all_needed || matches!(role, Role::U | Role::V));
        }
        let open: Vec<usize> = (0..width).filter(|&column| roles[column].is_none()).collect();
        let has_time = has(&roles, Role::Time) || has(&roles, Role::Start);
        let in_words = header
            .is_some_and(|header| !count_columns(open.iter().map(|&column| header.get(column))));
        let found = match (open.len(), kind) {
            (0 | 1, _) => return Err("there are not two columns of nodes"),
            (2, _) => &[Role::U, Role::V][..],
            (_, NetworkKind::Trace) if !has_time => guess::trace(table, &open)?,
            (_, NetworkKind::Graph) if !in_words => guess::graph(table, &open)?,
            _ => return Err("the header does not say which two are the nodes"),
        };
        open.iter().zip(found).for_each(|(&column, &role)| roles[column] = Some(role));
    }
    let mut layout =
        ColumnRoles(roles.into_iter().map(|role| role.unwrap_or(Role::Skip)).collect());
    // Beside an end a duration adds nothing, and beside a plain time it may be in any unit.
    if let Some(column) = layout.find(Role::Duration)
        && (layout.find(Role::End).is_some() || layout.find(Role::Start).is_none())
    {
        layout.0[column] = Role::Skip;
    }
    let nodes = layout.0.iter().filter(|role| matches!(role, Role::U | Role::V)).count();
    match kind {
        _ if nodes > 2 => Err("more than two of them may be nodes"),
        NetworkKind::Trace if layout.start().is_none() => Err("none is known to be the time"),
        NetworkKind::Trace if layout.check().is_err() => Err("more than one may be the time"),
        _ => Ok(layout),
    }
}

/// Says which columns were used and dropped, unless there are just two and they have no names.
fn describe(
    table: &TextTable,
    header: Option<&TextRow>,
    layout: &ColumnRoles,
    remarks: &mut Remarks,
) {
    let name = |column: usize| {
        let name = header.map(|header| header.get(column)).filter(|name| !name.is_empty());
        name.map_or_else(|| (column + 1).to_string(), quote)
    };
    let role = |column| layout.0.get(column).copied().unwrap_or(Role::Skip);
    let width = layout.needed().max(*table.widths.start());
    let (skipped, used): (Vec<usize>, Vec<usize>) =
        (0..width).partition(|&column| role(column) == Role::Skip);
    let names = |columns: &[usize]| first_few(columns.iter().map(|&column| name(column)));
    if header.is_some() || width > 2 {
        let roles: Vec<&str> = used.iter().map(|&column| role(column).name()).collect();
        remarks.push(format!("took columns {} for {}", names(&used), roles.join(", ")));
    }
    if !skipped.is_empty() {
        remarks.push(format!(
            "dropped column{} {}",
            if skipped.len() > 1 { "s" } else { "" },
            names(&skipped)
        ));
    }
    let first = &table.sample[0];
    let counts = table.separator() != Separator::Spaces && count_columns(first.filled());
    if header.is_none() && (counts || node_words(first).is_some()) {
        remarks.push(format!(
            "took line {} ({}) for data, not for a header",
            first.line,
            quote(first.text)
        ));
    }
}
