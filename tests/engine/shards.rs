//! `--shard` and `heatplan merge`.

use std::{collections::BTreeMap, ffi::OsString, fs, path::Path};

use crate::support::{example, failure, heatplan, json};

const RUN: &str = "compare plant.toml --history history.csv --preset paper --scenarios 3 \
    --period 2026-01-05..2026-01-06 --period 2026-02-05..2026-02-06";

fn shard(folder: &Path, run: &str, shard: &str, out: &str) {
    heatplan(folder, &format!("{run} --shard {shard} --out {out}")).assert().success();
}

fn files(folder: &Path) -> BTreeMap<OsString, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap());
    entries.map(|entry| (entry.file_name(), fs::read(entry.path()).unwrap())).collect()
}

#[test]
fn merged_shards_equal_the_whole_run_and_need_no_inputs() {
    let folder = example();
    let here = folder.path();
    json(here, &format!("{RUN} --out whole"));
    for number in 1..=4 {
        shard(here, RUN, &format!("{number}/4"), &format!("part-{number}"));
    }
    fs::remove_file(here.join("history.csv")).unwrap();
    fs::write(here.join("plant.toml"), "changed since").unwrap();
    json(here, "merge part-3 part-1 part-4/shard-4-of-4.shard part-2 --out merged");
    assert!(files(&here.join("merged")) == files(&here.join("whole")));
}

#[test]
fn every_kind_of_sweep_divides_even_among_more_shards_than_jobs() {
    for (example, run, count) in [
        ("town", "value study.toml --period 2026-01-05..2026-01-06 --policies hindsight", 2),
        ("country", "system study.toml --set hours=48 --set storage_scale=1", 3),
        ("household", "household study.toml", 2),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let here = folder.path();
        heatplan(here, &format!("init . --example {example}")).assert().success();
        (1..=count).for_each(|number| shard(here, run, &format!("{number}/{count}"), "out"));
        assert_eq!(json(here, "merge out"), json(here, run), "{run}");
        assert!(here.join("out/report.html").exists());
    }
}

#[test]
fn missing_foreign_doubled_and_damaged_shards_are_refused_by_name() {
    let folder = example();
    let here = folder.path();
    shard(here, RUN, "1/3", "one");
    shard(here, RUN, "3/3", "three");
    shard(here, &format!("{RUN} --seed 7"), "2/3", "reseeded");
    shard(here, RUN, "2/6", "finer");
    let whole = fs::read(here.join("three/shard-3-of-3.shard")).unwrap();
    fs::write(here.join("cut.shard"), &whole[..whole.len() - 1]).unwrap();
    fs::write(here.join("later.shard"), "heatplan shard, format 2, release 9.0.0\n").unwrap();
    fs::create_dir(here.join("empty")).unwrap();
    for (more, cause) in [
        ("", "shard 2/3 is missing"),
        ("reseeded", "shard-2-of-3.shard: shard 2/3 is of another run"),
        ("finer", "shard 2/6 is not one of 3"),
        ("one", "shard 1/3 is also in"),
        ("cut.shard", "cut.shard: the shard is damaged"),
        ("later.shard", "release 9.0.0"),
        ("plant.toml", "plant.toml: this is not a shard"),
        ("empty", "empty: the folder holds no shard"),
        ("absent", "absent: cannot read"),
    ] {
        let message = failure(here, &format!("merge {more} one three --out merged"), 2);
        assert!(message.contains(cause), "{more}: {message}");
    }
    assert!(!here.join("merged").exists());
    for bad in ["0/3", "4/3", "3", "1/0"] {
        assert!(
            failure(here, &format!("{RUN} --shard {bad} --out x"), 2).contains("I from 1 to N")
        );
    }
    assert!(failure(here, &format!("{RUN} --shard 1/3"), 2).contains("--out"));
}
