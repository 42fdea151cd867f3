//! What a command found, as Python data.

use heatplan::{Column, Results, Table, commands::Response};
use pyo3::{prelude::*, types::PyDict};

pub fn to_dict<'py>(py: Python<'py>, response: &Response) -> PyResult<Bound<'py, PyDict>> {
    let results = response.results.as_ref();
    let (found, tables) = (PyDict::new(py), PyDict::new(py));
    for (name, table) in results.iter().flat_map(|results| results.tables()) {
        tables.set_item(name, columns(py, table)?)?;
    }
    found.set_item("summary", response.summary_json())?;
    found.set_item("tables", tables)?;
    found.set_item("files", results.map(Results::files).cloned().unwrap_or_default())?;
    found.set_item("report_html", py.detach(|| results.map(Results::report_html)))?;
    found.set_item("text", &response.text)?;
    found.set_item("warnings", &response.warnings)?;
    found.set_item("is_doubted", response.is_doubted)?;
    found.set_item("failure", &response.failure)?;
    found.set_item("plan_files", response.plan_files())?;
    Ok(found)
}

pub fn columns<'py>(py: Python<'py>, table: &Table) -> PyResult<Bound<'py, PyDict>> {
    let columns = PyDict::new(py);
    for (name, column) in table.columns() {
        if let Column::Numbers(cells) = column {
            columns.set_item(name, cells)?;
        } else if let Column::Texts(cells) = column {
            columns.set_item(name, cells)?;
        }
    }
    Ok(columns)
}
