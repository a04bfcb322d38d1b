//! A second opinion from Khronos's reference compiler, on the first blocks and on all that Mesa gets wrong.

use crate::{all_cases, glsl, trips_mesa};
use layout_runtime::{Content, Member};
use std::{collections::BTreeMap, fs, process::Command};

/// The offset of each scalar, vector and matrix, by its own name, in the first element of every array.
fn leaf_offsets(members: &[Member], out: &mut BTreeMap<String, usize>) {
    for member in members {
        match &member.content {
            Content::Struct { members, .. } => leaf_offsets(members, out),
            _ => drop(out.insert(member.name.clone(), member.offset)),
        }
    }
}

/// From lines such as `S3.m1[0].m2: offset 16, type 1406, ..`.
fn parse_offsets(reflection: &str) -> BTreeMap<String, usize> {
    let mut offsets = BTreeMap::new();
    for (path, rest) in reflection.lines().filter_map(|line| line.split_once(": offset ")) {
        let name = path.rsplit('.').next().unwrap().split('[').next().unwrap();
        match rest.split(',').next().unwrap().parse::<usize>() {
            Ok(offset) if !name.starts_with("gl_") => {
                offsets
                    .entry(name.to_owned())
                    .and_modify(|first: &mut usize| *first = offset.min(*first))
                    .or_insert(offset);
            }
            _ => {}
        }
    }
    offsets
}

#[test]
#[ignore = "needs glslangValidator; `.ci/run` installs and runs it"]
fn glslang_agrees() {
    let folder = tempfile::tempdir().unwrap();
    let mut checked = 0;
    let file = folder.path().join("block.frag");
    for case in all_cases().filter(|case| case.is_among_first || trips_mesa(&case.model)) {
        let mut derived = BTreeMap::new();
        leaf_offsets(&case.derived.description.members, &mut derived);
        let sum: String =
            glsl::scalars(&case.model, false).iter().map(|(scalar, _)| format!(" + float({scalar})")).collect();
        for declaration in
            [glsl::declaration(&case.model, case.derived.layout, false), (case.derived.glsl)(false).unwrap()]
        {
            fs::write(&file, format!("#version 450\n{declaration}\nvoid main() {{ gl_FragDepth = 0.0{sum}; }}"))
                .unwrap();
            let output =
                Command::new("glslangValidator").args(["-l", "-q", "--reflect-separate-buffers"]).arg(&file).output();
            let reflection = String::from_utf8(output.expect("install glslang-tools").stdout).unwrap();
            assert_eq!(parse_offsets(&reflection), derived, "{}\n{declaration}\n{reflection}", case.label);
        }
        checked += 1;
    }
    assert!(checked > 0);
    println!("{} blocks checked against glslang, in both layouts", checked / 2);
}
