//! A small XML document as a tree of names and texts. Its depth is limited and it may define no
//! entities, so that no file can exhaust the stack or the memory.

use roxmltree::{Document, Error, Node, ParsingOptions};

const DEEPEST: usize = 31;
const MOST_UNDECLARED_PREFIXES: usize = 8;

pub(super) struct Element {
    /// Without its namespace.
    pub(super) name: String,
    /// With single spaces between its words.
    pub(super) text: String,
    pub(super) children: Vec<Element>,
}

impl Element {
    /// The root, if the text is XML.
    pub(super) fn parse(xml: &str) -> Option<Self> {
        let options = ParsingOptions { allow_dtd: !xml.contains("<!ENTITY"), ..Default::default() };
        match Document::parse_with_options(xml.trim_start(), options) {
            Ok(document) => Self::of(document.root_element(), DEEPEST),
            Err(_) => Self::parse_leniently(xml),
        }
    }

    /// Forgives a faulty declaration, text around the root and prefixes that are not declared, by
    /// reading the document inside an element that declares them.
    fn parse_leniently(xml: &str) -> Option<Self> {
        let body = xml.split_once("<?xml").and_then(|(_, rest)| rest.split_once("?>"));
        let (body, mut declarations) = (body.map_or(xml, |(_, body)| body), String::new());
        for _ in 0..=MOST_UNDECLARED_PREFIXES {
            match Document::parse(&format!("<outer{declarations}>{body}</outer>")) {
                Ok(document) => {
                    return Self::of(document.root_element().last_element_child()?, DEEPEST);
                }
                Err(Error::UnknownNamespace(prefix, _)) => {
                    declarations += &format!(" xmlns:{prefix}='{prefix}'");
                }
                Err(_) => break,
            }
        }
        None
    }

    /// `None` if it is more than `levels` deep.
    fn of(node: Node, levels: usize) -> Option<Self> {
        let levels = levels.checked_sub(1)?;
        let text: String =
            node.children().filter(Node::is_text).filter_map(|it| it.text()).collect();
        let text = text.replace(char::is_control, " ");
        let children = node.children().filter(Node::is_element).map(|it| Self::of(it, levels));
        Some(Self {
            name: node.tag_name().name().to_owned(),
            text: Vec::from_iter(text.split_whitespace()).join(" "),
            children: children.collect::<Option<_>>()?,
        })
    }

    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The text of its first child of a name.
    pub(super) fn text_of(&self, name: &str) -> Option<&str> {
        self.children.iter().find(|child| child.name == name).map(|child| child.text.as_str())
    }
}

#[test]
fn entities_are_text_and_endless_nesting_is_refused() {
    let root = Element::parse("<o:a xmlns:o='x'><o:b> 1 &lt;\n &#50; </o:b><c/></o:a>").unwrap();
    assert_eq!((root.name.as_str(), root.text_of("b")), ("a", Some("1 < 2")));
    assert!(Element::parse(&("<a>".repeat(100_000) + &"</a>".repeat(100_000))).is_none());
}

#[test]
fn the_usual_faults_of_hand_made_files_are_forgiven() {
    for xml in [
        "\n<?xml version='1.0' encoding='ISO-8859-1'?><a><b>1</b></a>",
        "<?xml encoding='UTF-8'?><a><b>1</b></a>",
        "<!DOCTYPE a SYSTEM 'a.dtd'><a><b>1</b></a>",
        "<?xml version='1.0'?><o:a xsi:type='x'><o:b>1</o:b></o:a>",
        "<a><b>1</b></a> saved on Monday",
    ] {
        assert_eq!(Element::parse(xml).expect(xml).text_of("b"), Some("1"), "{xml}");
    }
}

#[test]
fn unclosed_elements_and_entities_of_its_own_are_refused() {
    for xml in ["plain text", "<a><b>1</a>", "<!DOCTYPE a [<!ENTITY e '1'>]><a><b>&e;</b></a>"] {
        assert!(Element::parse(xml).is_none(), "{xml}");
    }
}
