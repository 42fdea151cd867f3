//! xlsx, xls and ods.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use crate::{assert_refused, assert_series, read};

/// A synthetic log with the same cells as the other two, saved by xlwt.
pub const XLS: &[u8] = include_bytes!("synthetic.xls");
/// As text these would be ambiguous.
const HEAT: [f64; 3] = [1.125, 2.125, 3.125];

pub fn xlsx(tabs: &[&str]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().write(0, 0, "Synthetic data, as of 2025-02-01").unwrap();
    let (date, clock) =
        (Format::new().set_num_format("dd/mm/yyyy"), Format::new().set_num_format("hh:mm"));
    for tab in tabs {
        let sheet = workbook.add_worksheet().set_name(*tab).unwrap();
        sheet.write_row(2, 1, ["Date", "Time (UTC)", "Heat [MW]"]).unwrap();
        for (row, (hour, heat)) in (3..).zip((0..).zip(HEAT)) {
            sheet
                .write_with_format(row, 1, ExcelDateTime::from_ymd(2025, 1, 31).unwrap(), &date)
                .unwrap();
            sheet
                .write_with_format(row, 2, ExcelDateTime::from_hms(hour, 0, 0).unwrap(), &clock)
                .unwrap();
            sheet.write(row, 3, heat).unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}

pub fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn ods_content() -> String {
    let cell = |attributes: &str, text: &str| {
        format!(
            "<table:table-cell office:value-type={attributes}><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let row = |cells: [String; 3]| format!("<table:table-row>{}</table:table-row>", cells.concat());
    let mut rows = row(["Date", "Time (UTC)", "Heat [MW]"].map(|name| cell("\"string\"", name)));
    for (hour, heat) in HEAT.iter().enumerate() {
        rows += &row([
            cell("\"date\" office:date-value=\"2025-01-31\"", ""),
            cell(&format!("\"time\" office:time-value=\"PT0{hour}H00M00S\""), ""),
            cell(&format!("\"float\" office:value=\"{heat}\""), ""),
        ]);
    }
    let padding = "<table:table-row table:number-rows-repeated=\"1048570\"><table:table-cell table:number-columns-repeated=\"16384\"/></table:table-row>";
    format!(
        "<office:document-content><table:table table:name=\"Log\">{rows}{padding}</table:table></office:document-content>"
    )
}

pub fn ods(content: &[u8]) -> Vec<u8> {
    zipped(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content),
    ])
}

#[test]
fn all_three_formats_give_the_same_history() {
    for workbook in [xlsx(&["Log"]), XLS.to_vec(), ods(ods_content().as_bytes())] {
        assert_series(&read(workbook, &[]), "heat_demand_mw", "2025-01-31T00:00Z", 60, &HEAT);
    }
}

#[test]
fn two_sheets_of_data_need_a_choice() {
    let workbook = xlsx(&["North", "South"]);
    assert_refused(&[&workbook], &[], &["`North`, `South`", "--sheet"]);
    assert!(read(&workbook, &[("sheet", "south")]).name().ends_with("[South]"));
}

#[test]
fn an_archive_is_not_taken_for_a_workbook() {
    assert_refused(
        &[zipped(&[("prices.csv", b"time")])],
        &[],
        &["0.csv[prices.csv]", "no rows of data"],
    );
}
