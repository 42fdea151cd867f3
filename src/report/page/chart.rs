//! Charts as plain data, which the page's script draws.

use serde::{Serialize, Serializer};

use super::{Axis, Colour};

/// Panels, one below the other, that share an axis and its zoom.
#[derive(Clone, Debug, Serialize)]
pub struct Chart {
    title: String,
    axis: Axis,
    panels: Vec<Panel>,
}

impl Chart {
    /// Panels with no number to show are left out.
    pub fn new(axis: Axis, panels: impl IntoIterator<Item = Panel>) -> Self {
        let panels = panels.into_iter().filter(|panel| !panel.series.is_empty()).collect();
        Self { title: String::new(), axis, panels }
    }

    /// With a caption above it.
    pub fn titled(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// Whether it has nothing to show.
    pub fn is_empty(&self) -> bool {
        self.panels.is_empty()
    }

    /// The element that the page's script draws it in; nothing if it has nothing to show.
    pub fn html(&self) -> String {
        if self.is_empty() {
            return String::new();
        }
        format!("<figure class=\"chart\">{}</figure>\n", data_element(self))
    }
}

/// Data for the page's script.
pub(super) fn data_element(data: &impl Serialize) -> String {
    // With `<` escaped, no name can end the element.
    let json = serde_json::to_string(data).unwrap_or_default().replace('<', "\\u003c");
    format!("<script type=\"application/json\">{json}</script>")
}

/// Series on one scale, drawn in their order.
#[derive(Clone, Debug, Serialize)]
pub struct Panel {
    label: String,
    low: bool,
    series: Vec<Series>,
}

impl Panel {
    /// `label` names the quantity and its unit, as in `Heat, MW`.
    pub fn new(label: &str, series: impl IntoIterator<Item = Series>) -> Self {
        let has_numbers = |series: &Series| series.values.0.iter().any(|value| value.is_finite());
        let series = series.into_iter().filter(has_numbers).collect();
        Self { label: label.to_owned(), low: false, series }
    }

    /// At half the height and with zero in view, for what accompanies the main panel.
    pub fn low(self) -> Self {
        Self { low: true, ..self }
    }
}

/// A value for each place on the axis; NaN leaves a hole.
#[derive(Clone, Debug, Serialize)]
pub struct Series {
    mark: &'static str,
    name: String,
    colour: Colour,
    values: Rounded,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper: Option<Rounded>,
    #[serde(skip_serializing_if = "Option::is_none")]
    whiskers: Option<[Rounded; 2]>,
    dashed: bool,
}

impl Series {
    fn new(mark: &'static str, name: &str, colour: Colour, values: &[f64]) -> Self {
        let (name, values) = (name.to_owned(), Rounded(values.to_vec()));
        Self { mark, name, colour, values, upper: None, whiskers: None, dashed: false }
    }

    /// A line. On a time axis each value holds for its step.
    pub fn line(name: &str, colour: Colour, values: &[f64]) -> Self {
        Self::new("line", name, colour, values)
    }

    /// A line through values that are reached at each step's end, such as a level or a running sum.
    pub fn level(name: &str, colour: Colour, values: &[f64]) -> Self {
        Self::new("level", name, colour, values)
    }

    /// Points with no line between them.
    pub fn dots(name: &str, colour: Colour, values: &[f64]) -> Self {
        Self::new("dots", name, colour, values)
    }

    /// An area on top of the panel's earlier ones; negative values are stacked below zero.
    /// Along [`Axis::names`], the panel's series are the parts of one bar, and none is negative.
    pub fn stacked(name: &str, colour: Colour, values: &[f64]) -> Self {
        Self::new("stacked", name, colour, values)
    }

    /// A see-through area between two lines.
    pub fn band(name: &str, colour: Colour, lower: &[f64], upper: &[f64]) -> Self {
        Self { upper: Some(Rounded(upper.to_vec())), ..Self::new("band", name, colour, lower) }
    }

    /// A bar for each of [`Axis::names`], beside those of the panel's other series.
    pub fn bars(name: &str, colour: Colour, values: &[f64]) -> Self {
        Self::new("bars", name, colour, values)
    }

    /// A row that is filled where the value is 1. A panel of these holds no other kind.
    pub fn on_off(name: &str, colour: Colour, values: &[f64]) -> Self {
        Self::new("switch", name, colour, values)
    }

    /// Bars with an interval each.
    pub fn with_whiskers(self, lower: &[f64], upper: &[f64]) -> Self {
        Self { whiskers: Some([lower, upper].map(|ends| Rounded(ends.to_vec()))), ..self }
    }

    /// A line in dashes.
    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }
}

/// Numbers cut to the digits that a reader can use, which keeps a year's page small.
#[derive(Clone, Debug)]
struct Rounded(Vec<f64>);

impl Serialize for Rounded {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let finite = self.0.iter().filter(|value| value.is_finite());
        let largest = finite.fold(1e-3, |most: f64, value| most.max(value.abs()));
        let digits = if self.0.len() > 1000 { 4.0 } else { 6.0 };
        let scale = 10f64.powf((digits - largest.log10().ceil()).max(0.0));
        serializer.collect_seq(self.0.iter().map(|value| {
            let rounded = (value * scale).round() / scale;
            match rounded.fract() == 0.0 && rounded.abs() < 1e15 {
                true => Some((rounded as i64).into()),
                false => serde_json::Number::from_f64(rounded),
            }
        }))
    }
}
