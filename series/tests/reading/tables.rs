//! Tables without times, and text files.

use heatplan_series::{InputTable, files::read_text, read_table, shared_data};

use crate::with_files;

fn table(content: &str) -> InputTable {
    with_files(&[content], |paths| read_table(&paths[0])).unwrap()
}

#[test]
fn a_resaved_table_reads_like_the_clean_one() {
    let clean = "name,capacity_mw,cost\ncoal,1200.5,\nwind,3.25,7\n";
    let resaved = "\u{feff}Generators;;\r\n\r\nName ; Capacity MW;COST\r\n;[MW];[EUR]\r\ncoal;1.200,5;-\r\n;;\r\nwind;3,25;7\r\nTotal;1.203,75;7\r\n";
    for table in [table(clean), table(resaved)] {
        assert_eq!(table.texts("name").unwrap(), ["coal", "wind"]);
        assert_eq!(table.numbers("capacity_mw").unwrap(), [1200.5, 3.25]);
        assert_eq!(table.optional_numbers("cost").unwrap(), [None, Some(7.0)]);
    }
    assert!(
        table(resaved)
            .numbers("cost")
            .unwrap_err()
            .to_string()
            .contains("0.csv:5: `cost` has no value")
    );
    assert!(
        table(clean).numbers("capacity").unwrap_err().to_string().contains("rename `capacity_mw`")
    );
}

#[test]
fn one_column_may_have_decimal_commas() {
    assert_eq!(table("return\n0,125\n-1,5\n").numbers("return").unwrap(), [0.125, -1.5]);
}

#[test]
fn the_studies_tables_keep_every_row() {
    let Some(data) = shared_data("data") else { return };
    let danish =
        std::fs::read_dir(data.join("denmark-2019")).unwrap().map(|entry| entry.unwrap().path());
    for path in danish.filter(|path| path.extension().is_some()).chain([data.join("dem2gbp.csv")]) {
        let lines = read_text(&path).unwrap().lines().count();
        assert_eq!(read_table(&path).unwrap().rows(), lines - 1, "{path:?}");
    }
}

#[test]
fn text_reads_the_same_in_every_encoding() {
    let text = "name = \"Varmeværk Sønderby\"\r\nformat = 1\r\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let files: [Vec<u8>; 6] = [
        marked.clone().into(),
        text.replace("\r\n", "\r").into(),
        text.chars().map(|c| c as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    with_files(&files, |paths| {
        paths.iter().for_each(|path| assert_eq!(read_text(path).unwrap(), text.replace('\r', "")));
    });
}
