//! From a file's bytes to text with `\n` line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Problem;

/// The text of `bytes`, and the name of their encoding.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<(String, &'static str), Problem> {
    let marked = Encoding::for_bom(&bytes).or_else(|| Some((unmarked_utf16(&bytes)?, 0)));
    let (text, encoding) = match marked {
        Some((encoding, mark)) => {
            let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
            if damaged {
                let cause = format!("the file starts as {}, but is damaged", encoding.name());
                let line = line_of(&text, char::REPLACEMENT_CHARACTER);
                return Err(Problem::new(cause, "save it again as UTF-8").at_line(line));
            }
            (text.into_owned(), encoding)
        }
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, UTF_8),
            Err(error) => {
                let (text, _) = WINDOWS_1252.decode_without_bom_handling(error.as_bytes());
                (text.into_owned(), WINDOWS_1252)
            }
        },
    };
    Ok((with_plain_lines(text)?, encoding.name()))
}

/// Latin text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |first| start.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    let many = |count| count * 4 > start.len();
    match (many(zeros(0)), many(zeros(1))) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

fn with_plain_lines(mut text: String) -> Result<String, Problem> {
    // Loggers pad with zeros, and DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches(['\0', '\x1a']).len());
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // Files that were pasted together keep their byte-order marks.
    if text.contains('\u{feff}') {
        text = text.replace('\u{feff}', "");
    }
    if text.contains('\0') {
        let cause = "this is not text in UTF-8, UTF-16 or Windows-1252";
        let fix = "check that it is the right file, and save it as UTF-8";
        return Err(Problem::new(cause, fix).at_line(line_of(&text, '\0')));
    }
    Ok(text)
}

fn line_of(text: &str, needle: char) -> usize {
    1 + text.chars().take_while(|c| *c != needle).filter(|c| *c == '\n').count()
}
