//! Compile times and code size, from crates that are written for the purpose.

use crate::harness::{Harness, Times};
use crate::report::{Report, ratio, time};
use std::path::{Path, PathBuf};
use std::{fs, process::Command, time::Instant};

const RUNS: usize = 3;

/// How a library is depended on and derived, and how it spells float, uint, vec2, vec3, vec4 and mat4.
struct Library {
    name: &'static str,
    dependencies: &'static str,
    derive: &'static str,
    types: [&'static str; 6],
}

const GLAM_TYPES: [&str; 6] = ["f32", "u32", "glam::Vec2", "glam::Vec3", "glam::Vec4", "glam::Mat4"];

const OURS: Library = Library {
    name: "ours",
    dependencies: "layout-runtime = { path = \"../../../../layout-runtime\", default-features = false }",
    derive: "layout_runtime::Std140",
    types: ["f32", "u32", "[f32; 2]", "[f32; 3]", "[f32; 4]", "[[f32; 4]; 4]"],
};

const WITH_SHADERS: Library = Library {
    name: "shaders",
    dependencies: "layout-runtime = { path = \"../../../../layout-runtime\", default-features = false, features = [\"shaders\"] }",
    ..OURS
};

const CREVICE: Library = Library {
    name: "crevice",
    dependencies: "crevice = { version = \"0.20\", default-features = false }\nmint = \"0.5\"",
    derive: "crevice::std140::AsStd140",
    types: ["f32", "u32", "mint::Vector2<f32>", "mint::Vector3<f32>", "mint::Vector4<f32>", "mint::ColumnMatrix4<f32>"],
};

const GLSL_LAYOUT: Library = Library {
    name: "glsl-layout",
    dependencies: "glsl-layout = \"0.5\"",
    derive: "Clone, Copy, glsl_layout::Uniform",
    types: ["f32", "u32", "glsl_layout::vec2", "glsl_layout::vec3", "glsl_layout::vec4", "glsl_layout::mat4"],
};

const ENCASE: Library = Library {
    name: "encase",
    dependencies: "encase = \"0.13\"\nglam = { version = \"0.33\", features = [\"encase-013\"] }",
    derive: "encase::ShaderType",
    types: GLAM_TYPES,
};

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    megabytes: f64,
}

struct Crate(PathBuf);

impl Crate {
    fn new(library: &Library) -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/crates").join(library.name);
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = \"sample\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{}\n",
            library.dependencies
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        Self(folder)
    }

    /// The time, and the peak memory of the largest process.
    #[expect(clippy::zombie_processes, reason = "`wait4` reaps it, and tells its memory")]
    fn cargo(&self, arguments: &[&str]) -> Cost {
        let start = Instant::now();
        let child = Command::new(env!("CARGO"))
            .current_dir(&self.0)
            .env_remove("CARGO_TARGET_DIR")
            .arg("--quiet")
            .args(arguments)
            .spawn()
            .unwrap();
        let mut status = -1;
        // SAFETY: both pointers are to locals, and all zeros is a valid `rusage`.
        let usage = unsafe {
            let mut usage = std::mem::zeroed();
            libc::wait4(child.id() as i32, &mut status, 0, &mut usage);
            usage
        };
        assert_eq!(status, 0, "cargo {arguments:?} failed in {}", self.0.display());
        let cpu_seconds =
            [usage.ru_utime, usage.ru_stime].iter().map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6).sum();
        Cost { seconds: start.elapsed().as_secs_f64(), cpu_seconds, megabytes: usage.ru_maxrss as f64 / 1024.0 }
    }

    /// The cost of `arguments`, after `reset` and saving `source` again.
    fn build(&self, source: &str, reset: Option<&[&str]>, arguments: &[&str]) -> Cost {
        fs::write(self.0.join("src/main.rs"), source).unwrap();
        reset.map(|reset| self.cargo(reset));
        self.cargo(arguments)
    }

    fn median(&self, source: &str, reset: Option<&[&str]>, arguments: &[&str]) -> Cost {
        let mut costs: Vec<_> = (0..=RUNS).map(|_| self.build(source, reset, arguments)).skip(1).collect();
        costs.sort_by(|left, right| left.seconds.total_cmp(&right.seconds));
        costs[RUNS / 2]
    }
}

/// A program to build with one library.
struct Sample {
    name: &'static str,
    package: Crate,
    source: String,
}

impl Sample {
    fn new(library: &Library, source: String) -> Self {
        Self { name: library.name, package: Crate::new(library), source }
    }
}

fn race(
    harness: &Harness,
    samples: &[Sample],
    reset: Option<&[&str]>,
    command: &[&str],
    part: fn(Cost) -> f64,
) -> Times {
    harness.in_turns(samples, |sample| sample.name, |sample| part(sample.package.build(&sample.source, reset, command)))
}

const CLEAN_OWN: Option<&[&str]> = Some(&["clean", "--package", "sample"]);

fn structs(library: &Library, count: usize, fields: usize) -> String {
    let one = |index: usize| {
        let fields: String = (0..fields)
            .map(|field| format!("    pub m{field}: {},\n", library.types[(index + field * 5) % 6]))
            .collect();
        format!("#[derive({})]\npub struct S{index} {{\n{fields}}}\n", library.derive)
    };
    format!("#![allow(warnings)]\n{}fn main() {{}}\n", (0..count).map(one).collect::<String>())
}

pub fn run(harness: &Harness) -> Report {
    let mut report = Report::default();
    let libraries = [OURS, CREVICE, GLSL_LAYOUT, ENCASE];
    report.table("Compile time", &["build", "ours", "crevice", "glsl-layout", "encase", "ours ÷ crevice"]);
    let mut row = |title: &str, count, reset, command: &[&str]| {
        let samples = libraries.each_ref().map(|library| Sample::new(library, structs(library, count, 10)));
        let times = race(harness, &samples, reset, command, |cost| cost.seconds);
        let cells = samples.map(|sample| times.show(sample.name));
        let by_crevice = ratio(times.ratio(OURS.name, CREVICE.name));
        report.row([title.into()].into_iter().chain(cells).chain([by_crevice]));
    };
    row("`cargo check` after touching 200 ten-field structs", 200, None, &["check"]);
    let as_from_a_registry = ["build", "--config", "profile.dev.incremental=false"];
    row("clean debug build, default features off", 1, Some(&["clean"]), &as_from_a_registry);
    row("the same, with ours as a path dependency, which builds incrementally", 1, Some(&["clean"]), &["build"]);
    shaders(harness, &mut report, &as_from_a_registry);
    growth(&mut report);
    report
}

fn shaders(harness: &Harness, report: &mut Report, build: &[&str]) {
    const GLSL: [&str; 6] = ["float", "uint", "vec2", "vec3", "vec4", "mat4"];
    let block = |index: usize| {
        let members: String =
            (0..10).map(|field| format!("    {} m{field};\n", GLSL[(index + field * 5) % 6])).collect();
        format!("layout(std140) uniform S{index} {{\n{members}}} s{index};\n")
    };
    fs::write(Crate::new(&WITH_SHADERS).0.join("all.glsl"), (0..200).map(block).collect::<String>()).unwrap();
    let checked =
        |count| structs(&OURS, count, 10).replace("pub struct", "#[layout(shader = \"all.glsl\")]\npub struct");
    report.table("Shader files at compile time", &["build", "with `shader`", "without the feature", "cost"]);

    let samples = |count| [Sample::new(&WITH_SHADERS, checked(count)), Sample::new(&OURS, structs(&OURS, count, 10))];
    let with = WITH_SHADERS.name;
    let without = OURS.name;

    let times = race(harness, &samples(200), None, &["check"], |cost| cost.seconds);
    let title = "`cargo check` after touching 200 structs, against one shader";
    let cost = format!("{} times", ratio(times.ratio(with, without)));
    report.row([title.into(), times.show(with), times.show(without), cost]);

    let times = race(harness, &samples(1), Some(&["clean"]), build, |cost| cost.cpu_seconds);
    let cost = format!("{} more", time(times.median(with) - times.median(without)));
    report.row(["clean debug build, in CPU time".into(), times.show(with), times.show(without), cost]);
}

fn growth(report: &mut Report) {
    let ours = Crate::new(&OURS);
    report.table("Growth", &["source", "time", "peak memory", "binary"]);
    for fields in [10, 100, 1000] {
        let cost = ours.median(&structs(&OURS, 4, fields), CLEAN_OWN, &["check"]);
        report.row([
            format!("check 4 structs of {fields} fields"),
            time(cost.seconds),
            format!("{:.0} MB", cost.megabytes),
            "-".into(),
        ]);
    }
    for len in [100, 10_000, 1_000_000] {
        let source = format!(
            "use layout_runtime::{{Std140, std140}};
            #[derive(Std140)] struct Light {{ position: [f32; 3], on: bool }}
            #[derive(Std140)] struct Lights {{ lights: Box<[Light; {len}]> }}
            fn main() {{
                let lights: Lights = std140::read(&std::fs::read(\"lights\").unwrap()).unwrap();
                std::fs::write(\"lights\", std140::to_vec(&lights)).unwrap();
            }}"
        );
        let cost = ours.median(&source, None, &["build", "--release"]);
        let bytes = fs::metadata(ours.0.join("target/release/sample")).unwrap().len();
        report.row([
            format!("release build, array of {len}"),
            time(cost.seconds),
            format!("{:.0} MB", cost.megabytes),
            format!("{bytes} bytes"),
        ]);
    }
}
