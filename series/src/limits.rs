//! The largest inputs that heatplan takes. Each is checked before memory is set aside for it.

/// The size of a history, fan or table file, in bytes.
pub const MAX_FILE_BYTES: u64 = 1 << 30;
/// The size of a plant, study or state file, in bytes.
pub const MAX_SETTINGS_BYTES: u64 = 4 << 20;
/// The size of a workbook once unpacked, in bytes.
pub const MAX_WORKBOOK_BYTES: u64 = 512 << 20;
/// What a zip, gzip or Parquet file unpacks to, in bytes.
pub const MAX_UNPACKED_BYTES: u64 = 512 << 20;
/// How many times its own size such a file may unpack to. Real series pack less than 100 to 1.
pub const MAX_PACKING_RATIO: u64 = 250;
/// What such a file may unpack to however small it is, in bytes.
pub const ALWAYS_UNPACKED_BYTES: u64 = 32 << 20;
/// Archives inside one another.
pub const MAX_ARCHIVE_DEPTH: usize = 2;
/// The files in an archive, and the tables in JSON.
pub const MAX_ARCHIVE_MEMBERS: usize = 10_000;
/// Lists, objects or elements inside one another, in JSON and XML.
pub const MAX_NESTING: usize = 32;
/// The values in JSON.
pub const MAX_JSON_VALUES: usize = 20_000_000;
/// The series and periods in XML.
pub const MAX_XML_SERIES: usize = 100_000;
/// The steps of all series in XML, with those that it leaves out.
pub const MAX_XML_STEPS: usize = 2_000_000;
/// The rows of one file, and the steps of one history.
pub const MAX_ROWS: usize = 10_000_000;
/// The columns of one file or history.
pub const MAX_COLUMNS: usize = 1_000;
/// Rows times columns, in one file or history.
pub const MAX_CELLS: usize = 100_000_000;
/// Rows times columns, in one workbook.
pub const MAX_WORKBOOK_CELLS: usize = 20_000_000;
/// The scenarios of one fan.
pub const MAX_SCENARIOS: usize = 100_000;
/// The hours that one fan spans: the delivery day and its look-ahead.
pub const MAX_HORIZON_HOURS: usize = 31 * 24;
/// The units and stores of one plant.
pub const MAX_UNITS: usize = 200;
/// The lowest and the highest price of the European day-ahead market, in EUR/MWh.
pub const EUR_PRICE_LIMITS: (f64, f64) = (-600.0, 4000.0);

/// Whether a table of this shape is within the limits.
pub(crate) fn holds(rows: usize, columns: usize) -> bool {
    rows <= MAX_ROWS && columns <= MAX_COLUMNS && rows * columns <= MAX_CELLS
}
