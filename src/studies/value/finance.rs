//! What an investment at the start is worth against a saving at the end of each year.

#[derive(Clone, Copy, Debug)]
pub struct CashFlow {
    pub investment: f64,
    pub annual_saving: f64,
    pub years: u32,
}

impl CashFlow {
    /// The net present value at a discount `rate`.
    pub fn npv(&self, rate: f64) -> f64 {
        let annuity: f64 = (1..=self.years).map(|year| (1.0 + rate).powi(-(year as i32))).sum();
        self.annual_saving * annuity - self.investment
    }

    /// The rate at which the NPV is zero. It takes money put in, and some coming back.
    pub fn irr(&self) -> Option<f64> {
        if self.investment <= 0.0 || self.annual_saving <= 0.0 {
            return None;
        }
        // The NPV falls with the rate, and is negative at the yield of an endless saving.
        let (mut low, mut high) = (-1.0, self.annual_saving / self.investment);
        for _ in 0..200 {
            let middle = 0.5 * (low + high);
            *if self.npv(middle) > 0.0 { &mut low } else { &mut high } = middle;
        }
        Some(high)
    }

    /// The years until the savings, undiscounted, add up to the investment.
    pub fn payback_years(&self) -> Option<f64> {
        (self.annual_saving > 0.0).then(|| self.investment.max(0.0) / self.annual_saving)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flow(investment: f64, annual_saving: f64, years: u32) -> CashFlow {
        CashFlow { investment, annual_saving, years }
    }

    #[test]
    fn figures_match_the_annuity_formula() {
        let ten_years = flow(1000.0, 200.0, 10);
        let annuity = (1.0 - 1.04f64.powi(-10)) / 0.04;
        assert!((ten_years.npv(0.04) - (200.0 * annuity - 1000.0)).abs() < 1e-9);
        assert_eq!((ten_years.npv(0.0), ten_years.payback_years()), (1000.0, Some(5.0)));
        assert!(ten_years.npv(ten_years.irr().unwrap()).abs() < 1e-9);
    }

    #[test]
    fn the_irr_can_be_negative_or_large() {
        assert!((flow(100.0, 40.0, 1).irr().unwrap() + 0.6).abs() < 1e-12);
        assert!((flow(1.0, 51.0, 1).irr().unwrap() - 50.0).abs() < 1e-9);
    }

    #[test]
    fn what_does_not_exist_is_none() {
        for loss in [flow(100.0, -5.0, 20), flow(100.0, 0.0, 20), flow(0.0, 0.0, 20)] {
            assert_eq!((loss.irr(), loss.payback_years()), (None, None));
        }
        let free = flow(0.0, 5.0, 20);
        assert_eq!((free.irr(), free.payback_years()), (None, Some(0.0)));
    }
}
