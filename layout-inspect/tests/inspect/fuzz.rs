//! Damaged shaders, through the reader and everything that is made from its result. None may panic or hang.
//!
//! `LAYOUT_SEED` and `LAYOUT_COUNT` choose them, and `LAYOUT_CORPUS` names a folder of more shaders to damage.

use crate::inspect;
use fastrand::Rng;
use std::{env, fs, path::Path};

/// What comes before it in a sample is given as a header.
pub(crate) const END_OF_HEADER: &str = "@@";

const SAMPLES: [&str; 5] = [
    "#version 330\n#define N (M + 1)\n#define M 2\nprecision highp float;\nstruct T { vec2 r; bool b[N]; };\n@@\
     /* a\n */ #version 450\n#extension GL_X : enable\n#line 9\nconst double D = 1.5lf * __LINE__;\n\
     uniform T t = T(vec2(1), bool[](true, false, true));\nuniform mat2 m[2] = { mat2(D), mat2(1, 2, 3, 4) };\n\
     layout(std140, MAJOR, binding = B) uniform S { mat4 b[40];\n#ifdef F\nvec4 f;\n#endif\n};\nIN vec3 p;\n",
    "// Shared.\nuniform float g;\n#type vertex\n#if __VERSION__ > 120\nin vec2 c;\n#endif\n#shader fragment\n\
     #ifdef A\n#include a/b\n#include \"m:x\"\nvoid main() {}\n#endif\n#[versions]\nx = 1;\n#[compute]\n\
     layout(constant_id = 0) const int K = 2;\nbuffer B { int i[K]; };\n#pragma stage : vert\nin float d;\n",
    "#version 450\n#extension GL_ARB_gpu_shader_int64 : enable\n#define N 3\n#define J(a, b) a ## b\n#if N > 2 && defined(J)\n\
     const int K = max(N, 2) << 1;\n#elif 0\n#error no\n#else\n#endif\n// A light.\nstruct L { vec3 p; J(mat, 2) m[K]; };\n\
     layout(std140, row_major) uniform B { L l[2][N]; layout(offset = 4096, align = 32) uint64_t h; } b[2];\n",
    "layout(std430) buffer;\nlayout(set = 0, binding = 1) buffer S { float a, b[2]; struct { dvec3 d; } t; vec3[2] r[]; };\n\
     layout(push_constant) uniform P { layout(offset = 16) vec4 v; layout(offset = 0) int i; };\n",
    "#version 300 es\nprecision highp float;\nlayout(location = 2) in mat3 m; /* one */ in uint self;\n\
     const ivec2 V = ivec2(2, 3);\nuniform struct U { sampler2D s; bool b[V.y]; } u;\nuniform float w[] = float[](1., 2.);\n\
     #line 7 1\nvoid main() { \\\n if (true) { } }\n",
];

const SCRAPS: &str = "( ) [ ] { } , ; # ## \\ \n \" < > /* */ // ? : - / % << . = 0 1 -1 2147483647 4294967295 0x80000000 \
    99999999999999999999 1e99 1. 08 1u \u{e9} \u{202e} \0 struct uniform buffer in const layout defined _ __ Self \
    \n#define \n#if \n#else \n#endif \n#undef \n#line \n#version \n#include \n#type \n#[ \n#pragma \n#extension @@ stage vertex __LINE__ [] [65536] offset= align= location= component=";

fn corpus(folder: &Path, all: &mut Vec<String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            corpus(&path, all)
        } else {
            all.extend(fs::read_to_string(path).ok().filter(|text| (1..20_000).contains(&text.len())))
        }
    }
}

fn damaged(rng: &mut Rng, samples: &[String], scraps: &[&str]) -> String {
    // The samples here have more syntax in less text, so they get half of the turns.
    let pick = |rng: &mut Rng| {
        let among = if rng.bool() { SAMPLES.len() } else { samples.len() };
        Vec::from_iter(samples[rng.usize(..among)].split_inclusive(|character: char| !character.is_alphanumeric()))
    };
    let mut pieces = pick(rng);
    for _ in 0..rng.u32(1..5) {
        let start = rng.usize(..=pieces.len());
        let end = (start + rng.usize(..4)).min(pieces.len());
        let new = match rng.u32(..5) {
            0 => Vec::new(),
            1 => pieces[start..end].repeat(1 << rng.u32(1..8)),
            2 => {
                let other = pick(rng);
                other[rng.usize(..other.len())..].iter().take(rng.usize(1..30)).copied().collect()
            }
            _ => vec![scraps[rng.usize(..scraps.len())], " "],
        };
        pieces.splice(start..end, new);
    }
    pieces.concat()
}

#[test]
fn no_input_panics() {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse::<u64>().unwrap());
    let first = setting("LAYOUT_SEED", 1);
    let count = setting("LAYOUT_COUNT", 5000);
    let mut samples = SAMPLES.map(String::from).to_vec();
    let scraps = Vec::from_iter(SCRAPS.split(' '));
    env::var_os("LAYOUT_CORPUS").inspect(|folder| corpus(folder.as_ref(), &mut samples));
    let mut accepted = 0;
    for seed in first..first + count {
        let text = damaged(&mut Rng::with_seed(seed), &samples, &scraps);
        let outputs = std::panic::catch_unwind(|| {
            let inspection = inspect(&text)?.ok()?;
            Some((inspection.to_string(), inspection.rust(), inspection.json(None)))
        });
        accepted += u64::from(outputs.unwrap_or_else(|_| panic!("seed {seed}:\n{text}")).is_some());
    }
    println!("{accepted} of {count} damaged shaders were read, and the others refused");
    assert!(accepted > count / 20 && accepted < count);
}
