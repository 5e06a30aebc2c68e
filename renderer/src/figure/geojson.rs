//! Reading the GeoJSON that users send, with errors that name the place of a fault.
//!
//! The geojson crate reads each geometry. The features and collections around them are walked
//! here, since the crate refuses what real programs write: `"properties": []`, a `bbox` of text,
//! a geometry among features, or a `null` altitude.

use geojson::{Geometry, GeometryValue};
use serde_json::{Value, json};
use serde_path_to_error::Segment;

use crate::Invalid;

/// A parser's message quotes the input, so it is cut at this many characters.
const LONGEST_CAUSE: usize = 200;

/// Hands each geometry of a document to `visit`, in order, with its place and with what `style`
/// made of its feature's properties. Collections are taken apart, and altitudes are dropped.
/// `name` is what an error calls the whole document.
pub fn read_geometries<S>(
    text: &[u8],
    name: &str,
    style: &impl Fn(&Node) -> Result<S, Invalid>,
    visit: &mut impl FnMut(GeometryValue, &Node, &S) -> Result<(), Invalid>,
) -> Result<(), Invalid> {
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    let document = serde_json::from_slice(text)
        .map_err(|cause| Invalid::new(name, cause, "well-formed JSON"))?;
    let root = Node { value: &document, path: String::new() };
    walk(&root, &style(&root.member("properties"))?, style, visit)
}

fn walk<S>(
    node: &Node,
    inherited: &S,
    style: &impl Fn(&Node) -> Result<S, Invalid>,
    visit: &mut impl FnMut(GeometryValue, &Node, &S) -> Result<(), Invalid>,
) -> Result<(), Invalid> {
    let members = match node.type_name() {
        Some("FeatureCollection") => node.member("features"),
        Some("GeometryCollection") => node.member("geometries"),
        Some("Feature") if node.value["geometry"].is_null() => return Ok(()),
        Some("Feature") => {
            let own = style(&node.member("properties"))?;
            return walk(&node.member("geometry"), &own, style, visit);
        }
        _ => return visit(node.geometry()?, node, inherited),
    };
    let count = members.value.as_array().ok_or_else(|| members.invalid("an array"))?.len();
    (0..count).try_for_each(|index| walk(&members.item(index), inherited, style, visit))
}

/// A JSON value that knows its place in the document, such as `features[3].geometry`.
pub struct Node<'a> {
    value: &'a Value,
    path: String,
}

impl<'a> Node<'a> {
    pub(super) fn value(&self) -> &'a Value {
        self.value
    }

    /// Says that this place accepts something other than its value.
    pub(super) fn invalid(&self, accepts: &str) -> Invalid {
        let value = self.value.as_str().map_or_else(|| self.value.to_string(), str::to_owned);
        Invalid::new(self.path.trim_start_matches('.'), value, accepts)
    }

    pub(super) fn member(&self, name: &str) -> Self {
        Self { value: &self.value[name], path: format!("{}.{name}", self.path) }
    }

    pub(super) fn item(&self, index: usize) -> Self {
        Self { value: &self.value[index], path: format!("{}[{index}]", self.path) }
    }

    /// A feature or a collection of them whose `type` is missing or wrong is known by its members.
    fn type_name(&self) -> Option<&'a str> {
        let has = |member| self.value.get(member).is_some();
        match self.value["type"].as_str() {
            name @ Some("FeatureCollection" | "GeometryCollection" | "Feature") => name,
            name if has("coordinates") => name,
            _ if has("features") => Some("FeatureCollection"),
            _ if has("geometry") => Some("Feature"),
            name => name,
        }
    }

    fn geometry(&self) -> Result<GeometryValue, Invalid> {
        let coordinates = without_altitudes(&self.value["coordinates"]);
        let bare = json!({ "type": self.value["type"], "coordinates": coordinates });
        let error = match serde_path_to_error::deserialize::<_, Geometry>(bare) {
            Ok(geometry) => return Ok(geometry.value),
            Err(error) => error,
        };
        let mut segments = error.path().iter();
        // An error without a place is about coordinates that do not fit the type.
        let member = match segments.next() {
            Some(Segment::Map { key }) => self.member(key),
            _ => self.member("coordinates"),
        };
        let place = segments.fold(member, |node, segment| match segment {
            Segment::Seq { index } => node.item(*index),
            _ => node,
        });
        let cause: String = error.inner().to_string().chars().take(LONGEST_CAUSE).collect();
        Err(place.invalid(&format!("valid GeoJSON ({cause})")))
    }
}

fn without_altitudes(coordinates: &Value) -> Value {
    match coordinates.as_array().map(Vec::as_slice) {
        Some([lon @ Value::Number(_), lat, ..]) => json!([lon, lat]),
        Some(items) => items.iter().map(without_altitudes).collect(),
        None => coordinates.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(document: &Value) -> Result<Vec<GeometryValue>, Invalid> {
        let mut found = Vec::new();
        read_geometries(
            document.to_string().as_bytes(),
            "it",
            &|_| Ok(()),
            &mut |value, _, ()| {
                found.push(value);
                Ok(())
            },
        )?;
        Ok(found)
    }

    #[test]
    fn members_that_are_not_needed_may_break_the_standard() {
        let point = json!({ "type": "Point", "coordinates": [4, 51, null], "bbox": "4,51,4,51" });
        for document in [
            json!({ "type": "Feature", "id": true, "properties": [], "geometry": point }),
            json!({ "type": "FeatureCollection", "features": [point, { "type": "Feature" }] }),
            json!({ "type": "GeometryCollection", "geometries": [point] }),
            json!({ "features": [{ "geometry": point }] }),
        ] {
            assert_eq!(read(&document), Ok(vec![GeometryValue::new_point([4.0, 51.0])]));
        }
    }

    #[test]
    fn an_error_names_the_place_and_the_cause() {
        for (kind, coordinates, place, cause) in [
            ("Circle", json!([4, 51]), "type", "unknown variant `Circle`"),
            ("LineString", json!([[4, 51], [5, "52"]]), "coordinates[1][1]", "expected f64"),
            ("Polygon", json!([[4, 51]]), "coordinates", "Polygon"),
            ("Point", json!(null), "coordinates", "Point"),
        ] {
            let geometry = json!({ "type": kind, "coordinates": coordinates });
            let error = read(&json!({ "type": "Feature", "geometry": geometry })).unwrap_err();
            assert_eq!(error.parameter, format!("geometry.{place}"));
            assert!(error.accepts.contains(cause), "{error}");
        }
    }
}
