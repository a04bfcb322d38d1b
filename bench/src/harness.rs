//! Times contestants with criterion, taking turns so that a noisy moment costs none of them the run.

use criterion::{Criterion, SamplingMode};
use std::{fs, hint::black_box, path::Path, time::Duration};

const OUTPUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/criterion");

/// Does its work once on a state that all contestants share.
pub struct Contestant<'a, S: ?Sized> {
    pub name: &'static str,
    pub work: Box<dyn FnMut(&mut S) + 'a>,
}

pub fn contestant<'a, S: ?Sized>(name: &'static str, work: impl FnMut(&mut S) + 'a) -> Contestant<'a, S> {
    Contestant { name, work: Box::new(work) }
}

/// Seconds, by contestant.
pub struct Times(Vec<(&'static str, f64)>);

impl Times {
    pub fn get(&self, name: &str) -> Option<f64> {
        self.0.iter().find(|(other, _)| *other == name).map(|(_, seconds)| *seconds)
    }
}

impl std::ops::Index<&str> for Times {
    type Output = f64;

    fn index(&self, name: &str) -> &f64 {
        &self.0.iter().find(|(other, _)| *other == name).expect("it took part").1
    }
}

pub struct Harness {
    rounds: u32,
}

impl Harness {
    pub fn new(rounds: u32) -> Self {
        Self { rounds }
    }

    pub fn race<S: ?Sized>(&self, title: &str, state: &mut S, contestants: &mut [Contestant<'_, S>]) -> Times {
        let folder = title.to_lowercase().replace(|character: char| !character.is_ascii_alphanumeric(), "-");
        let mut best: Vec<_> = contestants.iter().map(|contestant| (contestant.name, f64::INFINITY)).collect();
        for _ in 0..self.rounds {
            let mut criterion = Criterion::default()
                .output_directory(Path::new(OUTPUT))
                .warm_up_time(Duration::from_millis(60))
                .measurement_time(Duration::from_millis(200))
                .sample_size(10)
                .nresamples(1001)
                .without_plots();
            let mut group = criterion.benchmark_group(&folder);
            group.sampling_mode(SamplingMode::Flat);
            for (Contestant { name, work }, (_, best)) in contestants.iter_mut().zip(&mut best) {
                group.bench_function(*name, |bencher| bencher.iter(|| work(black_box(state))));
                let estimates = fs::read(format!("{OUTPUT}/{folder}/{name}/new/estimates.json")).expect("criterion wrote it");
                let estimates: serde_json::Value = serde_json::from_slice(&estimates).expect("it is JSON");
                *best = best.min(estimates["median"]["point_estimate"].as_f64().expect("it has a median") / 1e9);
            }
        }
        Times(best)
    }
}
