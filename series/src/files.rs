//! Reading text files, and writing files whole or not at all.

use std::{io::Write, path::Path};

use crate::{InputError, Problem};

/// Reads a text file that a user wrote.
pub fn read_text(path: &Path) -> Result<String, InputError> {
    std::fs::read_to_string(path).map_err(|error| {
        Problem::new(format!("cannot read the file: {error}"), "check its path and permissions")
            .in_file(path.display())
            .into()
    })
}

/// Replaces `path` in one step, so that a crash or a full disk leaves the old file as it was.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    stage(path, bytes)?.persist(path).map_err(|failure| failure.error)
}

/// Writes `bytes` to a temporary file beside `path`, ready to be renamed onto it.
pub fn stage(path: &Path, bytes: &[u8]) -> std::io::Result<tempfile::TempPath> {
    let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any other file, so that it gets the user's usual permissions.
    let mut file = tempfile::Builder::new()
        .prefix(".heatplan-")
        .make_in(folder, |name| std::fs::File::create_new(name))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(file.into_temp_path())
}
