//! Faults in a study and its tables are reported together, each with its place.

use super::{Study, assert_says, near, solve};

#[test]
fn every_fault_in_a_study_is_reported_once() {
    let body = "sweep.storage_scale = [0, 1]
        carrier.heat = { kind = 'heat', demand_profile = 'laod' }
        technology.boiler = { output = 'heat', input = 'gas', capacity_mw = 5, max_mw = 9 }
        technology.sun = { output = 'heat', investment_per_mw = 5, profile = 'load' }
        store.tank = { carrier = 'heat', capacity_mwh = 5, charge_efficiency = 98, c_facter = 1 }";
    let message = Study::new(&[("load", &[1.0, 20.0])], body).refusal(&[]);
    assert_says(
        &message,
        &[
            "8 problems",
            "study.toml:5: `carrier.heat.demand_profile`",
            "did you mean \"load\"?",
            "unknown carrier or fuel \"gas\"",
            "beside a limit",
            "needs a discount rate",
            "`life_years` is missing",
            "profiles.csv:3: `load` is 20, above 1",
            "write 0.98",
            "did you mean `c_factor`?",
        ],
    );
}

#[test]
fn faults_in_cases_sweeps_and_time_are_refused() {
    let body = "carrier.heat = { kind = 'heat', demand_profile = 'load' }
        technology.boiler = { output = 'heat', capacity_mw = 5 }";
    let study = Study::new(&[("load", &[1.0, 2.0, 3.0])], body);
    for (set, part) in [
        ("step_hours=2", "3 hours are not a whole number of 2-hour steps"),
        ("step_hours=24", "3 hours are not a whole number of 24-hour steps"),
        ("first_hour=4", "past the profiles' last, 3"),
        ("hours=9", "past the profiles' last, 3"),
        ("profiles=['gone.csv']", "gone.csv: cannot read"),
        ("sweep.storage_scale=[]", "has no values"),
        ("sweep.storage_scale=[1, -1]", "in the sweep: `storage_scale` is -1"),
        ("sweep.storage_scal=[1]", "did you mean `storage_scale`?"),
        ("case.a.without=['boiller']", "did you mean \"boiler\"?"),
        ("case.a.like=b", "unknown earlier case \"b\""),
        ("case.a.set.technology.boiler.capacity_mw=nan", "in [case.a]"),
        ("technology.boiler.like=boiler", "no earlier technology"),
        ("carrier.heat.delay_share=0.2", "less than one 1-hour step"),
        ("fuel.heat.price=1", "name of another carrier or fuel"),
    ] {
        assert_says(&study.refusal(&[set]), &[part]);
    }
    let many = format!("{:?}", [1; 30]);
    let sweeps = [format!("sweep.storage_scale={many}"), format!("sweep.co2_tax_per_t={many}")];
    assert_says(&study.refusal(&[&sweeps[0], &sweeps[1]]), &["900 runs"]);
    let unknown_case = solve(&study.path(), &["base"], &[]).unwrap_err();
    assert_says(&unknown_case.to_string(), &["--case", "has no case \"base\""]);
    study.write("profiles.csv", "time,load\n2030-01-01T00:00Z,1\n2030-01-01T02:00Z,1\n");
    assert_says(&study.refusal(&[]), &["profiles.csv:3", "not one hour after"]);
}

const GENERATORS: &str = "name,kind,technology,capacity_mw,fuel,fuel_mwh_per_mwh,\
    other_cost_eur_per_mwh,fom_eur_per_mw_year,power_to_heat,profile\n";

fn tables() -> Study {
    let study = Study::new(&[("unused", &[0.0])], "");
    study.write("study.toml", "format = 1\ntables = '.'");
    study.write("load.csv", "hour,power_mw,heat_mw\n1,10,30\n2,10,30\n");
    study.write("availability.csv", "hour,wind\n1,1\n2,0\n");
    study.write("fuels.csv", "fuel,price_eur_per_mwh,co2_t_per_mwh\ngas,10,0.2\n");
    study.write(
        "parameters.csv",
        "name,value\nwillingness_to_pay_power,1000\nwillingness_to_pay_heat,500\nco2_tax,50\n",
    );
    study.write(
        "storage.csv",
        "name,energy_mwh,charge_mw,discharge_mw,charge_efficiency,discharge_efficiency,\
        self_discharge_per_hour,cost_eur_per_mwh,fom_eur_per_mwh_year\ntank,10,10,10,1,1,0,1,\n",
    );
    let rows = "wind,power,wind,50,,,,,,wind\nchp,backpressure,chp,20,gas,3,2,,0.5,\npump,heat_pump,pump,60,,,,,-0.25,\n";
    study.write("generators.csv", &[GENERATORS, rows].concat());
    study
}

#[test]
fn sound_tables_give_the_optimum_worked_out_on_paper() {
    // In hour 2 the CHP covers the power at 62 a MWh, and the tank the 10 MWh of heat left.
    let optimum = tables().costs(&[], 620.0 + 20.0);
    near(optimum.accounts.welfare, 20_000.0 + 30_000.0 - 640.0);
    near(optimum.accounts.co2_t, 6.0);
}

#[test]
fn every_fault_in_the_tables_is_reported() {
    let study = tables();
    let rows = "a,pwer,,50,,,,,,\nb,backpressure,,-20,gs,3,2,,,\nb,heat_pump,,60,,2,,,0.25,sun\n";
    study.write("generators.csv", &[GENERATORS, rows].concat());
    study.write("parameters.csv", "name,value\nwillingness_to_pay_power,1000\n");
    let parts = [
        "generators.csv:2: unknown kind \"pwer\"",
        "generators.csv:3: `capacity_mw` is -20",
        "generators.csv:3: unknown fuel \"gs\"",
        "generators.csv:3: `power_to_heat` is 0",
        "generators.csv:4: the name \"b\"",
        "generators.csv:4: `power_to_heat` is 0.25",
        "generators.csv:4: b uses fuel but names none",
        "generators.csv:4: unknown profile \"sun\"",
        "`willingness_to_pay_heat` is missing",
    ];
    assert_says(&study.refusal(&[]), &parts);
    study.write("availability.csv", "hour,wind\n1,1\n");
    assert_says(&study.refusal(&[]), &["availability.csv: the table has 1 rows"]);
    study.write("availability.csv", "hour,wind\n1,1\n3,1\n");
    assert_says(&study.refusal(&[]), &["availability.csv:3: `hour` is 3, where 2 is due"]);
}
