//! The bytes of each format, held against the stores that releases wrote.

use std::path::Path;

use super::*;
use crate::layout::version_key;
use crate::store::Store;

#[test]
fn every_file_of_a_released_store_is_encoded_again_byte_for_byte() {
    for format in [Format::One, Format::Two] {
        let folder = format!("../cli/tests/stores/format-{}/store", format.number());
        let store = Store::open(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
        assert_eq!(store.versions().unwrap(), [1, 2, 3, 4]);
        for version in 1..=4 {
            let file = store.read(&version_key(version)).unwrap().unwrap();
            let manifest = format.decode_manifest(&file.content).unwrap();
            assert_eq!((file.format, format.encode_manifest(&manifest)), (format, file.content));
            for &shard in manifest.shards.values() {
                let entries = store.shard(shard).unwrap();
                let encoded = format.encode_shard(entries.iter().map(|entry| &**entry)).unwrap();
                assert_eq!(ObjectId::of(&encoded), shard);
                for id in entries.iter().flat_map(|entry| entry.contents.compiled()) {
                    assert_eq!(format.cell_id(&store.cell(id).unwrap()).unwrap(), id);
                }
            }
        }
    }
}

#[test]
fn section_of_a_cell_with_an_unknown_name_is_passed_over() {
    let mut content = Format::Two.encode_cell(&Cell::default()).unwrap();
    assert_eq!(content.pop(), Some(0), "it ends with its number of sections");
    content.extend(b"\x01\x05tides\x02\xff\xff");
    assert_eq!(Format::Two.decode_cell(&content).unwrap(), Cell::default());
}

#[test]
fn formats_share_no_name_even_for_an_empty_shard() {
    let [one, two] = [Format::One, Format::Two].map(|it| it.encode_shard([].into_iter()).unwrap());
    assert_ne!(one, two);
}
