//! For tests: finds the real data, which lies beside the project and not in it.

use std::path::{Path, PathBuf};

/// The path of `relative` under `../shared`. Where that folder is absent, this says that the
/// test is skipped and gives `None`; in CI its absence fails the test.
pub fn shared_data(relative: &str) -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    if folder.is_dir() {
        return Some(folder.join(relative));
    }
    assert!(std::env::var_os("CI").is_none(), "tests on real data need ../shared in CI");
    // Written past the test harness, which hides what a passing test prints.
    let note = format!("skipped: ../shared/{relative} is absent\n");
    let _ = std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes());
    None
}
