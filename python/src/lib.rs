//! `heatplan._native`: requests in, plain Python data out. `_native.pyi` has the types.

mod response;
mod running;

use std::{collections::BTreeMap, ffi::OsString, path::PathBuf};

use heatplan::commands::{Contents, cluster, keywords};
use pyo3::{prelude::*, pybacked::PyBackedBytes, types::PyDict};
use serde::Serialize;

use running::{Progress, exception, in_background};

/// A keyword's value, once the package has turned frames, dates and the like into plain data.
#[derive(FromPyObject, Serialize)]
#[serde(untagged)]
enum Plain {
    Flag(bool),
    Count(u64),
    Number(f64),
    Text(String),
    List(Vec<Self>),
}

/// `_keywords.Call`.
#[derive(FromPyObject)]
struct Call {
    command: String,
    fields: BTreeMap<String, Plain>,
    threads: Option<usize>,
    files: Contents,
}

/// Every keyword of `command` with its default, as JSON.
#[pyfunction]
fn defaults(command: &str) -> PyResult<String> {
    Ok(keywords::defaults(command).map_err(exception)?.to_string())
}

/// Only `python -m heatplan` and the `heatplan` script run the command line.
#[pyfunction]
fn main(py: Python<'_>, line: Vec<OsString>) -> u8 {
    py.detach(|| heatplan::cli::main(line))
}

#[pyfunction]
fn run<'py>(py: Python<'py>, call: Call, progress: Progress<'py>) -> PyResult<Bound<'py, PyDict>> {
    let found = in_background(py, progress, move |monitor| {
        keywords::request(&call.command, &call.fields)?.run(call.threads, call.files, monitor)
    })?;
    response::to_dict(py, &found)
}

#[pyfunction]
fn prepare(py: Python<'_>, call: Call) -> PyResult<(Vec<u8>, usize, Option<PathBuf>)> {
    let study = in_background(py, None, move |monitor| {
        let request = keywords::request(&call.command, &call.fields)?;
        cluster::prepare(request, call.threads, call.files, monitor)
    })?;
    Ok((study.recipe, study.jobs, study.waiting))
}

#[pyfunction]
fn run_shard(
    py: Python<'_>,
    recipe: PyBackedBytes,
    shard: String,
    threads: Option<usize>,
) -> PyResult<Vec<u8>> {
    in_background(py, None, move |monitor| cluster::run_shard(&recipe, &shard, threads, monitor))
}

#[pyfunction]
fn is_shard(bytes: &[u8]) -> bool {
    cluster::is_shard(bytes)
}

#[pyfunction]
fn merge(
    py: Python<'_>,
    recipe: PyBackedBytes,
    shards: Vec<(String, PyBackedBytes)>,
    out: Option<PathBuf>,
    threads: Option<usize>,
) -> PyResult<Bound<'_, PyDict>> {
    let found = in_background(py, None, move |monitor| {
        let shards: Vec<_> = shards.iter().map(|(name, bytes)| (name.clone(), &**bytes)).collect();
        cluster::merge(&recipe, &shards, out, threads, monitor)
    })?;
    response::to_dict(py, &found)
}

#[pyfunction]
fn read_table(py: Python<'_>, path: PathBuf) -> PyResult<Bound<'_, PyDict>> {
    let bytes = std::fs::read(&path)?;
    let text = if bytes.starts_with(b"PAR1") {
        let history = heatplan::read_history(std::slice::from_ref(&path), None);
        history.map_err(|error| exception(error.into()))?.to_csv()
    } else {
        String::from_utf8_lossy(&bytes).into_owned()
    };
    let table = heatplan::Table::from_csv(&path.to_string_lossy(), &text);
    response::columns(py, &table.map_err(|error| exception(error.into()))?)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{defaults, is_shard, main, merge, prepare, read_table, run, run_shard};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
