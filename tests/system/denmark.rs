//! The Danish year of Herger et al., against an independent implementation's results.

use heatplan_series::shared_data;

use super::{assert_equilibrium, solve};

/// Welfare, variable cost, CO2, power shed, heat price and power price, at the scales 0, 1 and 2.
type Reference = [[f64; 6]; 3];

fn assert_matches(allow_surplus: bool, reference: Reference) -> Option<heatplan::SystemStudy> {
    let path = shared_data("studies/denmark-storage.toml")?;
    let study = solve(&path, &[], &[&format!("allow_surplus={allow_surplus}")]).unwrap();
    let runs = study.results.summary()["runs"].as_array().unwrap();
    assert_eq!(runs.len(), 3);
    for (scale, (run, expected)) in runs.iter().zip(reference).enumerate() {
        assert_eq!(run["storage_scale"], scale as f64);
        let keys = [
            "/welfare",
            "/variable_cost",
            "/co2_t",
            "/shed_mwh/power",
            "/mean_price/heat",
            "/mean_price/power",
        ];
        let last_digits = [1.0, 1.0, 1.0, 0.1, 0.001, 0.001];
        for ((key, expected), digit) in keys.iter().zip(expected).zip(last_digits) {
            let found = run.pointer(key).unwrap().as_f64().unwrap();
            assert!((found - expected).abs() <= digit, "{key} at scale {scale} is {found}");
        }
    }
    assert_equilibrium(&study);
    Some(study)
}

#[test]
fn without_surplus() {
    let reference = [
        [69_952_281_638.0, 1_110_263_135.0, 14_375_841.0, 46_766.7, -12.803, 70.548],
        [70_037_234_269.0, 1_071_495_621.0, 14_226_458.0, 123.2, 10.522, 43.487],
        [70_051_217_543.0, 1_057_177_115.0, 14_129_313.0, 0.0, 11.769, 42.055],
    ];
    let Some(study) = assert_matches(false, reference) else { return };
    assert_eq!(study.summary.warnings.len(), 2);
}

#[test]
fn with_surplus() {
    let reference = [
        [70_027_624_665.0, 1_081_686_824.0, 14_506_644.0, 0.0, 12.536, 41.517],
        [70_045_889_740.0, 1_062_963_333.0, 14_300_171.0, 0.0, 12.995, 41.026],
        [70_053_233_272.0, 1_055_161_386.0, 14_209_260.0, 0.0, 13.252, 40.648],
    ];
    let Some(study) = assert_matches(true, reference) else { return };
    let technologies = &study.summary.runs[1].accounts.technologies;
    let wind = technologies.iter().find(|t| t.name == "wind_onshore").unwrap();
    assert!((wind.earnings.marginal_value.unwrap() - 24_405.0).abs() < 1.0);
    // Every hour of the day comes 365 times, so the mean of their means is the year's.
    let prices = study.results.tables()["by_hour_of_day"].numbers("heat.price").unwrap();
    assert_eq!(prices.len(), 3 * 24);
    assert!((prices[24..48].iter().sum::<f64>() / 24.0 - 12.995).abs() < 0.01);
}
