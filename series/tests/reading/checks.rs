//! What `inspect_history` finds.

use heatplan_series::{FindingKind::*, inspect_history};

use crate::{at, read, rows};

const START: &str = "2025-01-01T00:00Z";

fn week(scale: f64) -> Vec<f64> {
    (0..168).map(|hour| scale * (20.0 + 4.0 * (f64::from(hour) / 3.82).sin())).collect()
}

fn file(heat: &[f64]) -> String {
    "time,heat_demand_mw\n".to_owned() + &rows(START, 60, heat)
}

#[test]
fn each_fault_is_found_once_at_its_time() {
    let mut heat = week(1.0);
    assert_eq!(inspect_history(&read(file(&heat), &[]), Some(40.0)), []);
    heat[24..27].fill(f64::NAN);
    heat[48..72].fill(20.0);
    heat[96] = 200.0;
    heat[160..].fill(f64::NAN);
    let findings = inspect_history(&read(file(&heat) + &rows(START, 60, [20]), &[]), Some(40.0));
    let found: Vec<_> =
        findings.iter().map(|finding| (finding.kind, finding.from, finding.is_error())).collect();
    let day = |day: u8| at(&format!("2025-01-0{day}T00:00Z"));
    assert_eq!(
        found,
        [
            (Gap, day(2), false),
            (Frozen, day(3), false),
            (Spike, day(5), false),
            (Duplicate, day(1), false)
        ]
    );
}

#[test]
fn a_load_on_the_wrong_scale_is_an_error() {
    for (scale, fix) in [(1000.0, "kW"), (20.0, "this plant"), (0.001, "in MW")] {
        let history = read(file(&week(scale)), &[]);
        let findings = inspect_history(&history, Some(40.0));
        assert!(findings[0].is_error() && findings[0].fix.contains(fix), "{findings:?}");
        assert_eq!(inspect_history(&history, None), []);
    }
}

#[test]
fn a_change_of_unit_half_way_is_an_error() {
    let heat = [week(1.0), week(1.0), week(1000.0)].concat();
    let findings = inspect_history(&read(file(&heat), &[]), Some(40.0));
    assert_eq!((findings[0].kind, findings[0].from), (WrongScale, at("2025-01-15T00:00Z")));
}
