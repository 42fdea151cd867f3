//! Shown an unknown key, a reader lists the keys it knows. The schema must list the same.

use std::{collections::BTreeSet, fs};

use serde_json::Value;

use crate::{folder, heatplan, printed};

const STRANGER: &str = "zzqqzzqq";

/// Each table of `file` that takes fixed keys, as its path and those keys.
fn tables(
    root: &Value,
    schema: &Value,
    file: &toml::Value,
    path: &[String],
) -> Vec<(Vec<String>, BTreeSet<String>)> {
    if schema["allOf"][0]["$ref"].is_string() {
        return tables(root, &root["definitions"]["varying"], file, path);
    }
    let known = |schema: &Value| -> BTreeSet<String> {
        schema["properties"].as_object().into_iter().flatten().map(|(key, _)| key.clone()).collect()
    };
    let inner =
        |schema: &Value, key: String, value| tables(root, schema, value, &[path, &[key]].concat());
    match (file, schema["anyOf"].as_array()) {
        (toml::Value::Table(table), Some(kinds)) => (kinds.iter())
            .filter(|kind| table.keys().all(|key| known(kind).contains(key)))
            .flat_map(|kind| tables(root, kind, file, path))
            .collect(),
        (toml::Value::Table(table), None) => {
            let own = schema.get("properties").map(|_| (path.to_vec(), known(schema)));
            let member =
                |key| schema["properties"].get(key).unwrap_or(&schema["additionalProperties"]);
            let deeper =
                table.iter().flat_map(|(key, value)| inner(member(key), key.clone(), value));
            own.into_iter().chain(deeper).collect()
        }
        (toml::Value::Array(items), _) => (items.iter().enumerate())
            .flat_map(|(index, item)| inner(&schema["items"], index.to_string(), item))
            .collect(),
        _ => Vec::new(),
    }
}

fn with_stranger(mut file: toml::Value, path: &[String]) -> String {
    let table = path.iter().fold(&mut file, |value, key| match key.parse::<usize>() {
        Ok(index) => &mut value[index],
        Err(_) => &mut value[key.as_str()],
    });
    table.as_table_mut().unwrap().insert(STRANGER.into(), 1.into());
    file.as_table().unwrap().to_string()
}

#[test]
fn every_table_has_the_keys_that_its_reader_knows() {
    let folder = folder();
    for (kind, line, expected_tables) in [
        ("plant", "check probe.toml", 19),
        ("state", "check plant.toml --state probe.toml", 9),
        ("value", "value probe.toml", 5),
        ("system", "system probe.toml", 14),
        ("household", "household probe.toml", 5),
        ("site", "export . --out all", 7),
    ] {
        let schema = printed(folder.path(), &format!("schema {kind}"));
        let text = fs::read_to_string(folder.path().join(format!("{kind}.toml"))).unwrap();
        let file = toml::Value::Table(text.parse().unwrap());
        let tables = tables(&schema, &schema, &file, &[]);
        assert_eq!(tables.len(), expected_tables, "{kind}");
        for (path, keys) in tables {
            let probe = if kind == "site" { "site.toml" } else { "probe.toml" };
            fs::write(folder.path().join(probe), with_stranger(file.clone(), &path)).unwrap();
            let output = heatplan(folder.path(), line).assert().code(2).get_output().clone();
            let message = String::from_utf8(output.stderr).unwrap();
            let (_, listed) = message.split_once("the keys here are ").expect(&message);
            let read = listed.lines().next().unwrap().split(", ").map(str::to_owned).collect();
            assert_eq!(keys, read, "{kind}: {}", path.join("."));
        }
    }
}
