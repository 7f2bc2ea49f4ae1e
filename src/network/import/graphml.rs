//! GraphML. Entities that a document defines are never expanded or fetched.

use super::listing::{Declarations, Listing, MAX_NESTING};
use super::message::{ReadError, ReadResult, Remarks, last_line, printable, quote};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::borrow::Cow;
use std::fmt::Display;

#[derive(Clone, Copy, PartialEq)]
enum Element {
    Root,
    Graph,
    Node(usize),
    Edge,
    /// A node's `name`, whose text starts at this offset.
    Name {
        node: usize,
        start: usize,
    },
    Other,
}

#[derive(Default)]
struct Document<'a> {
    graph: Declarations<'a>,
    open: Vec<Element>,
    has_graph: bool,
    /// The id of the `<key>` for the nodes' `name`.
    name_key: Option<Cow<'a, str>>,
}

fn malformed(line: usize, error: impl Display) -> ReadError {
    let error = printable(&error.to_string(), 160);
    ReadError::at(line, format!("the XML is malformed or cut off ({error}); export the file again"))
}

pub fn read(text: &str, remarks: &mut Remarks) -> ReadResult<Listing> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document::default();
    let (mut line, mut offset) = (1, 0);
    loop {
        let event = reader.read_event().map_err(|error| malformed(line, error))?;
        let end = reader.buffer_position() as usize;
        match event {
            Event::Start(tag) => document.start(&tag, line, end)?,
            Event::End(_) => {
                if let Some(Element::Name { node, start }) = document.open.pop() {
                    let name = text.get(start..offset).map(quick_xml::escape::unescape);
                    document.graph.names[node] = name.and_then(Result::ok);
                }
            }
            Event::Eof => break,
            _ => {}
        }
        line += text.as_bytes()[offset..end].iter().filter(|&&byte| byte == b'\n').count();
        offset = end;
    }
    if !document.open.is_empty() {
        return Err(ReadError::cut_off(last_line(text), "`</graphml>` is missing"));
    }
    if !document.has_graph {
        return Err(ReadError::at(
            last_line(text),
            "the file ends without a `<graph>`; export it again, or check `format`",
        ));
    }
    // igraph makes up the ids n0, n1, … and keeps the user's labels in `name`.
    let mut ids = document.graph.ids.all().iter().enumerate();
    let made_up = ids.all(|(index, id)| id.text == format!("n{index}"));
    document.graph.finish(made_up, remarks)
}

impl Document<'_> {
    fn start(&mut self, tag: &BytesStart, line: usize, end: usize) -> ReadResult<()> {
        if self.open.len() == MAX_NESTING {
            return Err(ReadError::too_many(line, MAX_NESTING as u64, "levels of nesting"));
        }
        let value = |name: &str| -> ReadResult<Option<Cow<'static, str>>> {
            let Some(attribute) =
                tag.try_get_attribute(name).map_err(|error| malformed(line, error))?
            else {
                return Ok(None);
            };
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            Ok(Some(value.map_err(|error| malformed(line, error))?.trim().to_owned().into()))
        };
        let element = match (self.open.last(), tag.local_name().as_ref()) {
            (None, "graphml") => Element::Root,
            (None, other) => {
                let cause = format!(
                    "this XML is {}, not GraphML; export GraphML or an edge list",
                    quote(other)
                );
                return Err(ReadError::at(line, cause));
            }
            (Some(Element::Root), "key") => {
                if value("attr.name")?.as_deref() == Some("name")
                    && value("for")?.as_deref() == Some("node")
                {
                    self.name_key = value("id")?;
                }
                Element::Other
            }
            (Some(Element::Root), "graph") if self.has_graph => {
                return Err(ReadError::at(
                    line,
                    "a second graph starts here; keep one in the file",
                ));
            }
            (Some(Element::Root), "graph") => {
                self.has_graph = true;
                Element::Graph
            }
            (Some(Element::Graph), "node") => Element::Node(self.graph.node(value("id")?, line)?),
            (Some(Element::Graph), "edge") => {
                self.graph.edge([value("source")?, value("target")?], line)?;
                Element::Edge
            }
            (Some(Element::Node(_) | Element::Edge), "graph")
            | (Some(Element::Graph), "hyperedge") => {
                return Err(ReadError::at(
                    line,
                    "nested graphs and hyperedges have no one meaning as a network; export a \
                     flat graph",
                ));
            }
            (Some(Element::Root | Element::Node(_) | Element::Edge), "node" | "edge") => {
                return Err(ReadError::at(
                    line,
                    "this element is not directly inside `<graph>`; check the tags above",
                ));
            }
            (Some(&Element::Node(node)), "data")
                if self.name_key.is_some() && value("key")? == self.name_key =>
            {
                Element::Name { node, start: end }
            }
            (parent, _) => {
                self.graph.listing.has_values |= parent == Some(&Element::Edge);
                Element::Other
            }
        };
        self.open.push(element);
        Ok(())
    }
}
