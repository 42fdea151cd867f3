//! `heatplan._native`: commands in, plain Python data out. `_native.pyi` has the types.

mod outcome;
mod running;

use std::{ffi::OsString, path::PathBuf};

use heatplan::cli::embedded::{self, Contents};
use pyo3::{prelude::*, pybacked::PyBackedBytes, types::PyDict};

use running::{Progress, in_background};

/// A parameter's name, and whether it is positional, is a flag and repeats.
type Parameter = (String, bool, bool, bool);

#[pyfunction]
fn commands() -> Vec<(String, Vec<Parameter>)> {
    let plain = |p: embedded::Parameter| (p.name, p.is_positional, p.is_flag, p.repeats);
    let each = |(name, all): (String, Vec<_>)| (name, all.into_iter().map(plain).collect());
    embedded::commands().into_iter().map(each).collect()
}

#[pyfunction]
fn main(py: Python<'_>, line: Vec<OsString>) -> u8 {
    py.detach(|| heatplan::cli::main(line))
}

#[pyfunction]
fn run<'py>(
    py: Python<'py>,
    arguments: Vec<String>,
    given: Contents,
    progress: Progress<'py>,
) -> PyResult<Bound<'py, PyDict>> {
    let found = in_background(py, progress, |monitor| embedded::run(arguments, given, monitor))?;
    outcome::to_dict(py, &found)
}

#[pyfunction]
fn prepare(
    py: Python<'_>,
    arguments: Vec<String>,
    given: Contents,
) -> PyResult<(Vec<u8>, usize, Option<PathBuf>)> {
    let study = in_background(py, None, |monitor| embedded::prepare(arguments, given, monitor))?;
    Ok((study.recipe, study.jobs, study.waiting))
}

#[pyfunction]
fn run_shard(py: Python<'_>, recipe: PyBackedBytes, shard: String) -> PyResult<Vec<u8>> {
    in_background(py, None, move |monitor| embedded::run_shard(&recipe, &shard, monitor))
}

#[pyfunction]
fn is_shard(bytes: &[u8]) -> bool {
    embedded::is_shard(bytes)
}

#[pyfunction]
fn merge(
    py: Python<'_>,
    recipe: PyBackedBytes,
    shards: Vec<(String, PyBackedBytes)>,
) -> PyResult<Bound<'_, PyDict>> {
    let found = in_background(py, None, move |monitor| {
        let shards: Vec<_> = shards.iter().map(|(name, bytes)| (name.clone(), &**bytes)).collect();
        embedded::merge(&recipe, &shards, monitor)
    })?;
    outcome::to_dict(py, &found)
}

#[pyfunction]
fn read_table(py: Python<'_>, path: PathBuf) -> PyResult<Bound<'_, PyDict>> {
    let text = std::fs::read_to_string(&path)?;
    let table = heatplan::Table::from_csv(&path.to_string_lossy(), &text);
    outcome::columns(py, &table.map_err(|error| running::exception(error.into()))?)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{commands, is_shard, main, merge, prepare, read_table, run, run_shard};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
