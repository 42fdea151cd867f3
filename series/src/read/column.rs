//! One column's values as spans: on a table's steps, in a log, or between a register's readings.

use super::{
    file::Span,
    frame::Frame,
    log::Log,
    naming::Pick,
    register,
    rows::Row,
    steps::{self, Steps},
};

/// One column that is taken.
pub(super) struct Column<'a> {
    pub frame: &'a Frame,
    pub pick: &'a Pick,
    pub values: &'a [f64],
    pub is_register: bool,
    /// A register's reading is of the end of its row's step, not of the row's time.
    pub is_read_at_end: bool,
}

impl Column<'_> {
    fn span(&self, (start, index): Row, length: i64) -> Span {
        Span {
            start,
            length,
            value: self.values[index],
            line: self.frame.sheet.line(self.frame.rows[index]),
        }
    }

    pub fn on_steps(&self, rows: &[Row], steps: &Steps) -> Vec<Span> {
        let filled =
            rows.iter().zip(&steps.lengths).filter(|((_, index), _)| !self.values[*index].is_nan());
        let starts: Vec<i64> = filled.clone().map(|((start, _), _)| *start).collect();
        let lengths = steps::of_values(&starts, steps.base);
        filled.zip(lengths).map(|((row, length), own)| self.span(*row, own.max(*length))).collect()
    }

    /// Where columns share a log, an empty cell means no change. A mark such as `?` ends the value.
    pub fn in_log(
        &self,
        rows: &[Row],
        log: &Log,
        is_energy: bool,
        ends: bool,
        is_shared: bool,
    ) -> Vec<Span> {
        let is_written = |index: usize| {
            !self.frame.sheet.text(self.frame.rows[index], self.pick.column).is_empty()
        };
        let counts =
            |(_, index): &&Row| !self.values[*index].is_nan() || !is_shared || is_written(*index);
        let rows: Vec<Row> = rows.iter().filter(counts).copied().collect();
        let piece = |(at, &(time, index)): (usize, &Row)| {
            let neighbour = rows.get(if ends { at.wrapping_sub(1) } else { at + 1 });
            let length = log.length(neighbour.map(|(other, _)| (other - time).abs()), is_energy);
            self.span((if ends { time - length } else { time }, index), length)
        };
        let pieces = rows.iter().enumerate().map(piece);
        pieces
            .filter(|piece| !piece.value.is_nan() && (piece.length > 0 || self.is_register))
            .collect()
    }

    pub fn converted(&self, mut spans: Vec<Span>) -> Vec<Span> {
        for span in &mut spans {
            span.value = self.pick.conversion.apply(span.value, span.length as f64 / 3600.0);
        }
        spans
    }

    /// The power between each reading and the next, where that follows without a gap.
    pub fn metered(&self, readings: Vec<Span>, notes: &mut Vec<String>) -> Vec<Span> {
        let differences =
            register::differences(&readings.iter().map(|span| span.value).collect::<Vec<_>>());
        let whole = readings.windows(2).zip(differences).filter(|(pair, _)| {
            pair[0].length > 0 && pair[0].start + pair[0].length == pair[1].start
        });
        let mut spans = self.converted(
            whole
                .map(|(pair, value)| Span { value, ..pair[usize::from(self.is_read_at_end)] })
                .collect(),
        );
        register::clear_leaps(
            &mut spans.iter_mut().map(|span| &mut span.value).collect::<Vec<_>>(),
        );
        let mut lost = spans.iter().filter(|span| span.value.is_nan());
        let gaps = lost.next().map_or(String::new(), |first| {
            format!(
                ", and {} across a reset or a leap are left empty, the first at line {}",
                1 + lost.count(),
                first.line
            )
        });
        let header = self.frame.headers[self.pick.column].shown();
        let when = if self.is_read_at_end { " at the end of each row's step" } else { "" };
        notes.push(format!(
            "{header} is a meter's register{when}, so its differences are taken{gaps}"
        ));
        spans.retain(|span| !span.value.is_nan());
        spans
    }
}
