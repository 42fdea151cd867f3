//! Plant files with faults.
#![allow(clippy::unwrap_used)]

use heatplan_plant::Plant;

const VALID: &str = r#"format = 1
currency = "EUR"
timezone = "Europe/Copenhagen"
[fuel.biomass]
price = 19.3
[back_pressure.chp]
fuel = "biomass"
heat_max_mw = 250.0
heat_min_mw = 50.0
power_to_heat = 0.24
total_efficiency = 1.1
[electric_boiler.rod]
heat_max_mw = 75.0
efficiency = 0.96
supplied_by = "chp"
[storage.tank]
capacity_mwh = 750.0
initial_mwh = 200.0
charged_by = ["chp", "rod"]
"#;

/// The text to replace, its replacement, the line to blame, and a part of the message.
const FAULTS: [(&str, &str, usize, &str); 10] = [
    ("\"EUR\"", "\"euro\"", 2, "three letters"),
    ("Copenhagen", "Kopenhagen", 3, "did you mean \"Europe/Copenhagen\"?"),
    ("19.3", "nan", 5, "not a finite number"),
    ("fuel = \"biomass\"", "fuel = \"biomas\"", 7, "did you mean \"biomass\"?"),
    ("heat_min_mw = 50.0", "heat_min_mw = 300", 9, "above `heat_max_mw` of 250"),
    ("power_to_heat", "power_to_hear", 10, "did you mean `power_to_heat`?"),
    ("0.96", "96", 14, "write 0.96"),
    ("supplied_by = \"chp\"", "supplied_by = \"rod\"", 15, "makes no power"),
    ("200.0", "800.0", 18, "more than its `capacity_mwh` of 750"),
    ("\"rod\"]", "\"pump\"]", 19, "unknown unit \"pump\""),
];

fn problems(text: &str) -> Vec<(Option<usize>, String)> {
    let error = Plant::parse("plant.toml", text).unwrap_err();
    error.problems.iter().map(|problem| (problem.line, problem.to_string())).collect()
}

#[test]
fn condensing_flue_gas_is_legal_and_the_plant_survives_being_saved() {
    let plant = Plant::parse("plant.toml", VALID).unwrap();
    assert_eq!(Plant::parse("saved.toml", plant.to_toml()).unwrap().to_toml(), plant.to_toml());
    assert_eq!((plant.units().len(), plant.stores().len()), (2, 1));
}

#[test]
fn all_problems_come_at_once_each_with_its_line_and_fix() {
    let text =
        FAULTS.iter().fold(VALID.to_owned(), |text, (good, bad, ..)| text.replacen(good, bad, 1));
    let found = problems(&text);
    assert_eq!(found.len(), FAULTS.len(), "{found:#?}");
    for ((line, message), (_, _, blamed, part)) in found.iter().zip(FAULTS) {
        assert_eq!(*line, Some(blamed));
        assert!(
            message.starts_with("plant.toml:")
                && message.contains(part)
                && message.contains("fix: "),
            "{message}"
        );
    }
}

#[test]
fn each_further_fault_is_named() {
    for (good, bad, part) in [
        ("format = 1", "format = 2\nnew_key = 1", "upgrade heatplan"),
        ("0.96", "0,96", "decimal comma"),
        ("0.96", "\"0,96\"", "decimal comma"),
        ("storage.tank", "storage.chp", "repeats the name"),
        ("storage.tank", "storage.værk", "needs quotes"),
        ("capacity_mwh = 750.0", "", "`capacity_mwh` is missing"),
        ("0.96", "{ column = \"t\", curve = [[2, 0.9], [1, 0.8]] }", "x rises"),
        ("0.96", "{ default = 1, calendar = [{ hours = \"25-26\", value = 1 }] }", "span of hours"),
        (
            "0.96",
            "1\noutages = [{ from = 2025-10-26T02:30:00, to = 2025-10-27 }]",
            "skips or repeats",
        ),
        ("0.96", "1\noutages = [{ from = 2025-10-27, to = 2025-10-26 }]", "does not end after"),
        ("1.1", "1.1\ninitial = { heat_mw = 60 }", "is off, yet"),
    ] {
        let found = problems(&VALID.replacen(good, bad, 1));
        assert!(found.len() == 1 && found[0].1.contains(part), "{bad}: {found:#?}");
    }
}

#[test]
fn no_cut_or_mangled_file_panics() {
    let refused = (0..VALID.len()).flat_map(|at| {
        let (before, after) = VALID.split_at(at);
        ["", "-", "\"", "[", "=", "9e99", "ø"]
            .map(|noise| format!("{before}{noise}{}", &after[1..]))
    });
    assert!(refused.filter(|text| Plant::parse("plant.toml", text).is_err()).count() > VALID.len());
}
