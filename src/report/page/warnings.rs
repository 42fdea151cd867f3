//! The warnings at the top of a page.

use heatplan_series::{Severity, Warning};

use super::escape;

/// Doubts come first and stand out. What hardly moves the result is folded away, so that the
/// faults of last spring do not bury today's. A text without `details` counts as a warning.
pub fn html(texts: &[&str], details: &[Warning]) -> String {
    let graded: Vec<(String, Severity)> =
        details.iter().map(|warning| (warning.to_string(), warning.severity)).collect();
    let items = |severity: Severity| -> Vec<String> {
        let grade = |text: &str| graded.iter().find(|own| own.0 == text).map(|own| own.1);
        let own = texts.iter().filter(|text| grade(text).unwrap_or(Severity::Warning) == severity);
        own.map(|text| format!("<li>{}</li>", sentence(text))).collect()
    };
    let boxed = |severity: Severity, start: &str| match items(severity).concat() {
        none if none.is_empty() => none,
        list => format!("{start}<ul>{list}</ul></aside>"),
    };
    let doubts =
        boxed(Severity::Doubt, "<aside class=\"doubt\"><h2>Check before you use this</h2>");
    let warnings = boxed(Severity::Warning, "<aside><h2>Before you rely on this</h2>");
    let notes = items(Severity::Info);
    let folded = |label: &str| {
        let list = notes.concat();
        format!("<details class=\"notes\"><summary>{label}</summary><ul>{list}</ul></details>")
    };
    let notes = match notes.len() {
        0 => String::new(),
        1 => folded("1 note that hardly moves the result"),
        count => folded(&format!("{count} notes that hardly move the result")),
    };
    doubts + &warnings + &notes
}

/// A message for the terminal as an escaped sentence.
pub fn sentence(message: &str) -> String {
    let mut letters = message.trim_end_matches('.').chars();
    let first: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
    let text = escape(&format!("{first}{}.", letters.as_str()));
    let marked = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_owned(),
        _ => format!("<code>{part}</code>"),
    };
    text.split('`').enumerate().map(marked).collect()
}

#[cfg(test)]
mod tests {
    use heatplan_series::WarningCode;

    use super::*;

    #[test]
    fn doubts_come_first_and_notes_are_folded_away() {
        let details =
            [(Severity::Info, "old <b>"), (Severity::Warning, "mended"), (Severity::Doubt, "new")]
                .map(|(severity, text)| {
                    Warning::new(WarningCode::ReadingDead, severity, text, "x")
                });
        let page = html(&["old <b>; x", "mended; x", "new; x", "bare"], &details);
        let marks = ["New; x.", "Before you rely", "Mended", "Bare.", "<details", "Old &lt;b&gt;"];
        assert!(marks.map(|mark| page.find(mark).unwrap()).is_sorted(), "{page}");
        assert_eq!(html(&[], &[]), "");
    }
}
