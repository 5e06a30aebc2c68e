//! A small XML document as a tree of names and texts. It is read without recursion or entities of
//! its own, so that no file can exhaust the stack or the memory.

use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::Event;

const DEEPEST: usize = 32;

#[derive(Default)]
pub(super) struct Element {
    /// Without its namespace.
    pub(super) name: String,
    /// With single spaces between its words.
    pub(super) text: String,
    pub(super) children: Vec<Element>,
}

impl Element {
    /// The root, if the text is well-formed.
    pub(super) fn parse(xml: &str) -> Option<Self> {
        let (mut reader, mut open) = (Reader::from_str(xml), vec![Self::default()]);
        reader.config_mut().expand_empty_elements = true;
        while open.len() <= DEEPEST {
            let text = &mut open.last_mut()?.text;
            match reader.read_event().ok()? {
                Event::Start(tag) => {
                    let name = String::from_utf8_lossy(tag.local_name().as_ref()).into_owned();
                    open.push(Self { name, ..Self::default() });
                }
                Event::End(_) => {
                    let mut done = open.pop()?;
                    done.text = done.text.split_whitespace().collect::<Vec<_>>().join(" ");
                    open.last_mut()?.children.push(done);
                }
                Event::Text(part) => text.push_str(&part.decode().ok()?),
                Event::CData(part) => text.push_str(&part.decode().ok()?),
                Event::GeneralRef(entity) => match entity.resolve_char_ref().ok()? {
                    Some(letter) => text.push(if letter.is_control() { ' ' } else { letter }),
                    None => text.push_str(resolve_predefined_entity(&entity.decode().ok()?)?),
                },
                Event::Eof => return open.pop().filter(|_| open.is_empty())?.children.pop(),
                _ => {}
            }
        }
        None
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
