//! Colours that colour-blind readers can tell apart.

use serde::Serialize;

/// Okabe and Ito's colours and five of Paul Tol's muted scheme, with the faint yellows last.
const PALETTE: [&str; 12] = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#999933",
    "#882255", "#44aa99", "#ddcc77", "#f0e442",
];
const GREYS: [&str; 3] = ["#a4adb8", "#646e7b", "#cfd4db"];

/// The colour of a series.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Colour(&'static str);

impl Colour {
    /// For what really happened, such as demand.
    pub const INK: Self = Self("#1c2430");
    /// For a reference or a remainder.
    pub const GREY: Self = Self("#8a939f");
    /// For what is lost on the way.
    pub const LOSS: Self = Self("#6b4226");
    /// For a promise that was not kept.
    pub const ALARM: Self = Self("#c1121f");
    /// For classes of a rising quantity, from light to dark.
    pub const SHADES: [Self; 5] =
        [Self("#cfe2f2"), Self("#9cc3e4"), Self("#5f9bd0"), Self("#2c6aa8"), Self("#14406e")];

    /// As CSS spells it.
    pub fn code(self) -> &'static str {
        self.0
    }

    /// The colour of the `index`th thing of its kind.
    pub fn nth(index: usize) -> Self {
        Self(PALETTE[index % PALETTE.len()])
    }

    /// The colour of the `index`th store: a grey, because a store makes no heat.
    pub fn of_store(index: usize) -> Self {
        Self(GREYS[index % GREYS.len()])
    }
}
