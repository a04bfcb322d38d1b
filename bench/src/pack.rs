//! Values to bytes and back, with no GL. Every library writes into the same buffer.

use crate::hand::{self, Padded};
use crate::harness::{Contestant, Harness, Times, contestant};
use crate::report::{Report, ratio};
use crate::workloads::*;
use bytemuck::{cast_slice, cast_slice_mut};
use crevice::{std140::AsStd140, std430::AsStd430};
use layout_runtime::{std140, std430};
use std::hint::black_box;

const NAMES: [&str; 6] = ["ours", "hand", "crevice", "encase", "glsl-layout", "copy"];

/// Bytes at the alignment that every library's types can be stored at.
struct Buffer(Vec<u128>);

impl Buffer {
    fn of<T: Padded>(values: &[T]) -> Self {
        let mut buffer = Self(vec![0; values.len() * size_of::<T::Pod>() / 16]);
        by_hand(values, buffer.bytes());
        buffer
    }

    fn bytes(&mut self) -> &mut [u8] {
        cast_slice_mut(&mut self.0)
    }
}

#[inline]
fn by_hand<T: Padded>(values: &[T], out: &mut [u8]) {
    for (out, value) in cast_slice_mut(out).iter_mut().zip(values) {
        *out = value.padded();
    }
}

#[inline]
fn with_glsl_layout<T: glsl_layout::Uniform>(values: &[T], out: &mut [u8]) {
    assert!(out.len() == values.len() * size_of::<T::Std140>() && out.as_ptr().cast::<T::Std140>().is_aligned());
    for (index, value) in values.iter().enumerate() {
        // SAFETY: the length and alignment were just checked.
        unsafe { out.as_mut_ptr().cast::<T::Std140>().add(index).write(value.std140()) }
    }
}

/// Checks that each contestant writes the expected words, then times them.
fn race_writers(harness: &Harness, title: &str, mut expected: Buffer, mut writers: Vec<Contestant<'_, [u8]>>) -> Times {
    let mut out = Buffer(expected.0.clone());
    let expected = &*expected.bytes();
    for Contestant { name, work } in &mut writers {
        out.bytes().fill(0xaa);
        work(out.bytes());
        // No value is 0, so a 0 is padding, which only we promise to write.
        let agrees = |(seen, expected): (&u32, &u32)| seen == expected || (*expected == 0 && *name != "ours");
        assert!(cast_slice(out.bytes()).iter().zip(cast_slice(expected)).all(agrees), "{name} differs on {title}");
    }
    // Rebound, so that it can also borrow `expected`.
    let mut writers: Vec<Contestant<'_, [u8]>> = writers;
    writers.push(contestant("copy", |out: &mut [u8]| out.copy_from_slice(black_box(expected))));
    harness.race(title, out.bytes(), &mut writers)
}

/// Races all the libraries at writing `$count` of `$item`, in the layout `$layout`.
macro_rules! write {
    ($harness:expr, $title:expr, [$ours:ident, $crevice:ident, $encase:ident, $glsl:ident], $item:ident, $count:expr, $layout:ident, $convert:ident) => {{
        let ours = many::<$ours::$item>($count);
        let crevice = many::<$crevice::$item>($count);
        let encase = many::<$encase::$item>($count);
        let glsl = many::<$glsl::$item>($count);
        let writers = vec![
            contestant("ours", |out: &mut [u8]| match black_box(&ours[..]) {
                [single] => drop($layout::write(single, out).unwrap()),
                array => drop($layout::write(array, out).unwrap()),
            }),
            contestant("hand", |out: &mut [u8]| by_hand(black_box(&ours), out)),
            contestant("crevice", |out: &mut [u8]| {
                for (out, value) in cast_slice_mut(out).iter_mut().zip(black_box(&crevice)) {
                    *out = value.$convert();
                }
            }),
            contestant("encase", |out: &mut [u8]| match black_box(&encase[..]) {
                [single] => encase::StorageBuffer::new(out).write(single).unwrap(),
                array => encase::StorageBuffer::new(out).write(array).unwrap(),
            }),
            contestant("glsl-layout", |out: &mut [u8]| with_glsl_layout(black_box(&glsl), out)),
        ];
        race_writers($harness, $title, Buffer::of(&ours), writers)
    }};
}

/// Races the libraries that can read at filling an existing `Vec` of `$count` particles.
macro_rules! read {
    ($harness:expr, $title:expr, [$ours:ident, $crevice:ident, $encase:ident, $glsl:ident], $count:expr) => {{
        let mut source = Buffer::of(&many::<$ours::Particle>($count));
        let bytes = &*source.bytes();
        // The values start out wrong, so that the check below sees whether they were read.
        let mut ours = vec![$ours::Particle::make(&mut 9); $count];
        let mut by_hand = vec![$ours::Particle::make(&mut 9); $count];
        let mut crevice = vec![$crevice::Particle::make(&mut 9); $count];
        let mut encase = vec![$encase::Particle::make(&mut 9); $count];
        let mut copy = Buffer(vec![0; bytes.len() / 16]);
        let times = $harness.race(
            $title,
            &mut (),
            &mut [
                contestant("ours", |()| std430::read_into(black_box(bytes), black_box(&mut ours)).unwrap()),
                contestant("hand", |()| {
                    for (value, pod) in
                        black_box(&mut by_hand).iter_mut().zip(cast_slice::<_, hand::Particle>(black_box(bytes)))
                    {
                        *value = pod.into();
                    }
                }),
                contestant("crevice", |()| {
                    for (value, pod) in black_box(&mut crevice).iter_mut().zip(cast_slice(black_box(bytes))) {
                        *value = AsStd430::from_std430(*pod);
                    }
                }),
                contestant("encase", |()| {
                    encase::StorageBuffer::new(black_box(bytes)).read(black_box(&mut encase)).unwrap()
                }),
                contestant("copy", |()| black_box(copy.bytes()).copy_from_slice(black_box(bytes))),
            ],
        );
        let from_crevice: Vec<_> = crevice.iter().map(AsStd430::as_std430).collect();
        let mut from_encase = encase::StorageBuffer::new(Vec::<u8>::new());
        from_encase.write(&encase).unwrap();
        let rewritten = [
            Buffer::of(&ours).bytes() == bytes,
            Buffer::of(&by_hand).bytes() == bytes,
            cast_slice::<_, u8>(&from_crevice) == bytes,
            from_encase.as_ref() == bytes,
        ];
        assert_eq!(rewritten, [true; 4], "a reader differs on {}", $title);
        times
    }};
}

type Workload = (&'static str, fn(&Harness, &str) -> Times);

macro_rules! workloads {
    ($families:tt) => {
        [
            ("camera", |harness, title| write!(harness, title, $families, Camera, 1, std140, as_std140)),
            ("256 lights", |harness, title| write!(harness, title, $families, Light, 256, std140, as_std140)),
            ("10,000 instances", |harness, title| {
                write!(harness, title, $families, Instance, 10_000, std430, as_std430)
            }),
            ("100,000 particles", |harness, title| {
                write!(harness, title, $families, Particle, 100_000, std430, as_std430)
            }),
            ("1,000,000 particles", |harness, title| {
                write!(harness, title, $families, Particle, 1_000_000, std430, as_std430)
            }),
            ("100,000 particles, read", |harness, title| read!(harness, title, $families, 100_000)),
            ("1,000,000 particles, read", |harness, title| read!(harness, title, $families, 1_000_000)),
            ("1,000,000 mat4", |harness, title| {
                write!(harness, title, $families, Matrix, 1_000_000, std430, as_std430)
            }),
        ]
    };
}

const PLAIN: [Workload; 8] = workloads!([plain, plain_crevice, plain_encase, plain_glsl_layout]);
const GLAM: [Workload; 8] = workloads!([with_glam, with_glam, with_glam, glam_glsl_layout]);

fn all() -> impl Iterator<Item = (String, Workload)> {
    let titled = |types| move |workload: Workload| (format!("{}, {types}", workload.0), workload);
    PLAIN.into_iter().map(titled("arrays")).chain(GLAM.into_iter().map(titled("glam")))
}

fn cells(title: String, times: &Times) -> impl Iterator<Item = String> {
    [title].into_iter().chain(NAMES.map(|name| times.show(name)))
}

pub fn release(harness: &Harness, only: &str) -> Report {
    let mut report = Report::default();
    report.table("Packing, release", &[&["workload"], &NAMES[..], &["÷ best of hand, crevice", "÷ copy"]].concat());
    for (title, (_, run)) in all().filter(|(title, _)| title.contains(only)) {
        let times = run(harness, &title);
        let to_peers = times.ratio("ours", "hand").max(times.ratio("ours", "crevice"));
        let to_copy = times.ratio("ours", "copy");
        report.row(cells(title, &times).chain([to_peers, to_copy].map(ratio)));
    }
    if "other types".contains(only) {
        crate::foreign::run(harness, &mut report);
    }
    report
}

pub fn debug(harness: &Harness) -> Report {
    let mut report = Report::default();
    report.table("Packing, debug", &[&["workload"], &NAMES[..], &["ours ÷ crevice"]].concat());
    let many_lights: Workload = ("20,000 lights", |harness, title| {
        write!(
            harness,
            title,
            [plain, plain_crevice, plain_encase, plain_glsl_layout],
            Light,
            20_000,
            std140,
            as_std140
        )
    });
    let chosen = all().filter(|(title, _)| title.contains("lights") || title.contains("instances"));
    for (title, (.., run)) in chosen.chain([("20,000 lights, arrays".into(), many_lights)]) {
        let times = run(harness, &format!("debug {title}"));
        report.row(cells(title, &times).chain([ratio(times.ratio("ours", "crevice"))]));
    }
    report
}
